"""Which members are in some lightest set, and which in all.

Each round asks for the lightest set that shows the most that is new, until none shows anything. Members that
are still unseen are made a little lighter for that, and those never seen missing a little heavier.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from domapp.answers.lightest import lightest
from domapp.answers.planner import is_searched_alone, simplified
from domapp.errors import NoSolutionError
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers
from domapp.solver.reduction import is_separable, reduced

_MOST_WEIGHT = 2**62


def seen_in_and_out(problem: Problem, best: Flags, memory: int, progress: Progress) -> tuple[Flags, Flags]:
    """The members that some lightest set holds, and those that some lightest set lacks."""
    problem = _untied(problem, best, memory, progress)
    survey = _Survey(problem, best, memory, progress)
    if is_separable(problem):
        survey.take_apart()
    if not is_searched_alone(problem):
        survey.ask_in_rounds()
    survey.ask_one_by_one()
    return survey.seen_in, survey.seen_out


def _untied(problem: Problem, best: Flags, memory: int, progress: Progress) -> Problem:
    """The same lightest sets, without the conditions that all of them meet anyway."""
    if problem.costs is None:
        problem = replace(problem, max_size=problem.full_size)
        if problem.min_size and problem.min_size == problem.values[best].sum():
            smaller = replace(problem, min_size=0, max_size=problem.min_size - 1)
            if lightest(smaller, memory, progress, enough=smaller.max_size).best is None:
                problem = replace(problem, min_size=0)
    return simplified(replace(problem, minimum=True))


class _Survey:
    def __init__(self, problem: Problem, best: Flags, memory: int, progress: Progress) -> None:
        self._problem, self._best, self._memory, self._progress = problem, best, memory, progress
        self.seen_in, self.seen_out = best.copy(), ~best
        self._part = np.where(problem.included | problem.excluded, -1, 0)
        """Members of different parts are chosen independently. Those of part -1 are settled."""

    def take_apart(self) -> None:
        left = reduced(self._problem, self._progress, keep_every_optimum=True)
        assert left is not None
        self._part[:] = -1
        for number, part in enumerate(left.parts):
            self._part[part.members] = number
        self._see(self._best)

    def ask_in_rounds(self) -> None:
        problem, best = self._problem, self._best
        while True:
            sought_in, sought_out = self._doubtful() & ~self.seen_in, self._doubtful() & ~self.seen_out
            sought_in &= problem.weights > 0  # no weight may be negative
            unit = int(np.count_nonzero(sought_in | sought_out)) + 1
            if unit == 1 or (int(problem.weights.sum()) + 1) * unit > _MOST_WEIGHT:
                return
            costs = problem.weights * unit - sought_in + sought_out
            # A part that shows nothing new in its lightest set never will, and stays as it is from then on.
            is_idle = ~np.isin(self._part, self._part[sought_in | sought_out]) & is_separable(problem)
            included, excluded = problem.included | is_idle & best, problem.excluded | is_idle & ~best
            tilted = replace(problem, costs=costs, max_cost=None, included=included, excluded=excluded)
            enough = int(costs[best].sum()) - 1
            found, is_proved = lightest(tilted, self._memory, self._progress, start=best, enough=enough)
            assert found is not None
            if is_proved:
                is_spent = ~np.isin(self._part, self._part[sought_in & found | sought_out & ~found])
                self._part[is_spent & (self.seen_in | (problem.weights > 0))] = -1
            self._see(found)

    def ask_one_by_one(self) -> None:
        problem, weight = self._problem, int(self._problem.weights[self._best].sum())
        for member in np.flatnonzero(self._doubtful()).tolist():
            pin = np.arange(problem.n) == member
            if not self.seen_in[member]:
                pinned = replace(problem, included=problem.included | pin)
            elif not self.seen_out[member]:
                pinned = replace(problem, excluded=problem.excluded | pin)
            else:
                continue
            with suppress(NoSolutionError):
                found, _ = lightest(
                    pinned.no_heavier_than(weight), self._memory, self._progress, enough=weight
                )
                if found is not None:
                    self._see(found)

    def _doubtful(self) -> Flags:
        return (self._part >= 0) & ~(self.seen_in & self.seen_out)

    def _see(self, chosen: Flags) -> None:
        problem = self._problem
        self.seen_in |= chosen
        self.seen_out |= ~chosen
        if is_separable(problem):
            leaving, joining = _swaps(problem, chosen)
            self.seen_out[leaving] = self.seen_in[joining] = True
            self.seen_in |= (
                (problem.weights == 0) & ~problem.excluded & (problem.rivals.count_in(chosen) == 0)
            )


def _swaps(problem: Problem, chosen: Flags) -> tuple[Numbers, Numbers]:
    """Pairs of a member and another that can take its place. That spares a round for each of many alike."""
    n, needs, rivals = problem.n, problem.needs, problem.rivals
    private = needs.select(np.flatnonzero(needs.count_in(chosen) == 1))
    owner = private.items[chosen[private.items]].astype(np.int64)
    pairs, shared = np.unique(owner[private.owners()] * n + private.items, return_counts=True)
    leaving, joining = np.divmod(pairs, n)
    is_held = problem.included | problem.quotas.leaning_on(chosen)
    fits = (shared == np.bincount(owner, minlength=n)[leaving]) & (leaving != joining) & ~is_held[leaving]
    leaving, joining = leaving[fits], joining[fits]
    fits = (problem.weights[leaving] == problem.weights[joining]) & ~problem.excluded[joining]
    fits &= rivals.count_in(chosen)[joining] == rivals.holds(joining, leaving)
    return leaving[fits], joining[fits]
