"""NumPy's format, version 1.0. NumPy's own writer needs the whole array before it begins."""

from collections.abc import Sequence

import numpy as np

from domapp.formats.lists.encoder import Encoder, Octets
from domapp.rows import Rows, words_for

_HEADER_BYTES = 128
_DIGITS = 19


class Npy(Encoder):
    counts_rows = True

    def __init__(self, names: Sequence[str]) -> None:
        self._words = words_for(len(names))

    def header(self, rows: int) -> list[bytes]:
        magic = np.lib.format.magic(1, 0)
        length = (_HEADER_BYTES - len(magic) - 2).to_bytes(2, "little")
        opening = magic + length + b"{'descr': '<u8', 'fortran_order': False, 'shape': ("
        closing = f", {self._words}), }}".encode().ljust(_HEADER_BYTES - len(opening) - _DIGITS - 1) + b"\n"
        return [opening, *(digit.encode() for digit in str(rows).rjust(_DIGITS)), closing]

    def row_bytes(self, size: float) -> float:
        return 8 * self._words

    def encode(self, rows: Rows, space: Octets) -> memoryview:
        return rows.astype("<u8", copy=False).reshape(-1).view(np.uint8).data
