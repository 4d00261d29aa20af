"""A graph with all that a question may ask about it: names, attributes, directions and parallel edges."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Protocol

from domapp.caching import cached_property
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.links import Links

if TYPE_CHECKING:
    import networkx as nx


class Network(Protocol):
    @property
    def indexed(self) -> IndexedGraph: ...

    @property
    def names(self) -> Sequence[str]: ...

    @property
    def links(self) -> Links: ...

    def values(self, attribute: str) -> Sequence[object]:
        """One for each vertex, with None where it has none."""


class NetworkxNetwork:
    """Any networkx graph. ``links`` fetches those of its file, which may say more than the graph does."""

    def __init__(
        self, graph: nx.Graph, names: Sequence[str] | None = None, links: Callable[[], Links] | None = None
    ) -> None:
        self._graph, self._links = graph, links
        self.indexed = IndexedGraph.from_networkx(graph)
        self.names = [str(node) for node in graph] if names is None else names

    @cached_property
    def links(self) -> Links:
        return Links.of(self._graph) if self._links is None else self._links()

    def values(self, attribute: str) -> Sequence[object]:
        return [value for _, value in self._graph.nodes(data=attribute)]


class BareNetwork:
    """A graph with no directions and no attributes."""

    def __init__(self, indexed: IndexedGraph) -> None:
        self.indexed, self.names = indexed, [str(node) for node in indexed.nodes]

    @cached_property
    def links(self) -> Links:
        return Links.from_pairs(self.indexed.edges(), False, [{}] * self.indexed.m)

    def values(self, attribute: str) -> Sequence[object]:
        return [None] * self.indexed.n
