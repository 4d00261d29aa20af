"""The compiled encoder of the text formats: a line is put together from ready pieces, a byte of bits each."""

from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from domapp.formats.lists.encoder import SLACK, Octets
from domapp.jit import bare_inline, bare_kernel, stands_in_for
from domapp.jit.instructions import STRIDE, copy_stride
from domapp.rows import Rows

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
        self._text = np.frombuffer(b"".join([*pieces, bytes(STRIDE)]), dtype=np.uint8)
        self._starts = np.cumsum([0, *map(len, pieces)], dtype=np.uint64)

    def _subsets(self, group: list[bytes], absent: bytes) -> list[bytes]:
        pieces = [b""]
        for present in group:
            pieces = [piece + text for text in (absent, present) for piece in pieces]
        return pieces + [b""] * ((1 << self._width) - len(pieces))

    def encode(self, rows: Rows, space: Octets) -> memoryview:
        assert len(space) >= len(rows) * self._longest + SLACK and SLACK >= STRIDE
        return space[: _write_lines(rows, self._text, self._starts, self._width, space)].data


@bare_inline
def _append(lines: Octets, end: int, text: Octets, starts: NDArray[np.uint64], piece: int) -> int:
    """Copy whole strides, past the end of the piece; the next piece overwrites the excess."""
    start, stop = np.int64(starts[np.uint64(piece)]), np.int64(starts[np.uint64(piece + 1)])
    copy_stride(lines, end, text, start)
    copied = STRIDE
    while copied < stop - start:
        copy_stride(lines, end + copied, text, start + copied)
        copied += STRIDE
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


@stands_in_for(_write_lines)
def _join_lines(rows: Rows, text: Octets, starts: NDArray[np.uint64], width: int, lines: Octets) -> int:
    pieces = [text[start:stop].tobytes() for start, stop in pairwise(starts.tolist())]
    table = np.array(pieces + [piece[:-1] for piece in pieces], dtype=object)
    groups, is_filled = (len(pieces) - 2) >> width, np.diff(starts) > 0
    chosen = np.zeros((len(rows), groups + 2), dtype=np.intp)
    last = np.zeros(len(rows), dtype=np.intp)
    for group in range(groups):
        word, place = divmod(group * width, 64)
        chosen[:, group + 1] = (rows[:, word] >> place & (1 << width) - 1) + (2 + (group << width))
        last[is_filled[chosen[:, group + 1]]] = group + 1
    chosen[:, -1] = 1
    chosen[np.arange(len(rows)), last] += len(pieces) * (last > 0)  # a line's last piece loses its separator
    joined = b"".join(table[chosen.ravel()].tolist())
    lines[: len(joined)] = np.frombuffer(joined, dtype=np.uint8)
    return len(joined)
