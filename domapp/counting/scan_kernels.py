"""The passes over a whole problem that come before any planning. Lists are given as (starts, items)."""

import numpy as np
from numpy.typing import NDArray

from domapp.jit import inline, kernel
from domapp.rows import Flags, Numbers

Rows = tuple[Numbers, NDArray[np.int32]]

SLICE_STEPS = 1_000_000


@kernel
def drop_supersets(needs: Rows, served: Rows, order: Numbers, done: int, kept: Flags) -> int:
    """Let some more needs, from ``order[done]`` on, strike out those that contain them. Returns how far."""
    (starts, items), (served_starts, served_items) = needs, served
    steps = 0
    while done < len(order) and steps < SLICE_STEPS:
        need = order[done]
        done += 1
        if not kept[need]:
            continue
        first, end = 0, len(served_items)  # the needs of its rarest member
        for v in items[starts[need] : starts[need + 1]]:
            if served_starts[v + 1] - served_starts[v] <= end - first:
                first, end = served_starts[v], served_starts[v + 1]
        for other in served_items[first:end]:
            size = starts[need + 1] - starts[need]
            if other != need and kept[other] and starts[other + 1] - starts[other] >= size:
                shared = _shared_prefix(items, starts[need], size, starts[other], starts[other + 1])
                kept[other] = shared < size
                steps += shared
            steps += 4
    return done


@inline
def _shared_prefix(items: NDArray[np.int32], start: int, size: int, low: int, end: int) -> int:
    """How many of the ``size`` items from ``start`` come before the first that ``items[low:end]`` lacks."""
    shared = 0
    while shared < size and low < end:
        wanted = items[start + shared]
        high = end - 1 if items[low] < wanted else low
        while low < high:
            middle = (low + high) >> 1
            if items[middle] < wanted:
                low = middle + 1
            else:
                high = middle
        if items[low] != wanted:
            break
        shared, low = shared + 1, low + 1
    return shared


@kernel
def drop_redundant(served: Rows, order: Numbers, hits: Numbers, chosen: Flags) -> None:
    """Take each member of ``order`` out of ``chosen`` if all its needs have more ``hits`` than its own."""
    starts, items = served
    for v in order:
        chosen[v] = False
        for need in items[starts[v] : starts[v + 1]]:
            chosen[v] |= hits[need] == 1
        if not chosen[v]:
            for need in items[starts[v] : starts[v + 1]]:
                hits[need] -= 1


@kernel
def keep_sparse(links: Rows, order: Numbers, most: int, kept: Flags) -> None:
    """Keep each vertex in turn, unless more than ``most`` of its neighbours are kept already."""
    starts, items = links
    for v in order:
        earlier = 0
        for u in items[starts[v] : starts[v + 1]]:
            earlier += kept[u]
        kept[v] = earlier <= most


@kernel
def drop_trees(links: Rows, kept: Flags, degrees: Numbers) -> None:
    """Take leaves out of ``kept`` until it has none. ``degrees`` counts each vertex's kept neighbours."""
    starts, items = links
    for first in range(len(kept)):
        v = first
        while kept[v] and degrees[v] <= 1:
            leaf, kept[v] = v, False
            for u in items[starts[leaf] : starts[leaf + 1]]:
                if kept[u]:
                    degrees[u] -= 1
                    v = u


@kernel
def spread(links: Rows, queue: Numbers, seeds: int, unseen: Flags, parents: Numbers, roots: Numbers) -> int:
    """Search breadth first from ``queue[:seeds]`` until the queue is full. Returns how much of it is used.

    Each vertex reached leaves ``unseen``, and gets its parent and the number of its seed.
    """
    starts, items = links
    for seed in range(seeds):
        unseen[queue[seed]], parents[queue[seed]], roots[queue[seed]] = False, queue[seed], seed
    done, reached = 0, seeds
    while done < reached:
        v = queue[done]
        done += 1
        for u in items[starts[v] : starts[v + 1]]:
            if unseen[u] and reached < len(queue):
                unseen[u], parents[u], roots[u], queue[reached] = False, v, roots[v], u
                reached += 1
    return reached
