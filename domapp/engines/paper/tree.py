"""The walk of the family tree that the three kernels share.

The root is V, and a child lacks one more vertex, smaller than all that its parent lacks. Vertices are
numbered by the order. Each kernel repeats: ascend until there is a candidate, descend by the largest, emit.
So it pauses only at a set that it has just emitted.

A *step* is one list entry visited, one unlink, flag or delete, one log pop, or one stack move.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.explanation import CANDIDATE
from domapp.engines.state import Indices, Record
from domapp.jit import bare_inline
from domapp.rows import Row, Rows


class Tree(NamedTuple):
    """The current set, and the way back to the root."""

    status: NDArray[np.int8]
    below: Indices
    """With ``above``, the candidates as a sorted ring whose head is n."""
    above: Indices
    path: Indices
    """The vertex removed at each depth."""
    heights: Indices
    """The height of the log before each of those removals."""
    log: Indices
    """What to undo."""
    members: Indices
    """Each vertex's bit in a row."""
    row: Row
    smallest: Row
    """The first set at depth ``now.deepest``. It is saved only as the walk leaves it."""
    depths: NDArray[np.int64]
    """How many sets were emitted at each depth."""
    now: Record
    """depth, height (of the log), steps, deepest and done; previous_depth and replaced recall the last set."""


@bare_inline
def unlink(backward: Indices, forward: Indices, entry: int) -> None:
    forward[backward[entry]] = forward[entry]
    backward[forward[entry]] = backward[entry]


@bare_inline
def relink(backward: Indices, forward: Indices, entry: int) -> None:
    """An entry keeps its own links, so unlinking is undone by relinking in the reverse order."""
    forward[backward[entry]] = entry
    backward[forward[entry]] = entry


@bare_inline
def push_log(tree: Tree, entry: int) -> None:
    tree.log[np.uint32(tree.now.height)] = entry
    tree.now.height += 1
    tree.now.steps += 1


@bare_inline
def pop_log(tree: Tree) -> int:
    tree.now.height -= 1
    tree.now.steps += 1
    return tree.log[np.uint32(tree.now.height)]


@bare_inline
def retire(tree: Tree, u: int, status: int) -> None:
    """Candidate u becomes FIXED or OUT."""
    unlink(tree.below, tree.above, u)
    tree.status[u] = status


@bare_inline
def reinstate(tree: Tree, u: int) -> None:
    relink(tree.below, tree.above, u)
    tree.status[u] = CANDIDATE


@bare_inline
def has_candidate(tree: Tree) -> bool:
    head = np.uint32(len(tree.status))
    return tree.below[head] != head


@bare_inline
def _toggle(tree: Tree, v: int) -> None:
    bit = tree.members[v]
    tree.row[bit >> np.uint32(6)] ^= np.uint64(1) << np.uint64(bit & 63)


@bare_inline
def descend(tree: Tree) -> int:
    """Push the largest candidate, and return it for the kernel to remove."""
    now, head = tree.now, np.uint32(len(tree.status))
    v, depth = tree.below[head], np.uint32(now.depth)
    if depth == 0 and tree.below[v] == head:
        now.done = True  # the root's last child is a leaf
    now.replaced = tree.path[depth]
    tree.path[depth], tree.heights[depth] = v, now.height
    now.depth += 1
    now.steps += 1
    _toggle(tree, v)
    return v


@bare_inline
def ascend(tree: Tree) -> tuple[int, int]:
    """Pop a vertex. The kernel undoes the log to the height returned with it, and fixes it."""
    now = tree.now
    if now.depth > now.deepest:
        now.deepest = now.depth
        for word in range(len(tree.row)):
            tree.smallest[word] = tree.row[word]
    now.depth -= 1
    now.steps += 1
    depth = np.uint32(now.depth)
    _toggle(tree, tree.path[depth])
    return tree.path[depth], tree.heights[depth]


@bare_inline
def emit(tree: Tree, rows: Rows, index: int) -> int:
    """Tally the set, and write it if rows are wanted. Returns the work, which is no part of the steps."""
    tree.depths[np.uint32(tree.now.depth)] += 1
    if len(rows) == 0:
        return 0
    for word in range(len(tree.row)):
        rows[index, word] = tree.row[word]
    return len(tree.row)
