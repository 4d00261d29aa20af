"""Finds the pairs of states that agree on the members which two tables share. Only kernels call this."""

import numpy as np

from domapp.counting.diagram import Indices
from domapp.counting.joining import Matches
from domapp.counting.state_kernels import mix
from domapp.counting.workspace import clear
from domapp.jit import bare_inline
from domapp.rows import Numbers


@bare_inline
def matches_in(room: Indices, lefts: int, rights: int, shared: int) -> Matches:
    """They take ``2 * lefts + rights`` items, and none if nothing is shared."""
    lefts, rights = (lefts, rights) if shared else (0, 0)
    return Matches(room[2 * lefts : 2 * lefts + rights], room[:lefts], room[lefts : 2 * lefts])


@bare_inline
def match(left: Numbers, right: Numbers, shared: int, slots: Indices, ends: Indices, matches: Matches) -> int:
    """Fill in the matches, by a counting sort of the right states, and return the number of pairs.

    The first right state with some choice of the shared members *leads* the others that have it. ``slots``
    becomes a hash table of the leaders, plus one, and ``ends`` says where in the order each one's group ends.
    """
    clear(slots, len(slots))
    clear(ends, len(right))
    for state in range(len(right)):
        slot = _slot_of(right[state, 0], right, shared, slots)
        slots[slot] = slots[slot] or state + 1
        ends[slots[slot] - 1] += 1
    before = 0
    for state in range(len(right)):
        before, ends[state] = before + ends[state], before
    for state in range(len(right)):
        leader = slots[_slot_of(right[state, 0], right, shared, slots)] - 1
        matches.order[ends[leader]] = state
        ends[leader] += 1
    pairs = 0
    for state in range(len(left)):
        leader = slots[_slot_of(left[state, 0], right, shared, slots)] - 1
        matches.low[state] = ends[leader - 1] if leader > 0 else 0
        matches.high[state] = ends[leader] if leader >= 0 else 0
        pairs += matches.high[state] - matches.low[state]
    return pairs


@bare_inline
def _slot_of(word: int, right: Numbers, shared: int, slots: Indices) -> int:
    slot = int(np.int64(mix(np.uint64(word & shared)) & np.uint64(len(slots) - 1)))
    while slots[slot] and (right[slots[slot] - 1, 0] ^ word) & shared:
        slot = slot + 1 & len(slots) - 1
    return slot
