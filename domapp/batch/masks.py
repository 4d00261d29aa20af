"""Small graphs in kernels: a bit mask of neighbours for each vertex, straight from graph6 or sparse6."""

from contextlib import AbstractContextManager, nullcontext

import numpy as np
from numpy.typing import NDArray

from domapp.jit import Mode, bare_inline, running
from domapp.jit.instructions import population_count, trailing_zeros

MOST_VERTICES = 20
"""Beyond this a table of all the subsets takes longer than the general routes."""

UNREAD = -1
"""In place of the number of vertices: the line is left to the general reader, which can also explain it."""

Text = NDArray[np.uint8]
Masks = NDArray[np.int64]

_FEW_LINES = 200
_ZERO = ord("?")
_SPARSE = ord(":")
_NEWLINE = ord("\n")


def mode_for(lines: int) -> AbstractContextManager[None]:
    """Many graphs are never worth trying as Python first."""
    return running(Mode.COMPILED) if lines > _FEW_LINES else nullcontext()


@bare_inline
def size_of(mask: np.int64) -> np.int64:
    return np.int64(population_count(np.uint64(mask)))


@bare_inline
def first_of(mask: np.int64) -> np.int64:
    return np.int64(trailing_zeros(np.uint64(mask)))


@bare_inline
def line_end(text: Text, start: int) -> int:
    while text[start] != _NEWLINE:
        start += 1
    return start


@bare_inline
def _read_dense(text: Text, start: int, stop: int, n: int, neighbours: Masks) -> bool:
    if stop - start != (n * (n - 1) // 2 + 5) // 6:
        return False
    place = 6 * start
    for v in range(1, n):
        for u in range(v):
            bit = (np.int64(text[place // 6]) - _ZERO) >> (5 - place % 6) & 1
            neighbours[u] |= bit << v
            neighbours[v] |= bit << u
            place += 1
    return True


@bare_inline
def _read_sparse(text: Text, start: int, stop: int, n: int, neighbours: Masks) -> bool:
    """False for a loop or a repeated edge, which the general reader makes a note of."""
    width = 0
    while 1 << width < n:
        width += 1
    v = bits = held = 0
    for place in range(start, stop):
        bits, held = bits << 6 | (int(text[place]) - _ZERO), held + 6
        while held > width:
            held -= width + 1
            unit, bits = bits >> held, bits & ((1 << held) - 1)
            v += unit >> width
            u = unit & ((1 << width) - 1)
            if u >= n or v >= n:  # padding
                return True
            if u > v:
                v = u
            elif u == v or neighbours[u] >> v & 1:
                return False
            else:
                neighbours[u] |= 1 << v
                neighbours[v] |= 1 << u
    return True


@bare_inline
def read_graph(text: Text, start: int, stop: int, neighbours: Masks) -> int:
    """Fill in ``neighbours`` from one line, and return the number of vertices or UNREAD."""
    is_sparse = text[start] == _SPARSE
    if is_sparse:
        start += 1
    n = np.int64(text[start]) - _ZERO
    if not 0 <= n <= MOST_VERTICES:
        return UNREAD
    for place in range(start, stop):
        if not _ZERO <= text[place] < _ZERO + 64:
            return UNREAD
    for v in range(n):
        neighbours[v] = 0
    if is_sparse:
        return int(n) if _read_sparse(text, start + 1, stop, int(n), neighbours) else UNREAD
    return int(n) if _read_dense(text, start + 1, stop, int(n), neighbours) else UNREAD
