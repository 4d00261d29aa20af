"""The answers that a diagram gives about those of its sets whose grade, a size or a cost, lies in a range."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from domapp.counting.diagram import Diagram
from domapp.counting.limbs import from_limbs
from domapp.counting.ranks import add_members
from domapp.counting.shares import member_shares
from domapp.counting.tables import Grading, Table, all_tables, first_table
from domapp.progress import Progress
from domapp.rows import Rows, pack, words_for

_BATCH_WORDS = 2**14
"""Sets are made in batches of about this size, which stay in the cache from layer to layer."""


class Graded:
    """Each method does the least work that answers it, and raises OutOfReachError if that is too much."""

    def __init__(
        self, diagram: Diagram, grades: list[int], allowed: range, lowest: bool, memory: int
    ) -> None:
        """``grades`` has one for each member. If ``lowest``, only the least that a set has counts."""
        self._diagram, self._grades, self._allowed, self._lowest = diagram, grades, allowed, lowest
        self._memory = memory
        self._base = sum(grades[v] for v in diagram.forced)
        self._greatest = self._base + sum(grades[v] for v in diagram.members())
        self._is_capped = lowest or self._greatest >= allowed.stop
        self._plain_total: int | None = None
        self._least = 0
        self._counts: list[int] = []
        """The counts of the grades from ``_least`` on, as far as they are known, allowed or not."""
        self._kept: tuple[int | None, list[Table]] | None = None
        """The depth last asked of ``_tables``, and its answer."""

    def total(self, progress: Progress) -> int:
        if self._is_capped:
            return sum(self.by_grade(progress).values())
        if self._plain_total is None:
            (self._plain_total,) = from_limbs(self._first_table(None, progress).counts)
        if not self._allowed.start:
            return self._plain_total
        grades = self.possible(progress)
        if not grades:
            return 0
        self._count_up_to(grades.start - 1, progress)
        return self._plain_total - sum(self._counts[: grades.start - self._least])

    def by_grade(self, progress: Progress) -> dict[int, int]:
        grades = self._wanted(progress)
        if grades:
            self._count_up_to(grades[-1], progress)
        return {grade: self._counts[grade - self._least] for grade in grades}

    def smallest(self, progress: Progress) -> tuple[int, int] | None:
        for grade in self.possible(progress):
            if count := self._count_of(grade, progress):
                return grade, count
        return None

    def shares(self, progress: Progress) -> list[int]:
        shares = [0] * len(self._grades)
        if total := self.total(progress):
            if self._takes_every_grade(progress):
                excesses, depth = range(1), None
            else:
                grades = self._wanted(progress)
                excesses = range(grades.start - self._least, grades.stop - self._least)
                depth = excesses.stop
            tables = self._tables(depth, progress)
            found = member_shares(
                self._diagram, tables, self._grading(depth), excesses, self._memory, progress
            )
            for member, share in (found | dict.fromkeys(self._diagram.forced, total)).items():
                shares[member] = share
        return shares

    def ranked(self, positions: Sequence[int], progress: Progress) -> Rows:
        """The sets at these positions, smallest first. Positions past the last set are left out."""
        last = max(positions, default=-1)
        grades, counts, reached = self._wanted(progress), [], 0
        for grade in grades:
            if reached > last:
                break
            counts.append(self._count_of(grade, progress))
            reached += counts[-1]
        starts = [0, *accumulate(counts)]
        wanted = []
        for position in positions:
            if position < reached:
                step = bisect_right(starts, position) - 1
                wanted.append((grades[step] - self._least, position - starts[step]))
        return self._walk(max((excess + 1 for excess, _ in wanted), default=1), wanted, progress)

    def numbered(self, numbers: Sequence[int], progress: Progress) -> Rows:
        """The sets with these numbers, all below the total, in whichever numbering is the cheapest."""
        if self._takes_every_grade(progress):
            return self._walk(None, [(0, number) for number in numbers], progress)
        return self.ranked(numbers, progress)

    def _walk(self, depth: int | None, wanted: list[tuple[int, int]], progress: Progress) -> Rows:
        rows = np.tile(pack(self._diagram.forced, len(self._grades)), (len(wanted), 1))
        walkers = 64 + _BATCH_WORDS // (words_for(len(self._grades)) + 1)
        for start in range(0, len(wanted), walkers):
            batch = slice(start, start + walkers)
            tables = self._tables(depth, progress)
            add_members(self._diagram, tables, self._grading(depth), wanted[batch], rows[batch], progress)
        return rows

    def _takes_every_grade(self, progress: Progress) -> bool:
        if self._is_capped:
            return False
        return not self._allowed.start or self.possible(progress).start == self._least

    def possible(self, progress: Progress) -> range:
        """The allowed grades, cut to what the pins and the needs leave possible."""
        if not self._counts:
            self._deepen(1, progress)
        return range(max(self._allowed.start, self._least), min(self._allowed.stop, self._greatest + 1))

    def _wanted(self, progress: Progress) -> range:
        if not self._lowest:
            return self.possible(progress)
        smallest = self.smallest(progress)
        return range(smallest[0], smallest[0] + 1) if smallest else range(0)

    def _count_of(self, grade: int, progress: Progress) -> int:
        """Meant for rising grades: it looks further ahead each time, so that the passes are few."""
        if grade - self._least >= len(self._counts):
            ahead = self._least + len(self._counts) * 3 // 2 + 1
            self._count_up_to(max(grade, min(ahead, self.possible(progress)[-1])), progress)
        return self._counts[grade - self._least]

    def _count_up_to(self, grade: int, progress: Progress) -> None:
        if grade - self._least >= len(self._counts):
            self._deepen(grade - self._least + 1, progress)

    def _deepen(self, depth: int, progress: Progress) -> None:
        table = self._first_table(depth, progress)
        self._least = self._base + int(table.fewest[0])
        self._counts = from_limbs(table.counts) + [0] * (depth - table.depth)

    def _grading(self, depth: int | None) -> Grading | None:
        return Grading(self._grades, depth) if depth else None

    def _first_table(self, depth: int | None, progress: Progress) -> Table:
        self._kept = None  # the budget is for one pass at a time
        return first_table(self._diagram, self._grading(depth), self._memory, progress)

    def _tables(self, depth: int | None, progress: Progress) -> list[Table]:
        if (
            self._kept is None
            or (self._kept[0] is None) != (depth is None)
            or (self._kept[0] or 0) < (depth or 0)
        ):
            self._kept = None
            self._kept = depth, all_tables(self._diagram, self._grading(depth), self._memory, progress)
        return self._kept[1]
