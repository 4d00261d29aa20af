"""Keeping vertices clear of each other, and of the edges that they are not on."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.layouts.geometry import (
    CLEARANCE,
    VERTEX_RADIUS,
    Indices,
    Points,
    Tick,
    edge_offsets,
    sum_at,
)
from domapp.graphs.layouts.searches import runs

EDGE_CLEARANCE = VERTEX_RADIUS + 6

_COMFORT = 1.25 * CLEARANCE  # aiming beyond the clearance reaches it in few rounds
_CELL_SAMPLE = 6
_SPREAD_ROUNDS = 200
_EDGE_ROUNDS = 60
_EDGE_CHECK_CELLS = 100_000
_CROWDED = 2.0


def spread(points: Points, tick: Tick) -> Points:
    """Push close vertices apart, and enlarge the drawing for as long as that is not enough."""
    for done in range(_SPREAD_ROUNDS):
        tick()
        pushes, clashes = _vertex_pushes(points, done)
        if clashes == 0:
            break
        points = (points + pushes) * (1 + min(0.05, 0.004 + 0.02 * clashes / len(points)))
    return points


def clear_edges(points: Points, edges: Indices, movable: NDArray[np.bool_], tick: Tick) -> Points:
    """Move vertices off the edges that pass behind them, if the drawing is small and open enough."""
    if len(points) * len(edges) > _EDGE_CHECK_CELLS:
        return points
    best, fewest = points, _CROWDED * len(points)
    for done in range(_EDGE_ROUNDS):
        tick()
        offsets, along = edge_offsets(points, edges)
        vertex, edge = np.nonzero(np.abs(offsets) < EDGE_CLEARANCE + 4)
        offsets, along = offsets[vertex, edge], along[vertex, edge]
        tails, heads = edges[edge].T
        apart, clashes = _vertex_pushes(points, done)
        gaps = np.abs(offsets)
        faults = (gaps < EDGE_CLEARANCE).sum() + (gaps < VERTEX_RADIUS).sum() + 4 * clashes
        if faults < fewest:
            best, fewest = points, faults
        if faults == 0 or faults > 2 * _CROWDED * len(points):
            break
        offsets += 1e-6j * (points[heads] - points[tails] + 1e-3)  # a vertex right on an edge picks a side
        pushes = 0.3 * offsets * ((EDGE_CLEARANCE + 4) / np.abs(offsets) - 1)
        moved = np.concatenate([vertex, tails, heads])
        moves = sum_at(moved, np.concatenate([pushes, (along - 1) * pushes, -along * pushes]), len(points))
        points = points + (moves + apart) * movable
        if movable.all() and done >= _EDGE_ROUNDS // 6:
            points = points * 1.008
    return best


def settle(points: Points, movable: NDArray[np.bool_], tick: Tick) -> Points:
    """Guarantee the clearance: each movable vertex that lacks it takes the nearest place that is free."""
    cells: defaultdict[complex, list[complex]] = defaultdict(list)
    around = [complex(x, y) for x in (0, -1, 1) for y in (0, -1, 1)]

    def is_free(point: complex) -> bool:
        tick()
        cell = _cell(point)
        return all(abs(point - other) >= CLEARANCE for step in around for other in cells.get(cell + step, ()))

    # All who can stay are entered first, or a displaced vertex would displace another, and so on.
    settled, displaced = points.tolist(), []
    for v in np.argsort(movable, kind="stable").tolist():
        if not movable[v] or is_free(settled[v]):
            cells[_cell(settled[v])].append(settled[v])
        else:
            displaced.append(v)

    # Vertices that start in one cell share a search, so a heap of them takes linear time.
    searches: dict[complex, Iterator[complex]] = {}
    for v in displaced:
        settled[v] = next(filter(is_free, searches.setdefault(_cell(settled[v]), _spiral(settled[v]))))
        cells[_cell(settled[v])].append(settled[v])
    return np.array(settled, dtype=np.complex128)


def _cell(point: complex) -> complex:
    return complex(point.real // CLEARANCE, point.imag // CLEARANCE)


def _spiral(centre: complex) -> Iterator[complex]:
    """Evenly scattered places, ever further from the centre, like a sunflower's seeds."""
    turn = complex(np.exp(1j * np.pi * (3 - 5**0.5)))
    return (centre + CLEARANCE / 3 * seed**0.5 * turn**seed for seed in count(1))


def _vertex_pushes(points: Points, seed: int) -> tuple[Points, int]:
    """A move for each vertex away from those near it, and how many pairs lack the clearance."""
    first, second = _nearby_pairs(points, seed)
    spans = points[first] - points[second]
    near = np.abs(spans) < _COMFORT
    first, second, spans = first[near], second[near], spans[near]
    spans += 1e-6 * np.exp(1j * (first + 2 * second))  # coincident vertices part in some direction
    lengths = np.abs(spans)
    pushes = 0.4 * spans * (_COMFORT / lengths - 1)
    moves = sum_at(first, pushes, len(points)) - sum_at(second, pushes, len(points))
    return moves / np.maximum(1, np.abs(moves) / _COMFORT), int((lengths < CLEARANCE).sum())


def _nearby_pairs(points: Points, seed: int) -> tuple[Indices, Indices]:
    """The pairs in the same or adjacent cells of a grid; a sample of them where a cell is crowded."""
    keys = (points.real // _COMFORT).astype(np.int64) * 2**32 + (points.imag // _COMFORT).astype(np.int64)
    shuffled = np.random.default_rng(seed).permutation(len(points))
    order = shuffled[np.argsort(keys[shuffled], kind="stable")]
    keys = keys[order]
    wanted = np.add.outer([0, 1, 2**32 - 1, 2**32, 2**32 + 1], keys)
    firsts = np.searchsorted(keys, wanted)
    firsts[0] = np.arange(len(keys)) + 1
    lengths = np.minimum(np.searchsorted(keys, wanted, side="right") - firsts, _CELL_SAMPLE).ravel()
    return np.repeat(np.tile(order, len(wanted)), lengths), order[runs(firsts.ravel(), lengths)]
