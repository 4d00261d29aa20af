"""The search itself: take a member, and later bar it instead.

While the taken members are no solution, the member comes from the need with the fewest options, as in MMCS.
Once they are one, any further member that keeps the set's shape gives another.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.search import connection
from domapp.engines.search.connection import NOBODY, Sweep
from domapp.engines.search.node import (
    FREE,
    NOT_YET,
    Node,
    bar,
    entries,
    first_free_twin,
    fits,
    free_head,
    take,
    undo_to,
    unmet_head,
    upholds_quota,
)
from domapp.engines.search.prices import Market, is_tight, prune_by_price
from domapp.engines.search.shards import is_dealt_here
from domapp.engines.state import Index, Indices
from domapp.jit import bare_inline, bare_kernel
from domapp.jit.records import Record
from domapp.rows import Row, Rows

_NEEDS_COMPARED = 64
"""Looking at more would make one descent of a large graph quadratic."""

_TURN_WORK = 4

RIPE = 16
"""A choice is *ripe* once this many more have been made below it.

Nothing that is learnt below a ripe choice affects the search after it, so the search can be split there
without changing its order.
"""


class Walk(NamedTuple):
    opening: Indices
    """The members to take first: ``now.pins`` included ones, then any of a guiding set."""
    heights: Indices
    """For each open choice, where its member lies in the trail."""
    levels: Indices
    """How many choices, open or not, led to it."""
    serials: NDArray[np.int64]
    """How many choices the whole search had made before it."""
    last: Row
    smallest: Row
    dealer: Record


@bare_inline
def _is_shared(node: Node, walk: Walk) -> bool:
    """Whether every shard visits this node."""
    return node.now.level < node.now.shared_levels


@bare_inline
def _go_down(node: Node, walk: Walk) -> None:
    node.now.level += 1
    if node.now.level == node.now.shared_levels and not is_dealt_here(walk.dealer):
        node.now.stuck = True


@bare_inline
def _open_choice(node: Node, walk: Walk) -> None:
    now = node.now
    walk.heights[np.uint32(now.choices)], walk.levels[np.uint32(now.choices)] = now.height, now.level
    walk.serials[np.uint32(now.choices)] = now.serial
    now.serial += 1
    now.choices += 1
    _go_down(node, walk)


@bare_inline
def _bar_last_choice(node: Node, walk: Walk) -> None:
    now = node.now
    now.choices -= 1
    height, now.level = walk.heights[np.uint32(now.choices)], walk.levels[np.uint32(now.choices)]
    if now.serial - walk.serials[np.uint32(now.choices)] > RIPE:
        now.forget_prices = 3  # a bit for each bound
    undo_to(node, height)
    bar(node, node.trail[height])
    now.opened, now.audited, now.is_new = len(walk.opening), 0, False
    _go_down(node, walk)


@bare_inline
def _tightest_need(node: Node) -> tuple[Index, Index]:
    """The fewest options that an unmet need has, and one of them; (NOBODY, NOBODY) if all are met."""
    need = best = node.forward[unmet_head(node)]
    if need == unmet_head(node):
        return NOBODY, np.uint32(NOBODY)
    for _ in range(min(node.now.unmet, _NEEDS_COMPARED)):
        if node.options[need] < node.options[best]:
            best = need
        need = node.forward[need]
    node.now.work -= min(node.now.unmet, _NEEDS_COMPARED)
    pick = np.uint32(NOBODY)
    for entry in entries(node, node.members, best):
        v = node.members.items[entry]
        if node.status[v] == FREE and (pick == NOBODY or _reach(node, v) > _reach(node, pick)):
            pick = v
    return np.int64(node.options[best]), pick


@bare_inline
def _lacking_member(node: Node) -> Index:
    """A free member of the first quota that is not met."""
    ledger, quota = node.ledger, 0
    while ledger.lack[quota] <= 0:
        quota += 1
    node.now.work -= quota
    if ledger.waiver[quota] >= 0 and node.status[ledger.waiver[quota]] == FREE:
        return np.uint32(ledger.waiver[quota])
    for entry in entries(node, ledger.members, np.uint32(quota)):
        if node.status[ledger.members.items[entry]] == FREE:
            return ledger.members.items[entry]
    return np.uint32(NOBODY)


@bare_inline
def _reach(node: Node, v: Index) -> int:
    return node.meets.starts[v + 1] - node.meets.starts[v]


@bare_inline
def _examine(node: Node, market: Market, sweep: Sweep, walk: Walk) -> tuple[Index, Index]:
    """Prune a node not known to be a solution. Returns its options and the one to try, or NOBODY if it is."""
    now = node.now
    room = now.max_size - now.size
    gains = (min(now.free, now.unmet) if now.guarded else now.free) * now.top_value
    if now.size + gains < now.min_size or room < min(now.unmet, 1):
        now.stuck = True
    if now.connected and now.count and not now.stuck and (now.may_be_split or room < now.free):
        connection.prune_unreachable(node, sweep)
    options, v = _tightest_need(node)
    for bound in range(len(market.scales)):
        if options > 1 and not now.stuck and is_tight(node, market, bound):
            # Where the shards must agree, pruning may not depend on what each has walked before.
            prune_by_price(node, market, bound, now.level == 0 or _is_shared(node, walk))
            options, v = _tightest_need(node)
    if v == NOBODY and now.lacking and not now.stuck:
        options, v = min(options, NOBODY - 1), _lacking_member(node)
    if now.connected and options > 1 and not now.stuck:
        rim, joint = connection.tightest_rim(node, sweep)
        if rim < options:
            options, v = rim, joint
    if options == 0 or (v != NOBODY and room == 0):
        now.stuck = True
    return options, v


@bare_inline
def _extension(node: Node) -> Index:
    """A member whose addition to this solution gives another, or NOBODY."""
    now = node.now
    if not now.minimal and now.size < now.max_size and now.size + now.free * now.top_value >= now.min_size:
        link = node.forward[free_head(node)]
        while link != free_head(node):
            v = np.uint32(link - free_head(node) - 1)
            if fits(node, v) and (not now.connected or not now.count or connection.touches_set(node, v)):
                return v
            link = node.forward[link]
    return np.uint32(NOBODY)


@bare_inline
def _emit(node: Node, walk: Walk, sizes: NDArray[np.int64], rows: Rows, index: int) -> None:
    now = node.now
    now.work -= len(node.row)
    sizes[np.uint32(now.size)] += 1
    for word in range(len(node.row)):
        walk.last[word] = node.row[word]
        if now.size < now.smallest_size:
            walk.smallest[word] = node.row[word]
        if len(rows):
            rows[index, word] = node.row[word]
    now.smallest_size = min(now.smallest_size, now.size)


@bare_kernel
def walk_search(
    node: Node, market: Market, sweep: Sweep, walk: Walk, sizes: NDArray[np.int64], limit: int, rows: Rows
) -> int:
    now, produced = node.now, 0
    while produced < limit and now.work > 0 and (now.choices > now.given_away or not now.stuck):
        now.work -= _TURN_WORK
        v, is_choice = np.uint32(NOBODY), True
        if now.stuck:
            _bar_last_choice(node, walk)
        elif now.opened < len(walk.opening):
            now.opened += 1
            is_choice = now.opened > now.pins
            if node.status[walk.opening[now.opened - 1]] == FREE:
                v = walk.opening[now.opened - 1]
            elif not is_choice:
                now.stuck = True
        elif now.minimal and not now.guarded and now.audited < now.count:
            # A member without a private need must uphold a quota, or end as a cut vertex. A test may be
            # long, so it is a turn.
            member = node.taken[now.audited]
            now.audited += 1
            if node.private[member] == 0 and not upholds_quota(node, member):
                now.stuck = not now.connected or connection.can_be_bypassed(node, sweep, member)
        elif now.solved_at == NOT_YET:
            options, v = _examine(node, market, sweep, walk)
            is_choice = options > 1
            if v == NOBODY and not now.stuck:
                now.solved_at, now.is_new, now.audited = now.height, True, 0
        else:
            if (
                now.is_new
                and now.size >= now.min_size
                and (not _is_shared(node, walk) or is_dealt_here(walk.dealer))
            ):
                _emit(node, walk, sizes, rows, produced)
                produced += 1
            v = _extension(node)
            now.stuck = v == NOBODY
        if v != NOBODY and not now.stuck:
            if is_choice:
                _open_choice(node, walk)
            take(node, first_free_twin(node, v))
            now.is_new, now.audited = True, 0
    return produced
