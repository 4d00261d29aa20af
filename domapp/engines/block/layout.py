"""What the walk needs to know of a problem: the head, the tail, and the needs as bit masks."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.block.ordering import influence_order, sweep_order
from domapp.graphs.indexed import Lists
from domapp.questions.problem import Problem
from domapp.rows import Row, pack

_TAIL = 12
"""The most members in the tail: more would crowd the cache, unless the patterns are few."""

_EXTRA_TAIL = 2
_FEW_PATTERNS = 14

_WINDOW = 16


class Layout(NamedTuple):
    """The walk decides ``head[d]`` at depth d. Only the needs that the pins leave open are listed.

    Needs are numbered by the depth of their last member, those that reach into the tail last. So the needs
    that are not yet settled at depth d are those from ``first_live[d]`` on.
    """

    head: NDArray[np.int64]
    first_live: NDArray[np.int64]
    cell_starts: NDArray[np.int64]
    """A need's members are the bits ``cell_masks[c]`` of the words ``cell_words[c]``, over its cells c."""
    cell_words: NDArray[np.int64]
    cell_masks: NDArray[np.uint64]
    closing_starts: NDArray[np.int64]
    closing: NDArray[np.int32]
    """By depth, the needs whose last head member is decided there."""
    pattern_of: NDArray[np.int64]
    """For each need, the index in ``patterns`` of its part of the tail, or -1 if it has none."""
    patterns: NDArray[np.uint16]
    codes: NDArray[np.uint16]
    """Every subset of the tail, largest first. Like a pattern, it is shifted down by ``shift`` bits."""
    class_starts: NDArray[np.int64]
    """Class c is the codes that lack c members of the tail."""
    tail_size: int
    shift: int
    min_size: int
    max_size: int
    capped: bool
    """Whether ``max_size`` rules any set out."""


class Root(NamedTuple):
    """The state above the first decision."""

    included: Row
    free: Row
    open_patterns: Row
    """The patterns of the needs that lie wholly in the tail."""


def lay_out(problem: Problem) -> tuple[Layout, Root] | None:
    """The layout, or None if the pins or sizes evidently leave no set."""
    reduced = _apply_pins(problem)
    if reduced is None or problem.min_size > problem.max_size:
        return None
    included, free, needs = reduced
    capped = problem.max_size < np.count_nonzero(included | free)
    tail = _choose_tail(free, needs, _TAIL + _EXTRA_TAIL)
    if _varying_patterns(needs, tail, problem.n) > _FEW_PATTERNS:
        tail = _choose_tail(free, needs, _TAIL)
    shift = int(tail[0]) if len(tail) else 0
    order = sweep_order(needs, problem.n, shift) if capped else influence_order(needs, problem.n, tail)
    head = order[free[order] & ~np.isin(order, tail)]

    depth_of = np.full(problem.n, -1)
    depth_of[head] = np.arange(len(head))
    closes_at = np.maximum.reduceat(depth_of[needs.items], needs.starts[:-1])
    tail_part = _tail_parts(needs, tail, problem.n)
    settles_at = np.where(tail_part != 0, len(head), closes_at)
    by_depth = np.lexsort((needs.lengths(), settles_at))
    needs, closes_at, tail_part = needs.select(by_depth), closes_at[by_depth], tail_part[by_depth]

    patterns = np.unique(tail_part[tail_part != 0])
    pattern_of = np.where(tail_part != 0, np.searchsorted(patterns, tail_part), -1)
    in_head = np.flatnonzero(closes_at >= 0)
    closing = Lists.from_pairs(len(head), closes_at[in_head], in_head)
    layout = Layout(
        head,
        np.searchsorted(settles_at[by_depth], np.arange(len(head) + 1)),
        *_cells(needs),
        closing.starts,
        closing.items,
        pattern_of,
        patterns,
        *_codes_by_size(tail - shift),
        len(tail),
        shift,
        int(problem.min_size),
        int(problem.max_size),
        bool(capped),
    )
    rows = (pack(np.flatnonzero(flags), problem.n) for flags in (included, free))
    return layout, Root(next(rows), next(rows), pack(pattern_of[closes_at < 0], len(patterns)))


def _apply_pins(problem: Problem) -> tuple[NDArray[np.bool_], NDArray[np.bool_], Lists] | None:
    """The members that are in every set, the free ones, and the needs left over the free ones."""
    needs, allowed = problem.needs, ~problem.excluded
    choices = needs.count_in(allowed)
    if not choices.all() or (problem.included & problem.excluded).any():
        return None
    needs = Lists(np.append(0, np.cumsum(choices)), needs.items[allowed[needs.items]])
    included = problem.included.copy()
    included[needs.items[needs.starts[:-1][choices == 1]]] = True
    return included, allowed & ~included, needs.select(np.flatnonzero(needs.count_in(included) == 0))


def _choose_tail(free: NDArray[np.bool_], needs: Lists, limit: int) -> NDArray[np.int64]:
    """The longest run of free members that fits a window; of those, the one in the fewest needs."""
    members = np.flatnonzero(free)
    if not len(members):
        return members
    firsts = np.arange(len(members))
    window_ends = np.minimum(members + _WINDOW, (members // 64 + 1) * 64)
    ends = np.minimum(np.searchsorted(members, window_ends), firsts + limit)
    load = np.append(0, np.cumsum(np.bincount(needs.items, minlength=len(free))[members]))
    best = np.lexsort((load[ends] - load[firsts], firsts - ends))[0]
    return members[best : ends[best]]


def _tail_parts(needs: Lists, tail: NDArray[np.int64], members: int) -> NDArray[np.uint16]:
    bits = np.zeros(members, dtype=np.uint16)
    bits[tail] = 1 << (tail - tail[:1])
    return np.bitwise_or.reduceat(bits[needs.items], needs.starts[:-1])


def _varying_patterns(needs: Lists, tail: NDArray[np.int64], members: int) -> int:
    """How many patterns the head can open."""
    parts = _tail_parts(needs, tail, members)
    return len(np.unique(parts[(parts != 0) & (np.bitwise_count(parts) < needs.lengths())]))


def _cells(needs: Lists) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.uint64]]:
    words = needs.items.astype(np.int64) // 64
    firsts = np.flatnonzero(np.diff(needs.owners() << 32 | words, prepend=-1))
    masks = np.bitwise_or.reduceat(np.uint64(1) << (needs.items % 64).astype(np.uint64), firsts)
    return np.searchsorted(firsts, needs.starts), words[firsts], masks


def _codes_by_size(bits: NDArray[np.int64]) -> tuple[NDArray[np.uint16], NDArray[np.int64]]:
    codes = np.zeros(1, dtype=np.uint16)
    for bit in bits.tolist():
        codes = np.append(codes | (1 << bit), codes)
    missing = len(bits) - np.bitwise_count(codes)
    order = np.argsort(missing, kind="stable")
    return codes[order], np.searchsorted(missing[order], np.arange(len(bits) + 2))
