"""The compiled encoder of the text formats: a line is put together from ready pieces, a byte of bits each."""

from itertools import chain
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from domapp.formats.lists.encoder import SLACK, Octets
from domapp.jit import bare_inline, bare_kernel
from domapp.rows import Rows

_STRIDE = SLACK
"""Pieces are copied this many bytes at a time, past their ends; the next piece overwrites the excess."""

_TABLE_BYTES = 1 << 21


class LineTable:
    """For each group of ``width`` members, the text of each of its subsets."""

    def __init__(self, present: list[bytes], absent: bytes, opening: bytes, closing: bytes) -> None:
        text_bytes = sum(map(len, present))
        self._longest = len(opening) + max(text_bytes - 1, 0) + len(closing)
        sizes = {width: (text_bytes + 8 * len(present) // width) << width for width in (8, 4, 2)}
        self._width = next((width for width, size in sizes.items() if size <= _TABLE_BYTES), 1)
        groups = (present[first : first + self._width] for first in range(0, len(present), self._width))
        pieces = [opening, closing, *chain.from_iterable(self._subsets(group, absent) for group in groups)]
        self._text = np.frombuffer(b"".join([*pieces, bytes(_STRIDE)]), dtype=np.uint8)
        self._starts = np.cumsum([0, *map(len, pieces)], dtype=np.uint64)

    def _subsets(self, group: list[bytes], absent: bytes) -> list[bytes]:
        pieces = [b""]
        for present in group:
            pieces = [piece + text for text in (absent, present) for piece in pieces]
        return pieces + [b""] * ((1 << self._width) - len(pieces))

    def encode(self, rows: Rows, space: Octets) -> memoryview:
        assert len(space) >= len(rows) * self._longest + SLACK
        return space[: _write_lines(rows, self._text, self._starts, self._width, space)].data


@intrinsic
def _stride_copier(typing: Any, target: Any, to: Any, source: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        destination, origin = [
            builder.gep(context.make_array(kind)(context, builder, array).data, [offset])
            for kind, array, offset in ((target, *arguments[:2]), (source, *arguments[2:]))
        ]
        cgutils.raw_memcpy(builder, destination, origin, context.get_constant(types.intp, _STRIDE), 1)

    return types.void(target, types.int64, source, types.int64), generate


_copy_stride: Any = _stride_copier


@bare_inline
def _append(lines: Octets, end: int, text: Octets, starts: NDArray[np.uint64], piece: int) -> int:
    start, stop = np.int64(starts[np.uint64(piece)]), np.int64(starts[np.uint64(piece + 1)])
    _copy_stride(lines, end, text, start)
    copied = _STRIDE
    while copied < stop - start:
        _copy_stride(lines, end + copied, text, start + copied)
        copied += _STRIDE
    return end + stop - start  # type: ignore[return-value]


@bare_kernel
def _write_lines(rows: Rows, text: Octets, starts: NDArray[np.uint64], width: int, lines: Octets) -> int:
    """Piece 0 opens a line, piece 1 closes it, and the groups' pieces follow. Return the bytes written."""
    groups, mask = (len(starts) - 3) >> width, np.uint64((1 << width) - 1)
    end = 0
    for row in range(len(rows)):
        end = body = _append(lines, end, text, starts, 0)
        for group in range(groups):
            first = np.uint64(group * width)
            subset = rows[row, first >> np.uint64(6)] >> (first & np.uint64(63)) & mask
            end = _append(lines, end, text, starts, 2 + (group << width) + int(np.int64(subset)))
        end = _append(lines, max(end - 1, body), text, starts, 1)
    return end
