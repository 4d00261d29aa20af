"""What the search adds for connected sets."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.search.node import BARRED, FREE, TAKEN, Node, bar, entries, free_head
from domapp.engines.state import Index, Indices
from domapp.jit import bare_inline

NOBODY = 0xFFFFFFFF


class Sweep(NamedTuple):
    """Room for breadth-first searches. A vertex has been seen in this one if its stamp is ``now.stamp``."""

    stamps: NDArray[np.int64]
    queue: Indices
    rim: Indices


@bare_inline
def _flood(node: Node, sweep: Sweep, tail: int, rim: int) -> tuple[int, int]:
    """Spread from the queue over the taken vertices, and append the free ones next to them to the rim.

    Returns how many vertices passed through the queue, and the rim's new length.
    """
    head, stamp = 0, node.now.stamp
    while head < tail:
        for entry in entries(node, node.neighbours, sweep.queue[head]):
            w = node.neighbours.items[entry]
            if sweep.stamps[w] != stamp:
                sweep.stamps[w] = stamp
                if node.status[w] == TAKEN:
                    sweep.queue[tail] = w
                    tail += 1
                elif node.status[w] == FREE:
                    sweep.rim[rim] = w
                    rim += 1
        head += 1
    return tail, rim


@bare_inline
def _start(node: Node, sweep: Sweep, v: Index) -> None:
    node.now.stamp += 1
    sweep.stamps[v], sweep.queue[0] = node.now.stamp, v


@bare_inline
def prune_unreachable(node: Node, sweep: Sweep) -> None:
    """Bar, or get stuck on, whatever cannot be joined to the first member within the greatest size."""
    now = node.now
    _start(node, sweep, node.taken[0])
    reached, rim = _flood(node, sweep, 1, 0)
    for _ in range(now.max_size - now.size):
        if rim == 0:
            break
        for i in range(rim):
            sweep.queue[i] = sweep.rim[i]
        passed, next_rim = _flood(node, sweep, rim, 0)
        reached, rim = reached + passed - rim, next_rim
    if reached < now.count:
        now.stuck = True
        return
    for v in sweep.rim[:rim]:
        sweep.stamps[v] = 0
    link = node.forward[free_head(node)]
    while link != free_head(node):
        v = np.uint32(link - free_head(node) - 1)
        if sweep.stamps[v] != now.stamp:
            bar(node, v)
        link = node.forward[link]
    now.may_be_split = False


@bare_inline
def tightest_rim(node: Node, sweep: Sweep) -> tuple[Index, Index]:
    """If the taken vertices are in pieces, each must take a free neighbour: the fewest there are, and one.

    It is (NOBODY, NOBODY) for a single piece.
    """
    first_stamp, fewest, pick = node.now.stamp + 1, NOBODY, np.uint32(NOBODY)
    for v in node.taken[: node.now.count]:
        if sweep.stamps[v] < first_stamp:
            _start(node, sweep, v)
            piece, rim = _flood(node, sweep, 1, 0)
            if piece < node.now.count and rim < fewest:
                fewest, pick = rim, sweep.rim[0]
    return fewest, pick


@bare_inline
def can_be_bypassed(node: Node, sweep: Sweep, v: Index) -> bool:
    """Whether one piece of the other taken vertices reaches all that v does: v will never be a cut vertex."""
    for entry in entries(node, node.neighbours, v):
        if node.status[node.neighbours.items[entry]] == TAKEN:
            _start(node, sweep, node.neighbours.items[entry])
            break
    else:
        # Alone, it can be spared if it is a whole solution; otherwise it may yet come to join two others.
        return node.now.solved_at == node.now.height
    sweep.stamps[v] = node.now.stamp
    _flood(node, sweep, 1, 0)
    final = node.now.solved_at == node.now.height
    for entry in entries(node, node.neighbours, v):
        w = node.neighbours.items[entry]
        if (
            sweep.stamps[w] != node.now.stamp
            and node.status[w] != BARRED
            and (node.status[w] == TAKEN or not final)
        ):
            return False
    return True


@bare_inline
def touches_set(node: Node, v: Index) -> bool:
    for entry in entries(node, node.neighbours, v):
        if node.status[node.neighbours.items[entry]] == TAKEN:
            return True
    return False
