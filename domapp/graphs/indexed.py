"""A simple undirected graph on the vertices 0 … n-1, as flat arrays."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class Lists:
    """Sorted lists of integers, stored end to end: list ``i`` is ``items[starts[i]:starts[i + 1]]``."""

    starts: NDArray[np.int64]
    items: NDArray[np.int32]

    @classmethod
    def from_pairs(cls, count: int, owners: ArrayLike, items: ArrayLike) -> Lists:
        """``count`` lists, with each item in the list of its owner. Repeats are merged."""
        keys = np.sort(np.asarray(owners, dtype=np.int64) << 32 | np.asarray(items, dtype=np.int64))
        is_new = np.ones(len(keys), dtype=np.bool_)
        is_new[1:] = keys[1:] != keys[:-1]
        keys = keys[is_new]
        starts = np.searchsorted(keys >> 32, np.arange(count + 1)).astype(np.int64)
        return cls(starts, (keys & 0xFFFFFFFF).astype(np.int32))

    @classmethod
    def of(cls, lists: Sequence[Collection[int]]) -> Lists:
        owners = np.repeat(np.arange(len(lists)), [len(items) for items in lists])
        return cls.from_pairs(len(lists), owners, [item for items in lists for item in items])

    @classmethod
    def empty(cls, count: int) -> Lists:
        return cls(np.zeros(count + 1, dtype=np.int64), np.empty(0, dtype=np.int32))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, index: int) -> NDArray[np.int32]:
        return self.items[self.starts[index] : self.starts[index + 1]]

    def lengths(self) -> NDArray[np.int64]:
        return self.starts[1:] - self.starts[:-1]

    def owners(self) -> NDArray[np.int64]:
        """For each entry of ``items``, the list that it is in."""
        return np.repeat(np.arange(len(self)), self.lengths())

    def transposed(self, count: int) -> Lists:
        """For each of ``count`` items, the lists that hold it."""
        return Lists.from_pairs(count, self.items, self.owners())

    def select(self, chosen: NDArray[np.int64]) -> Lists:
        """The lists with these numbers, in that order."""
        lengths = self.lengths()[chosen]
        starts = np.append(0, np.cumsum(lengths))
        entries = np.arange(starts[-1]) + np.repeat(self.starts[chosen] - starts[:-1], lengths)
        return Lists(starts, self.items[entries])

    def followed_by(self, more: Lists) -> Lists:
        starts = np.append(self.starts, self.starts[-1] + more.starts[1:])
        return Lists(starts, np.append(self.items, more.items))

    def with_one_more(self, items: ArrayLike) -> Lists:
        """With ``items[i]`` added to list i."""
        owners = np.append(self.owners(), np.arange(len(self)))
        return Lists.from_pairs(len(self), owners, np.append(self.items, items))

    def holds(self, owners: ArrayLike, items: ArrayLike) -> NDArray[np.bool_]:
        """For each pair, whether the owner's list holds the item."""
        keys = np.append(self.owners() << 32 | self.items, np.iinfo(np.int64).max)
        sought = np.asarray(owners, dtype=np.int64) << 32 | np.asarray(items, dtype=np.int64)
        return keys[np.searchsorted(keys, sought)] == sought

    def count_in(self, flags: NDArray[np.bool_]) -> NDArray[np.int64]:
        """For each list, how many of its items are flagged."""
        running = np.zeros(len(self.items) + 1, dtype=np.int64)
        flags[self.items].cumsum(out=running[1:])
        return running[self.starts[1:]] - running[self.starts[:-1]]


@dataclass(frozen=True, eq=False)
class IndexedGraph:
    """Vertex ``i`` stands for ``nodes[i]`` and has the neighbours ``adjacency[i]``."""

    nodes: Sequence[Hashable]
    adjacency: Lists

    @classmethod
    def from_edges(cls, nodes: Sequence[Hashable], edges: ArrayLike) -> IndexedGraph:
        """Build from pairs of indices; loops, repeats and directions are dropped."""
        pairs = np.asarray(edges, dtype=np.int64).reshape(-1, 2)
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        return cls(nodes, Lists.from_pairs(len(nodes), pairs.ravel(), pairs[:, ::-1].ravel()))

    @classmethod
    def from_networkx(cls, graph: nx.Graph) -> IndexedGraph:
        """The simple undirected graph under any networkx graph, in the order of ``list(graph)``."""
        nodes = tuple(graph)
        index = {node: i for i, node in enumerate(nodes)}
        ends = map(index.__getitem__, chain.from_iterable(graph.edges()))
        return cls.from_edges(nodes, np.fromiter(ends, dtype=np.int64))

    @property
    def n(self) -> int:
        return len(self.nodes)

    @property
    def m(self) -> int:
        return len(self.adjacency.items) // 2

    def degrees(self) -> NDArray[np.int64]:
        return self.adjacency.lengths()

    def edges(self) -> NDArray[np.int64]:
        """Each edge once, smaller end first, as an array of shape (m, 2)."""
        pairs = np.column_stack([self.adjacency.owners(), self.adjacency.items])
        return pairs[pairs[:, 0] < pairs[:, 1]]

    def reordered(self, order: ArrayLike) -> IndexedGraph:
        """The same graph with vertex ``order[i]`` renumbered ``i``."""
        old = np.asarray(order, dtype=np.int64)
        new = np.empty(self.n, dtype=np.int64)
        new[old] = np.arange(self.n)
        return IndexedGraph.from_edges([self.nodes[v] for v in old.tolist()], new[self.edges()])
