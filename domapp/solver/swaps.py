"""The kernel of the local search: a member goes in, others go out, and what stays unmet counts for more.

Each demand has a penalty, which grows while it is unmet. A member's score is the penalty that it would take
away by joining the set, or add by leaving it. The set is always kept lighter than the best solution.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.jit import bare_inline, bare_kernel, inline
from domapp.rows import Flags, Numbers

STEP, WEIGHT, BEST, WORK, CONNECTED = range(5)

_signed: Any = np.int64
_SAMPLE = 50
_WANDERING = 256
"""One choice in this many is made at random."""


class Ends(NamedTuple):
    """Lists, end to end. Their items are unsigned, which spares each look-up a test for a negative index."""

    starts: NDArray[np.uint32]
    items: NDArray[np.uint32]


class Bag(NamedTuple):
    """A set of numbers: ``items[:size[0]]``, with the place of each."""

    items: NDArray[np.uint32]
    place: NDArray[np.uint32]
    size: Numbers


class Ground(NamedTuple):
    members: Ends
    meets: Ends
    rivals: Ends
    neighbours: Ends
    least: Numbers
    waiver: Numbers
    weights: Numbers
    per_weight: NDArray[np.float64]
    pinned: Flags


class Position(NamedTuple):
    chosen: Flags
    movable: Bag
    """The chosen members that are not pinned."""
    unmet: Bag
    held: Numbers
    """For each demand, what the chosen members count for."""
    sole: Numbers
    """The XOR of the chosen members of a demand, which is the member itself if there is just one."""
    penalty: Numbers
    score: Numbers
    moved_at: Numbers
    is_fresh: Flags
    """False for a member that has left, until something that it meets has changed."""
    best: Flags
    strayed: Bag
    """The members in which ``chosen`` differs from ``best``."""
    chance: NDArray[np.uint64]
    now: Numbers


class Cuts(NamedTuple):
    """Room for a depth-first search of a connected set."""

    is_cut: Flags
    depth: Numbers
    low: Numbers
    next_entry: Numbers
    path: Numbers


@inline
def _list(ends: Ends, i: int) -> NDArray[np.uint32]:
    return ends.items[ends.starts[i] : ends.starts[i + 1]]


@bare_inline
def _toggle(bag: Bag, item: int, present: bool) -> None:
    if present:
        bag.items[bag.size[0]], bag.place[item] = item, bag.size[0]
        bag.size[0] += 1
    else:
        bag.size[0] -= 1
        last = bag.items[bag.size[0]]
        bag.items[bag.place[item]], bag.place[last] = last, bag.place[item]


@bare_inline
def _below(at: Position, limit: int) -> int:
    at.chance[0] = at.chance[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return _signed((at.chance[0] >> np.uint64(32)) * np.uint64(limit) >> np.uint64(32))


@bare_inline
def _effect(ground: Ground, at: Position, demand: int, v: int, count: int) -> int:
    """How much less of the demand is missing with v than without, when the set counts for ``count``."""
    share = ground.least[demand] if ground.waiver[demand] == v else 1
    missing = ground.least[demand] - count + (share if at.chosen[v] else 0)
    return min(max(missing, 0), share)


@bare_kernel
def flip(ground: Ground, at: Position, v: int) -> None:
    """Put a member in or take it out. Its own score stays, as what was a gain is now a loss."""
    joins = not at.chosen[v]
    sign, own = 1 if joins else -1, at.score[v]
    for demand in _list(ground.meets, v):
        least, before, penalty = ground.least[demand], at.held[demand], at.penalty[demand]
        after = before + sign * (least if ground.waiver[demand] == v else 1)
        if (before < least) != (after < least):
            _toggle(at.unmet, demand, not joins)
        if least == 1 and min(before, after) == 1:
            at.score[at.sole[demand] if joins else at.sole[demand] ^ v] -= sign * penalty
        elif least == 1 and min(before, after) == 0:
            for u in _list(ground.members, demand):
                at.score[u] -= sign * penalty
                at.is_fresh[u] = True
                at.now[WORK] -= 1
        elif least > 1 and min(before, after) < 2 * least:
            for u in _list(ground.members, demand):
                change = _effect(ground, at, demand, u, after) - _effect(ground, at, demand, u, before)
                at.score[u] += change * penalty
                at.is_fresh[u] = True
                at.now[WORK] -= 2
        at.held[demand] = after
        at.sole[demand] ^= v
        at.now[WORK] -= 2
    at.chosen[v], at.score[v], at.moved_at[v], at.is_fresh[v] = joins, own, at.now[STEP], False
    at.now[WEIGHT] += sign * ground.weights[v]
    _toggle(at.strayed, v, joins != at.best[v])
    if not ground.pinned[v]:
        _toggle(at.movable, v, joins)


@bare_inline
def _find_cuts(ground: Ground, at: Position, cuts: Cuts) -> None:
    """Flag the members without which the set would fall apart (Hopcroft and Tarjan)."""
    cuts.depth[:] = -1
    root = _signed(at.movable.items[0])
    cuts.path[0], cuts.depth[root], cuts.low[root] = root, 0, 0
    cuts.next_entry[root], cuts.is_cut[root] = ground.neighbours.starts[root], False
    top = branches = 0
    while top >= 0:
        v = cuts.path[top]
        at.now[WORK] -= 2
        if cuts.next_entry[v] < ground.neighbours.starts[v + 1]:
            u = ground.neighbours.items[cuts.next_entry[v]]
            cuts.next_entry[v] += 1
            if cuts.depth[u] >= 0:
                cuts.low[v] = min(cuts.low[v], cuts.depth[u])
            elif at.chosen[u]:
                branches += top == 0
                top += 1
                cuts.path[top], cuts.depth[u], cuts.low[u] = u, top, top
                cuts.next_entry[u], cuts.is_cut[u] = ground.neighbours.starts[u], False
        else:
            top -= 1
            if top >= 0:
                parent = cuts.path[top]
                cuts.low[parent] = min(cuts.low[parent], cuts.low[v])
                cuts.is_cut[parent] |= cuts.low[v] >= top
    cuts.is_cut[root] = branches != 1  # nor may the last member leave


@bare_inline
def _leaver(ground: Ground, at: Position, cuts: Cuts, kept: int) -> int:
    """The member of a sample whose loss is least for its weight, or -1. ``kept`` is the last resort."""
    size, connected = at.movable.size[0], at.now[CONNECTED]
    if connected and size:
        _find_cuts(ground, at, cuts)
    sampled, best, least = size > _SAMPLE and not connected, -1, np.inf
    for i in range(_SAMPLE if sampled else size):
        v = _signed(at.movable.items[_below(at, size) if sampled else i])
        loss = np.inf if v == kept else at.score[v] * ground.per_weight[v]
        if not cuts.is_cut[v] and (
            best < 0 or loss < least or (loss == least and at.moved_at[v] < at.moved_at[best])
        ):
            best, least = v, loss
    at.now[WORK] -= 2 * _SAMPLE
    return best


@bare_inline
def _touches(ground: Ground, at: Position, v: int) -> int:
    touched = 0
    for u in _list(ground.neighbours, v):
        touched += at.chosen[u]
        at.now[WORK] -= 1
    return touched


@bare_inline
def _joiner(ground: Ground, at: Position, demand: int) -> int:
    """The member of a demand whose gain is greatest for its weight, or -1."""
    best, most, is_fresh = -1, -np.inf, False
    wanders = _below(at, _WANDERING) == 0
    for v in _list(ground.members, demand):
        if at.chosen[v] or (at.now[CONNECTED] and not _touches(ground, at, v)):
            continue
        net = at.score[v]
        for rival in _list(ground.rivals, v):
            net -= at.score[rival] * at.chosen[rival]
        gain = float(_below(at, 1024)) if wanders else net * ground.per_weight[v]
        is_better = gain > most or (gain == most and at.moved_at[v] < at.moved_at[best])
        if at.is_fresh[v] > is_fresh or (at.is_fresh[v] == is_fresh and is_better):
            best, most, is_fresh = _signed(v), gain, at.is_fresh[v]
    return best


@bare_inline
def _bridge(ground: Ground, at: Position) -> int:
    """A random neighbour of a connected set that touches it twice, so that others may leave; or -1."""
    for _ in range(_SAMPLE):
        v = _below(at, len(at.chosen))
        if not (at.chosen[v] or ground.pinned[v]) and _touches(ground, at, v) > 1:
            return v
    return -1


@bare_inline
def _raise_penalties(ground: Ground, at: Position) -> None:
    for demand in at.unmet.items[: at.unmet.size[0]]:
        at.penalty[demand] += 1
        for v in _list(ground.members, demand):
            at.score[v] += 1 if ground.least[demand] == 1 else _effect(ground, at, demand, v, at.held[demand])
            at.now[WORK] -= 1


@bare_kernel
def walk(ground: Ground, at: Position, cuts: Cuts, work: int, enough: int) -> None:
    """Go on for about this much work, or until the best solution weighs no more than ``enough``."""
    now = at.now
    now[WORK] = work
    while now[WORK] > 0 and now[BEST] > enough:
        now[STEP] += 1
        now[WORK] -= 20
        joiner = -1
        if at.unmet.size[0]:
            joiner = _joiner(ground, at, at.unmet.items[_below(at, at.unmet.size[0])])
        elif now[WEIGHT] < now[BEST]:
            now[BEST] = now[WEIGHT]
            for v in at.strayed.items[: at.strayed.size[0]]:
                at.best[v] = at.chosen[v]
            at.strayed.size[0] = 0
        if now[CONNECTED] and now[WEIGHT] < now[BEST] and (joiner < 0 or _below(at, 4) == 0):
            joiner = _bridge(ground, at)
        if joiner >= 0:
            for rival in _list(ground.rivals, joiner):
                if at.chosen[rival]:
                    flip(ground, at, _signed(rival))
            flip(ground, at, joiner)
        while now[WEIGHT] >= now[BEST]:
            leaver = _leaver(ground, at, cuts, joiner)
            if leaver < 0:
                break
            flip(ground, at, leaver)
        _raise_penalties(ground, at)


@bare_kernel
def put_in(ground: Ground, at: Position, members: Numbers) -> None:
    for v in members:
        flip(ground, at, v)
