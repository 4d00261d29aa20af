"""The answers that the index gives to a problem, with its sizes, its costs and ``minimum``."""

from collections.abc import Sequence
from dataclasses import replace
from math import gcd

import numpy as np

from domapp.counting.bottom_up import Goal
from domapp.counting.building import Builder
from domapp.counting.diagram import Diagram
from domapp.counting.graded import Graded
from domapp.counting.streaming import Count
from domapp.counting.tables import NO_WAY
from domapp.counting.unfolding import Weighed
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Rows

_FEW_COSTS = 50
_MOST_COSTS = 2000
"""If more different costs could lie within a budget, most probably do not occur, and are better unfolded."""


class Index:
    """Each method does the least work that answers it, and raises OutOfReachError if that is too much."""

    def __init__(self, problem: Problem, memory: int, progress: Progress) -> None:
        self._problem, self._memory = problem, memory
        self._costs = None if problem.costs is None else problem.costs.tolist()
        self._has_budget = self._costs is not None and problem.max_weight < sum(self._costs)
        goal = Goal(problem.weights.tolist()) if problem.minimum and wants_the_lightest(problem) else None
        self._builder = Builder(problem, goal, memory, progress)
        self._by_size: Graded | None = None
        self._within_budget: Graded | None = None
        self._least_cost: int | None = None

    @property
    def is_built(self) -> bool:
        """Whether it holds every set. A total alone may be counted without that."""
        return self._builder.is_built

    def build(self, progress: Progress) -> None:
        self._builder.build(progress)

    def total(self, progress: Progress) -> int:
        count = self._count_in_passing(progress)
        return count.total if count else self._in_any_order(progress).total(progress)

    def by_size(self, progress: Progress) -> list[int]:
        counts = self._in_size_order(progress).by_grade(progress)
        return [counts.get(size, 0) for size in range(self._problem.full_size + 1)]

    def smallest(self, progress: Progress) -> tuple[int, int] | None:
        """The least weight, and how many sets have it."""
        if self._problem.minimum and (count := self._count_in_passing(progress)):
            return (count.least, count.total) if count.total else None
        if self._costs is None:
            return self._in_size_order(progress).smallest(progress)
        if not self._problem.minimum:
            return Index(replace(self._problem, minimum=True), self._memory, progress).smallest(progress)
        total = self.total(progress)
        return (self._least_cost, total) if total and self._least_cost is not None else None

    def shares(self, progress: Progress) -> list[int]:
        return self._in_any_order(progress).shares(progress)

    def ranked(self, positions: Sequence[int], progress: Progress) -> Rows:
        """The sets at these positions, smallest first. Positions past the last set are left out."""
        by_cost = self._by_cost(progress) if self._has_budget and not self._problem.minimum else None
        if by_cost and len(by_cost.possible(progress)) > _FEW_COSTS:
            return self._ranked_size_by_size(positions, progress)
        return self._in_size_order(progress).ranked(positions, progress)

    def numbered(self, numbers: Sequence[int], progress: Progress) -> Rows:
        """The sets with these numbers, all below the total, in whichever numbering is the cheapest."""
        return self._in_any_order(progress).numbered(numbers, progress)

    def _count_in_passing(self, progress: Progress) -> Count | None:
        problem = self._problem
        needs_tables = (
            problem.size_bounded or self._has_budget or (problem.minimum and self._costs is not None)
        )
        return None if needs_tables else self._builder.count_in_passing(progress)

    def _in_size_order(self, progress: Progress) -> Graded:
        if self._by_size is None:
            diagram = self._builder.build(progress)
            if self._costs is not None and self._problem.minimum:
                self._by_size = self._cheapest(diagram, self._costs, progress)
            elif self._costs is not None and self._has_budget:
                weighed = Weighed(diagram, self._costs, progress)
                self._by_size = self._sized(
                    weighed.between(0, self._problem.max_weight, self._memory, progress)
                )
            else:
                self._by_size = self._sized(diagram)
        return self._by_size

    def _in_any_order(self, progress: Progress) -> Graded:
        """A budget that is the only bound can be kept to by counting by cost in place of size."""
        if self._has_budget and not (self._problem.minimum or self._problem.size_bounded):
            return self._by_cost(progress) or self._in_size_order(progress)
        return self._in_size_order(progress)

    def _by_cost(self, progress: Progress) -> Graded | None:
        """The sets within the budget, whatever their size; None if they may have too many different costs."""
        if self._within_budget is None:
            self._within_budget = self._costed(self._builder.build(progress))
        is_fit = self._within_budget and len(self._within_budget.possible(progress)) <= _MOST_COSTS
        return self._within_budget if is_fit else None

    def _ranked_size_by_size(self, positions: Sequence[int], progress: Progress) -> Rows:
        """Under a generous budget, unfolding the first few sizes is far less work than all the costs."""
        problem, diagram = self._problem, self._builder.build(progress)
        weighed, last = Weighed(diagram, problem.values.tolist(), progress), max(positions, default=-1)
        rows, before = np.empty((len(positions), problem.words), dtype=np.uint64), 0
        for size in self._sized(diagram).possible(progress):
            if before > last:
                break
            sets = self._costed(weighed.between(size, size, self._memory, progress))
            assert sets is not None
            after = before + sets.total(progress)
            places = [place for place, position in enumerate(positions) if before <= position < after]
            rows[places] = sets.numbered([positions[place] - before for place in places], progress)
            before = after
        return rows[[position < before for position in positions]]

    def _costed(self, diagram: Diagram) -> Graded | None:
        unit = gcd(*(costs := self._costs or [])) or 1
        grades, allowed = [cost // unit for cost in costs], range(self._problem.max_weight // unit + 1)
        return Graded(diagram, grades, allowed, False, self._memory) if 2 * sum(grades) < NO_WAY else None

    def _cheapest(self, diagram: Diagram, costs: list[int], progress: Progress) -> Graded:
        """The cheapest sets of an allowed size. If some of the very cheapest have one, those are they."""
        problem = self._problem

        def cheapest_of(sets: Diagram) -> Graded:
            weighed = Weighed(sets, costs, progress)
            self._least_cost = weighed.least
            most = min(weighed.least or 0, problem.max_weight)
            return self._sized(weighed.between(0, most, self._memory, progress))

        cheapest = cheapest_of(diagram)
        if not problem.size_bounded or cheapest.smallest(progress):
            return cheapest
        by_size = Weighed(diagram, problem.values.tolist(), progress)
        return cheapest_of(by_size.between(problem.min_size, problem.max_size, self._memory, progress))

    def _sized(self, diagram: Diagram) -> Graded:
        problem = self._problem
        sizes, lowest = range(problem.min_size, problem.max_size + 1), problem.minimum and self._costs is None
        return Graded(diagram, problem.values.tolist(), sizes, lowest, self._memory)


def wants_the_lightest(problem: Problem) -> bool:
    """Whether no bound could rule out the very lightest sets and yet leave others."""
    return not (problem.min_size if problem.costs is None else problem.size_bounded)
