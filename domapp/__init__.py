"""List, count and explore the dominating sets of a graph.

The names here are the whole public interface; the modules below may change.
"""

import importlib
from typing import TYPE_CHECKING

from domapp.errors import DomappError, GraphFileError, NoSolutionError, OutOfReachError, QuestionError

if TYPE_CHECKING:
    from domapp.api import (
        count_dominating_sets,
        dominating_set_batches,
        dominating_sets,
        domination_polynomial,
        minimum_dominating_set,
        read_graph,
        sample_dominating_sets,
        vertex_shares,
    )

__all__ = [
    "DomappError",
    "GraphFileError",
    "NoSolutionError",
    "OutOfReachError",
    "QuestionError",
    "count_dominating_sets",
    "dominating_set_batches",
    "dominating_sets",
    "domination_polynomial",
    "minimum_dominating_set",
    "read_graph",
    "sample_dominating_sets",
    "vertex_shares",
]


def __getattr__(name: str) -> object:
    """The functions load on first use, so that a command is ready for Ctrl+C before its slow imports."""
    if name not in __all__:
        raise AttributeError(f"module 'domapp' has no attribute {name!r}")
    return getattr(importlib.import_module("domapp.api"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
