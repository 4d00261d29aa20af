"""Pruning under a largest size: how many more members the open needs call for.

Needs with no undecided member in common take a member each, which bounds a branch from below. A branch that
passes this bound and still yields nothing is remembered by its open needs, and is not walked again.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.block.bits import bit, hash_of
from domapp.engines.block.layout import Layout
from domapp.engines.block.path import CLIMBED, DEPTH, DESCENDING, FRUITFUL, GUIDED, SIZE, Path
from domapp.jit import bare_inline
from domapp.rows import Row, Rows, words_for

_REMEMBERED_NEEDS = 1024
"""A branch is remembered only if at most this many needs are live in it."""

_MEMORY_WORDS = 1 << 20
_CELL_WORK = 4


class Bounds(NamedTuple):
    """A table of branches in which a newcomer evicts the slot's holder, and the scratch space to use it."""

    keys: Rows
    depths: NDArray[np.int32]
    """The depth of the slot's branch, plus 1 so that 0 is an unused slot."""
    too_few: NDArray[np.int32]
    """The largest number of further members that is known not to be enough."""
    key: Row
    unclaimed: Row


def no_bounds(layout: Layout, words: int) -> Bounds:
    key_words = words_for(min(len(layout.pattern_of), _REMEMBERED_NEEDS))
    slots = min(_MEMORY_WORDS >> key_words.bit_length(), 2 << len(layout.head)) if layout.capped else 1
    return Bounds(
        np.empty((slots, key_words), dtype=np.uint64),
        np.zeros(slots, dtype=np.int32),
        np.empty(slots, dtype=np.int32),
        np.empty(key_words, dtype=np.uint64),
        np.empty(words, dtype=np.uint64),
    )


@bare_inline
def may_fit(layout: Layout, path: Path, bounds: Bounds) -> tuple[bool, int]:
    """Whether the node may hold a set that is small enough, and the work that it took to tell."""
    depth = path.registers[DEPTH]
    budget = layout.max_size - path.registers[SIZE]
    live = len(layout.pattern_of) - layout.first_live[depth]
    left = len(layout.head) - depth + layout.tail_size
    # Testing every node of a large graph would make one descent quadratic, so first children go untested.
    due = live <= _REMEMBERED_NEEDS or depth == 0 or path.registers[CLIMBED] != 0
    due &= depth >= path.next_test[depth] or budget == 0
    fits, work = budget >= 0, 0
    if fits and due and budget < min(left, path.open_needs[depth]) and not path.registers[GUIDED]:
        cells = layout.cell_starts[len(layout.pattern_of)] - layout.cell_starts[layout.first_live[depth]]
        work = _CELL_WORK * cells + len(path.prefix)
        path.open_needs[depth], disjoint = _pack_needs(layout, bounds, path.prefix, path.undecided, depth)
        path.next_test[depth] = depth + budget - 2 * disjoint
        fits = disjoint <= budget
        if fits and live <= _REMEMBERED_NEEDS:
            path.bound_slots[depth] = slot = _recall(bounds, depth)
            fits = bounds.too_few[slot] < budget
    return fits, work


@bare_inline
def pass_down(path: Path) -> None:
    """Before a step down: the child starts from what is known of its parent."""
    depth = path.registers[DEPTH]
    path.registers[CLIMBED] = not path.registers[DESCENDING]
    path.open_needs[depth + 1], path.next_test[depth + 1] = path.open_needs[depth], path.next_test[depth]


@bare_inline
def remember(layout: Layout, path: Path, bounds: Bounds) -> None:
    """On leaving a node for good: if it held no set, note that its budget was too small."""
    depth = path.registers[DEPTH]
    slot, path.bound_slots[depth] = path.bound_slots[depth], -1
    # Only a deeper node can have taken the slot in the meantime.
    if slot >= 0 and depth > path.registers[FRUITFUL] and bounds.depths[slot] == depth + 1:
        bounds.too_few[slot] = max(bounds.too_few[slot], layout.max_size - path.registers[SIZE])


@bare_inline
def _pack_needs(layout: Layout, bounds: Bounds, prefix: Row, undecided: Row, depth: int) -> tuple[int, int]:
    """Count the open needs, and a family of disjoint ones among them. Leave the open ones in the key."""
    words, masks, key, unclaimed = layout.cell_words, layout.cell_masks, bounds.key, bounds.unclaimed
    for word in range(len(key)):
        key[word] = 0
    for word in range(len(unclaimed)):
        unclaimed[word] = undecided[word]
    opened = disjoint = 0
    for need in range(layout.first_live[depth], len(layout.pattern_of)):
        met = shared = np.uint64(0)
        for cell in range(layout.cell_starts[need], layout.cell_starts[need + 1]):
            met |= masks[cell] & prefix[words[cell]]
            shared |= masks[cell] & (undecided[words[cell]] ^ unclaimed[words[cell]])
        if met == 0:
            opened += 1
            place = (need - layout.first_live[depth]) % _REMEMBERED_NEEDS
            key[place >> 6] |= bit(place)
            if shared == 0:
                disjoint += 1
                for cell in range(layout.cell_starts[need], layout.cell_starts[need + 1]):
                    unclaimed[words[cell]] &= ~masks[cell]
    return opened, disjoint


@bare_inline
def _recall(bounds: Bounds, depth: int) -> int:
    """The slot of the branch whose open needs are in the key; it is claimed if the branch is new."""
    key = bounds.key
    slot = hash_of(key, depth) & (len(bounds.keys) - 1)
    difference = np.uint64(bounds.depths[slot] != depth + 1)
    for word in range(len(key)):
        difference |= bounds.keys[slot, word] ^ key[word]
        bounds.keys[slot, word] = key[word]
    if difference != 0:
        bounds.depths[slot], bounds.too_few[slot] = depth + 1, -1
    return slot
