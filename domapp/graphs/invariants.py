"""Degeneracy, girth and components. Small graphs are answered without loading Numba."""

import functools
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.graphs import traversals
from domapp.graphs.indexed import IndexedGraph
from domapp.progress import Progress, no_progress

_INTERPRETED_SIZE = 100_000
"""Up to this many vertices and edges, Python ends a linear pass before Numba would have loaded."""

_INTERPRETED_SLICES = 40
_INTERPRETED_WORK = 30_000
_COMPILED_WORK = 500_000


def degeneracy_order(graph: IndexedGraph) -> tuple[NDArray[np.int64], int]:
    """An order in which each vertex has at most k later neighbours, and the least such k. Linear time."""
    order, cores = _peel(graph)
    return order, int(cores.max(initial=0))


def component_labels(graph: IndexedGraph) -> NDArray[np.int64]:
    """Each vertex's component. They are numbered from 0, in the order of their first vertices."""
    return _components(graph)[0]


def component_count(graph: IndexedGraph) -> int:
    return int(component_labels(graph).max(initial=-1)) + 1


def girth(graph: IndexedGraph, progress: Progress = no_progress) -> int | None:
    """The length of a shortest cycle, or None for a forest."""
    return min(_ever_shorter_cycles(graph, graph.n + 1, progress), default=None)


def girth_at_least(graph: IndexedGraph, bound: int, progress: Progress = no_progress) -> bool:
    """Whether no cycle is shorter than ``bound``. It stops at the first that is."""
    return next(_ever_shorter_cycles(graph, min(bound, graph.n + 1), progress), None) is None


def _ever_shorter_cycles(graph: IndexedGraph, bound: int, progress: Progress) -> Iterator[int]:
    """Falling upper bounds on the girth, all below ``bound``, of which the last is exact."""
    on_cycles = _peel(graph)[1] >= 2
    degree = graph.adjacency.count_in(on_cycles) * on_cycles
    # Hubs go first: once they are deleted, the other searches are short.
    roots = _stable_order(degree.max(initial=0) - degree)[: np.count_nonzero(on_cycles)]
    gain = 2 if _components(graph)[1] else 1  # a bipartite graph's cycles are even
    depth, queue = np.full(graph.n, -1, dtype=np.int64), np.empty(graph.n, dtype=np.int64)
    done, best = 0, bound + bound % gain
    for slices in count():
        if done == len(roots) or best - gain < 3:
            return
        progress(done, len(roots))
        compiled = _is_large(graph) or slices >= _INTERPRETED_SLICES
        state = done, best, gain, _COMPILED_WORK if compiled else _INTERPRETED_WORK
        done, best = _run(traversals.shorten_cycle, compiled, graph, roots, degree, depth, queue, *state)
        if best < bound:
            bound = best
            yield best


def _peel(graph: IndexedGraph) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """A degeneracy order, and each vertex's core number."""
    degree = graph.degrees()
    order = _stable_order(degree)
    place = np.empty_like(order)
    place[order] = np.arange(graph.n)
    sizes = np.bincount(degree)
    _run(traversals.peel, _is_large(graph), graph, degree, order, place, np.cumsum(sizes) - sizes)
    return order, degree


def _components(graph: IndexedGraph) -> tuple[NDArray[np.int64], bool]:
    """The component labels, and whether the graph is bipartite."""
    label, side, queue = (np.full(graph.n, -1, dtype=np.int64) for _ in range(3))
    return label, _run(traversals.label_components, _is_large(graph), graph, label, side, queue)


def _stable_order(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    """Sort keys below 2**32 in linear time: NumPy uses a radix sort for 16-bit integers."""
    order = np.argsort(keys.astype(np.uint16), kind="stable")
    return order[np.argsort((keys[order] >> 16).astype(np.uint16), kind="stable")]


def _is_large(graph: IndexedGraph) -> bool:
    return graph.n + graph.m > _INTERPRETED_SIZE


def _run(loop: Callable[..., Any], compiled: bool, graph: IndexedGraph, *rest: Any) -> Any:
    arguments = graph.adjacency.starts, graph.adjacency.items, *rest
    if compiled:
        return _compile(loop)(*arguments)
    return loop(*(value.data if isinstance(value, np.ndarray) else value for value in arguments))


@functools.cache
def _compile(loop: Callable[..., Any]) -> Callable[..., Any]:
    from domapp.jit import kernel

    return kernel(loop)
