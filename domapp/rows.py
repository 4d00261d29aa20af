"""Sets as bit rows: bit ``i % 64`` of word ``i // 64`` says whether member ``i`` is in the set."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Row = NDArray[np.uint64]
"""One set, of shape (words,)."""

Rows = NDArray[np.uint64]
"""A C-contiguous batch of sets, of shape (sets, words)."""

Flags = NDArray[np.bool_]
"""One set, as a flag for each member."""

Numbers = NDArray[np.int64]


def words_for(members: int) -> int:
    return (members + 63) // 64


def pack(indices: Iterable[int], members: int) -> Row:
    """The row of the set that holds these members."""
    flags = np.zeros(64 * words_for(members), dtype=np.uint8)
    flags[np.fromiter(indices, dtype=np.int64)] = 1
    return np.packbits(flags, bitorder="little").view(np.uint64)


def row_of(flags: Flags) -> Row:
    return pack(np.flatnonzero(flags), len(flags))


def rows_of(flags: Flags) -> Rows:
    """The rows of a batch of sets that has a line of flags for each."""
    octets = np.zeros((len(flags), 8 * words_for(flags.shape[1])), dtype=np.uint8)
    octets[:, : (flags.shape[1] + 7) // 8] = np.packbits(flags, axis=1, bitorder="little")
    return octets.view(np.uint64)


def unpack(rows: Row | Rows, members: int) -> Flags:
    """One flag per member, for a row or for each row of a batch."""
    octets = np.ascontiguousarray(rows).view(np.uint8)
    return np.unpackbits(octets, axis=-1, count=members, bitorder="little").view(np.bool_)


def indices_of(row: Row) -> list[int]:
    """The members of a row, in increasing order."""
    return np.flatnonzero(unpack(row, 64 * len(row))).tolist()
