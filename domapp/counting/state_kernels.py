"""The kernels that take all the states of one layer to those of the next.

A state is a bit row over the layer's conditions (see ``conditions``). Its successor is the union of what each
of its conditions turns into, less those that a stronger one makes redundant.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from domapp.jit import kernel

Words = NDArray[np.uint64]

ONE = np.uint64(1)
MIX = np.uint64(0x9E3779B97F4A7C15)


@kernel
def tabulate(conditions: Words, moves: NDArray[np.int64], compare: bool, images: Words, bans: Words) -> None:
    """Fill ``images[branch, word, source]`` with the conditions that it gives, and those that they strike.

    ``moves`` holds (branch, source, target) end to end. Hitting a set strikes the other conditions on all its
    supersets: a hit as redundant, and a ban as impossible. ``bans`` gets the targets that are bans.
    """
    for target in range(len(conditions)):
        if not conditions[target, 0] & ONE:
            bans[target >> 6] |= ONE << np.uint64(target & 63)
    for move in range(0, len(moves), 3):
        branch, source, target = moves[move], moves[move + 1], moves[move + 2]
        images[branch, target >> 6, source, 0] |= ONE << np.uint64(target & 63)
        if not conditions[target, 0] & ONE:
            continue
        for other in range(len(conditions) if compare else 1):
            outside = conditions[target, 0] & ~(conditions[other, 0] | ONE)
            word = 1
            while not outside and word < conditions.shape[1]:
                outside = conditions[target, word] & ~conditions[other, word]
                word += 1
            if not outside and other != target:
                images[branch, other >> 6, source, 1] |= ONE << np.uint64(other & 63)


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
) -> int:
    """Set ``edges[branch, start:stop]`` to each state's successor, or -1. Returns the new ``found``.

    Branch 0 is open only to states with the condition ``guard``. ``slots`` is a hash table of the positions,
    plus one, of ``successors[:found]``; ``used`` is their union.
    """
    words = successors.shape[1]
    last_slot = len(slots) - 1
    for state in range(start, stop):
        for branch in range(len(images)):
            impossible = np.uint64(0)
            if branch == 0:
                impossible = ~states[state, guard >> 6] >> np.uint64(guard & 63) & ONE
            digest = np.uint64(0)
            for word in range(words):
                given = struck = np.uint64(0)
                for source_word in range(states.shape[1]):
                    rest = states[state, source_word]
                    while rest:
                        source = np.uint64(64 * source_word) + trailing_zeros(rest)
                        given |= images[branch, word, source, 0]
                        struck |= images[branch, word, source, 1]
                        rest &= rest - ONE
                impossible |= given & struck & bans[word]
                successors[found, word] = given & ~struck
                digest = (digest ^ given & ~struck) * MIX
                digest ^= digest >> np.uint64(32)
            if impossible:
                edges[branch, state] = -1
                continue

            slot = np.int64(digest * MIX >> np.uint64(32)) & last_slot
            while slots[slot]:
                word = 0
                while word < words and successors[slots[slot] - 1, word] == successors[found, word]:
                    word += 1
                if word == words:
                    break
                slot = slot + 1 & last_slot
            if not slots[slot]:
                for word in range(words):
                    used[word] |= successors[found, word]
                found += 1
                slots[slot] = found
            edges[branch, state] = slots[slot] - 1
    return found
