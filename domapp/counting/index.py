"""The answers that a diagram gives to a problem, with its pins, its sizes and ``minimum``."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from domapp.counting.diagram import build_diagram
from domapp.counting.limbs import from_limbs
from domapp.counting.ranks import add_members
from domapp.counting.reduction import reduce_problem
from domapp.counting.shares import member_shares
from domapp.counting.tables import Table, all_tables, first_table
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Rows, pack

_BATCH_WORDS = 2**14
"""Sets are made in batches of about this size, which stay in the cache from layer to layer."""


class Index:
    """Each method does the least work that answers it, and raises OutOfReachError if that is too much."""

    def __init__(self, problem: Problem, memory: int, progress: Progress) -> None:
        reduced = reduce_problem(problem, memory, progress)
        self._problem, self._forced, self._memory = problem, reduced.forced, memory
        self._diagram = build_diagram(reduced, memory, progress)
        self._largest = len(reduced.forced) + len(reduced.free)
        self._plain_total: int | None = None
        self._least = 0
        self._counts: list[int] = []
        """The counts of the sizes from ``_least`` on, as far as they are known, whatever the size range."""
        self._kept: tuple[int | None, list[Table]] | None = None
        """The depth last asked of ``_tables``, and its answer."""

    def total(self, progress: Progress) -> int:
        if self._problem.minimum or self._problem.max_size < self._largest:
            return sum(self.by_size(progress))
        if self._plain_total is None:
            (self._plain_total,) = from_limbs(self._first_table(None, progress).counts)
        if not self._problem.min_size:
            return self._plain_total
        sizes = self._allowed_sizes(progress)
        if not sizes:
            return 0
        self._count_up_to(sizes.start - 1, progress)
        return self._plain_total - sum(self._counts[: sizes.start - self._least])

    def by_size(self, progress: Progress) -> list[int]:
        sizes = self._sizes(progress)
        counts = [0] * (self._problem.n + 1)
        if sizes:
            self._count_up_to(sizes[-1], progress)
            counts[sizes.start : sizes.stop] = self._counts[
                sizes.start - self._least : sizes.stop - self._least
            ]
        return counts

    def smallest(self, progress: Progress) -> tuple[int, int] | None:
        for size in self._allowed_sizes(progress):
            if count := self._count_of(size, progress):
                return size, count
        return None

    def shares(self, progress: Progress) -> list[int]:
        shares = [0] * self._problem.n
        if total := self.total(progress):
            if self._takes_every_size(progress):
                excesses, tables = range(1), self._tables(None, progress)
            else:
                sizes = self._sizes(progress)
                excesses = range(sizes.start - self._least, sizes.stop - self._least)
                tables = self._tables(excesses.stop, progress)
            found = member_shares(self._diagram, tables, excesses, self._memory, progress)
            for member, share in (found | dict.fromkeys(self._forced, total)).items():
                shares[member] = share
        return shares

    def ranked(self, positions: Sequence[int], progress: Progress) -> Rows:
        """The sets at these positions, smallest first. Positions past the last set are left out."""
        last = max(positions, default=-1)
        sizes, counts, reached = self._sizes(progress), [], 0
        for size in sizes:
            if reached > last:
                break
            counts.append(self._count_of(size, progress))
            reached += counts[-1]
        starts = [0, *accumulate(counts)]
        wanted = []
        for position in positions:
            if position < reached:
                step = bisect_right(starts, position) - 1
                wanted.append((sizes[step] - self._least, position - starts[step]))
        return self._walk(max((excess + 1 for excess, _ in wanted), default=1), wanted, progress)

    def numbered(self, numbers: Sequence[int], progress: Progress) -> Rows:
        """The sets with these numbers, all below the total, in whichever numbering is the cheapest."""
        if self._takes_every_size(progress):
            return self._walk(None, [(0, number) for number in numbers], progress)
        return self.ranked(numbers, progress)

    def _walk(self, depth: int | None, wanted: list[tuple[int, int]], progress: Progress) -> Rows:
        rows = np.tile(pack(self._forced, self._problem.n), (len(wanted), 1))
        walkers = 64 + _BATCH_WORDS // (self._problem.words + 1)
        for start in range(0, len(wanted), walkers):
            batch = slice(start, start + walkers)
            add_members(self._diagram, self._tables(depth, progress), wanted[batch], rows[batch], progress)
        return rows

    def _takes_every_size(self, progress: Progress) -> bool:
        problem = self._problem
        if problem.minimum or problem.max_size < self._largest:
            return False
        return not problem.min_size or self._allowed_sizes(progress).start == self._least

    def _allowed_sizes(self, progress: Progress) -> range:
        """The size range, cut to what the pins and the needs leave possible."""
        if not self._counts:
            self._deepen(1, progress)
        return range(max(self._problem.min_size, self._least), min(self._problem.max_size, self._largest) + 1)

    def _sizes(self, progress: Progress) -> range:
        if not self._problem.minimum:
            return self._allowed_sizes(progress)
        smallest = self.smallest(progress)
        return range(smallest[0], smallest[0] + 1) if smallest else range(0)

    def _count_of(self, size: int, progress: Progress) -> int:
        """Meant for rising sizes: it looks further ahead each time, so that the passes are few."""
        if size - self._least >= len(self._counts):
            ahead = self._least + len(self._counts) * 3 // 2 + 1
            self._count_up_to(max(size, min(ahead, self._allowed_sizes(progress)[-1])), progress)
        return self._counts[size - self._least]

    def _count_up_to(self, size: int, progress: Progress) -> None:
        if size - self._least >= len(self._counts):
            self._deepen(size - self._least + 1, progress)

    def _deepen(self, depth: int, progress: Progress) -> None:
        table = self._first_table(depth, progress)
        self._least = len(self._forced) + int(table.fewest[0])
        self._counts = from_limbs(table.counts) + [0] * (depth - table.depth)

    def _first_table(self, depth: int | None, progress: Progress) -> Table:
        self._kept = None  # the budget is for one pass at a time
        return first_table(self._diagram, depth, self._memory, progress)

    def _tables(self, depth: int | None, progress: Progress) -> list[Table]:
        if (
            self._kept is None
            or (self._kept[0] is None) != (depth is None)
            or (self._kept[0] or 0) < (depth or 0)
        ):
            self._kept = None
            self._kept = depth, all_tables(self._diagram, depth, self._memory, progress)
        return self._kept[1]
