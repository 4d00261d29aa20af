"""The walk of the family tree that the three kernels share.

The root is V, and a child lacks one more vertex, smaller than all that its parent lacks. Vertices are
numbered by the order. The algorithms differ in how they find the candidates that a removal costs.

A *step* is one list entry visited, one unlink, flag or delete, one log pop, or one stack move.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.explanation import CANDIDATE, FIXED
from domapp.engines.state import Index, Indices
from domapp.jit import bare_inline, inline
from domapp.jit.records import Record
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
    """depth, height (of the log), steps, deepest, done; previous_depth and replaced recall the last set."""


@bare_inline
def unlink(backward: Indices, forward: Indices, entry: Index) -> None:
    forward[backward[entry]] = forward[entry]
    backward[forward[entry]] = backward[entry]


@bare_inline
def relink(backward: Indices, forward: Indices, entry: Index) -> None:
    """An entry keeps its own links, so unlinking is undone by relinking in the reverse order."""
    forward[backward[entry]] = entry
    backward[forward[entry]] = entry


@bare_inline
def scan(tree: Tree, starts: Indices, v: Index) -> range:
    """Where v's list lies; each entry is a step."""
    start, stop = np.uint64(starts[v]), np.uint64(starts[np.uint32(v + 1)])
    tree.now.steps += np.int64(stop - start)
    return range(start, stop)


@bare_inline
def count_back_in(
    tree: Tree, starts: Indices, lists: Indices, cover: Indices, sole: Indices, v: Index
) -> None:
    """Add v to the number and the XOR of the dominators of each vertex in its list."""
    for entry in scan(tree, starts, v):
        w = lists[entry]
        cover[w] += 1
        sole[w] ^= v


@bare_inline
def push_log(tree: Tree, entry: Index) -> None:
    tree.log[np.uint32(tree.now.height)] = entry
    tree.now.height += 1
    tree.now.steps += 1


@bare_inline
def pop_log(tree: Tree) -> int:
    tree.now.height -= 1
    tree.now.steps += 1
    return tree.log[np.uint32(tree.now.height)]


@bare_inline
def retire(tree: Tree, u: Index, status: int) -> None:
    """Candidate u becomes FIXED or OUT."""
    unlink(tree.below, tree.above, u)
    tree.status[u] = status


@bare_inline
def reinstate(tree: Tree, u: Index) -> None:
    relink(tree.below, tree.above, u)
    tree.status[u] = CANDIDATE


@bare_inline
def fix_in_place(tree: Tree, v: Index) -> None:
    """Fix v as it returns. It stays unlinked and logged, which spares undoing that only to do it again."""
    tree.status[v] = FIXED
    tree.now.steps += 1


@bare_inline
def has_candidate(tree: Tree) -> bool:
    head = np.uint32(len(tree.status))
    return tree.below[head] != head


@bare_inline
def _toggle(tree: Tree, v: Index) -> None:
    bit = np.uint64(tree.members[v])
    tree.row[bit >> np.uint64(6)] ^= np.uint64(1) << (bit & np.uint64(63))


@bare_inline
def descend(tree: Tree) -> int:
    """Push the largest candidate, and return it."""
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
    """Pop a vertex. Returns it, and the height of the log before its removal."""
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


@inline
def walk(
    tree: Tree,
    structure: Any,
    remove: Callable[[Tree, Any, int], None],
    put_back: Callable[[Tree, Any, int, int], None],
    limit: int,
    work: int,
    rows: Rows,
) -> int:
    """Emit up to ``limit`` further sets, within about ``work`` steps. It pauses only at a set just emitted.

    ``remove`` takes a candidate out, and fixes those that become indispensable. ``put_back`` undoes that,
    down to a height of the log, and fixes the vertex: the sets without it are all done.
    """
    produced, deadline = 0, tree.now.steps + work
    while produced < limit and tree.now.steps < deadline and not tree.now.done:
        tree.now.previous_depth = tree.now.depth
        while not has_candidate(tree):
            v, height = ascend(tree)
            put_back(tree, structure, v, height)
        remove(tree, structure, descend(tree))
        deadline -= emit(tree, rows, produced)
        produced += 1
    return produced
