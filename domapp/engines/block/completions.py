"""The cache of completions: for a set of open patterns, the subsets of the tail that meet them all."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.block.bits import bit, hash_of
from domapp.engines.block.layout import Layout
from domapp.jit import bare_inline, stands_in_for
from domapp.rows import Row, Rows, unpack, words_for

_CAPACITY = 1 << 22
"""How many codes a cache holds."""

_SLOTS = 1 << 14
_CODES_USED, _SLOTS_USED = range(2)


class Completions(NamedTuple):
    """A hash table that only grows. A full one is replaced whole, so the plans that use it stay valid."""

    keys: Rows
    starts: NDArray[np.int32]
    """Class c of slot s is ``codes[starts[s, c]:starts[s, c + 1]]``. An unused slot holds zeros."""
    codes: NDArray[np.uint16]
    used: NDArray[np.int64]
    valid: NDArray[np.uint8]
    """Scratch space: a flag for each of the layout's codes."""


def no_completions(layout: Layout) -> Completions:
    slots = min(_SLOTS, 4 << len(layout.patterns))
    return Completions(
        np.empty((slots, words_for(len(layout.patterns))), dtype=np.uint64),
        np.zeros((slots, layout.tail_size + 2), dtype=np.int32),
        np.empty(min(_CAPACITY, slots * len(layout.codes)) + len(layout.codes), dtype=np.uint16),
        np.zeros(2, dtype=np.int64),
        np.empty(len(layout.codes), dtype=np.uint8),
    )


@bare_inline
def find_slot(keys: Rows, starts: NDArray[np.int32], key: Row) -> int:
    """The slot that holds this key, or the unused one where it belongs."""
    slot = hash_of(key, 0) & (len(keys) - 1)
    # The whole tail is always a completion, so a slot in use has a first class that ends after 0.
    while starts[slot, 1] != 0:
        difference = np.uint64(0)
        for word in range(len(key)):
            difference |= keys[slot, word] ^ key[word]
        if difference == 0:
            break
        slot = (slot + 1) & (len(keys) - 1)
    return slot


@bare_inline
def fill_slot(layout: Layout, cache: Completions, slot: int, key: Row) -> bool:
    """Work out a key's completions. Return whether there is room for another key's."""
    end = _add_completions(layout, cache, slot, key)
    for word in range(len(key)):
        cache.keys[slot, word] = key[word]
    cache.used[_CODES_USED] = end
    cache.used[_SLOTS_USED] += 1
    return (end + len(layout.codes) <= len(cache.codes)) & (2 * cache.used[_SLOTS_USED] < len(cache.keys))


@bare_inline
def _add_completions(layout: Layout, cache: Completions, slot: int, key: Row) -> int:
    """Append them to the cache's codes, and return where they end."""
    codes, valid = layout.codes, cache.valid
    for i in range(len(codes)):
        valid[i] = 1
    for index in range(len(layout.patterns)):
        if key[index >> 6] & bit(index):
            pattern = layout.patterns[index]
            for i in range(len(codes)):
                valid[i] &= (codes[i] & pattern) != 0
    end = cache.used[_CODES_USED]
    cache.starts[slot, 0] = end
    for missing in range(layout.tail_size + 1):
        for i in range(layout.class_starts[missing], layout.class_starts[missing + 1]):
            cache.codes[np.uint64(end)] = codes[np.uint64(i)]
            end += valid[np.uint64(i)]
        cache.starts[slot, missing + 1] = end
    return end


@stands_in_for(_add_completions)
def _select_completions(layout: Layout, cache: Completions, slot: int, key: Row) -> int:
    patterns = layout.patterns[unpack(key, len(layout.patterns))]
    valid = np.flatnonzero((layout.codes & patterns[:, None]).all(axis=0))
    start = int(cache.used[_CODES_USED])
    cache.starts[slot] = start + np.searchsorted(valid, layout.class_starts)
    cache.codes[start : start + len(valid)] = layout.codes[valid]
    return start + len(valid)
