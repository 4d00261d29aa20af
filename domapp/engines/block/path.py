"""A path down the tree of decisions, and the moves along it.

Taking a member sets one bit. Leaving it out tests the needs whose last head member it is: one that is still
open ends the branch if it has no part in the tail, and otherwise opens its pattern. So without a size range,
every branch that survives its own decision holds a set.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.block.bits import bit
from domapp.engines.block.layout import Layout, Root
from domapp.jit import bare_inline
from domapp.rows import Row

DEPTH, SIZE, OPENED, DESCENDING, CLIMBED, GUIDED, FRUITFUL, NODES, UNITS = range(9)
"""The registers. CLIMBED says that the node is a second child. The path's nodes down to depth FRUITFUL may
have held a set; no deeper one has. NODES and UNITS count what the walk has visited."""


class Path(NamedTuple):
    """The prefix has every undecided member out, so its bits record the decisions and no stack is needed."""

    registers: NDArray[np.int64]
    prefix: Row
    undecided: Row
    guide: Row
    """While GUIDED, the walk goes straight down to this set's block."""
    open_patterns: Row
    opened_patterns: NDArray[np.int32]
    """A stack, of height OPENED, of the patterns that the path has opened."""
    opened_at: NDArray[np.int32]
    open_needs: NDArray[np.int32]
    """By depth, an upper bound on how many needs are open."""
    next_test: NDArray[np.int32]
    """By depth, the depth from which it is worth bounding the open needs again."""
    bound_slots: NDArray[np.int32]
    """By depth, the node's slot in the bounds, or -1."""
    weights: NDArray[np.float64]
    """By depth, a guess at the node's share of all the sets; see ``shards``."""


def path_from(layout: Layout, root: Root, guide: Row | None = None) -> Path:
    """A path at the root. With a guide, its first block will be the one that holds that set."""
    registers = np.zeros(9, dtype=np.int64)
    registers[SIZE] = np.bitwise_count(root.included).sum()
    registers[DESCENDING], registers[GUIDED], registers[FRUITFUL] = True, guide is not None, -1
    levels = len(layout.head) + 1
    return Path(
        registers,
        root.included.copy(),
        root.free.copy(),
        root.included if guide is None else guide,
        root.open_patterns.copy(),
        np.empty(len(layout.patterns), dtype=np.int32),
        np.empty(len(layout.patterns), dtype=np.int32),
        np.full(levels, len(layout.pattern_of), dtype=np.int32),
        np.zeros(levels, dtype=np.int32),
        np.full(levels, -1, dtype=np.int32),
        np.ones(levels),
    )


@bare_inline
def decide(layout: Layout, path: Path, take: bool) -> bool:
    """Step down to a child. Return whether every need can still be met."""
    registers, prefix = path.registers, path.prefix
    depth = registers[DEPTH]
    member = layout.head[depth]
    registers[DEPTH] = depth + 1
    path.undecided[member >> 6] ^= bit(member)
    alive = True
    if take:
        prefix[member >> 6] |= bit(member)
        registers[SIZE] += 1
    else:
        for entry in range(layout.closing_starts[depth], layout.closing_starts[depth + 1]):
            need = layout.closing[entry]
            cell, end = layout.cell_starts[need], layout.cell_starts[need + 1]
            while cell < end and layout.cell_masks[cell] & prefix[layout.cell_words[cell]] == 0:
                cell += 1
            if cell == end:
                pattern = layout.pattern_of[need]
                if pattern < 0:
                    alive = False
                elif path.open_patterns[pattern >> 6] & bit(pattern) == 0:
                    path.open_patterns[pattern >> 6] |= bit(pattern)
                    path.opened_patterns[registers[OPENED]] = pattern
                    path.opened_at[registers[OPENED]] = depth
                    registers[OPENED] += 1
    return alive


@bare_inline
def undo(layout: Layout, path: Path) -> bool:
    """Step up to the parent. Return whether its member had been taken."""
    registers = path.registers
    depth = registers[DEPTH] - 1
    member = layout.head[depth]
    taken = path.prefix[member >> 6] & bit(member) != 0
    path.prefix[member >> 6] &= ~bit(member)
    path.undecided[member >> 6] ^= bit(member)
    registers[DEPTH] = depth
    registers[SIZE] -= taken
    registers[FRUITFUL] = min(registers[FRUITFUL], depth)
    while registers[OPENED] > 0 and path.opened_at[registers[OPENED] - 1] == depth:
        registers[OPENED] -= 1
        pattern = path.opened_patterns[registers[OPENED]]
        path.open_patterns[pattern >> 6] ^= bit(pattern)
    return taken
