"""Counts, positions and a listing, from the truth table of a problem with few members."""

from collections.abc import Sequence

import numpy as np

from domapp.engines.batched import BatchEnumerator
from domapp.engines.contract import Options
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.questions.truth_table import all_solutions
from domapp.rows import Rows, unpack


class Table:
    """All the sets, at hand."""

    def __init__(self, problem: Problem, progress: Progress) -> None:
        self._problem, self._rows = problem, all_solutions(problem, progress)

    def total(self, progress: Progress) -> int:
        return len(self._rows)

    def by_size(self, progress: Progress) -> list[int]:
        return np.bincount(self._problem.sizes_of(self._rows), minlength=self._problem.full_size + 1).tolist()

    def smallest(self, progress: Progress) -> tuple[int, int] | None:
        """Under costs it is asked only of a minimum question, whose sets all weigh the same."""
        if not len(self._rows):
            return None
        weight = self._problem.weight_of(self._rows[0])
        return weight, len(self._rows) if self._problem.minimum else self.by_size(progress)[weight]

    def shares(self, progress: Progress) -> list[int]:
        return unpack(self._rows, self._problem.n).sum(axis=0).tolist()

    def ranked(self, positions: Sequence[int], progress: Progress) -> Rows:
        return self._rows[[position for position in positions if position < len(self._rows)]]

    numbered = ranked


class TableEnumerator(BatchEnumerator):
    def __init__(self, problem: Problem, options: Options, rows: Rows) -> None:
        super().__init__(problem, options)
        self._rows, self.done = rows, not len(rows)

    def advance(self, limit: int, rows: Rows | None = None) -> int:
        produced = self._deliver(self._rows[self.found : self.found + limit], rows)
        self.done = self.found == len(self._rows)
        return produced
