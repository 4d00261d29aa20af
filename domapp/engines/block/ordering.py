"""The order in which the head is decided."""

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import Lists
from domapp.jit import bare_kernel


def influence_order(needs: Lists, members: int, tail: NDArray[np.int64]) -> NDArray[np.int64]:
    """The members, those most likely to open a pattern first, so that nearby blocks share completions."""
    in_tail = needs.count_in(np.isin(np.arange(members), tail))
    # A need is open once in 2**h, for h head members. Whole numbers add up alike on every machine.
    chance = np.where(in_tail > 0, (1 << 20) >> np.minimum(needs.lengths() - in_tail, 21), 0)
    influence = np.bincount(needs.items, np.repeat(chance, needs.lengths()), members)
    return np.argsort(influence, kind="stable")[::-1]


def sweep_order(needs: Lists, members: int, last: int) -> NDArray[np.int64]:
    """The members, farthest from ``last`` first, so that few needs are half decided at any time."""
    holders = needs.transposed(members)
    order = np.empty(members, dtype=np.int64)
    reached, expanded = np.zeros(members, dtype=np.bool_), np.zeros(len(needs), dtype=np.bool_)
    _breadth_first(needs.starts, needs.items, holders.starts, holders.items, last, reached, expanded, order)
    return order[::-1]


@bare_kernel
def _breadth_first(
    need_starts: NDArray[np.int64],
    need_members: NDArray[np.int32],
    holder_starts: NDArray[np.int64],
    holders: NDArray[np.int32],
    root: int,
    reached: NDArray[np.bool_],
    expanded: NDArray[np.bool_],
    order: NDArray[np.int64],
) -> None:
    end = 0
    for place in range(len(order)):
        if place == end:
            while reached[root]:
                root = (root + 1) % len(order)
            reached[root], order[end] = True, root
            end += 1
        for holder in range(holder_starts[order[place]], holder_starts[order[place] + 1]):
            need = holders[holder]
            if not expanded[need]:
                expanded[need] = True
                for entry in range(need_starts[need], need_starts[need + 1]):
                    member = need_members[entry]
                    if not reached[member]:
                        reached[member], order[end] = True, member
                        end += 1
