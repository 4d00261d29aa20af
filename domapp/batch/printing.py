"""The truth table's answers as the lines of ``--each``. Python would take longer to print than to count."""

from enum import IntEnum

import numpy as np

from domapp.batch.masks import MOST_VERTICES, Text, mode_for, size_of
from domapp.batch.truth import Counted
from domapp.jit import bare_inline, bare_kernel

_LONGEST_LINE = (MOST_VERTICES + 1) * len(f"{2**MOST_VERTICES} ")
_NONE = np.frombuffer(b"none ", dtype=np.uint8).copy()
_ZERO, _SPACE, _NEWLINE = b"0 \n"
_TOTAL, _BY_SIZE, _SMALLEST = range(3)


class Style(IntEnum):
    TOTAL = _TOTAL
    BY_SIZE = _BY_SIZE
    SMALLEST = _SMALLEST
    """The size and then the members, or "none"."""


def lines_of(counted: Counted, style: Style) -> str:
    text = np.empty(len(counted.orders) * _LONGEST_LINE, dtype=np.uint8)
    with mode_for(len(counted.orders)):
        return text[: _print_lines(counted, int(style), text)].tobytes().decode()


@bare_inline
def _print_number(text: Text, start: int, number: np.int64) -> int:
    """Write it and a space, and return where those end."""
    stop, rest = start + 1, number // 10
    while rest:
        stop, rest = stop + 1, rest // 10
    for place in range(stop - 1, start - 1, -1):
        text[place] = _ZERO + number % 10
        number //= 10
    text[stop] = _SPACE
    return stop + 1


@bare_kernel
def _print_lines(counted: Counted, style: int, text: Text) -> int:
    end = 0
    for line in range(len(counted.orders)):
        n, smallest = np.int64(counted.orders[line]), np.int64(counted.smallest[line])
        if style == _TOTAL:
            total = np.int64(0)
            for size in range(n + 1):
                total += counted.by_size[line, size]
            end = _print_number(text, end, total)
        elif style == _BY_SIZE:
            for size in range(n + 1):
                end = _print_number(text, end, np.int64(counted.by_size[line, size]))
        elif smallest < 0:
            for place in range(len(_NONE)):
                text[end + place] = _NONE[place]
            end += len(_NONE)
        else:
            end = _print_number(text, end, size_of(smallest))
            for v in range(n):
                if smallest >> v & 1:
                    end = _print_number(text, end, np.int64(v))
        text[end - 1] = _NEWLINE
    return end
