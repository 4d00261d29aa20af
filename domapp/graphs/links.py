"""Every edge as it was given: with its direction, and with its parallel edges apart."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray

from domapp.graphs.numbers import is_numeral

PARALLEL = "domapp_parallel"
"""On an edge that stands for several: how the others differ from it, as JSON text."""
ONE_WAY_FROM = "domapp_from"
"""On an edge of an undirected graph that goes only one way: the id of its tail."""


@dataclass(frozen=True, eq=False)
class Links:
    """Link ``i`` runs from vertex ``tails[i]`` to vertex ``heads[i]``, and back too unless ``one_way[i]``.

    Vertices are numbered in the order of ``list(graph)``. Loops are left out, as they change no answer.
    """

    tails: NDArray[np.int64]
    heads: NDArray[np.int64]
    one_way: NDArray[np.bool_]
    attributes: Sequence[Mapping[str, Any]]

    @classmethod
    def from_pairs(
        cls, pairs: ArrayLike, one_way: ArrayLike, attributes: Sequence[Mapping[str, Any]]
    ) -> Links:
        """``one_way`` is a truth value for each link, or one for all."""
        tails, heads = np.asarray(pairs, dtype=np.int64).reshape(-1, 2).T.copy()
        return cls(tails, heads, np.broadcast_to(np.asarray(one_way, bool), len(tails)).copy(), attributes)

    @classmethod
    def of(cls, graph: nx.Graph) -> Links:
        """The edges of any networkx graph, with those that a reader merged taken apart again."""
        index = {node: i for i, node in enumerate(graph)}
        ends: list[int] = []
        attributes = []
        for u, v, data in graph.edges(data=True):
            if u != v:
                ends += index[u], index[v]
                attributes.append(data)
        return cls.from_pairs(ends, graph.is_directed(), attributes).taken_apart(list(graph))

    def taken_apart(self, nodes: Sequence[Hashable]) -> Links:
        """With the parallel edges and the directions that attributes tell of. ``nodes`` are the ids."""
        if not any(PARALLEL in data or ONE_WAY_FROM in data for data in self.attributes):
            return self
        parts = [_taken_apart(data) for data in self.attributes]
        owners = np.repeat(np.arange(len(self)), list(map(len, parts)))
        attributes = [dict(data) for part in parts for data in part]
        index = {str(node): i for i, node in enumerate(nodes)}
        starts = np.array(
            [
                index.get(str(data.pop(ONE_WAY_FROM)), -1) if ONE_WAY_FROM in data else -1
                for data in attributes
            ]
        )
        tails, heads = self.tails[owners], self.heads[owners]
        tails, heads = np.where(starts == heads, (heads, tails), (tails, heads))
        return Links(tails, heads, self.one_way[owners] | (starts == tails), attributes)

    def __len__(self) -> int:
        return len(self.tails)

    def values(self, name: str) -> list[Any]:
        """An attribute of each link, or None where it is missing."""
        return [data.get(name) for data in self.attributes]

    def arcs(self) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
        """The tail, the head and the link of each arc. A link that goes both ways is two arcs."""
        back = np.flatnonzero(~self.one_way)
        return (
            np.concatenate([self.tails, self.heads[back]]),
            np.concatenate([self.heads, self.tails[back]]),
            np.concatenate([np.arange(len(self)), back]),
        )

    def __iter__(self) -> Iterator[tuple[int, int, bool, Mapping[str, Any]]]:
        return zip(
            self.tails.tolist(), self.heads.tolist(), self.one_way.tolist(), self.attributes, strict=True
        )

    def as_digraph(self, vertices: nx.Graph) -> nx.DiGraph:
        """These links on the vertices of a graph. Of parallel arcs, the first gives the attributes."""
        graph = nx.DiGraph()
        graph.graph.update(vertices.graph)
        graph.add_nodes_from(vertices.nodes.items())
        nodes = list(graph)
        merged: dict[int, tuple[dict[str, Any], list[Mapping[str, Any]]]] = {}
        for tail, head, one_way, data in self:
            ends = nodes[tail], nodes[head]
            for u, v in (ends,) if one_way else (ends, ends[::-1]):
                first = graph.get_edge_data(u, v)
                if first is None:
                    graph.add_edges_from([(u, v, data)])
                else:
                    merged.setdefault(id(first), (first, []))[1].append(data)
        for first, others in merged.values():
            note_parallels(first, others)
        return graph


def note_parallels(first: dict[str, Any], others: Sequence[Mapping[str, Any]]) -> None:
    """Let an edge remember the numbers of those merged into it, so that the shortest can be found."""
    _, *rest = dict.fromkeys(_numbers(one) for data in (first, *others) for one in _taken_apart(data))
    if rest:
        first[PARALLEL] = json.dumps([dict(numbers) for numbers in rest], ensure_ascii=False)


def as_one_edge(links: Sequence[tuple[str | None, Mapping[str, Any]]]) -> dict[str, Any]:
    """The attributes of an edge that stands for all these links, each with its tail if it is one-way."""
    first, *others = ({**data} if tail is None else {**data, ONE_WAY_FROM: tail} for tail, data in links)
    if others:
        changes = [
            {key: other.get(key) for key in first | other if other.get(key) != first.get(key)}
            for other in others
        ]
        first[PARALLEL] = json.dumps(changes, ensure_ascii=False, default=str)
    return first


def _numbers(data: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
    return tuple(
        (key, value)
        for key, value in data.items()
        if type(value) in (int, float) or (isinstance(value, str) and is_numeral(value.strip()))
    )


def _taken_apart(data: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """What an edge's attributes were before the merging. The others are stored as changes to the first."""
    try:
        others = [dict(changes) for changes in json.loads(data.get(PARALLEL, "[]"))]
    except (TypeError, ValueError, RecursionError):
        return [data]  # somebody else's attribute of the same name
    first = {key: value for key, value in data.items() if key != PARALLEL}
    changed = (first | changes for changes in others)
    return [first, *({key: value for key, value in one.items() if value is not None} for one in changed)]
