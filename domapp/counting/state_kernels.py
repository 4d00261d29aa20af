"""The kernels that take all the states of one layer to those of the next.

A state is a bit row over the layer's conditions (see ``conditions``). Its successor is the union of what each
of its conditions turns into, less those that a stronger one makes redundant.
"""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from domapp.jit import inline, kernel
from domapp.jit.instructions import prefetch, trailing_zeros

Words = NDArray[np.uint64]

ONE = np.uint64(1)
BATCH = 64
"""Successors are made this many states ahead of their lookup, while their slots are fetched from memory."""

MIX = np.uint64(0x9E3779B97F4A7C15)


@kernel
def tabulate(conditions: Words, moves: NDArray[np.int64], compare: bool, images: Words, bans: Words) -> None:
    """Fill ``images[word, source, branch]`` with the conditions that it gives, and those that they strike.

    ``moves`` holds (branch, source, target) end to end. Hitting a set strikes the other conditions on all its
    supersets: a hit as redundant, and a ban as impossible. ``bans`` gets the targets that are bans.
    """
    for target in range(len(conditions)):
        if not conditions[target, 0] & ONE:
            bans[target >> 6] |= ONE << np.uint64(target & 63)
    for move in range(0, len(moves), 3):
        branch, source, target = moves[move], moves[move + 1], moves[move + 2]
        images[target >> 6, source, branch, 0] |= ONE << np.uint64(target & 63)
        if not conditions[target, 0] & ONE:
            continue
        for other in range(len(conditions) if compare else 1):
            outside = conditions[target, 0] & ~(conditions[other, 0] | ONE)
            word = 1
            while not outside and word < conditions.shape[1]:
                outside = conditions[target, word] & ~conditions[other, word]
                word += 1
            if not outside and other != target:
                images[other >> 6, source, branch, 1] |= ONE << np.uint64(other & 63)


@kernel
def follow(
    states: Words,
    start: int,
    stop: int,
    guard: int,
    images: Words,
    bans: Words,
    slots: NDArray[np.int32],
    successors: Words,
    found: int,
    used: Words,
    edges: NDArray[np.int32],
    wide: Literal[True] | None,
) -> int:
    """Set ``edges[branch, start:stop]`` to each state's successor, or -1. Returns the new ``found``.

    Branch 0 is open only to states with the condition ``guard``. ``slots`` is a hash table of the positions,
    plus one, of ``successors[:found]``; ``used`` is their union. ``wide`` is None if all states have one
    word: that usual case is then compiled by itself, without the loops over words.
    """
    source_words, words = (1, 1) if wide is None else (states.shape[1], successors.shape[1])
    last_slot = len(slots) - 1
    made = np.empty((2 * BATCH, words), dtype=np.uint64)
    homes = np.empty(2 * BATCH, dtype=np.int64)
    for first in range(start, stop, BATCH):
        count = min(BATCH, stop - first)
        for i in range(count):
            closed = ~states[first + i, guard >> 6] >> np.uint64(guard & 63) & ONE
            closed_other = digest = digest_other = np.uint64(0)
            for word in range(words):
                given = struck = given_other = struck_other = np.uint64(0)
                for source_word in range(source_words):
                    rest = states[first + i, source_word]
                    while rest:
                        source = np.uint64(64 * source_word) + trailing_zeros(rest)
                        given |= images[word, source, 0, 0]
                        struck |= images[word, source, 0, 1]
                        given_other |= images[word, source, 1, 0]
                        struck_other |= images[word, source, 1, 1]
                        rest &= rest - ONE
                closed |= given & struck & bans[word]
                closed_other |= given_other & struck_other & bans[word]
                made[2 * i, word], made[2 * i + 1, word] = given & ~struck, given_other & ~struck_other
                digest = mix(digest ^ made[2 * i, word])
                digest_other = mix(digest_other ^ made[2 * i + 1, word])
            homes[2 * i] = -1 if closed else np.int64(digest) & last_slot
            homes[2 * i + 1] = -1 if closed_other else np.int64(digest_other) & last_slot
            prefetch(slots, homes[2 * i])
            prefetch(slots, homes[2 * i + 1])

        for branch in range(len(edges)):
            for i in range(count):
                row = 2 * i + branch
                slot, successor = homes[row], -1
                while slot >= 0:
                    successor = slots[slot] - 1
                    if successor < 0:
                        for word in range(words):
                            successors[found, word] = made[row, word]
                            used[word] |= made[row, word]
                        successor = found
                        found += 1
                        slots[slot] = found
                        break
                    difference = np.uint64(0)
                    for word in range(words):
                        difference |= successors[successor, word] ^ made[row, word]
                    slot = slot + 1 & last_slot if difference else -1
                edges[branch, first + i] = successor
    return found


@inline
def mix(value: np.uint64) -> np.uint64:
    value = (value ^ value >> np.uint64(29)) * MIX
    return value ^ value >> np.uint64(32)
