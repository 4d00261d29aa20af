"""A first solution, which keeps a large search from getting lost."""

from contextlib import suppress
from dataclasses import replace

from domapp.answers.planner import SEARCH_WORK, is_beyond_solver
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
    from domapp.answers.lightest import lightest
    from domapp.answers.probing import first_set

    with suppress(OutOfReachError):
        return first_set(problem, progress, SEARCH_WORK)
    return lightest(problem, memory, progress, enough=problem.max_weight).best
