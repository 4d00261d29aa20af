"""Collects what a reader finds into a simple undirected graph and its links, and says what that took."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from domapp.formats import limits
from domapp.formats.source import Malformed, Source, shown
from domapp.formats.values import finite, whole
from domapp.formats.words import normalised
from domapp.graphs.links import Links
from domapp.wording import counted

Attributes = Mapping[str, Any]


def check_size(vertices: int, edges: int = 0) -> None:
    if vertices > limits.VERTICES:
        raise Malformed(f"{vertices:,} vertices are more than the limit of {limits.VERTICES:,}")
    if edges > limits.EDGES:
        raise Malformed(f"{edges:,} edges are more than the limit of {limits.EDGES:,}")


class Builder:
    def __init__(self, source: Source, *, ordered: bool = False) -> None:
        self.graph = nx.Graph()
        self.notes: list[str] = []
        self.directed = False
        """Whether the file says that it has directions."""
        self.ordered = ordered
        """Whether it does not say, so that an edge's direction, if one is asked for, is that of its ends."""
        self.native = False
        self.format: str | None = None
        """The format's name, if it is not that of the reader."""
        self.alternatives: list[str] = []
        """Other readers that may be the right one, as found while reading."""
        self.columns: list[str] = []
        self.ends: tuple[int, int] | None = None
        """Which of an edge table's columns hold them."""
        self.listed = 0
        """Edges so far, with loops and repeats."""
        self._source = source
        self._ids: dict[str, tuple[str, dict[str, Any]]] = {}
        """For each id, the one string that all its edges share, and networkx's own dictionary of its edges.

        Writing to that directly halves the time for a large graph, which goes mostly on looking vertices up.
        """
        self._given: list[Any] = []
        """Four entries for each link: its tail, head and attributes, and whether it is one-way."""
        self._answered: list[Any] = []
        """Two entries for each link listed again unchanged: its attributes, and that listing's tail."""
        self._waiting: list[tuple[str, str, Attributes | None, bool | None, int | str | None]] = []
        self._loops = self._repeats = self._redeclared = self._mirrors = 0

    def __contains__(self, name: str) -> bool:
        return name in self._ids

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def vertex(self, name: str, attributes: Attributes | None = None) -> str:
        """Add a vertex, or add attributes to one that is there."""
        if name not in self._ids:
            self._add_vertex(name)
        if attributes:
            self.graph.nodes[name].update(conformed(attributes, self.notes))
        return self._ids[name][0]

    def declare(self, name: str, attributes: Attributes) -> None:
        """Add a vertex in a format that lists each once."""
        self._redeclared += name in self._ids
        self.vertex(name, attributes)

    def number_vertices(self, count: int, first: int = 1) -> list[str]:
        check_size(count)
        return [self.vertex(str(number)) for number in range(first, first + count)]

    def numbered(self, word: str) -> str:
        """The vertex that a word stands for, where they are numbered from 1."""
        if word in self._ids:
            return word
        number = whole(word, "a vertex number")
        if str(number) not in self._ids:
            raise Malformed(f"vertex {number} is out of range: the vertices are 1 to {len(self._ids)}")
        return str(number)

    def edge(
        self,
        u: str,
        v: str,
        attributes: Attributes | None = None,
        *,
        mirrored: bool = False,
        one_way: bool | None = None,
    ) -> None:
        """Add an edge and its ends. A ``mirrored`` edge may be listed from both, which is no repeat.

        ``one_way`` is for an edge that says so itself; any other follows the file.
        """
        u, at_u = self._ids.get(u) or self._add_vertex(u)
        v, at_v = self._ids.get(v) or self._add_vertex(v)
        self.listed += 1
        if not (self.listed + self._mirrors) % 1024:
            self._source.tick()
        if self.listed > limits.EDGES:
            raise Malformed(f"there are more edges than the limit of {limits.EDGES:,}")
        if one_way:
            self.directed = True
        if u is v:
            self._loops += 1
            return
        data = dict(attributes) if attributes else {}
        if v not in at_u:
            at_u[v] = at_v[u] = data
        elif mirrored:
            self._mirrors += 1
            self.listed -= 1
            if data == at_u[v]:
                self._answered += at_u[v], u
                return
        else:
            self._repeats += 1
        self._given += u, v, data, one_way

    def link(
        self, u: str, v: str, attributes: Attributes | None = None, *, one_way: bool | None = None
    ) -> None:
        """Add an edge between vertices that the file must declare, before or after."""
        if u in self._ids and v in self._ids:
            self.edge(u, v, attributes, one_way=one_way)
        else:
            self._waiting.append((u, v, attributes, one_way, self._source.place))
            check_size(0, len(self._waiting))

    def edge_attributes(self) -> list[dict[str, Any]]:
        """Those of each link, to be changed in place."""
        return self._given[2::4]

    def link_finder(self) -> Callable[[], Links]:
        """What makes the links, when they are wanted. Unlike the builder, it holds none of the text."""
        return partial(_links, self.graph, self._given, self._answered, self.directed or self.ordered)

    @property
    def symmetric(self) -> bool:
        """Whether the mirrored edges were each listed twice."""
        return self._mirrors == self.listed - self._loops

    def label_by(self, attribute: str) -> None:
        """Take the labels from another attribute, if no vertex has one."""
        if not any("label" in data for data in self.graph.nodes.values()):
            for name, data in self.graph.nodes.items():
                if str(data.get(attribute, name)) != name:
                    data["label"] = str(data[attribute])

    def finish(self) -> "Builder":
        """Join the edges that waited for their ends, and write the note on what was simplified."""
        if self._waiting:
            place = self._source.place
            spellings = {normalised(name): name for name in self._ids}
            for u, v, attributes, one_way, line in self._waiting:
                self._source.place = line
                u, v = self._declared(u, spellings), self._declared(v, spellings)
                self.edge(u, v, attributes, one_way=one_way)
            self._source.place, self._waiting = place, []
        repeats, directions = self._repeats, self.directed and "directions ignored"
        if self._source.directed:
            repeats, directions = self._as_directed()
        changes = [
            self._loops and f"{counted(self._loops, 'loop')} dropped",
            repeats and f"{counted(repeats, 'repeated edge')} merged",
            self._redeclared
            and f"{counted(self._redeclared, 'repeated vertex', 'repeated vertices')} merged",
            directions,
        ]
        if any(changes):
            self.notes.insert(0, ", ".join(change for change in changes if change))
        self.native &= not self.notes
        return self

    def _as_directed(self) -> tuple[int, str]:
        """For a directed question: how many links add no arc, and a remark if none is one-way."""
        links = self.link_finder()()
        tails, heads, owners = links.arcs()
        firsts = np.unique(tails << 32 | heads, return_index=True)[1]
        undirected = len(links) > 0 and not links.one_way.any()
        return len(links) - len(np.unique(owners[firsts])), "every edge goes both ways" * undirected

    def _add_vertex(self, name: str) -> tuple[str, dict[str, Any]]:
        if len(self._ids) >= limits.VERTICES:
            raise Malformed(f"there are more vertices than the limit of {limits.VERTICES:,}")
        if len(self._ids) % 2048 == 2047:
            self._source.tick()
        self.graph.add_node(name)
        entry = self._ids[name] = name, self.graph._adj[name]
        return entry

    def _declared(self, name: str, spellings: dict[str, str]) -> str:
        if name in self._ids:
            return name
        if normalised(name) not in spellings:
            raise Malformed(f"an edge ends at {shown(name)}, which is not among the vertices")
        return spellings[normalised(name)]


def conformed(attributes: Attributes, notes: list[str]) -> dict[str, Any]:
    """A vertex's attributes with ``label`` as text, and ``x`` and ``y`` as finite floats."""
    result = dict(attributes)
    if "label" in result:
        result["label"] = str(result["label"])
    for axis in "xy":
        if axis in result:
            number = finite(result[axis])
            if number is None:
                result[f"{axis}_value"] = result.pop(axis)
                note = f"values of “{axis}” that are not coordinates are kept as “{axis}_value”"
                notes += [note] * (note not in notes)
            else:
                result[axis] = number
    return result


def _links(graph: nx.Graph, given: list[Any], answered: list[Any], usually_one_way: bool) -> Links:
    index = {name: i for i, name in enumerate(graph)}
    tails, heads, attributes, stated = (given[start::4] for start in range(4))
    one_way = np.array([usually_one_way if own is None else own for own in stated], dtype=bool)
    if answered:
        answers = set(zip(map(id, answered[::2]), answered[1::2], strict=True))
        one_way &= [(id(data), head) not in answers for data, head in zip(attributes, heads, strict=True)]
    ends = [np.fromiter(map(index.__getitem__, names), np.int64, len(names)) for names in (tails, heads)]
    return Links(ends[0], ends[1], one_way, attributes).taken_apart(list(graph))
