"""Everything that is saved, as immutable values. An edit shares all that it does not change."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.names import display_names
from domapp.progress import Progress, no_progress
from domapp.questions.problem import Problem, pose_indexed
from domapp.questions.question import Question

MAX_DRAWN_VERTICES = 20_000
MAX_DRAWN_EDGES = 200_000

Points = NDArray[np.float64]
Indices = NDArray[np.int64]
Star = frozenset[Hashable]
"""Vertex ids, or (id, colour) pairs for a rainbow set."""


@dataclass(frozen=True, eq=False)
class Structure:
    """A simple graph with its attributes. Vertices are numbered by their place in ``ids``."""

    ids: tuple[str, ...] = ()
    attributes: tuple[Mapping[str, Any], ...] = ()
    edges: Indices = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    """Each edge once, smaller end first."""
    edge_attributes: NDArray[np.object_] = field(default_factory=lambda: np.empty(0, dtype=object))
    """For each edge, a mapping or None."""

    @property
    def n(self) -> int:
        return len(self.ids)

    @property
    def m(self) -> int:
        return len(self.edges)

    @property
    def small_enough_to_draw(self) -> bool:
        return self.n <= MAX_DRAWN_VERTICES and self.m <= MAX_DRAWN_EDGES

    @cached_property
    def indexed(self) -> IndexedGraph:
        return IndexedGraph.from_edges(self.ids, self.edges)

    @cached_property
    def names(self) -> list[str]:
        return display_names(zip(self.ids, self.attributes, strict=True))

    @cached_property
    def index(self) -> dict[str, int]:
        return {vertex: i for i, vertex in enumerate(self.ids)}

    @cached_property
    def attribute_names(self) -> list[str]:
        return sorted({str(name) for attributes in self.attributes for name in attributes} - {"label"})

    def values(self, attribute: str) -> list[Any]:
        return [attributes.get(attribute) for attributes in self.attributes]

    def classes(self, attribute: str) -> tuple[list[str], Indices]:
        """The attribute's values as sorted text, and each vertex's place among them, or -1."""
        if attribute not in self._classes:
            texts = ["" if value is None else str(value) for value in self.values(attribute)]
            places = {text: i for i, text in enumerate(sorted(set(texts) - {""}))}
            self._classes[attribute] = list(places), np.array([places.get(text, -1) for text in texts])
        return self._classes[attribute]

    @cached_property
    def _classes(self) -> dict[str, tuple[list[str], Indices]]:
        return {}

    def flags(self, vertices: Iterable[int]) -> NDArray[np.bool_]:
        flags = np.zeros(self.n, dtype=np.bool_)
        flags[np.fromiter(vertices, dtype=np.int64)] = True
        return flags


@dataclass(frozen=True, eq=False)
class Drawing:
    structure: Structure = field(default_factory=Structure)
    positions: Points = field(default_factory=lambda: np.empty((0, 2)))
    """NaN for a vertex without one, which happens only in a graph too large to draw."""
    question: Question = field(default_factory=Question)
    stars: tuple[Star, ...] = ()
    attributes: Mapping[str, Any] = field(default_factory=dict)
    """The graph's own attributes."""

    @cached_property
    def drawn(self) -> bool:
        return self.structure.small_enough_to_draw and bool(np.isfinite(self.positions).all())

    def problem(self, progress: Progress = no_progress) -> Problem:
        structure, tropical = self.structure, self.question.tropical
        values = None if tropical is None else structure.values(tropical)
        return pose_indexed(structure.indexed, self.question, structure.names, values, progress)


def vertex_of(member: Hashable) -> Hashable:
    """The vertex id in a pin or in a member of a star."""
    return member[0] if isinstance(member, tuple) else member
