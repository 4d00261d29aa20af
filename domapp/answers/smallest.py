"""The smallest sets of a problem: their size, one of them, and who is in them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.answers.planner import is_beyond_solver, require_a_route, search_work, smallest_by_index
from domapp.counting.budget import DEFAULT_MEMORY
from domapp.errors import NoSolutionError, OutOfReachError
from domapp.progress import Progress, no_progress
from domapp.questions.cut_vertices import with_cut_vertices
from domapp.questions.greedy import completed, greedy_set
from domapp.questions.obstacles import no_solution, why_empty
from domapp.questions.problem import Problem
from domapp.rows import Flags, Row, row_of, unpack

NEVER, SOMETIMES, ALWAYS = 0, 1, 2

_MOST_PROBED = 500
"""Members: beyond these, a search for each takes longer than the solver's few rounds."""


class Bound(NamedTuple):
    """How far the work has come. ``best`` is proved smallest only once its weight equals ``lower``."""

    best: Row | None
    lower: int


class _Record:
    """The smallest solution so far and the greatest lower bound, reported whenever either improves."""

    def __init__(self, problem: Problem, report: Callable[[Bound], None] | None) -> None:
        self._problem, self._report = problem, report
        self.best: Flags | None = None
        self.lower = 0
        self.ceiling = problem.max_weight
        """The greatest weight that would be an improvement."""

    def update(self, found: Flags | None, lower: int = 0) -> None:
        before = self.lower, self.ceiling
        if (
            found is not None
            and (weight := int(self._problem.weights[found].sum())) <= self.ceiling
            and not self._problem.flaw(found)
        ):
            self.best, self.ceiling = found, weight - 1
        self.lower = min(max(self.lower, lower), self.ceiling + 1)
        if self._report and before != (self.lower, self.ceiling):
            self._report(Bound(None if self.best is None else row_of(self.best), self.lower))


def smallest_set(
    problem: Problem,
    progress: Progress = no_progress,
    report: Callable[[Bound], None] | None = None,
    memory: int = DEFAULT_MEMORY,
) -> Row:
    """A solution that is proved smallest. NoSolutionError says why if there is none.

    ``memory`` is the budget of the index, should it be tried.
    """
    require_a_route(problem)
    if obstacle := why_empty(problem):
        raise NoSolutionError(obstacle)
    problem = with_cut_vertices(problem, progress)
    record = _Record(problem, report)
    record.update(greedy_set(problem, progress), _evident_bound(problem))
    # The solver learns what "connected" means only by trial and error, so the search is mostly faster.
    searched = problem.connected or is_beyond_solver(problem)
    if record.lower <= record.ceiling and not (searched and _improve_by_search(problem, record, progress)):
        _improve_by_solver(problem, record, memory, progress)
    if record.best is None:
        raise NoSolutionError(no_solution(problem))
    record.update(None, record.ceiling + 1)
    return row_of(record.best)


def classify(
    problem: Problem, progress: Progress = no_progress, memory: int = DEFAULT_MEMORY
) -> NDArray[np.int8]:
    """For each member, whether it is NEVER, SOMETIMES or ALWAYS in a smallest set."""
    seen_in, seen_out = _seen_in_and_out(problem, smallest_set(problem, progress, memory=memory), progress)
    return np.where(seen_in, np.where(seen_out, SOMETIMES, ALWAYS), NEVER).astype(np.int8)


def _seen_in_and_out(problem: Problem, smallest: Row, progress: Progress) -> tuple[Flags, Flags]:
    from domapp.answers.probing import Prober
    from domapp.solver.membership import seen_in_and_out

    known = unpack(smallest, problem.n)
    # With free members, the solver's cheapest sets need not be minimal.
    must_probe = is_beyond_solver(problem) or (problem.minimal and not problem.weights.all())
    if problem.n <= _MOST_PROBED or must_probe:
        with suppress(OutOfReachError):
            prober = Prober(progress) if must_probe else Prober(progress, search_work(problem))
            return prober.seen_in_and_out(problem.narrowed_to(smallest), known)
    return seen_in_and_out(problem, known, progress)


def _evident_bound(problem: Problem) -> int:
    pinned = int(problem.weights[problem.included].sum())
    if problem.costs is not None:
        return pinned
    most_met = int(np.bincount(problem.needs.items).max(initial=1))
    return max(problem.min_size, pinned, -(-len(problem.needs) // most_met))


def _improve_by_solver(problem: Problem, record: _Record, memory: int, progress: Progress) -> None:
    from domapp.solver.optimum import Solver

    def watch(found: Flags | None, lower: int) -> None:
        # The solver's sets are minimal once they are smallest, and not always before.
        if found is not None and problem.minimal:
            found = completed(problem, found, progress)
        record.update(found, lower)

    shortcut = partial(smallest_by_index, problem, memory, progress)
    with Solver(problem, progress) as solver:
        watch(solver.cheapest(problem.weights, record.ceiling, record.lower, watch, shortcut), 0)


def _improve_by_search(problem: Problem, record: _Record, progress: Progress) -> bool:
    """Whether the search has settled the question."""
    from domapp.answers.probing import Prober

    prober = Prober(progress, search_work(problem))
    try:
        while record.lower <= record.ceiling:
            if (found := prober.first_set(problem.no_heavier_than(record.ceiling))) is None:
                break
            record.update(found)
    except OutOfReachError:
        return False
    return True
