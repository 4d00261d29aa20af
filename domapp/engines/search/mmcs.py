"""Minimal sets by MMCS (Murakami and Uno), when the members and the needs each fit one machine word.

A node branches on the unmet need with the fewest candidates. A set is minimal when each member has a
*private* need, which it alone meets; whatever would take a member's last one stops being a candidate at once.
So every branch that meets all needs is a minimal set.
"""

from functools import reduce
from operator import or_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.contract import Branching, Enumerator, Options
from domapp.engines.search.shards import is_dealt_here, new_dealer
from domapp.engines.state import KernelEnumerator, Record, record
from domapp.graphs.indexed import Lists
from domapp.jit import bare_inline, bare_kernel
from domapp.jit.instructions import population_count as _count
from domapp.questions.features import COSTS, MINIMAL, MINIMUM, OTHER_NEEDS, PINS, RIVALS, SIZES
from domapp.questions.problem import Problem
from domapp.rows import Row, Rows, pack

Mask = Any
Masks = NDArray[np.uint64]

SUPPORTS = frozenset({OTHER_NEEDS, PINS, SIZES, MINIMUM, MINIMAL, RIVALS, COSTS})
"""Of the sizes, only the least."""

WORD = 64
_NODE_WORK = 8
_ONE = np.uint64(1)

_FRAME = np.dtype(
    [(name, np.uint64) for name in ("chosen", "candidates", "branches", "unmet", "private")]
    + [("pieces", np.int64)],
    align=True,
)
"""A node: three masks of members, two of needs, and into how many parts the tree has split on the way."""


class Tables(NamedTuple):
    members: Masks
    """Of each need."""
    meets: Masks
    """The needs of each member."""
    rivals: Masks
    """The members that may not be chosen with each member."""
    shared: Masks
    """At [i, b]: the members common to all the needs whose bits are b, in byte i of a mask."""


class Walk(NamedTuple):
    frames: NDArray[Any]
    """One for each size; the last in use is at ``now.size``."""
    kept: Masks
    """The last set, and the first smallest."""
    dealer: Record
    now: Record


@bare_inline
def _first(mask: Mask) -> Mask:
    return _count(~mask & (mask - _ONE))


@bare_inline
def _meeting_all(tables: Tables, needs: Mask) -> Mask:
    members = ~np.uint64(0)
    for byte in range(8):
        members &= tables.shared[byte, (needs >> np.uint64(8 * byte)) & np.uint64(255)]
    return members


@bare_inline
def _spoilers(tables: Tables, chosen: Mask, lost: Mask, private: Mask) -> Mask:
    """The members that meet all the remaining private needs of someone who has just lost one."""
    spoilers = np.uint64(0)
    while lost:
        own = tables.meets[_first(tables.members[_first(lost)] & chosen)]
        spoilers |= _meeting_all(tables, own & private)
        lost &= ~own
    return spoilers


@bare_inline
def _fewest_branches(tables: Tables, unmet: Mask, candidates: Mask) -> Mask:
    best = ~np.uint64(0)
    while unmet:
        need = _first(unmet)
        best = min(best, _count(tables.members[need] & candidates) << np.uint64(6) | need)
        unmet &= unmet - _ONE
    return tables.members[best & np.uint64(63)] & candidates


@bare_kernel
def walk_minimal(
    tables: Tables, walk: Walk, sizes: NDArray[np.int64], limit: int, work: int, rows: Rows
) -> int:
    now, size, produced = walk.now, walk.now.size, 0
    while produced < limit and work > 0 and size >= now.root_size:
        work -= _NODE_WORK
        node = walk.frames[np.uint64(size)]
        if not node.branches:
            size -= 1
            continue
        v = _first(node.branches)
        node.branches &= node.branches - _ONE
        # A set is found in the branch of its last member in this need, so the later ones are ruled out.
        candidates = node.candidates & ~node.branches & ~tables.rivals[v]
        met, chosen = tables.meets[v], node.chosen | _ONE << v
        unmet, shared_out = node.unmet & ~met, node.pieces < walk.dealer.pieces
        if not unmet:
            if size + 1 >= now.min_size and (not shared_out or is_dealt_here(walk.dealer)):
                walk.kept[0] = chosen
                sizes[np.uint64(size + 1)] += 1
                if size + 1 < now.smallest_size:
                    walk.kept[1], now.smallest_size = chosen, size + 1
                if len(rows):
                    rows[produced, 0] = chosen
                produced += 1
            continue
        private = (node.private & ~met) | (node.unmet & met)
        candidates &= ~_meeting_all(tables, node.unmet & met)
        candidates &= ~_spoilers(tables, node.chosen, node.private & met, private)
        branches = _fewest_branches(tables, unmet, candidates)
        if not branches or size + 1 + np.int64(_count(unmet)) < now.min_size:
            continue
        pieces = node.pieces
        if shared_out:
            pieces *= np.int64(_count(branches))
            if pieces >= walk.dealer.pieces and not is_dealt_here(walk.dealer):
                continue
        size += 1
        child = walk.frames[np.uint64(size)]
        child.chosen, child.candidates, child.branches = chosen, candidates, branches
        child.unmet, child.private, child.pieces = unmet, private, pieces
    now.size = size
    return produced


class Mmcs(KernelEnumerator):
    """The included members must leave a need unmet, be independent if that is asked, and not be excluded."""

    def __init__(self, problem: Problem, options: Options, needs: Lists) -> None:
        super().__init__(problem, options)
        members, meets = _masks(needs), _masks(needs.transposed(problem.n))
        rivals = _masks(problem.rivals)
        shared = np.full((8, 256), ~np.uint64(0))
        for need, mask in enumerate(members):
            shared[need // 8, np.arange(256) >> need % 8 & 1 == 1] &= mask
        self._tables = Tables(members, meets, rivals, shared)

        pins, cover = np.flatnonzero(problem.included), needs.count_in(problem.included)
        barred = [_mask(problem.included), *rivals[pins]]
        for v in pins:
            private = members[(cover == 1) & (members >> np.uint64(v) & _ONE == 1)]
            barred.append(np.bitwise_and.reduce(private))
        candidates = ~reduce(or_, barred)
        branches = min(members[cover == 0] & candidates, key=np.bitwise_count)
        frames = np.zeros(problem.n + 1, dtype=_FRAME)
        frames[len(pins)] = barred[0], candidates, branches, _mask(cover == 0), _mask(cover == 1), 1
        now = record(size=len(pins), root_size=len(pins), min_size=problem.min_size, smallest_size=WORD + 1)
        self.state = Walk(frames, np.zeros(2, dtype=np.uint64), new_dealer(options), now)

    def _run(self, limit: int, work: int, rows: Rows) -> int:
        produced = walk_minimal(self._tables, self.state, self.sizes, limit, work, rows)
        self.done = bool(self.state.now["size"] < self.state.now.root_size)
        return produced

    def branchings(self) -> list[Branching]:
        frames, _, dealer, now = self.state
        return [
            (size, int(frames[size + 1]["chosen"]))
            for size in range(now.root_size, now["size"])
            if frames[size]["branches"] and frames[size + 1]["pieces"] >= dealer.pieces
        ]

    def split(self, branching: Branching) -> Enumerator:
        later = self.fork()
        later.state.now["size"], self.state.now["root_size"] = branching[0], branching[0] + 1
        return later

    def current(self) -> Row | None:
        return self.state.kept[:1].copy() if self.found else None

    def smallest(self) -> Row | None:
        return self.state.kept[1:].copy() if self.found else None


def _mask(flags: NDArray[np.bool_]) -> Mask:
    return pack(np.flatnonzero(flags), WORD)[0]


def _masks(lists: Lists) -> Masks:
    masks = np.zeros(len(lists), dtype=np.uint64)
    np.bitwise_or.at(masks, lists.owners(), _ONE << lists.items.astype(np.uint64))
    return masks
