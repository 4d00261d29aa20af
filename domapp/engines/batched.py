"""What the enumerators share that have their sets at hand in batches, and deal them out."""

from copy import copy
from typing import Self

import numpy as np

from domapp.engines.contract import Enumerator, Options
from domapp.questions.problem import Problem
from domapp.rows import Row, Rows


class BatchEnumerator(Enumerator):
    """Keeps the count, the last set and the tally. Forks share the batches, so none may be changed."""

    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        self._last: Row | None = None
        self._smallest: Row | None = None

    def current(self) -> Row | None:
        return copy(self._last)

    def smallest(self) -> Row | None:
        return copy(self._smallest)

    def fork(self) -> Self:
        twin = copy(self)
        twin.sizes = self.sizes.copy()
        return twin

    def _deliver(self, sets: Rows, rows: Rows | None) -> int:
        """Write these sets to the start of ``rows``, if there are any, and return how many."""
        if not len(sets):
            return 0
        if rows is not None:
            rows[: len(sets)] = sets
        self.found, self._last = self.found + len(sets), sets[-1]
        if self.options.tally:
            sizes = self.problem.sizes_of(sets).astype(np.int64)
            if not self.sizes[: sizes.min() + 1].any():
                self._smallest = sets[sizes.argmin()].copy()
            self.sizes += np.bincount(sizes, minlength=len(self.sizes))
        return len(sets)
