"""Everything that is saved, as immutable values. An edit shares all that it does not change."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.caching import cached_property
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.links import Links
from domapp.graphs.names import display_names
from domapp.progress import Progress, no_progress
from domapp.questions.problem import Problem, pose_network
from domapp.questions.question import Question

MAX_DRAWN_VERTICES = 20_000
MAX_DRAWN_EDGES = 200_000

Points = NDArray[np.float64]
Indices = NDArray[np.int64]
Star = frozenset[Hashable]
"""Vertex ids, or (id, label) pairs where members are labelled."""

Ways = NDArray[np.int8]
FORTH, BACK, BOTH = 1, 2, 3
"""Bits for the ways along an edge: from its smaller end, and from its larger."""

NO_ARCS = np.empty((0, 2), dtype=np.int64)


class Link(NamedTuple):
    """One of the edges that a file gave between two vertices."""

    way: int
    attributes: Mapping[str, Any] | None


def way_of(arcs: Indices) -> Ways:
    """For pairs (tail, head)."""
    return np.where(arcs[:, 0] < arcs[:, 1], FORTH, BACK).astype(np.int8)


def edge_keys(pairs: Indices) -> Indices:
    return pairs.min(axis=1) << 32 | pairs.max(axis=1)


@dataclass(frozen=True, eq=False)
class Structure:
    """A simple graph with its attributes. Vertices are numbered by their place in ``ids``.

    Each edge stands for one link or more. Only a question of directions or lengths tells those apart.
    """

    ids: tuple[str, ...] = ()
    attributes: tuple[Mapping[str, Any], ...] = ()
    edges: Indices = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    """Each edge once, smaller end first."""
    edge_attributes: NDArray[np.object_] = field(default_factory=lambda: np.empty(0, dtype=object))
    """For each edge, those of its first link, or None."""
    ways: Ways = field(default_factory=lambda: np.empty(0, dtype=np.int8))
    """For each edge, that of its first link."""
    parallels: NDArray[np.object_] = field(default_factory=lambda: np.empty(0, dtype=object))
    """For each edge, a tuple of its other links, or None."""

    @classmethod
    def of(cls, ids: tuple[str, ...], attributes: tuple[Mapping[str, Any], ...], links: Links) -> Structure:
        arcs = np.column_stack([links.tails, links.heads])
        ways = np.where(links.one_way, way_of(arcs), BOTH).astype(np.int8)
        data = np.fromiter((each or None for each in links.attributes), dtype=object, count=len(links))
        _, firsts, edge_of = np.unique(edge_keys(arcs), return_index=True, return_inverse=True)
        others: dict[int, list[Link]] = {}
        for link in np.flatnonzero(firsts[edge_of] != np.arange(len(links))).tolist():
            others.setdefault(int(edge_of[link]), []).append(Link(int(ways[link]), data[link]))
        parallels = np.full(len(firsts), None)
        for edge, further in others.items():
            parallels[edge] = tuple(further)
        order = np.lexsort((firsts, arcs[firsts].min(axis=1)))
        firsts = firsts[order]
        return cls(ids, attributes, np.sort(arcs[firsts]), data[firsts], ways[firsts], parallels[order])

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

    def links_of(self, edge: int) -> list[Link]:
        return [Link(int(self.ways[edge]), self.edge_attributes[edge]), *(self.parallels[edge] or ())]

    @cached_property
    def _all_links(self) -> tuple[Indices, Ways, list[Mapping[str, Any] | None]]:
        """Each link's edge, way and attributes."""
        several = np.flatnonzero(self.parallels).tolist()
        owners = [edge for edge in several for _ in self.parallels[edge]]
        others = [link for edge in several for link in self.parallels[edge]]
        return (
            np.append(np.arange(self.m), np.array(owners, dtype=np.int64)),
            np.append(self.ways, np.array([link.way for link in others], dtype=np.int8)),
            [*self.edge_attributes, *(link.attributes for link in others)],
        )

    @cached_property
    def links(self) -> Links:
        owners, ways, attributes = self._all_links
        none: Mapping[str, Any] = {}
        arcs = _turned(self.edges[owners], ways)
        return Links.from_pairs(arcs, ways != BOTH, [data or none for data in attributes])

    @cached_property
    def directions(self) -> Ways:
        """For each edge, the ways of all its links together."""
        owners, ways, _ = self._all_links
        directions = self.ways.copy()
        np.bitwise_or.at(directions, owners[self.m :], ways[self.m :])
        return directions

    @cached_property
    def one_way_arcs(self) -> Indices:
        """The edges that go only one way, tail first."""
        return _turned(self.edges, self.directions)[self.directions != BOTH]

    @cached_property
    def edge_attribute_names(self) -> list[str]:
        return sorted(map(str, set().union(*filter(None, self.edge_attributes))))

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


def _turned(edges: Indices, ways: Ways) -> Indices:
    return np.where((ways == BACK)[:, None], edges[:, ::-1], edges)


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

    @property
    def arrows(self) -> Indices:
        """The edges that are drawn one-way, tail first. Only a directed question has any."""
        return self.structure.one_way_arcs if self.question.directed else NO_ARCS

    def problem(self, progress: Progress = no_progress) -> Problem:
        return pose_network(self.structure, self.question, progress)


def vertex_of(member: Hashable) -> Hashable:
    """The vertex id in a pin or in a member of a star."""
    return member[0] if isinstance(member, tuple) else member
