"""A set of least weight: the least cost if the members have costs, and otherwise the least size."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from domapp.answers.handicaps import local_search_share
from domapp.answers.portfolio import improve, watching
from domapp.progress import Progress, job_clock
from domapp.questions.cut_vertices import with_cut_vertices
from domapp.questions.greedy import completed, greedy_set
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import Problem
from domapp.rows import Flags
from domapp.solver.local_search import improve_by_swaps
from domapp.solver.prices import evident_floor
from domapp.solver.record import Record, WrongAnswerError

Watcher = Callable[[Flags | None, int], None]
"""Told the lightest solution so far, and a weight below which there is none."""


class Outcome(NamedTuple):
    best: Flags | None
    """None if there is no solution."""
    is_proved: bool


def lightest(
    problem: Problem,
    memory: int,
    progress: Progress,
    *,
    watcher: Watcher | None = None,
    start: Flags | None = None,
    floor: int = 0,
    enough: int | None = None,
) -> Outcome:
    """Find a solution that is proved lightest.

    ``start`` is a solution to improve on, and none is lighter than ``floor``. One that weighs ``enough`` or
    less will do, if the lightest is hard to find. The watcher hears of the last bounds however the work ends.
    """
    if why_empty(problem):
        return Outcome(None, True)
    record = Record(with_cut_vertices(_eased(problem), progress), problem.max_weight)
    seen, best, lower = None, None, -1

    def look() -> None:
        nonlocal seen, best, lower
        proved, found = record.lower, record.best
        if proved == lower and found is seen:
            return
        if found is not seen and found is not None:
            best = _trimmed(problem, found, progress)
            record.keep_if_solution(best)
        lower, seen = proved, found
        if watcher:
            watcher(best, lower)

    record.keep_if_solution(greedy_set(record.problem, progress) if start is None else start)
    record.prove(max(floor, evident_floor(record.problem)))
    with watching(progress, look if watcher else lambda: None) as watch:
        watch(0, None)
        improve(record, memory, watch, enough)
    look()
    return Outcome(best, record.settled)


def nearly_lightest(problem: Problem, seconds: float, progress: Progress) -> Flags | None:
    """The lightest solution that the local search alone finds in this time, if it finds any."""
    record, deadline = Record(_eased(problem), problem.max_weight), job_clock() + seconds
    for _ in improve_by_swaps(record, progress) if local_search_share(record) else ():
        progress(0, None)
        if job_clock() > deadline:
            break
    return record.best


def _eased(problem: Problem) -> Problem:
    """Without what need not trouble the routes: a limit on the weight, and mostly minimality."""
    is_held = bool(problem.min_size or problem.included.any())
    minimal = problem.minimal and is_held and not problem.minimal_anyway
    max_size = problem.full_size if problem.costs is None else problem.max_size
    return replace(problem, minimum=False, minimal=minimal, max_size=max_size, max_cost=None)


def _trimmed(problem: Problem, chosen: Flags, progress: Progress) -> Flags:
    """Without the members that it can spare, where that is asked for or would not lower its weight anyway."""
    if problem.minimal or not problem.weights.all():
        fewer = completed(problem, chosen, progress)
        chosen = chosen if fewer is None else fewer
    if flaw := problem.flaw(chosen):
        raise WrongAnswerError(f"the solver returned a wrong set: {flaw}")
    return chosen
