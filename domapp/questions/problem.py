"""A question about one graph, in the terms that engines, index and solver share."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from domapp.errors import QuestionError
from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.progress import Progress, no_progress
from domapp.questions.needs import MAX_ENTRIES, balls, rainbow_product, with_classes
from domapp.questions.question import Question
from domapp.rows import Row, indices_of, words_for

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class Problem:
    """The wanted sets hit every *need*, and obey the question's other terms.

    ``graph`` is the graph on the *members*: the user's graph G, or G □ K_k for a k-rainbow question, where
    member ``v * k + c - 1`` is vertex v with colour c. Need ``i < graph.n`` lists the members that dominate
    member i; one need follows for each of the tropical ``classes``. Pins are not folded into the needs,
    because minimality is judged without them.
    """

    graph: IndexedGraph
    question: Question
    needs: Lists
    names: Sequence[str]
    """What each member is called in lists and messages."""
    classes: Sequence[str]
    included: NDArray[np.bool_]
    excluded: NDArray[np.bool_]
    min_size: int
    max_size: int
    """At most ``n``. Engines read the sizes here, where a minimum question narrows them, once solved."""

    @property
    def n(self) -> int:
        return self.graph.n

    @property
    def words(self) -> int:
        return words_for(self.n)

    @property
    def size_bounded(self) -> bool:
        return self.min_size > 0 or self.max_size < self.n

    def served(self) -> Lists:
        """For each member, the needs that hold it. Without classes, those mirror the needs."""
        return self.needs.transposed(self.n) if self.classes else self.needs

    def narrowed_to(self, smallest: Row | None) -> Problem:
        """With both sizes set to that of this set; or, given None, with an empty size range."""
        if smallest is None:
            return replace(self, min_size=self.n + 1)
        size = int(np.bitwise_count(smallest).sum())
        return replace(self, min_size=size, max_size=size)

    def members_of(self, row: Row) -> frozenset[Hashable]:
        return frozenset(self.graph.nodes[i] for i in indices_of(row))


def pose(graph: nx.Graph, question: Question, names: Sequence[str] | None = None) -> Problem:
    """Put a question to a networkx graph."""
    values = None
    if question.tropical is not None:
        values = [value for _, value in graph.nodes(data=question.tropical)]
    return pose_indexed(IndexedGraph.from_networkx(graph), question, names, values)


def pose_indexed(
    graph: IndexedGraph,
    question: Question,
    names: Sequence[str] | None = None,
    values: Sequence[object] | None = None,
    progress: Progress = no_progress,
) -> Problem:
    """Put a question to an indexed graph; ``values`` holds each vertex's tropical attribute, or None."""
    names = [str(node) for node in graph.nodes] if names is None else names
    if question.rainbow is not None:
        _check_rainbow(graph, question, question.rainbow)
        names = [f"{name}:{colour}" for name in names for colour in range(1, question.rainbow + 1)]
        graph = rainbow_product(graph, question.rainbow)
    needs = balls(graph, question.distance, closed=not question.total, progress=progress)
    classes: list[str] = []
    if question.tropical is not None:
        needs, classes = with_classes(needs, values or [])
        if graph.n and not classes:
            raise QuestionError(f"no vertex has the attribute “{question.tropical}”")
    included, excluded = _pins(graph, question)
    max_size = graph.n if question.max_size is None else min(question.max_size, graph.n)
    min_size = min(question.min_size or 0, graph.n + 1)
    return Problem(graph, question, needs, names, classes, included, excluded, min_size, max_size)


def _check_rainbow(graph: IndexedGraph, question: Question, colours: int) -> None:
    if others := question.variants()[:-1]:
        raise QuestionError(
            f"rainbow does not combine with {' or '.join(others)}: "
            "those are defined for sets of vertices, and a rainbow solution is a colouring"
        )
    if colours * (graph.n * colours + 2 * graph.m) > MAX_ENTRIES:
        raise QuestionError(f"{colours} colours are too many for a graph of this size")


def _pins(graph: IndexedGraph, question: Question) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    included, excluded = np.zeros(graph.n, dtype=np.bool_), np.zeros(graph.n, dtype=np.bool_)
    index = {node: i for i, node in enumerate(graph.nodes)} if question.include or question.exclude else {}
    for pins, flags in ((question.include, included), (question.exclude, excluded)):
        for pin in pins:
            if pin in index:
                flags[index[pin]] = True
            elif question.rainbow is None or (pin, 1) not in index:
                alike = [f"; it has {node!r}" for node in graph.nodes if str(node) == str(pin)]
                raise QuestionError(f"the graph has no vertex {pin!r} to pin{''.join(alike[:1])}")
            elif flags is included:
                raise QuestionError(f"a rainbow question includes a vertex with a colour, such as {pin}:1")
            else:
                flags[index[pin, 1] : index[pin, 1] + question.rainbow] = True
    return included, excluded
