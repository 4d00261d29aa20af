"""Integers of any length for the kernels: each is a row of 64-bit limbs, the least significant first.

A result is cut to the length of the row that receives it.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.jit import inline, kernel
from domapp.jit.instructions import multiply_add

Numbers = NDArray[np.uint64]
"""Of shape (numbers, limbs)."""

ZERO = np.uint64(0)
ONE = np.uint64(1)


def limbs_for(bits: int) -> int:
    return max(1, (bits + 63) // 64)


def to_limbs(values: Sequence[int], limbs: int) -> Numbers:
    packed = bytearray().join([value.to_bytes(8 * limbs, "little") for value in values])
    return np.frombuffer(packed, dtype=np.uint64).reshape(len(values), limbs)


def from_limbs(numbers: Numbers) -> list[int]:
    return [int.from_bytes(number.tobytes(), "little") for number in numbers]


@inline
def add(target: Numbers, at: int, terms: Numbers, term: int) -> None:
    """``target[at] += terms[term]``"""
    carry = ZERO
    for limb in range(target.shape[1]):
        value = terms[term, limb] if limb < terms.shape[1] else ZERO
        target[at, limb], carry = multiply_add(value, ONE, target[at, limb], carry)


@kernel
def add_product(target: Numbers, at: int, lefts: Numbers, left: int, rights: Numbers, right: int) -> None:
    """``target[at] += lefts[left] * rights[right]``"""
    limbs = target.shape[1]
    for shift in range(min(lefts.shape[1], limbs)):
        factor = lefts[left, shift]
        if not factor:
            continue
        carry = ZERO
        end = min(shift + rights.shape[1], limbs)
        for limb in range(shift, end):
            target[at, limb], carry = multiply_add(
                factor, rights[right, limb - shift], target[at, limb], carry
            )
        while carry and end < limbs:
            target[at, end], carry = multiply_add(ZERO, ZERO, target[at, end], carry)
            end += 1


@kernel
def take(target: Numbers, at: int, terms: Numbers, term: int) -> bool:
    """``target[at] -= terms[term]``, if that is not negative, for rows of one length. Says if so."""
    limb = target.shape[1] - 1
    while limb > 0 and target[at, limb] == terms[term, limb]:
        limb -= 1
    if target[at, limb] < terms[term, limb]:
        return False
    carry = ONE  # adding the complement, plus one, subtracts
    for limb in range(target.shape[1]):
        target[at, limb], carry = multiply_add(~terms[term, limb], ONE, target[at, limb], carry)
    return True


@inline
def clear(target: Numbers, at: int) -> None:
    for limb in range(target.shape[1]):
        target[at, limb] = ZERO


@inline
def top_limbs(numbers: Numbers, start: int, stop: int) -> Any:
    """The union of the most significant limbs of these rows."""
    top = ZERO
    for row in range(start, stop):
        top |= numbers[row, numbers.shape[1] - 1]
    return top
