"""A first solution, which keeps a large search from getting lost."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from domapp.answers.planner import SEARCH_WORK, is_beyond_solver, smallest_by_index
from domapp.errors import NoSolutionError, OutOfReachError
from domapp.progress import Progress
from domapp.questions.greedy import completed, greedy_set
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem
from domapp.rows import Flags, Row, row_of


def guiding_set(problem: Problem, memory: int, progress: Progress) -> Row | None:
    """A set for a search to start from: a solution, but perhaps too small. None if that is hard to find.

    NoSolutionError says why if there proves to be no solution.
    """
    relaxed = replace(problem, min_size=0)
    found = greedy_set(relaxed, progress)
    if found is None or relaxed.flaw(found):
        if is_beyond_solver(relaxed):
            return None
        found = _any_solution(relaxed, memory, progress)
        if found is None:
            raise NoSolutionError(no_solution(problem))
        found = trimmed if (trimmed := completed(relaxed, found, progress)) is not None else found
    return row_of(found)


def _any_solution(problem: Problem, memory: int, progress: Progress) -> Flags | None:
    from domapp.answers.probing import Prober
    from domapp.solver.optimum import Solver

    with suppress(OutOfReachError):
        return Prober(progress, SEARCH_WORK).first_set(problem)
    most, shortcut = problem.max_weight, partial(smallest_by_index, problem, memory, progress)
    with Solver(problem, progress) as solver:
        return solver.cheapest(problem.weights, most, target=most, shortcut=shortcut)
