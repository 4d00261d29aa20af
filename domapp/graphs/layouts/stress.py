"""Stress: how far the distances in a drawing are from those in the graph, and drawings that minimise it.

Every vertex keeps its distance to some pivots, which in a small graph are all the vertices. In a large one a
pivot stands for the vertices around it (Ortmann, Klimenta and Brandes, "A Sparse Stress Model", 2016).
An edge has length 1 here.
"""

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.layouts.geometry import Indices, Points, Tick, blocks, sum_at
from domapp.graphs.layouts.searches import hop_distances

_CACHED_CELLS = 65_536
_PROJECTED_PIVOTS = 60
_LOCAL_PAIRS = 80_000
_STEP = 0.65  # with more, the momentum makes a path zigzag
_MOMENTUM = 0.9
_SETTLED = 5e-4


class StressModel:
    """The stress of one connected graph."""

    def __init__(self, graph: IndexedGraph, pivots: int, tick: Tick) -> None:
        self._tick = tick
        self._pivots = np.random.default_rng(0).permutation(graph.n)[:pivots]
        hops = hop_distances(graph, self._pivots, tick)
        tick()
        self._distances = np.ascontiguousarray(hops.T, dtype=np.float32)
        self._weights = np.where(self._distances > 0, np.maximum(self._distances, 1) ** -2, 0)
        self._pairs, self._lengths = np.empty((0, 2), dtype=np.int64), np.empty(0)
        if pivots < graph.n:
            self._weights *= _represented(hops, tick).T
            self._pairs, self._lengths = _local_pairs(graph, tick)
        self._pulls = self._weights * self._distances
        self._pivot_weight = self._weights.sum(axis=1, dtype=np.float64)
        local_weight = np.bincount(self._pairs.ravel(), np.repeat(self._lengths**-2, 2), graph.n)
        self._total_weight = self._pivot_weight + local_weight

    def projections(self) -> list[Points]:
        """First drawings, along pairs of the distances' three main axes (Brandes and Pich's pivot MDS)."""
        squares = self._distances[:, :_PROJECTED_PIVOTS].astype(np.float64) ** 2
        squares -= squares.mean(axis=0)
        squares -= squares.mean(axis=1, keepdims=True)
        values, vectors = np.linalg.eigh(squares.T @ squares)
        x, y, z = (squares @ (vectors[:, -i] / (abs(values[-i]) + 1e-9) ** 0.25) for i in (1, 2, 3))
        return [x + 1j * y, x + 1j * z]

    def fitted(self, points: Points) -> Points:
        """The drawing, centred, at the scale that has the least stress."""
        drawn = np.abs(points[:, None] - points[self._pivots[:_PROJECTED_PIVOTS]])
        pulls, weights = self._pulls[:, :_PROJECTED_PIVOTS], self._weights[:, :_PROJECTED_PIVOTS]
        return (points - points.mean()) * (pulls * drawn).sum() / (weights * drawn**2).sum()

    def stress(self, points: Points) -> float:
        drawn = np.abs(points[:, None] - points[self._pivots])
        return float((self._weights * (drawn - self._distances) ** 2).sum())

    def minimised(self, points: Points, rounds: int) -> Points:
        """Descend to a local minimum, with momentum that is dropped whenever it leads uphill."""
        velocity = np.zeros_like(points)
        for _ in range(rounds):
            step = _STEP * self._forces(points + velocity) / self._total_weight
            move = velocity + step
            points = points + move
            if np.abs(move).max() < _SETTLED:
                break
            velocity = _MOMENTUM * move * (((step * move.conj()).real * self._total_weight).sum() > 0)
        return points

    def _forces(self, points: Points) -> Points:
        """Half the stress's downhill gradient."""
        own = np.column_stack([points.real, points.imag]).astype(np.float32)
        pivot_x, pivot_y = own[self._pivots].T.copy()
        forces = np.empty_like(points)
        for block in blocks(len(points), len(self._pivots), _CACHED_CELLS):
            self._tick()
            across, down = own[block, :1] - pivot_x, own[block, 1:] - pivot_y
            strain = across * across
            strain += down * down
            strain += 1e-12
            np.divide(self._pulls[block], np.sqrt(strain, out=strain), out=strain)
            strain -= self._weights[block]
            forces[block] = np.vecdot(strain, across) + 1j * np.vecdot(strain, down)
        if len(self._pairs):
            first, second = self._pairs.T
            spans = points[first] - points[second]
            spans *= (self._lengths / (np.abs(spans) + 1e-9) - 1) / self._lengths**2
            forces += sum_at(first, spans, len(points)) - sum_at(second, spans, len(points))
        return forces


def _represented(hops: NDArray[np.int32], tick: Tick) -> NDArray[np.float32]:
    """For each pivot and vertex, how many of the pivot's own vertices are within half that distance of it."""
    nearest = hops.argmin(axis=0)
    counts = np.empty(hops.shape, dtype=np.float32)
    for pivot, row in enumerate(hops):
        tick()
        within = np.bincount(row[nearest == pivot]).cumsum()
        counts[pivot] = within[np.minimum(row // 2, len(within) - 1)]
    return counts


def _local_pairs(graph: IndexedGraph, tick: Tick) -> tuple[Indices, NDArray[np.float64]]:
    """The edges and, in a sparse graph, some pairs at distance 2, which open the angles between edges."""
    edges = graph.edges()
    if graph.m > _LOCAL_PAIRS:
        sample = edges[:: graph.m // _LOCAL_PAIRS]
        return sample, np.ones(len(sample))
    tick()
    owners, items = graph.adjacency.owners(), graph.adjacency.items
    firsts, degrees = graph.adjacency.starts[owners], graph.degrees()[owners]
    shifts = np.arange(1, 1 + min(4, _LOCAL_PAIRS // graph.m))[:, None]
    entries = firsts + np.mod(np.arange(len(items)) - firsts + shifts, degrees)
    siblings = np.column_stack([np.tile(items, len(shifts)), items[entries].ravel()])
    pairs = IndexedGraph.from_edges(graph.nodes, np.concatenate([edges, siblings])).edges()
    tick()
    return pairs, np.where(np.isin(pairs @ [graph.n, 1], edges @ [graph.n, 1], assume_unique=True), 1.0, 2.0)
