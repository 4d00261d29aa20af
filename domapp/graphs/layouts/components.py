"""Drawing a graph one component at a time, and packing the drawings side by side."""

from collections.abc import Callable, Iterator

import numpy as np

from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.graphs.invariants import component_labels
from domapp.graphs.layouts.geometry import ASPECT, EDGE_LENGTH, Indices, Points, Tick
from domapp.progress import Progress


def components(graph: IndexedGraph) -> Iterator[tuple[Indices, IndexedGraph]]:
    """The vertices of each component, and the component as a graph of its own."""
    labels = component_labels(graph)
    order = np.argsort(labels, kind="stable")
    grouped = graph.reordered(order).adjacency if labels.any() else graph.adjacency
    first = 0
    for size in np.bincount(labels).tolist():
        starts = grouped.starts[first : first + size + 1]
        adjacency = Lists(starts - starts[0], grouped.items[starts[0] : starts[-1]] - first)
        yield order[first : first + size], IndexedGraph(range(size), adjacency)
        first += size


def draw_each(
    graph: IndexedGraph, draw: Callable[[IndexedGraph, Tick], Points], progress: Progress
) -> Points:
    """Draw each component with ``draw``, which only sees connected graphs of three or more vertices."""
    done = 0

    def tick() -> None:
        progress(done, graph.n if done else None)

    drawn: dict[tuple[bytes, bytes], Points] = {}
    members, drawings = [], []
    for vertices, part in components(graph):
        tick()
        shape = part.adjacency.starts.tobytes(), part.adjacency.items.tobytes()
        if shape not in drawn:
            points = draw(part, tick) if part.n > 2 else np.arange(part.n) * complex(EDGE_LENGTH)
            drawn[shape] = points - complex(points.real.min(), points.imag.min())
        members.append(vertices)
        drawings.append(drawn[shape])
        done += part.n

    sizes = []
    for points in drawings:
        tick()
        sizes.append(complex(points.real.max(), points.imag.max()) + EDGE_LENGTH * (1 + 1j))
    packed = np.empty(graph.n, dtype=np.complex128)
    for vertices, points, corner in zip(members, drawings, _pack(np.array(sizes), tick), strict=True):
        tick()
        packed[vertices] = points + corner
    return packed


def _pack(sizes: Points, tick: Tick) -> Points:
    """Corners for boxes of these sizes, in whichever of a few arrangements fills a screen best."""
    order = np.lexsort((-sizes.real, -sizes.imag.round()))
    even_width = float(ASPECT * (sizes.real * sizes.imag).sum()) ** 0.5

    def reach(corners: Points) -> float:
        return max((corners + sizes).real.max(), ASPECT * (corners + sizes).imag.max())

    widths = (max(sizes.real.max(), factor * even_width) for factor in (1, 1.15, 1.3, 1.6))
    return min((_shelve(sizes, order, width, tick) for width in widths), key=reach)


def _shelve(sizes: Points, order: Indices, width: float, tick: Tick) -> Points:
    """Tallest first, in rows. The room under a box that is lower than its row is filled in the same way."""
    corners = np.empty_like(sizes)
    rooms = [(0j, complex(width, np.inf))]  # corner and size; the last is tried first
    for box in order.tolist():
        tick()
        size = complex(sizes[box])
        fitting = (i for i in reversed(range(len(rooms))) if _fits(size, rooms[i][1]))
        index = next(fitting)
        corner, room = rooms[index]
        corners[box] = corner
        below = corner + 1j * size.imag, complex(room.real, room.imag - size.imag)
        beside = corner + size.real, complex(room.real - size.real, size.imag)
        rooms[index : index + 1] = [
            each for each in (below, beside) if _fits(EDGE_LENGTH * (1 + 1j), each[1])
        ]
    return corners


def _fits(size: complex, room: complex) -> bool:
    return size.real <= room.real + 1e-6 and size.imag <= room.imag + 1e-6
