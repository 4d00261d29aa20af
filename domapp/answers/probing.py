"""One set from the search engine, which serves every feature."""

import math

from domapp.engines.contract import Options
from domapp.engines.search.enumerator import Search
from domapp.engines.search.needs import essential_needs
from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import Problem
from domapp.rows import Flags, unpack


def first_set(problem: Problem, progress: Progress, work: float = math.inf) -> Flags | None:
    """Some solution, or None if there is none.

    Raises OutOfReachError once the work is spent. Counting work, not time, makes that repeatable.
    """
    progress(0, None)
    problem = problem.spelled_out()
    search = Search(problem, Options(), essential_needs(problem), why_empty(problem) is not None)
    while not search.done and not search.found:
        search.advance(1)
        if search.work_done > work:
            raise OutOfReachError("the search for a set is taking too long")
        progress(0, None)
    row = search.current()
    return None if row is None else unpack(row, problem.n)
