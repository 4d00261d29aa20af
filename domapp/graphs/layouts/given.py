"""Positions that come with a graph: bringing them to the canvas's scale, and filling in the missing ones."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import component_labels
from domapp.graphs.layouts.geometry import (
    CLEARANCE,
    EDGE_LENGTH,
    VERTEX_RADIUS,
    Indices,
    Points,
    Tick,
    edge_lengths,
    nearest_gaps,
)
from domapp.graphs.layouts.searches import breadth_first
from domapp.graphs.layouts.spacing import clear_edges, settle

_TINY = 1e-200
_FARTHEST = 1e7
_WIDEST_GAP = 8 * EDGE_LENGTH


def rescaled(graph: IndexedGraph, points: Points) -> Points:
    """The same drawing, enlarged if its vertices are crowded or shrunk if they are lost in space."""
    spots = np.unique(points[np.isfinite(points)])
    reach = max(np.abs(spots.real).max(initial=0), np.abs(spots.imag).max(initial=0), _TINY)
    spots = spots / reach  # from here on nothing overflows
    extent = max(np.ptp(spots.real), np.ptp(spots.imag)) if len(spots) else 0
    if extent < _TINY:
        return points if reach <= _FARTHEST else points * 0
    tight, usual = np.quantile(nearest_gaps(spots), [0.25, 0.5], method="lower")
    if reach <= _FARTHEST and tight * reach >= 2 * VERTEX_RADIUS and usual * reach <= _WIDEST_GAP:
        return points

    points = points / reach - complex(spots.real.min(), spots.imag.min())
    lengths = edge_lengths(points, graph.edges())
    typical = np.median(lengths[lengths > 0]) if (lengths > 0).any() else usual
    unit = min(typical / EDGE_LENGTH, tight / (1.25 * CLEARANCE))
    # Vertices that all but coincide must not blow the drawing up.
    return points / max(unit, extent / (_WIDEST_GAP * len(spots)))


def completed(
    graph: IndexedGraph, points: Points, draw: Callable[[IndexedGraph], Points], tick: Tick
) -> Points:
    """Place the vertices that have no position: by their neighbours, or else to the right of the rest."""
    known = np.isfinite(points)
    labels = component_labels(graph)
    adrift = ~np.isin(labels, labels[known])
    points = np.where(known, points, 0)
    if (attached := ~known & ~adrift).any():
        # Two steps' worth of placed vertices show which way the drawing faces there.
        near = attached
        for _ in range(2):
            tick()
            near = near | (graph.adjacency.count_in(near) > 0)
        surroundings = _induced(graph, near)
        points[near] = _grafted(surroundings, points[near], known[near], draw(surroundings), tick)
        placed = _induced(graph, ~adrift)
        points[~adrift] = clear_edges(points[~adrift], placed.edges(), attached[~adrift], tick)
        points[~adrift] = settle(points[~adrift], attached[~adrift], tick)
    if adrift.any():
        rest, added = points[~adrift], draw(_induced(graph, adrift))
        corner = complex(rest.real.max() + EDGE_LENGTH, rest.imag.min())
        points[adrift] = added - complex(added.real.min(), added.imag.min()) + corner
    return points


def _induced(graph: IndexedGraph, kept: NDArray[np.bool_]) -> IndexedGraph:
    edges = graph.edges()
    return IndexedGraph.from_edges(range(kept.sum()), (kept.cumsum() - 1)[edges[kept[edges].all(axis=1)]])


def _grafted(
    graph: IndexedGraph, points: Points, known: NDArray[np.bool_], model: Points, tick: Tick
) -> Points:
    """Each unknown vertex lies to its placed neighbours as in ``model``, a drawing of the same graph."""
    labels = component_labels(graph)
    order: Indices = np.argsort(labels, kind="stable")
    for part in np.split(order, np.bincount(labels).cumsum()[:-1]):
        tick()
        anchors = part[known[part]]
        target = points[anchors] - points[anchors].mean()
        model[part] -= model[anchors].mean()
        if abs(model[anchors] @ target) > abs(np.vdot(model[anchors], target)):
            model[part] = model[part].conj()
        model[part] *= np.exp(1j * np.angle(np.vdot(model[anchors], target)))

    placed = known.copy()
    for _, v in breadth_first(graph, np.flatnonzero(known).tolist(), tick):
        guides = graph.adjacency[v][placed[graph.adjacency[v]]]
        points[v] = model[v] + (points[guides] - model[guides]).mean()
        placed[v] = True
    return points
