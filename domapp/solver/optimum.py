"""The cheapest solution of a problem, for costs given to its members."""

from __future__ import annotations

from collections.abc import Callable
from typing import Self

import numpy as np
from numpy.typing import NDArray

from domapp.progress import Progress
from domapp.questions.greedy import completed
from domapp.questions.problem import Problem
from domapp.rows import Flags
from domapp.solver.process import Highs
from domapp.solver.program import Program
from domapp.solver.separators import separator_constraints

Watcher = Callable[[Flags | None, int], None]
"""Told the cheapest solution so far, and a cost below which there is none."""


class Solver:
    """A context manager. Of ``minimal`` it sees only to the included members, and not if connected."""

    def __init__(self, problem: Problem, progress: Progress) -> None:
        self._problem, self._progress = problem, progress
        self._program, self._highs = Program(problem), Highs(progress)
        self._separators: set[tuple[bytes, float]] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._highs.close()

    def cheapest(
        self,
        costs: NDArray[np.int64],
        ceiling: int,
        target: int = 0,
        watch: Watcher | None = None,
        shortcut: Callable[[], Flags | None] | None = None,
    ) -> Flags | None:
        """The cheapest solution that costs at most ``ceiling``, or the first to cost at most ``target``.

        ``shortcut`` is tried if HiGHS struggles. What it returns is the answer, and the solver's last.
        """
        best, lower = None, 0
        while True:
            # Connection is enforced in rounds: each disconnected answer adds constraints that rule it out.
            limit, answer, cut_off = ceiling, None, False
            for kind, value in self._highs.solve(self._program.with_costs(costs, limit, max(target, lower))):
                if kind == "bound":
                    lower = max(lower, min(value, ceiling + 1))
                elif kind == "struggling":
                    if shortcut and (found := shortcut()) is not None:
                        return found
                elif costs[chosen := value[: len(costs)]].sum() <= limit:
                    answer, cut_off = chosen, self._cut_off(chosen)
                    found = completed(self._problem, chosen, self._progress) if cut_off else chosen
                    if (
                        found is not None
                        and costs[found].sum() <= ceiling
                        and self._problem.values[found].sum() <= self._problem.max_size
                    ):
                        best, ceiling = found, int(costs[found].sum()) - 1
                if watch:
                    watch(best, lower)
            if answer is None or not cut_off or (best is not None and ceiling < target):
                return best
            if (cost := int(costs[answer].sum())) > target:
                lower = max(lower, cost)
            if lower > ceiling:
                return best

    def _cut_off(self, chosen: Flags) -> bool:
        """Rule a solution out of later rounds if it should be connected and is not."""
        if not self._problem.connected:
            return False
        broken = list(separator_constraints(self._problem, chosen, self._progress))
        for constraint in broken:
            if (key := (constraint.columns.tobytes(), constraint.least)) not in self._separators:
                self._separators.add(key)
                self._program.constraints.append(constraint)
        return bool(broken)
