"""What a format could not hold of a graph that was written in it."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import networkx as nx

from domapp.formats.source import shown
from domapp.formats.values import Value, scalar


class Unwritable(Exception):
    """The format cannot hold this graph at all; the message says why."""


class Losses:
    def __init__(self) -> None:
        self._notes: list[str] = []
        self._attributes: dict[str, dict[str, None]] = {"vertex": {}, "edge": {}, "graph": {}}

    def note(self, text: str) -> None:
        self._notes.append(text)

    def keep(
        self, owner: str, data: Mapping[Any, Any], fits: Callable[[str, Value], bool]
    ) -> dict[str, Value]:
        """The attributes of a vertex, edge or graph that fit. The others are remembered as lost."""
        kept = {}
        for key, value in data.items():
            if fits(str(key), scalar(value)):
                kept[str(key)] = scalar(value)
            else:
                self._attributes[owner][str(key)] = None
        return kept

    def bare_vertices(self, graph: nx.Graph) -> Iterator[Any]:
        """The vertices, for a format that has no attributes on them or on the graph."""
        self._attributes["graph"].update(dict.fromkeys(map(str, graph.graph)))
        for vertex, data in graph.nodes.items():
            self._lose("vertex", data)
            yield vertex

    def bare_edges(self, graph: nx.Graph) -> Iterator[tuple[Any, Any]]:
        for u, v, data in graph.edges(data=True):
            self._lose("edge", data)
            yield u, v

    def numbers(self, graph: nx.Graph, first: int) -> dict[Any, int]:
        """A number for each vertex: its id if the ids are just the numbers needed, else by its place."""
        wanted = range(first, first + len(graph))
        vertices = list(self.bare_vertices(graph))
        if set(map(str, vertices)) == set(map(str, wanted)):
            return {vertex: int(str(vertex)) for vertex in vertices}
        self.note(f"the vertices are numbered from {first}, in their order, and their ids are not kept")
        return dict(zip(vertices, wanted, strict=True))

    def notes(self) -> list[str]:
        notes = list(self._notes)
        for owner, keys in self._attributes.items():
            names = [shown(key) for key in keys if not key.startswith("domapp_")]
            if names:
                notes.append(f"{owner} attributes left out: {', '.join(names[:8])}{', …' * (len(names) > 8)}")
        return notes

    def _lose(self, owner: str, data: Mapping[Any, Any]) -> None:
        for key in data:
            self._attributes[owner][str(key)] = None
