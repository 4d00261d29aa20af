"""Layouts that put the vertices on a circle, where no edge runs along another."""

import numpy as np

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import component_labels, degeneracy_order
from domapp.graphs.layouts.geometry import EDGE_LENGTH, Indices, Points, edge_lengths, ring, sum_at
from domapp.progress import Progress

_SMOOTHING_ROUNDS = 30


def circular(graph: IndexedGraph, progress: Progress) -> Points:
    """One circle. The vertices keep their order, unless another makes the edges clearly shorter."""
    places, edges, labels = ring(graph.n, _spacing(graph.n)), graph.edges(), component_labels(graph)
    best, shortest = places, 0.9 * edge_lengths(places, edges).sum()
    points = places[np.argsort(_depth_first_order(graph, progress))]
    owners = graph.adjacency.owners()
    for done in range(_SMOOTHING_ROUNDS):
        progress(done, _SMOOTHING_ROUNDS)
        if (length := edge_lengths(points, edges).sum()) < shortest - 1e-6:
            best, shortest = points, length
        # Each vertex heads for its neighbours; a component stays together.
        pulled = points + sum_at(owners, points[graph.adjacency.items], graph.n)
        points = places[np.argsort(np.lexsort((np.angle(pulled), labels)))]
    return best


def in_degeneracy_order(graph: IndexedGraph, progress: Progress) -> Points:
    """An arch, on which each vertex has at most k neighbours to its right, for the least possible k."""
    order, _ = degeneracy_order(graph)
    progress(0, None)
    half_circle = ring(2 * graph.n, _spacing(2 * graph.n))[: graph.n]
    return (half_circle * -1j * np.exp(0.5j * np.pi / graph.n))[np.argsort(order)]


def _spacing(count: int) -> float:
    return EDGE_LENGTH if count <= 24 else 0.65 * EDGE_LENGTH


def _depth_first_order(graph: IndexedGraph, progress: Progress) -> Indices:
    seen: dict[int, None] = {}
    stack = list(reversed(range(graph.n)))
    while len(seen) < graph.n:
        progress(0, None)
        if (v := stack.pop()) not in seen:
            seen[v] = None
            stack += reversed(graph.adjacency[v].tolist())
    return np.fromiter(seen, dtype=np.int64)
