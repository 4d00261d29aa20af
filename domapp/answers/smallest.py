"""The smallest sets of a problem: their size, one of them, and who is in them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.errors import NoSolutionError, OutOfReachError
from domapp.progress import Progress, no_progress
from domapp.questions.greedy import Flags, completed, greedy_set
from domapp.questions.obstacles import no_solution, why_empty
from domapp.questions.problem import Problem
from domapp.rows import Row, pack, unpack

NEVER, SOMETIMES, ALWAYS = 0, 1, 2

_SPARSE_NEED = 8
_INDEX_MEMORY = 256 * 2**20


class Bound(NamedTuple):
    """How far the work has come. ``best`` is proved smallest only once its size equals ``lower``."""

    best: Row | None
    lower: int


class _Record:
    """The smallest solution so far and the greatest lower bound, reported whenever either improves."""

    def __init__(self, problem: Problem, report: Callable[[Bound], None] | None) -> None:
        self._problem, self._report = problem, report
        self.best: Flags | None = None
        self.lower = 0
        self.ceiling = problem.max_size
        """The greatest size that would be an improvement."""

    def update(self, found: Flags | None, lower: int = 0) -> None:
        before = self.lower, self.ceiling
        if found is not None and self._problem.min_size <= np.count_nonzero(found) <= self.ceiling:
            self.best, self.ceiling = found, int(np.count_nonzero(found)) - 1
        self.lower = min(max(self.lower, lower), self.ceiling + 1)
        if self._report and before != (self.lower, self.ceiling):
            self._report(Bound(None if self.best is None else _row(self.best), self.lower))


def smallest_set(
    problem: Problem, progress: Progress = no_progress, report: Callable[[Bound], None] | None = None
) -> Row:
    """A solution that is proved smallest. NoSolutionError says why if there is none."""
    if obstacle := why_empty(problem):
        raise NoSolutionError(obstacle)
    record = _Record(problem, report)
    record.update(greedy_set(problem, progress), _evident_bound(problem))
    if record.lower <= record.ceiling:
        (_improve_by_search if _is_beyond_solver(problem) else _improve_by_solver)(problem, record, progress)
    if record.best is None:
        raise NoSolutionError(no_solution(problem))
    record.update(None, record.ceiling + 1)
    return _row(record.best)


def narrowed(problem: Problem, progress: Progress = no_progress) -> Problem:
    """The problem with both sizes set to the optimum. If it has no solution, its size range is empty."""
    try:
        return narrowed_to(problem, smallest_set(problem, progress))
    except NoSolutionError:
        return narrowed_to(problem, None)


def narrowed_to(problem: Problem, smallest: Row | None) -> Problem:
    if smallest is None:
        return replace(problem, min_size=problem.n + 1)
    size = int(np.bitwise_count(smallest).sum())
    return replace(problem, min_size=size, max_size=size)


def guiding_set(problem: Problem, progress: Progress = no_progress) -> Row | None:
    """A set for a search to start from: a solution, but perhaps too small. None if that is hard to find.

    NoSolutionError says why if there proves to be no solution.
    """
    from domapp.solver.optimum import Solver

    relaxed = replace(problem, min_size=0)
    found = greedy_set(relaxed, progress)
    if found is None or np.count_nonzero(found) > problem.max_size:
        if _is_beyond_solver(relaxed):
            return None
        with Solver(relaxed, progress) as solver:
            found = solver.cheapest(np.ones(problem.n, dtype=np.int64), problem.max_size, problem.max_size)
        if found is None:
            raise NoSolutionError(no_solution(problem))
        found = trimmed if (trimmed := completed(relaxed, found, progress)) is not None else found
    return _row(found)


def classify(problem: Problem, progress: Progress = no_progress) -> NDArray[np.int8]:
    """For each member, whether it is NEVER, SOMETIMES or ALWAYS in a smallest set."""
    from domapp.solver.membership import seen_in_and_out

    row = smallest_set(problem, progress)
    smallest = unpack(row, problem.n)
    if _is_beyond_solver(problem) or problem.n == 0:
        seen_in, seen_out = _seen_by_search(narrowed_to(problem, row), smallest, progress)
    else:
        seen_in, seen_out = seen_in_and_out(problem, smallest, progress)
    return np.where(seen_in, np.where(seen_out, SOMETIMES, ALWAYS), NEVER).astype(np.int8)


def _is_beyond_solver(problem: Problem) -> bool:
    """Whether the solver's smallest set might not be minimal."""
    question = problem.question
    return question.minimal and bool(problem.min_size or (question.connected and problem.included.any()))


def _evident_bound(problem: Problem) -> int:
    most_met = int(np.bincount(problem.needs.items).max(initial=1))
    return max(problem.min_size, int(problem.included.sum()), -(-len(problem.needs) // most_met))


def _improve_by_solver(problem: Problem, record: _Record, progress: Progress) -> None:
    from domapp.solver.optimum import Solver

    def watch(found: Flags | None, lower: int) -> None:
        # The solver's sets are minimal once they are smallest, and not always before.
        if found is not None and problem.question.minimal:
            found = completed(problem, found, progress)
        record.update(found, lower)

    costs, shortcut = np.ones(problem.n, dtype=np.int64), partial(_smallest_by_index, problem, progress)
    with Solver(problem, progress) as solver:
        watch(solver.cheapest(costs, record.ceiling, record.lower, watch, shortcut), 0)


def _smallest_by_index(problem: Problem, progress: Progress) -> Flags | None:
    """Grids and road networks make the solver branch for long, and are just what the index is good at."""
    question = problem.question
    is_sparse = len(problem.needs.items) <= _SPARSE_NEED * problem.n
    if not is_sparse or question.connected or (question.minimal and problem.included.any()):
        return None
    from domapp.counting.index import Index

    try:
        rows = Index(problem, _INDEX_MEMORY, progress).ranked([0], progress)
    except OutOfReachError:
        return None
    return unpack(rows[0], problem.n) if len(rows) else None


def _improve_by_search(problem: Problem, record: _Record, progress: Progress) -> None:
    while record.lower <= record.ceiling:
        found = _first_set(replace(problem, max_size=record.ceiling), progress)
        if found is None:
            return
        record.update(found)


def _seen_by_search(problem: Problem, smallest: Flags, progress: Progress) -> tuple[Flags, Flags]:
    seen_in, seen_out = smallest.copy(), ~smallest
    for member in range(problem.n):
        pin = np.arange(problem.n) == member
        if not seen_in[member]:
            found = _first_set(replace(problem, included=problem.included | pin), progress)
        elif not seen_out[member]:
            found = _first_set(replace(problem, excluded=problem.excluded | pin), progress)
        else:
            continue
        if found is not None:
            seen_in |= found
            seen_out |= ~found
    return seen_in, seen_out


def _first_set(problem: Problem, progress: Progress) -> Flags | None:
    any_size = replace(problem, question=replace(problem.question, minimum=False))
    enumerator = ENGINES["search"].create(any_size, Options())
    while not enumerator.done and not enumerator.found:
        progress(0, None)
        enumerator.advance(1)
    row = enumerator.current()
    return None if row is None else unpack(row, problem.n)


def _row(flags: Flags) -> Row:
    return pack(np.flatnonzero(flags), len(flags))
