"""The kernels that number the states that a join makes, and choose and sort the arcs that lead to them."""

import numpy as np
from numpy.typing import NDArray

from domapp.counting.joining import Arcs
from domapp.counting.pieces import lowest
from domapp.counting.state_kernels import mix
from domapp.jit import bare_inline, bare_kernel
from domapp.jit.instructions import prefetch
from domapp.rows import Numbers

Indices = NDArray[np.int32]

UNREACHED = 2**62
DROPPED = -(2**62)
"""In place of the least weight of a state: no arc leads there yet; and no arc may."""

_AHEAD = 24
"""A row's slot is fetched from memory this many rows before it is needed, and halfway what it names."""

_MOST_COMPARED = 64
"""A state is compared with only so many of the lightest of its group, which do nearly all the beating."""


@bare_kernel
def number_rows(rows: Numbers, words: int, slots: Indices, known: Numbers, found: int, arcs: Arcs) -> int:
    """Set ``arcs[i, 2]`` to the place of ``rows[i]`` in ``known[:found]``, adding it if it is new.

    Only the first ``words`` of a row count. ``slots`` is a hash table of the places, plus one.
    Returns the new ``found``.
    """
    last_slot = len(slots) - 1
    for ahead in range(len(rows) + _AHEAD):
        if ahead < len(rows):
            digest = np.uint64(0)
            for word in range(words):
                digest = mix(digest ^ np.uint64(rows[ahead, word]))
            arcs[ahead, 2] = digest & np.uint64(last_slot)
            prefetch(slots, np.int64(arcs[ahead, 2]))
        if _AHEAD // 2 <= ahead < len(rows):
            prefetch(known, (np.int64(slots[arcs[ahead - _AHEAD // 2, 2]]) - 1) * known.shape[1])
        row = ahead - _AHEAD
        slot = np.int64(arcs[row, 2]) if row >= 0 else -1
        while slot >= 0:
            if not slots[slot]:
                for word in range(words):
                    known[found, word] = rows[row, word]
                found += 1
                slots[slot] = found
            place, difference = slots[slot] - 1, 0
            for word in range(words):
                difference |= known[place, word] ^ rows[row, word]
            arcs[row, 2] = place
            slot = slot + 1 & last_slot if difference else -1
    return found


@bare_kernel
def group_arcs(arcs: Arcs, starts: Indices, edges: Indices) -> None:
    """Sort the arcs into ``edges`` by the state that they make, stably. ``starts`` must be all 0."""
    for arc in range(len(arcs)):
        starts[arcs[arc, 2]] += 1
    for state in range(1, len(starts)):
        starts[state] += starts[state - 1]
    for arc in range(len(arcs) - 1, -1, -1):
        starts[arcs[arc, 2]] -= 1
        place = starts[arcs[arc, 2]]
        edges[0, place], edges[1, place] = arcs[arc, 1], arcs[arc, 0]


@bare_inline
def keep_lightest(arcs: Arcs, left: Numbers, right: Numbers, least: Numbers) -> int:
    """Lower each state's ``least`` weight by these arcs. Those that attain it go to the front: how many?"""
    kept = 0
    for arc in range(len(arcs)):
        first, second, state = arcs[arc, 0], arcs[arc, 1], arcs[arc, 2]
        if left[first] + right[second] <= least[state]:
            least[state] = left[first] + right[second]
            arcs[kept, 0], arcs[kept, 1], arcs[kept, 2] = first, second, state
            kept += 1
    return kept


@bare_kernel
def drop_beaten(
    starts: Indices, order: Indices, met: Numbers, repairs: Numbers, margin: int, least: Numbers
) -> None:
    """Drop each state that another is lighter than by ``margin``, even after paying for what it has not met.

    The states ``order[starts[g]:starts[g + 1]]`` differ only in ``met``, and come lightest first. ``repairs``
    has the price of meeting each need later. ``order`` is overwritten.
    """
    for group in range(len(starts) - 1):
        start = end = np.int64(starts[group])
        for place in range(start, starts[group + 1]):
            state = order[place]
            for lighter in range(start, min(end, start + _MOST_COMPARED)):
                other = order[lighter]
                if _affords(least[state] - least[other] - margin, met[state] & ~met[other], repairs):
                    least[state] = DROPPED
                    break
            else:
                order[end] = state
                end += 1


@bare_inline
def _affords(lead: int, unmet: int, repairs: Numbers) -> bool:
    while unmet and lead >= 0:
        lead -= repairs[lowest(unmet)]
        unmet &= unmet - 1
    return lead >= 0
