"""When the search or the index, and not the solver, should look for a small set."""

import math

from domapp.errors import NoSolutionError, OutOfReachError
from domapp.progress import Progress
from domapp.questions.greedy import Flags
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem
from domapp.rows import unpack

SEARCH_WORK = 500_000_000
"""About a second."""

_ALWAYS_SEARCHED = 64
_SPARSE_NEED = 8


def is_beyond_solver(problem: Problem) -> bool:
    """Whether the solver's smallest set might not be minimal."""
    question = problem.question
    return question.minimal and bool(problem.min_size or (question.connected and problem.included.any()))


def search_work(problem: Problem) -> float:
    """How long the search may try before the solver takes over."""
    is_small_and_connected = problem.question.connected and problem.n <= _ALWAYS_SEARCHED
    return math.inf if is_beyond_solver(problem) or is_small_and_connected else SEARCH_WORK


def smallest_by_index(problem: Problem, memory: int, progress: Progress) -> Flags | None:
    """Grids and road networks make the solver branch for long, and are just what the index is good at."""
    question = problem.question
    is_sparse = len(problem.needs.items) <= _SPARSE_NEED * problem.n
    if not is_sparse or question.connected or (question.minimal and problem.included.any()):
        return None
    from domapp.counting.index import Index

    try:
        rows = Index(problem, memory, progress).ranked([0], progress)
    except OutOfReachError:
        return None
    if not len(rows):
        raise NoSolutionError(no_solution(problem))
    return unpack(rows[0], problem.n)
