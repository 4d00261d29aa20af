"""The backtracking walk over the head. It writes no rows: it plans the blocks.

Members are taken first and left out second. Under a largest size it is the other way round, because the
small sets must come first if any are to be found.
"""

import numpy as np
from numpy.typing import NDArray

from domapp.engines.block.bits import bit
from domapp.engines.block.bounds import Bounds, may_fit, remember
from domapp.engines.block.completions import Completions, fill_slot, find_slot
from domapp.engines.block.layout import Layout
from domapp.engines.block.path import (
    CLIMBED,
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
    blocks: NDArray[np.int64],
    prefixes: Rows,
    work: int,
) -> tuple[int, int]:
    """Walk on until the plan is full or the work is spent. Return how many blocks, and why it stopped."""
    registers, height, first_choice = path.registers, len(layout.head), not layout.capped
    count = rows = 0
    state = PAUSED
    while work > 0 and count < len(blocks) and state == PAUSED:
        work -= _MOVE_WORK
        depth = registers[DEPTH]
        if registers[DESCENDING]:
            registers[NODES] += 1
            onward = registers[SIZE] + height - depth + layout.tail_size >= layout.min_size
            if onward and layout.capped:
                onward, cost = may_fit(layout, path, bounds)
                work -= cost
            if onward and deal.parts > 1:
                onward = is_dealt_here(path, deal)
            if onward and depth == height:
                onward = False
                slot = find_slot(cache.keys, cache.starts, path.open_patterns)
                if cache.starts[slot, 1] == 0:
                    work -= len(layout.codes) * (1 + registers[OPENED] // 16)
                    state = PAUSED if fill_slot(layout, cache, slot, path.open_patterns) else CACHE_FULL
                first, end = _codes_in_range(layout, cache.starts, slot, registers[SIZE])
                if first < end:
                    registers[FRUITFUL], registers[GUIDED] = height, False
                if deal.parts > 1 and path.weights[depth] > deal.grain:
                    first, end = slice_of(first, end, path.prefix, deal)
                if first < end:
                    rows += end - first
                    blocks[count, END], blocks[count, SOURCE] = rows, first
                    blocks[count, PREFIX_SIZE], blocks[count, SLOT] = registers[SIZE], slot
                    for word in range(len(path.prefix)):
                        prefixes[count, word] = path.prefix[word]
                    count += 1
            take = first_choice
            if onward and registers[GUIDED]:
                take = path.guide[layout.head[depth] >> 6] & bit(layout.head[depth]) != 0
        elif depth == 0:
            state = FINISHED
            break
        else:
            if layout.capped:
                remember(layout, path, bounds)
            onward, take = undo(layout, path) == first_choice, not first_choice
        if onward:
            depth = registers[DEPTH]
            work -= layout.closing_starts[depth + 1] - layout.closing_starts[depth]
            registers[CLIMBED] = not registers[DESCENDING]
            path.open_needs[depth + 1] = path.open_needs[depth]
            if deal.parts > 1:
                weigh_child(layout, path, take)
            onward = decide(layout, path, take)
        registers[DESCENDING] = onward
    return count, state


@bare_inline
def _codes_in_range(layout: Layout, starts: NDArray[np.int32], slot: int, size: int) -> tuple[int, int]:
    """The slot's completions that bring a prefix of this size into the size range."""
    largest = size + layout.tail_size
    last_class = min(largest - layout.min_size, layout.tail_size)
    return starts[slot, max(largest - layout.max_size, 0)], starts[slot, last_class + 1]
