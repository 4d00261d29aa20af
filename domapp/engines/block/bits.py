"""Single bits of a row, and its hash, for the kernels."""

import numpy as np

from domapp.jit import bare_inline
from domapp.rows import Row

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)
_ONE = np.uint64(1)


@bare_inline
def bit(index: int) -> np.uint64:
    """The mask of a bit within its word."""
    return _ONE << np.uint64(index & 63)


@bare_inline
def stir(digest: np.uint64, word: np.uint64) -> np.uint64:
    digest = (digest ^ word) * _MULTIPLIER
    return digest ^ (digest >> _HALF)


@bare_inline
def hash_of(row: Row, seed: int) -> int:
    """A hash that is never negative, and is the same on every machine."""
    digest = np.uint64(seed)
    for i in range(len(row)):
        digest = stir(digest, row[i])
    return np.int64(stir(digest, _ONE) >> _ONE)  # type: ignore[return-value]
