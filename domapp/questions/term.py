"""All that domapp knows about one term of a question."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from domapp.errors import QuestionError
from domapp.questions.features import Feature
from domapp.questions.kinds import Kind

if TYPE_CHECKING:
    from domapp.graphs.indexed import IndexedGraph
    from domapp.questions.problem import Problem
    from domapp.questions.question import Question
    from domapp.questions.reach import Reach


class Labels(NamedTuple):
    """Members are pairs (vertex, label from 1 to ``number``), and member ``v * number + label - 1``."""

    number: int
    noun: str
    """What a label is called."""
    unit: str
    """What the size of a set counts."""
    exclusive: bool
    """Whether a vertex takes one label at most."""


@dataclass(frozen=True, kw_only=True)
class Term:
    """Its functions are called only while it is in force, and their order among terms does not matter."""

    name: str
    """The keyword, and the key in a saved question."""
    kind: Kind
    title: str
    """Its name in the window."""
    help: str
    """One line for ``--help``."""
    explanation: str
    """A sentence for someone who has never heard of it."""
    value_title: str = ""
    """What its number counts, where the title beside that number would mislead."""
    upshot: Callable[[Question], str] | None = None
    """What its number comes to, in a few words under it."""
    flag: str = ""
    """If it is not just the name."""
    variant: bool = False
    """Whether it defines the family of sets, rather than choosing among them."""
    part_of: str = ""
    """The term without which this one means nothing."""
    saved_format: int = 2
    """The first version of the saved format that can hold it."""

    adjective: Callable[[Question], str] | None = None
    """What it puts before "dominating sets"."""
    clause: Callable[[Question], str] | None = None
    """What it puts after them."""

    features: Callable[[Question], set[Feature]] = lambda question: set()
    """Those that it gives a problem on any graph, by which an engine declines it."""
    task: str = ""
    """It completes "this engine cannot …"."""
    refusal: Callable[[Question], str | None] = lambda question: None
    """Why it has no meaning beside the question's other terms."""

    reach: Callable[[Reach, Question], Reach] | None = None
    """First: change who dominates whom, and who must be dominated."""
    labels: Callable[[Question], Labels] | None = None
    build: Callable[[Reach, Question], Problem] | None = None
    """Then, with ``labels``: make the members and their needs, in place of one for each vertex."""
    refine: Callable[[Problem, Reach], Problem] | None = None
    """Last: add to the problem."""

    @property
    def option(self) -> str:
        return self.flag or "--" + self.name.replace("_", "-")


def unknown_vertex(graph: IndexedGraph, name: Hashable, purpose: str) -> QuestionError:
    """The error for a vertex that a term names. It points out one that differs only in its type."""
    alike = [f"; it has {node!r}" for node in graph.nodes if str(node) == str(name)]
    return QuestionError(f"the graph has no vertex {name!r} {purpose}{''.join(alike[:1])}")
