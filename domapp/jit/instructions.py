"""Machine instructions that Numba has no public name for, as Python. ``intrinsics`` compiles them."""

import threading
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.jit.functions import Instruction

STRIDE = 32

_claiming = threading.Lock()


@Instruction
def multiply_add(left: Any, right: Any, addend: Any, carry: Any) -> tuple[np.uint64, np.uint64]:
    """The low and high word of ``left * right + addend + carry``, which cannot overflow the two."""
    high, low = divmod(int(left) * int(right) + int(addend) + int(carry), 2**64)
    return np.uint64(low), np.uint64(high)


@Instruction
def trailing_zeros(word: Any) -> np.uint64:
    """The position of the lowest set bit of a word that is not 0."""
    return np.uint64((int(word) & -int(word)).bit_length() - 1)


@Instruction
def population_count(word: Any) -> np.uint64:
    """How many bits of a word are set."""
    return np.uint64(int(word).bit_count())


@Instruction
def prefetch(array: NDArray[Any], index: int) -> None:
    """Start loading ``array[index]`` into the cache. It is a hint, so any index is harmless."""


@Instruction
def claim(counter: NDArray[np.int64]) -> int:
    """Add 1 to ``counter[0]`` atomically, and return what it held."""
    with _claiming:
        counter[0] += 1
        return int(counter[0]) - 1


@Instruction
def copy_rows(rows: NDArray[np.uint64], target: int, source: int, count: int) -> None:
    """Copy rows within an array; the ranges must not overlap."""
    rows[target : target + count] = rows[source : source + count]


@Instruction
def copy_stride(target: NDArray[np.uint8], to: int, source: NDArray[np.uint8], start: int) -> None:
    """Copy STRIDE bytes."""
    target[to : to + STRIDE] = source[start : start + STRIDE]


@Instruction
def rows_in(array: NDArray[Any], at: int, rows: int, length: int) -> NDArray[Any]:
    """A stretch of a flat array, seen as rows. Compiled, it does not keep the array alive."""
    return array[at : at + rows * length].reshape(rows, length)
