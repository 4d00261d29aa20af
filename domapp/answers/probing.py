"""Questions about smallest sets, answered by asking the search engine for one set at a time."""

import math
from dataclasses import replace

import numpy as np

from domapp.engines.contract import Options
from domapp.engines.search.enumerator import Search
from domapp.engines.search.needs import essential_needs
from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import Problem
from domapp.rows import Flags, unpack


class Prober:
    """Raises OutOfReachError once its work is spent. Counting work, not time, makes that repeatable."""

    def __init__(self, progress: Progress, work: float = math.inf) -> None:
        self._progress, self._work = progress, work

    def first_set(self, problem: Problem) -> Flags | None:
        """Some solution within the problem's sizes, or None if there is none."""
        self._progress(0, None)
        problem = problem.spelled_out()
        search = Search(problem, Options(), essential_needs(problem), why_empty(problem) is not None)
        while not search.done and not search.found:
            search.advance(1)
            if search.work_done > self._work:
                raise OutOfReachError("the search for a set is taking too long")
            self._progress(0, None)
        self._work -= search.work_done
        row = search.current()
        return None if row is None else unpack(row, problem.n)

    def seen_in_and_out(self, problem: Problem, known: Flags) -> tuple[Flags, Flags]:
        """The members that some solution holds, and those that some solution lacks."""
        seen_in, seen_out = known.copy(), ~known
        for member in range(problem.n):
            pin = np.arange(problem.n) == member
            if not seen_in[member]:
                found = self.first_set(replace(problem, included=problem.included | pin))
            elif not seen_out[member]:
                found = self.first_set(replace(problem, excluded=problem.excluded | pin))
            else:
                continue
            if found is not None:
                seen_in |= found
                seen_out |= ~found
        return seen_in, seen_out
