"""A graph as it was read, with all that is known about the reading."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import networkx as nx

from domapp.caching import cached_property
from domapp.graphs.links import PARALLEL, Links, note_parallels


@dataclass(frozen=True)
class Loaded:
    graph: nx.Graph
    """Simple and undirected. Ids are strings; a vertex may have ``label``, ``x``, ``y`` (down) and more."""
    notes: list[str]
    format: str
    count: int = 1
    """How many graphs the file holds. It stays 1 where the file is read as a stream."""
    alternatives: list[str] = field(default_factory=list)
    """The other formats that may be the right reading."""
    native: bool = False
    """Whether domapp saved the file, and saving over it would lose nothing."""
    columns: list[str] = field(default_factory=list)
    """An edge table's headings. The format ``csv:2,3`` takes the ends from the second and third."""
    ends: tuple[int, int] | None = None
    """Which of the columns hold the ends, from 0."""
    directed: bool = False
    """Whether the file itself says that it has directions. An edge list's links are one-way regardless."""
    find_links: Callable[[], Links] | None = field(default=None, repr=False, compare=False)
    parts: list[str] = field(default_factory=list)
    """In a workbook or an archive, the name of the sheet or member that holds each graph."""

    @property
    def has_places(self) -> bool:
        """Whether the file gives places, and no edges."""
        return self.format in ("places", "geojson")

    @cached_property
    def links(self) -> Links:
        """Every edge as the file gave it. They are put into arrays when first asked for."""
        return self.find_links() if self.find_links else Links.of(self.graph)

    def whole_graph(self, *, directed: bool) -> nx.Graph:
        """A graph from which ``Links.of`` gets back all that a question needs. It may be ``graph`` itself."""
        if directed:
            return self.links.as_digraph(self.graph)
        if len(self.links) > self.graph.number_of_edges():
            names = list(self.graph)
            merged: dict[int, tuple[dict[str, Any], list[Mapping[str, Any]]]] = {}
            for tail, head, _, data in self.links:
                first = self.graph[names[tail]][names[head]]
                if data != first and PARALLEL not in first:
                    merged.setdefault(id(first), (first, []))[1].append(data)
            for first, others in merged.values():
                note_parallels(first, others)
        return self.graph
