"""The backtracking walk over the head. It writes no rows: it plans the blocks.

Members are taken first and left out second. Under a largest size it is the other way round, because the
small sets must come first if any are to be found.
"""

import numpy as np
from numpy.typing import NDArray

from domapp.engines.block.bits import bit
from domapp.engines.block.bounds import Bounds, may_fit, pass_down, remember
from domapp.engines.block.completions import Completions, fill_slot, find_slot
from domapp.engines.block.layout import Layout
from domapp.engines.block.path import (
    DEPTH,
    DESCENDING,
    FRUITFUL,
    GUIDED,
    NODES,
    OPENED,
    SIZE,
    Path,
    decide,
    undo,
)
from domapp.engines.block.shards import Deal, is_dealt_here, slice_of, weigh_child
from domapp.jit import bare_inline, bare_kernel
from domapp.rows import Rows

END, SOURCE, PREFIX_SIZE, SLOT = range(4)
"""The columns of a plan: a block's rows end at row END, and its completions start at code SOURCE."""

PAUSED, CACHE_FULL, FINISHED = range(3)

_MOVE_WORK = 8


@bare_kernel
def plan_blocks(
    layout: Layout,
    path: Path,
    deal: Deal,
    cache: Completions,
    bounds: Bounds,
    blocks: NDArray[np.int32],
    prefixes: Rows,
    work: int,
) -> tuple[int, int]:
    """Walk on until the plan is full or the work is spent. Return how many blocks, and why it stopped."""
    registers, first_choice = path.registers, not layout.capped
    count, state = int(np.int64(0)), PAUSED  # a literal 0 would have the helpers compiled twice
    while work > 0 and count < len(blocks) and state == PAUSED:
        work -= _MOVE_WORK
        if registers[DESCENDING]:
            onward, cost = _may_hold_sets(layout, path, deal, bounds)
            work -= cost
            if onward and _is_leaf(layout, path):
                slot = find_slot(cache.keys, cache.starts, path.open_patterns)
                if cache.starts[slot, 1] == 0:
                    work -= len(layout.codes) * (1 + registers[OPENED] // 16)
                    state = PAUSED if fill_slot(layout, cache, slot, path.open_patterns) else CACHE_FULL
                count = _add_block(layout, path, deal, cache.starts, slot, blocks, prefixes, count)
                onward = False
            take = first_choice
            if onward and registers[GUIDED]:
                member = layout.head[registers[DEPTH]]
                take = path.guide[member >> 6] & bit(member) != 0
        elif registers[DEPTH] == 0:
            return count, FINISHED
        else:
            if layout.capped:
                remember(layout, path, bounds)
            onward, take = undo(layout, path) == first_choice, not first_choice
        if onward:
            depth = registers[DEPTH]
            work -= layout.closing_starts[depth + 1] - layout.closing_starts[depth]
            if layout.capped:
                pass_down(path)
            if deal.parts > 1:
                weigh_child(layout, path, take)
            onward = decide(layout, path, take)
        registers[DESCENDING] = onward
    return count, state


@bare_inline
def _spare(layout: Layout, path: Path) -> int:
    """How many more members may be left out before the sets are too small."""
    left = len(layout.head) - path.registers[DEPTH] + layout.tail_size
    return path.registers[SIZE] + left - layout.min_size


@bare_inline
def _may_hold_sets(layout: Layout, path: Path, deal: Deal, bounds: Bounds) -> tuple[bool, int]:
    """Test a node on arrival. Also return the work that it took."""
    path.registers[NODES] += 1
    hopeful, work = _spare(layout, path) >= 0, 0
    if hopeful and layout.capped:
        hopeful, work = may_fit(layout, path, bounds)
    if hopeful and deal.parts > 1:
        hopeful = is_dealt_here(path, deal)
        work += 0 if hopeful else len(path.prefix)
    return hopeful, work


@bare_inline
def _is_leaf(layout: Layout, path: Path) -> bool:
    """Whether the head is decided, or the size range leaves one set: all that is undecided, or none of it."""
    depth = path.registers[DEPTH]
    complete = path.registers[SIZE] == layout.max_size and path.open_needs[depth] == 0
    return depth == len(layout.head) or _spare(layout, path) == 0 or complete


@bare_inline
def _add_block(
    layout: Layout,
    path: Path,
    deal: Deal,
    starts: NDArray[np.int32],
    slot: int,
    blocks: NDArray[np.int32],
    prefixes: Rows,
    count: int,
) -> int:
    """Plan the leaf's completions that lie in the size range, if there are any. Return the new count."""
    registers, takes_all = path.registers, _spare(layout, path) == 0
    depth = registers[DEPTH]
    size = registers[SIZE] + (len(layout.head) - depth if takes_all else 0)
    largest = size + layout.tail_size
    first = starts[slot, max(largest - layout.max_size, 0)]
    end = starts[slot, min(largest - layout.min_size, layout.tail_size) + 1]
    if first < end:
        registers[FRUITFUL], registers[GUIDED] = depth, False
    if deal.parts > 1 and path.weights[depth] > deal.grain:
        first, end = slice_of(first, end, path.prefix, deal)
    if first < end:
        blocks[count, END] = (blocks[count - 1, END] if count else 0) + end - first
        blocks[count, SOURCE], blocks[count, PREFIX_SIZE], blocks[count, SLOT] = first, size, slot
        for word in range(len(path.prefix)):
            prefixes[count, word] = path.prefix[word] | (path.undecided[word] if takes_all else np.uint64(0))
        count += 1
    return count
