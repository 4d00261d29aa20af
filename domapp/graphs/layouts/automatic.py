"""The automatic drawing of a connected graph: least stress, turned upright, with nothing overlapping."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.layouts.geometry import (
    ASPECT,
    EDGE_LENGTH,
    Indices,
    Points,
    Tick,
    crossings,
    edge_lengths,
    nearest_gaps,
    ring,
)
from domapp.graphs.layouts.searches import breadth_first
from domapp.graphs.layouts.spacing import clear_edges, settle, spread
from domapp.graphs.layouts.stress import StressModel
from domapp.graphs.layouts.trees import radial

# Budgets for a whole graph, which its components share.
_DISTANCES = 1_500_000
_SEARCH_STEPS = 20_000_000
_START_VERTICES = 1200
_EDGE_CLEARING_VERTICES = 1000

_LEAST_PIVOTS = 30
_MOST_STARTS = 12
_COMPARED_EDGES = 1500
_ROUNDS = 250
_LEAST_WIDENED = 25  # a smaller graph is more likely to have a symmetry that shows
_USUAL_GAP = 0.7 * EDGE_LENGTH  # a dense graph gets longer edges, to leave this much between its vertices


def automatic(graph: IndexedGraph, tick: Tick, whole: IndexedGraph) -> Points:
    """Draw one component of ``whole``. The larger that is, the less effort each vertex gets."""
    if 2 * graph.m == graph.n * (graph.n - 1):
        return ring(graph.n) * (1.4 if graph.n > 4 else 1)
    if graph.m == graph.n and graph.degrees().max() == 2:
        return _polygon(graph, tick)

    edges = graph.edges()
    points = upright(_least_stress(graph, edges, tick, whole), edges)
    if (squared := _on_lattice(graph, points, edges, tick)) is not None:
        return squared
    points = points * EDGE_LENGTH / np.median(edge_lengths(points, edges))
    points = spread(points * np.clip(_USUAL_GAP / (np.median(nearest_gaps(points)) + 1e-9), 1, 1.8), tick)
    points = _widened(points) if graph.n >= _LEAST_WIDENED else points
    everything = np.ones(graph.n, dtype=np.bool_)
    if whole.n <= _EDGE_CLEARING_VERTICES:
        points = clear_edges(points, edges, everything, tick)
    return settle(points, everything, tick)


def _widened(points: Points) -> Points:
    """Screens are wider than they are high, and so are names."""
    factor = ASPECT * np.ptp(points.imag) / np.ptp(points.real)
    return points.real * np.clip(factor, 1, ASPECT) + 1j * points.imag


def _least_stress(graph: IndexedGraph, edges: Indices, tick: Tick, whole: IndexedGraph) -> Points:
    pivots = max(_LEAST_PIVOTS, min(_DISTANCES // whole.n, _SEARCH_STEPS // whole.m))
    model = StressModel(graph, pivots, tick)
    tries = min(_MOST_STARTS, _START_VERTICES // whole.n) if whole.m <= _COMPARED_EDGES else 1
    drawings = [model.minimised(start, _ROUNDS) for start in islice(_starts(graph, model, tick), tries or 1)]

    def ugliness(points: Points) -> float:
        return model.stress(points) * (4 + sum(crossings(points, edges, tick))) ** 0.25

    return min(drawings, key=ugliness) if len(drawings) > 1 else drawings[0]


def _starts(graph: IndexedGraph, model: StressModel, tick: Tick) -> Iterator[Points]:
    """Drawings to descend from, the most promising first."""
    random = np.random.default_rng(1)

    def noise() -> Points:
        return random.normal(size=graph.n) + 1j * random.normal(size=graph.n)

    if graph.m < graph.n:
        yield model.fitted(radial(graph, tick))
    for projection in model.projections():
        # A projection puts vertices with the same distances on one spot, where no force would part them.
        yield model.fitted(projection + 1e-6 * noise()) + 0.05 * noise()
    yield model.fitted(radial(graph, tick)) + 0.05 * noise()
    while True:
        yield model.fitted(noise())


def _polygon(graph: IndexedGraph, tick: Tick) -> Points:
    """A cycle. A search goes round it both ways, so it meets the two halves in turn."""
    order = [child for _, child in breadth_first(graph, [0], tick)]
    return ring(graph.n)[np.argsort([0, *order[::2], *reversed(order[1::2])])]


def upright(points: Points, edges: Indices) -> Points:
    """Turn a drawing so that it lies along the x axis, with its edges along the axes if most can be."""
    points = points - points.mean()
    spans = points[edges[:, 0]] - points[edges[:, 1]]
    squareness, hexagonality = (np.exp(1j * sides * np.angle(spans)).mean() for sides in (4, 6))
    if abs(squareness) > 0.6:
        points = points * np.exp(-0.25j * np.angle(squareness))
        points = points * (1j if np.ptp(points.imag) > 1.01 * np.ptp(points.real) else 1)
    elif abs(hexagonality) > 0.8:
        turns = (points * np.exp(1j * (np.pi * step - np.angle(hexagonality)) / 6) for step in range(6))
        points = min(turns, key=lambda turned: np.ptp(turned.imag))
    else:
        points = points * np.exp(-0.5j * np.angle((points**2).sum()))
    # Mirror it so that the first vertex is towards the top left, where reading starts.
    return points.real * (-1 if points[0].real > 0 else 1) + points.imag * (-1j if points[0].imag > 0 else 1j)


def _on_lattice(graph: IndexedGraph, points: Points, edges: Indices, tick: Tick) -> Points | None:
    """The drawing with every edge a unit step along an axis, if it is nearly that already."""
    if np.cos(4 * np.angle(points[edges[:, 0]] - points[edges[:, 1]])).mean() < 0.8:
        return None
    squared = np.zeros_like(points)
    for parent, child in breadth_first(graph, [0], tick):
        quarter_turns = round(np.angle(points[child] - points[parent]) / (np.pi / 2))
        squared[child] = squared[parent] + 1j**quarter_turns
    if len(np.unique(squared)) < graph.n or (edge_lengths(squared, edges) != 1).any():
        return None
    return EDGE_LENGTH * squared
