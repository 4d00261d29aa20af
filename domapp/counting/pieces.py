"""Which of the chosen members of a bag are connected so far, as one integer. Only kernels call these.

Each slot has four bits, for its *label*: the lowest slot of its piece. They are stored as the difference
(XOR) from the slot's own number, so 0 means that nothing is joined, whatever the size of the bag. Slot 0 is
always its own label, which frees bit 0 for FINISHED.
"""

import numpy as np

from domapp.jit import bare_inline
from domapp.jit.instructions import trailing_zeros
from domapp.rows import Numbers

MOST_SLOTS = 15

FINISHED = 1
"""A piece has left the bag, so nothing else may be chosen."""

BROKEN = -1
"""The set can no longer become connected."""

_OWN_LABELS = 0xEDCBA9876543210
_ONES = 0x111111111111111


@bare_inline
def lowest(mask: int) -> int:
    """The position of the lowest set bit."""
    return int(np.int64(trailing_zeros(np.uint64(mask))))


@bare_inline
def merged(left: int, right: int, chosen: int, arriving: int, leaving: int, neighbours: Numbers) -> int:
    """The pieces of two sides together, after the ``arriving`` members link up and ``leaving`` has left."""
    finished = (left & FINISHED) + (right & FINISHED)
    labels, rest = left & ~FINISHED ^ _OWN_LABELS, right & ~FINISHED
    while rest:
        slot = lowest(rest) >> 2
        labels = _united(labels, slot, _label(rest, slot) ^ slot)
        rest &= ~(15 << 4 * slot)
    rest = chosen & arriving
    while rest:
        slot = lowest(rest)
        others = neighbours[slot] & chosen
        while others:
            labels = _united(labels, slot, lowest(others))
            others &= others - 1
        rest &= rest - 1
    if chosen & leaving:
        slot = lowest(leaving)
        label = _label(labels, slot)
        staying = _slots_with(labels, label) & ~(1 << 4 * slot)
        if not staying:
            finished += 1
        elif label == slot:
            labels ^= staying * (label ^ lowest(staying) >> 2)
        labels ^= (label ^ slot) << 4 * slot
    if finished + (chosen & ~leaving != 0) > 1:
        return BROKEN
    return labels ^ _OWN_LABELS | finished


@bare_inline
def refines(fine: int, coarse: int) -> bool:
    """Whether all that is joined in ``fine`` is joined in ``coarse``. Neither is FINISHED."""
    labels = coarse ^ _OWN_LABELS
    while fine:
        slot = lowest(fine) >> 2
        if _label(labels, slot) != _label(labels, _label(fine, slot) ^ slot):
            return False
        fine &= ~(15 << 4 * slot)
    return True


@bare_inline
def _label(labels: int, slot: int) -> int:
    return labels >> 4 * slot & 15


@bare_inline
def _slots_with(labels: int, label: int) -> int:
    """The lowest of the four bits of each slot that has this label."""
    different = labels ^ label * _ONES
    different |= different >> 1
    return ~(different | different >> 2) & _ONES


@bare_inline
def _united(labels: int, slot: int, other: int) -> int:
    first, second = _label(labels, slot), _label(labels, other)
    return labels ^ _slots_with(labels, max(first, second)) * (first ^ second)
