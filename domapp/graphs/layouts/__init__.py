"""Positions for a graph's vertices, in canvas units with y pointing down.

Every layout is deterministic and keeps vertices ``CLEARANCE`` apart. All are plain NumPy, so that none waits
for a compiler.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from domapp.errors import DomappError
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.layouts import automatic, circles, given, planar, trees
from domapp.graphs.layouts.components import draw_each
from domapp.graphs.layouts.geometry import CLEARANCE, EDGE_LENGTH, VERTEX_RADIUS, Points
from domapp.progress import Progress, no_progress

__all__ = [
    "CLEARANCE",
    "EDGE_LENGTH",
    "LAYOUTS",
    "VERTEX_RADIUS",
    "complete_positions",
    "lay_out",
    "to_canvas_scale",
]

Positions = NDArray[np.float64]
"""One row (x, y) per vertex."""


def _automatic(graph: IndexedGraph, progress: Progress) -> Points:
    return draw_each(graph, partial(automatic.automatic, whole=graph), progress)


def _tree(graph: IndexedGraph, progress: Progress) -> Points:
    return draw_each(graph, trees.layered, progress)


def _planar(graph: IndexedGraph, progress: Progress) -> Points:
    return draw_each(graph, partial(planar.planar, whole=graph), progress)


_REGISTRY: dict[str, tuple[str, Callable[[IndexedGraph, Progress], Points]]] = {
    "auto": ("Automatic", _automatic),
    "circular": ("Circular", circles.circular),
    "tree": ("Tree", _tree),
    "planar": ("Planar", _planar),
    "degeneracy": ("Degeneracy order", circles.in_degeneracy_order),
}

LAYOUTS = {name: title for name, (title, _) in _REGISTRY.items()}


def lay_out(graph: IndexedGraph, name: str = "auto", progress: Progress = no_progress) -> Positions:
    """The named layout, centred on the origin. "tree" draws any graph, by a breadth-first tree of it."""
    if name not in _REGISTRY:
        raise DomappError(f"there is no layout {name!r}; choose from {', '.join(LAYOUTS)}")
    if graph.n == 0:
        return np.empty((0, 2))
    progress(0, None)
    positions = _positions(_REGISTRY[name][1](graph, progress))
    return positions - (positions.min(axis=0) + positions.max(axis=0)) / 2


def complete_positions(graph: IndexedGraph, known: ArrayLike, progress: Progress = no_progress) -> Positions:
    """Keep the known positions, and fill in the rows that hold NaN.

    Several vertices that are all on one spot are no drawing, and are laid out afresh.
    """
    points = _points(known)
    placed = points[np.isfinite(points)]
    if len(placed) != 1 and (placed == placed[:1]).all():
        return lay_out(graph, "auto", progress)
    if len(placed) < graph.n:
        draw = partial(_automatic, progress=progress)
        points = given.completed(graph, points, draw, lambda: progress(0, None))
    return _positions(points)


def to_canvas_scale(graph: IndexedGraph, positions: ArrayLike) -> Positions:
    """Rescale another program's positions uniformly, unless they suit the canvas. Unknown rows stay NaN."""
    return _positions(given.rescaled(graph, _points(positions)))


def _points(positions: ArrayLike) -> Points:
    points = np.array(positions, dtype=np.float64, order="C").reshape(-1, 2).view(np.complex128).ravel()
    return np.where(np.isfinite(points), points, complex(np.nan, np.nan))


def _positions(points: Points) -> Positions:
    return np.column_stack([points.real, points.imag])
