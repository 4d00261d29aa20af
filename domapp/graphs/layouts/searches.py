"""Breadth-first searches."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.layouts.geometry import Indices, Tick, blocks

_ENTRIES_AT_ONCE = 1_500_000


def breadth_first(graph: IndexedGraph, roots: Iterable[int], tick: Tick) -> Iterator[tuple[int, int]]:
    """(parent, child) for each vertex that can be reached from the roots, nearest first."""
    queue = list(roots)
    seen = set(queue)
    for done, v in enumerate(queue):
        if done % 256 == 0:
            tick()
        for w in graph.adjacency[v].tolist():
            if w not in seen:
                seen.add(w)
                queue.append(w)
                yield v, w


def runs(firsts: Indices, lengths: Indices) -> Indices:
    """The ranges that start at ``firsts`` and have these lengths, end to end."""
    return np.arange(lengths.sum()) + np.repeat(firsts + lengths - lengths.cumsum(), lengths)


def hop_distances(graph: IndexedGraph, sources: Indices, tick: Tick) -> NDArray[np.int32]:
    """The distance from each source (a row) to each vertex (a column) of a connected graph."""
    table = np.full((len(sources), graph.n), -1, dtype=np.int32)
    degrees = graph.degrees()
    for block in blocks(len(sources), 2 * graph.m, _ENTRIES_AT_ONCE):
        # A block's searches advance together; the frontier holds cells of its rows.
        cells = table[block].ravel()
        frontier = np.arange(0, len(cells), graph.n) + sources[block]
        cells[frontier] = depth = 0
        unreached = len(cells)
        while unreached := unreached - len(frontier):
            tick()
            depth += 1
            vertices = frontier % graph.n
            fan = degrees[vertices]
            reached = graph.adjacency.items[runs(graph.adjacency.starts[vertices], fan)]
            frontier = np.repeat(frontier - vertices, fan) + reached
            frontier = frontier[cells[frontier] < 0]
            # Of the copies of a cell, only one finds its own stamp there afterwards.
            cells[frontier] = stamps = np.arange(len(frontier))
            frontier = frontier[cells[frontier] == stamps]
            cells[frontier] = depth
    return table
