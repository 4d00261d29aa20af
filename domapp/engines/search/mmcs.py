"""Minimal sets by MMCS (Murakami and Uno), on bit masks of the members and of the needs.

A node branches on the unmet need with the fewest candidates. A set is minimal when each member has a
*private* need, which it alone meets; whatever would take a member's last one stops being a candidate at once.
So every branch that meets all needs is a minimal set.

A mask is ``len(width)`` words of a flat array. Where ``width`` is a tuple, the compiler knows that length and
unrolls every loop over it.
"""

from collections.abc import Sized
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.contract import Branching, Enumerator, Options
from domapp.engines.search.shards import is_dealt_here, new_dealer
from domapp.engines.state import KernelEnumerator
from domapp.graphs.indexed import Lists
from domapp.jit import bare_inline, bare_kernel
from domapp.jit.instructions import population_count, trailing_zeros
from domapp.jit.records import Record, record
from domapp.questions.features import COSTS, MINIMAL, MINIMUM, OTHER_NEEDS, PINS, RIVALS, SIZES
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers, Row, Rows, pack, words_for

SUPPORTS = frozenset({OTHER_NEEDS, PINS, SIZES, MINIMUM, MINIMAL, RIVALS, COSTS})
"""Of the sizes, only the least."""

MOST_BITS = 1024
"""With more members or needs than this, lists are quicker than masks."""

Word = Any
Words = NDArray[np.uint64]

_UNROLLED_WORDS = 2
_NODE_WORK = 8
_ONE = np.uint64(1)

CHOSEN, CANDIDATES, BRANCHES, UNMET, PRIVATE = range(5)
"""The masks of a node: three of members, and two of needs."""
_FRAME = 5
_LAST, _SMALLEST, _GUIDE = range(3)
"""The spare masks."""


class Tables(NamedTuple):
    members: Words
    """Of each need."""
    meets: Words
    """The needs of each member."""
    rivals: Words
    """The members that may not be chosen with each member."""
    shared: Words
    """Mask 256 i + b: the members common to all the needs whose bits are b, in byte i of a mask."""


class Walk(NamedTuple):
    frames: Words
    """A node for each size; the last in use is at ``now.size``."""
    pieces: Numbers
    """For each node, into how many parts the tree has split on the way."""
    spare: Words
    dealer: Record
    now: Record


@bare_inline
def _signed(number: Word) -> Any:
    """Numba would add an unsigned number to a signed one in floating point."""
    return np.int64(number)


@bare_inline
def _at(mask: Any, word: Any, width: Sized) -> Word:
    return np.uint64(np.int64(mask) * len(width) + word)


@bare_inline
def _bit(word: int, bits: Word) -> int:
    """The number of the lowest bit of this word of a mask."""
    return 64 * word + _signed(trailing_zeros(bits))


@bare_inline
def _strike_spoilers(tables: Tables, frames: Words, node: int, own: int, width: Sized) -> None:
    """Drop the candidates that meet all the private needs of the member ``own``, which has some.

    On long masks it pays to skip the words in which the first of those needs has no candidate.
    """
    needs, first = node + PRIVATE, 0
    for word in range(len(width) if len(width) > 1 else 0):
        bits = tables.meets[_at(own, word, width)] & frames[_at(needs, word, width)]
        if bits:
            first = _bit(word, bits)
            break
    for word in range(len(width)):
        spoilers = frames[_at(node + CANDIDATES, word, width)]
        if len(width) > 1 and not spoilers & tables.members[_at(first, word, width)]:
            continue
        for part in range(first >> 6, len(width)):
            bits = tables.meets[_at(own, part, width)] & frames[_at(needs, part, width)]
            if len(width) == 1 or bits:
                for byte in range(8):
                    pattern = np.int64(bits >> np.uint64(8 * byte) & np.uint64(255))
                    spoilers &= tables.shared[_at(256 * (8 * part + byte) + pattern, word, width)]
        frames[_at(node + CANDIDATES, word, width)] &= ~spoilers


@bare_inline
def _guard_private_needs(tables: Tables, frames: Words, parent: int, node: int, v: int, width: Sized) -> None:
    """Only the new member v matters, and those who have just lost a private need to it."""
    _strike_spoilers(tables, frames, node, v, width)
    for word in range(len(width)):
        lost = frames[_at(parent + PRIVATE, word, width)] & tables.meets[_at(v, word, width)]
        while lost:
            need, loser = _bit(word, lost), 0
            for part in range(len(width)):
                bits = tables.members[_at(need, part, width)] & frames[_at(parent + CHOSEN, part, width)]
                loser = _bit(part, bits) if bits else loser
            _strike_spoilers(tables, frames, node, loser, width)
            lost &= ~tables.meets[_at(loser, word, width)]


@bare_inline
def _branch_on_tightest_need(tables: Tables, frames: Words, node: int, width: Sized) -> int:
    """Returns how many branches that gives."""
    best = 1 << 40
    for word in range(len(width)):
        unmet = frames[_at(node + UNMET, word, width)]
        while unmet:
            need, options = _bit(word, unmet), 0
            for part in range(len(width)):
                bits = tables.members[_at(need, part, width)] & frames[_at(node + CANDIDATES, part, width)]
                options += _signed(population_count(bits))
            best = min(best, options << 16 | need)
            unmet &= unmet - _ONE
    for word in range(len(width)):
        members = tables.members[_at(best & 0xFFFF, word, width)]
        frames[_at(node + BRANCHES, word, width)] = members & frames[_at(node + CANDIDATES, word, width)]
    return best >> 16


@bare_inline
def _next_branch(walk: Walk, node: int, width: Sized) -> int:
    """Take one off the node, or return -1. The later branches go without it, so no set comes twice."""
    frames, v = walk.frames, -1
    for word in range(len(width)):
        bits = frames[_at(node + BRANCHES, word, width)]
        v = _bit(word, bits) if bits else v
    if walk.now.guided:
        for word in range(len(width)):
            bits = frames[_at(node + BRANCHES, word, width)] & walk.spare[_at(_GUIDE, word, width)]
            v = _bit(word, bits) if bits else v
    if v >= 0:
        others = ~(_ONE << np.uint64(v & 63))
        frames[_at(node + BRANCHES, v >> 6 if len(width) > 1 else 0, width)] &= others
        frames[_at(node + CANDIDATES, v >> 6 if len(width) > 1 else 0, width)] &= others
    return v


@bare_inline
def _with(frames: Words, node: int, v: int, word: int, width: Sized) -> Word:
    """A word of the node's set, with v."""
    return frames[_at(node + CHOSEN, word, width)] | np.uint64(v >> 6 == word) << np.uint64(v & 63)


@bare_kernel
def walk_minimal(
    tables: Tables, walk: Walk, width: Sized, sizes: Numbers, limit: int, work: int, rows: Rows
) -> int:
    frames, spare, now, produced = walk.frames, walk.spare, walk.now, 0
    size = now.size
    while produced < limit and work > 0 and size >= now.root_size:
        work -= _NODE_WORK * len(width)
        node, child = _FRAME * size, _FRAME * (size + 1)
        v = _next_branch(walk, node, width)
        if v < 0:
            size -= 1
            continue
        unmet, pieces = 0, walk.pieces[np.uint64(size)]
        for word in range(len(width)):
            left = frames[_at(node + UNMET, word, width)] & ~tables.meets[_at(v, word, width)]
            unmet += _signed(population_count(left))
        shared_out = pieces < walk.dealer.pieces
        if not unmet:
            now.guided = False
            if size + 1 >= now.min_size and (not shared_out or is_dealt_here(walk.dealer)):
                for word in range(len(width)):
                    spare[_at(_LAST, word, width)] = bits = _with(frames, node, v, word, width)
                    if size + 1 < now.smallest_size:
                        spare[_at(_SMALLEST, word, width)] = bits
                    if len(rows) and word < rows.shape[1]:
                        rows[produced, word] = bits
                now.smallest_size = min(now.smallest_size, size + 1)
                sizes[np.uint64(size + 1)] += 1
                produced += 1
            continue
        if size + 1 + unmet < now.min_size:
            continue
        for word in range(len(width)):
            met, before = tables.meets[_at(v, word, width)], frames[_at(node + UNMET, word, width)]
            candidates = frames[_at(node + CANDIDATES, word, width)] & ~tables.rivals[_at(v, word, width)]
            private = frames[_at(node + PRIVATE, word, width)] & ~met | before & met
            frames[_at(child + CHOSEN, word, width)] = _with(frames, node, v, word, width)
            frames[_at(child + CANDIDATES, word, width)] = candidates
            frames[_at(child + UNMET, word, width)] = before & ~met
            frames[_at(child + PRIVATE, word, width)] = private
        _guard_private_needs(tables, frames, node, child, v, width)
        work -= unmet * (len(width) - 1)
        branches = _branch_on_tightest_need(tables, frames, child, width)
        if not branches:
            continue
        if shared_out:
            pieces *= branches
            if pieces >= walk.dealer.pieces and not is_dealt_here(walk.dealer):
                continue
        size += 1
        walk.pieces[np.uint64(size)] = pieces
    now.size = size
    return produced


class Mmcs(KernelEnumerator):
    """The included members must leave a need unmet, each have a private need, and be no rivals."""

    can_split = True

    def __init__(self, problem: Problem, options: Options, needs: Lists) -> None:
        super().__init__(problem, options)
        self._words = words = words_for(max(problem.n, len(needs)))
        self._width = (0,) * words if words <= _UNROLLED_WORDS else np.empty(words, dtype=np.uint8)
        members, meets, rivals = map(self._masks, (needs, needs.transposed(problem.n), problem.rivals))
        shared = np.full((8 * words, 256, words), ~np.uint64(0))
        for need, mask in enumerate(members):
            shared[need // 8, np.arange(256) >> need % 8 & 1 == 1] &= mask
        self._tables = Tables(members.ravel(), meets.ravel(), rivals.ravel(), shared.ravel())

        pins, cover = np.flatnonzero(problem.included), needs.count_in(problem.included)
        barred = self._mask(problem.included) | np.bitwise_or.reduce(rivals[pins])
        for v in pins:
            private = members[(cover == 1) & needs.holds(np.arange(len(needs)), v)]
            barred |= np.bitwise_and.reduce(private)
        branches = min(members[cover == 0] & ~barred, key=lambda mask: np.bitwise_count(mask).sum())
        frames = np.zeros((problem.n + 1, _FRAME, words), dtype=np.uint64)
        chosen, unmet, private = map(self._mask, (problem.included, cover == 0, cover == 1))
        frames[len(pins)] = chosen, ~barred, branches, unmet, private
        now = record(
            size=len(pins),
            root_size=len(pins),
            min_size=problem.min_size,
            smallest_size=problem.n + 1,
            guided=False,
        )
        pieces, spare = np.ones(problem.n + 1, dtype=np.int64), np.zeros(3 * words, dtype=np.uint64)
        self.state = Walk(frames.ravel(), pieces, spare, new_dealer(options), now)

    def follow(self, guide: Row) -> None:
        """Before the first set: begin at this one."""
        self._spare(_GUIDE)[:], self.state.now["guided"] = guide, True

    def _run(self, limit: int, work: int, rows: Rows) -> int:
        produced = walk_minimal(self._tables, self.state, self._width, self.sizes, limit, work, rows)
        self.done = bool(self.state.now["size"] < self.state.now.root_size)
        return produced

    def branchings(self) -> list[Branching]:
        frames, pieces, _, dealer, now = self.state
        nodes = frames.reshape(-1, _FRAME, self._words)
        return [
            (size, int.from_bytes(nodes[size + 1, CHOSEN].tobytes()))
            for size in range(now.root_size, 0 if now.guided else now["size"])
            if nodes[size, BRANCHES].any() and pieces[size + 1] >= dealer.pieces
        ]

    def split(self, branching: Branching) -> Enumerator:
        later = self.fork()
        later.state.now["size"], self.state.now["root_size"] = branching[0], branching[0] + 1
        return later

    def current(self) -> Row | None:
        return self._spare(_LAST).copy() if self.found else None

    def smallest(self) -> Row | None:
        return self._spare(_SMALLEST).copy() if self.found else None

    def _spare(self, which: int) -> Row:
        return self.state.spare[which * self._words :][: self.problem.words]

    def _mask(self, flags: Flags) -> Words:
        return pack(np.flatnonzero(flags), 64 * self._words)

    def _masks(self, lists: Lists) -> Words:
        masks = np.zeros((len(lists), self._words), dtype=np.uint64)
        np.bitwise_or.at(
            masks, (lists.owners(), lists.items >> 6), _ONE << (lists.items & 63).astype(np.uint64)
        )
        return masks
