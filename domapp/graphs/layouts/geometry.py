"""The canvas's units, and plane geometry. Inside the layouts a point is the complex number x + iy."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

VERTEX_RADIUS = 14.0
EDGE_LENGTH = 80.0
CLEARANCE = 36.0
"""No layout puts two vertices' centres closer than this."""
ASPECT = 1.5
"""The width of a usual canvas, over its height."""

Points = NDArray[np.complex128]
Indices = NDArray[np.int64]
Reals = NDArray[np.float64]

Tick = Callable[[], None]
"""Called between short stretches of work. It raises to cancel."""

_EDGE_BLOCK = 64
_SAMPLED_POINTS = 100


def blocks(count: int, width: int, cells: int) -> Iterator[slice]:
    """Slices of the rows of a ``count`` by ``width`` table, each of about ``cells`` cells."""
    rows = max(1, cells // max(1, width))
    return (slice(first, first + rows) for first in range(0, count, rows))


def ring(count: int, spacing: float = EDGE_LENGTH) -> Points:
    """A regular polygon about the origin, clockwise from the top."""
    radius = spacing / (2 * np.sin(np.pi / max(count, 2)))
    return -1j * radius * np.exp(2j * np.pi * np.arange(count) / count)


def sum_at(indices: Indices, vectors: Points, count: int) -> Points:
    """For each of ``count`` indices, the sum of its vectors."""
    return np.bincount(indices, vectors.real, count) + 1j * np.bincount(indices, vectors.imag, count)


def edge_lengths(points: Points, edges: Indices) -> Reals:
    return np.abs(points[edges[:, 0]] - points[edges[:, 1]])


def nearest_gaps(points: Points) -> Reals:
    """For a sample of two or more points, the distance to the nearest other."""
    sample = np.random.default_rng(0).permutation(len(points))[:_SAMPLED_POINTS]
    return np.array([np.abs(np.delete(points, i) - points[i]).min() for i in sample])


def edge_offsets(points: Points, edges: Indices) -> tuple[Points, Reals]:
    """For each vertex and edge, the vector to the vertex from the edge's nearest point, and where that is.

    The place runs from 0 to 1 along the edge. An edge's own ends count as infinitely far from it.
    """
    tails = points[edges[:, 0]]
    spans = points[edges[:, 1]] - tails
    offsets = points[:, None] - tails
    along = np.clip((offsets * (spans.conj() / (np.abs(spans) ** 2 + 1e-30))).real, 0, 1)
    offsets -= along * spans
    offsets[edges.T, np.arange(len(edges))] = np.inf
    return offsets, along


def crossings(points: Points, edges: Indices, tick: Tick) -> Iterator[int]:
    """The pairs of edges that cross, counted in instalments from left to right."""
    ends = np.sort(points[edges], axis=1)
    tails, heads = ends[np.argsort(ends[:, 0])].T
    for block in blocks(len(edges), 1, _EDGE_BLOCK):
        tick()
        a, b = tails[block, None], heads[block, None]
        later = slice(block.start, np.searchsorted(tails.real, b.real.max(), side="right"))
        c, d = tails[later], heads[later]
        yield int(np.triu(_straddles(a, b, c, d) & _straddles(c, d, a, b)).sum())


def _straddles(a: Points, b: Points, c: Points, d: Points) -> NDArray[np.bool_]:
    """Whether c and d are on opposite sides of the line ab, by more than rounding could explain."""
    turn = (b - a).conj() / (np.abs(b - a) + 1e-30)
    first, second = ((c - a) * turn).imag, ((d - a) * turn).imag
    return (np.minimum(first, second) < -1e-7) & (np.maximum(first, second) > 1e-7)
