"""The smallest or cheapest sets of a problem: one of them, and who is in them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.answers.planner import require_a_route
from domapp.counting.budget import DEFAULT_MEMORY
from domapp.errors import NoSolutionError
from domapp.progress import Progress, no_progress
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem
from domapp.rows import Flags, Row, row_of, unpack

NEVER, SOMETIMES, ALWAYS = 0, 1, 2


class Bound(NamedTuple):
    """How far the work has come. ``best`` is proved smallest only once its weight equals ``lower``."""

    best: Row | None
    lower: int


def smallest_set(
    problem: Problem,
    progress: Progress = no_progress,
    report: Callable[[Bound], None] | None = None,
    memory: int = DEFAULT_MEMORY,
    since: Bound | None = None,
) -> Row:
    """A solution that is proved to weigh least. NoSolutionError says why if there is none.

    ``report`` is told as the bounds improve, and of the last ones even if the job is cancelled. ``memory`` is
    the budget of the index, should it be tried. ``since`` is where an earlier attempt got to.
    """
    from domapp.answers.lightest import lightest

    def watcher(best: Flags | None, lower: int) -> None:
        if report:
            report(Bound(None if best is None else row_of(best), lower))

    require_a_route(problem)
    problem = problem.without_symmetry()
    row, floor = since or (None, 0)
    start = None if row is None else unpack(row, problem.n)
    best, _ = lightest(
        problem, memory, progress, watcher=watcher if report else None, start=start, floor=floor
    )
    if best is None:
        raise NoSolutionError(no_solution(problem))
    return row_of(best)


def classify(
    problem: Problem,
    progress: Progress = no_progress,
    memory: int = DEFAULT_MEMORY,
    report: Callable[[Bound], None] | None = None,
) -> NDArray[np.int8]:
    """For each member, whether it is NEVER, SOMETIMES or ALWAYS in a smallest set.

    ``report`` is told of the bounds until the first such set is proved smallest.
    """
    from domapp.answers.roles import seen_in_and_out

    problem = problem.without_symmetry()
    best = unpack(smallest_set(problem, progress, report, memory), problem.n)
    seen_in, seen_out = seen_in_and_out(problem, best, memory, progress)
    return np.where(seen_in, np.where(seen_out, SOMETIMES, ALWAYS), NEVER).astype(np.int8)
