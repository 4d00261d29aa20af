"""List, count and explore the dominating sets of a graph.

The names here are the whole public interface; the modules below may change.
"""

from domapp.api import (
    count_dominating_sets,
    dominating_set_batches,
    dominating_sets,
    domination_polynomial,
    minimum_dominating_set,
    read_graph,
    sample_dominating_sets,
)
from domapp.errors import DomappError, GraphFileError, NoSolutionError, OutOfReachError, QuestionError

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
]
