"""Branch and bound on bit rows, for dense problems whose lightest sets have a dozen members at most.

With room for r more members, the r that meet the most must meet all the unmet needs between them. That rules
out most members at most nodes. A node branches on the members of its shortest need, or on those that could
be the one that meets the most, whichever are fewer.
"""

import threading
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import Lists
from domapp.jit import bare_inline, bare_kernel
from domapp.jit.instructions import population_count, trailing_zeros
from domapp.progress import Progress
from domapp.rows import Numbers, Rows, pack, rows_of, words_for
from domapp.solver.record import Record

_signed: Any = np.int64
_WORK = 10_000_000
_ONE = np.uint64(1)


class Tables(NamedTuple):
    meets: Rows
    """For each member, its needs."""
    holders: Rows
    """For each need, its members."""
    weights: Numbers


class Stack(NamedTuple):
    """Each array but the last three has an entry for each depth."""

    unmet: Rows
    free: Rows
    weight: Numbers
    branches: NDArray[np.int64]
    """The members to try, from the last to the first."""
    left: Numbers
    """How many of those are still to come. The one after them is being tried."""
    keys: Numbers
    """The useful members of a node, each with its gain in the upper half."""
    ranked: Numbers
    tally: Numbers


@bare_inline
def _has(row: NDArray[np.uint64], i: int) -> bool:
    return bool(row[i >> 6] >> np.uint64(i & 63) & _ONE)


@bare_inline
def _clear(row: NDArray[np.uint64], i: int) -> None:
    row[i >> 6] &= ~(_ONE << np.uint64(i & 63))


@bare_inline
def _common(left: NDArray[np.uint64], right: NDArray[np.uint64]) -> int:
    total = np.uint64(0)
    for word in range(len(left)):
        total += population_count(left[word] & right[word])
    return _signed(total)


@bare_inline
def _last_members(tables: Tables, stack: Stack, depth: int) -> int:
    """Branch on the members that meet all that is left."""
    unmet, free, found = stack.unmet[depth], stack.free[depth], 0
    for word in range(len(free)):
        able = free[word]
        for part in range(len(unmet)):
            needs = unmet[part]
            while needs and able:
                able &= tables.holders[64 * part + _signed(trailing_zeros(needs)), word]
                needs &= needs - _ONE
        while able:
            stack.branches[depth, found] = 64 * word + _signed(trailing_zeros(able))
            found += 1
            able &= able - _ONE
    return found


@bare_inline
def _rank(tables: Tables, stack: Stack, depth: int, missing: int) -> int:
    """Put the free members into ``ranked``, the greatest gain first, by a counting sort."""
    unmet, free, count, top = stack.unmet[depth], stack.free[depth], 0, 0
    stack.tally[: missing + 1] = 0
    for word in range(len(free)):
        bits = free[word]
        while bits:
            v = 64 * word + _signed(trailing_zeros(bits))
            bits &= bits - _ONE
            gain = _common(tables.meets[v], unmet)
            stack.keys[count] = gain << 32 | v
            stack.tally[gain] += 1
            top = max(top, gain)
            count += 1
    place = 0
    for gain in range(top, -1, -1):
        stack.tally[gain], place = place, place + stack.tally[gain]
    for key in stack.keys[:count]:
        stack.ranked[stack.tally[key >> 32]] = key
        stack.tally[key >> 32] += 1
    return count


@bare_inline
def _branch(tables: Tables, stack: Stack, depth: int, missing: int, room: int) -> int:
    """Fill in the branches of a node with room for this many more members, and return their number."""
    unmet, free, ranked = stack.unmet[depth], stack.free[depth], stack.ranked
    count = _rank(tables, stack, depth, missing)
    reach = 0
    for key in ranked[: min(room - 1, count)]:
        reach += key >> 32
    while count and ranked[count - 1] >> 32 < max(missing - reach, 1):
        count -= 1
        _clear(free, ranked[count] & 0xFFFFFFFF)
    leaders = 0
    while leaders < count:
        reach += ranked[leaders + room - 1] >> 32 if leaders + room - 1 < count else 0
        if reach < missing:
            break
        reach -= ranked[leaders] >> 32
        leaders += 1

    shortest, fewest = -1, 2 * leaders if leaders > 4 else 0
    for part in range(len(unmet) if fewest else 0):
        needs = unmet[part]
        while needs:
            need = 64 * part + _signed(trailing_zeros(needs))
            needs &= needs - _ONE
            options = _common(tables.holders[need], free)
            if options < fewest:
                shortest, fewest = need, options
    found = 0
    for i in range((leaders if shortest < 0 else count) - 1, -1, -1):
        v = ranked[i] & 0xFFFFFFFF
        if shortest < 0 or _has(tables.holders[shortest], v):
            stack.branches[depth, found] = v
            found += 1
    return found


@bare_kernel
def _descend(
    tables: Tables, stack: Stack, depth: int, ceiling: int, lightest: int, work: int
) -> tuple[int, bool]:
    """Search on from a depth, which is -1 at the end. Returns the new one, and if it is at a solution."""
    while depth >= 0 and work > 0:
        if stack.left[depth] == 0:
            depth -= 1
            continue
        stack.left[depth] -= 1
        v = stack.branches[depth, stack.left[depth]]
        _clear(stack.free[depth], v)
        weight, missing = stack.weight[depth] + tables.weights[v], 0
        for word in range(stack.unmet.shape[1]):
            stack.unmet[depth + 1, word] = stack.unmet[depth, word] & ~tables.meets[v, word]
            missing += _signed(population_count(stack.unmet[depth + 1, word]))
        if weight <= ceiling and not missing:
            return depth, True
        if weight + lightest > ceiling:
            continue
        for word in range(stack.free.shape[1]):
            stack.free[depth + 1, word] = stack.free[depth, word]
        depth += 1
        stack.weight[depth] = weight
        if weight + 2 * lightest > ceiling:
            stack.left[depth] = _last_members(tables, stack, depth)
            work -= 16 * stack.free.shape[1]
        else:
            stack.left[depth] = _branch(tables, stack, depth, missing, (ceiling - weight) // lightest)
            work -= 3 * tables.meets.size
    return depth, False


def _bit_rows(lists: Lists, width: int) -> Rows:
    flags = np.zeros((len(lists), width), dtype=np.bool_)
    flags[lists.owners(), lists.items] = True
    return rows_of(flags)


class _Root:
    """The branches of the root, which threads take one at a time."""

    def __init__(self, record: Record) -> None:
        problem, served = record.problem, record.problem.served()
        self.tables = Tables(
            _bit_rows(served, len(problem.needs)), _bit_rows(problem.needs, problem.n), problem.weights.copy()
        )
        members = problem.needs[int(problem.needs.lengths().argmin())]
        self.members = members[np.argsort(-served.lengths()[members], kind="stable")]
        self.waiting = iter(range(len(members)))
        self.finished: list[int] = []


class Branching:
    """For needs and positive weights alone. Threads that call one of these share the work on each record."""

    def __init__(self) -> None:
        self._roots: dict[Record, _Root] = {}
        self._lock = threading.Lock()

    def __call__(self, record: Record, progress: Progress) -> None:
        with self._lock:
            root = self._roots[record] = self._roots.get(record) or _Root(record)
        n, needs, lightest = record.problem.n, len(record.problem.needs), int(record.problem.weights.min())
        depths = min(record.ceiling // lightest, n) + 2
        stack = Stack(
            unmet=np.tile(pack(range(needs), needs), (depths, 1)),
            free=np.zeros((depths, words_for(n)), dtype=np.uint64),
            weight=np.zeros(depths, dtype=np.int64),
            branches=np.zeros((depths, n), dtype=np.int64),
            left=np.zeros(depths, dtype=np.int64),
            keys=np.zeros(n, dtype=np.int64),
            ranked=np.zeros(n, dtype=np.int64),
            tally=np.zeros(needs + 1, dtype=np.int64),
        )
        for branch in root.waiting:
            free = np.setdiff1d(np.arange(n), root.members[:branch])
            stack.free[0] = pack(free, n)
            stack.branches[0, 0], stack.left[0], depth = root.members[branch], 1, 0
            while depth >= 0:
                progress(0, None)
                depth, is_solution = _descend(root.tables, stack, depth, record.ceiling, lightest, _WORK)
                if is_solution:
                    path = stack.branches[np.arange(depth + 1), stack.left[: depth + 1]]
                    record.keep_solution(np.isin(np.arange(n), path))
            root.finished.append(branch)
        if len(root.finished) == len(root.members):
            record.prove(record.ceiling + 1)
