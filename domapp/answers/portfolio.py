"""The way to a lightest set: reduce, settle what is easy at once, and let the routes race on the rest.

All that comes before the race is repeatable, so an easy problem always gets the same set.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial

from domapp.answers import handicaps, planner
from domapp.errors import OutOfReachError
from domapp.executors.local import usable_cores
from domapp.progress import Progress
from domapp.questions.greedy import completed, greedy_set
from domapp.solver.branching import Branching
from domapp.solver.local_search import find_again, improve_by_swaps
from domapp.solver.maxsat import settle_by_maxsat
from domapp.solver.optimum import runs_apart, settle_by_program
from domapp.solver.prices import evident_floor, raise_by_prices
from domapp.solver.process import StoppedError
from domapp.solver.race import Runner, race
from domapp.solver.record import Record
from domapp.solver.reduction import Reduced, is_separable, reduced
from domapp.solver.small import MOST_MEMBERS, settle_if_small

_UNREDUCED_MEMBERS = 20
"""So few are searched sooner than they are reduced."""

_EASY_MEMBERS = 3000
_EASY_WORK, _EASY_SECONDS = 40_000, 2.5
"""If no more members are left, HiGHS has about a second's work on each part before a race is started."""

_EASY_CONFLICTS = 40_000
"""What clasp gets through in about half a second."""

_SOON_SEARCHED, _EASY_PAIRS = 40, 2e7
"""With more members, the index gets about two seconds' work before the search is left alone with them."""

_RELAXED_SECONDS = 2.0
_REPEATED_MEMBERS, _REPEATED_TURNS = 20_000, 20
"""After a race on no more members, the local search has so many turns to find a lightest set again."""


class _Enough(BaseException):
    """Raised through a progress callback, to end one stage."""


class _Overdue(BaseException):
    """Raised through a progress callback, to end all the stages of a relaxation."""


@contextmanager
def watching(progress: Progress, look: Callable[[], None]) -> Iterator[Progress]:
    """A callback that also calls ``look``, for a tenth of the time at most. So does the end of the block."""
    due = 0.0

    def watch(done: int, total: int | None) -> None:
        nonlocal due
        if (began := time.monotonic()) > due:
            look()
            due = began + max(0.02, 10 * (time.monotonic() - began))
        progress(done, total)

    try:
        yield watch
    finally:
        look()


def runners(memory: int) -> list[Runner]:
    """In the order in which they first get a core."""
    branching = Runner(Branching(), handicaps.branching_share)
    return [
        Runner(improve_by_swaps, handicaps.local_search_share, is_exact=False),
        Runner(raise_by_prices, handicaps.prices_share, is_exact=False),
        Runner(settle_by_program, handicaps.program_share),
        Runner(partial(_settle_by_index, memory), handicaps.index_share),
        Runner(settle_by_maxsat, handicaps.maxsat_share),
        Runner(_settle_by_search, handicaps.search_share),
        *[branching] * min(usable_cores(), 8),
    ]


def improve(record: Record, memory: int, progress: Progress, enough: int | None = None) -> None:
    """Settle a record. Given ``enough``, a race also ends at any solution that weighs no more."""
    problem = record.problem
    is_whole = not is_separable(problem) or planner.SOLVER.declines(problem)
    if is_whole or problem.n <= _UNREDUCED_MEMBERS:
        settle_if_small(record)
    if record.settled:
        return
    portfolio = _Portfolio(record, memory, enough)
    if not is_whole:
        portfolio.solve_in_parts(progress)
    elif planner.is_searched_alone(problem):
        if enough is None and handicaps.maxsat_share(record):
            with suppress(StoppedError):  # it mostly spares a drawn graph the wait for the search's code
                settle_by_maxsat(record, progress, _EASY_CONFLICTS)
        if problem.n > _SOON_SEARCHED and not record.settled and handicaps.index_share(record):
            _settle_by_index(memory, record, progress, _EASY_PAIRS)
        _settle_by_search(record, progress)
    else:
        _bound_by_relaxing(record, memory, progress)
        if raced := portfolio.solve([record], progress):
            portfolio.repeat(raced, progress)


class _Portfolio:
    def __init__(self, whole: Record, memory: int, enough: int | None) -> None:
        self._whole, self._memory, self._enough = whole, memory, enough

    def solve_in_parts(self, progress: Progress) -> None:
        whole, first = self._whole, self._whole.best
        if (left := reduced(whole.problem, progress)) is None:
            return whole.settle(None)
        tally = _Tally(whole, left)
        with watching(progress, tally.pass_on) as watch:
            for record in tally.records:
                watch(0, None)
                settle_if_small(record)
            hard = [record for record in tally.records if not record.settled]
            for record in hard:
                record.keep_if_solution(greedy_set(record.problem, watch))
                record.prove(evident_floor(record.problem))
            tally.pass_on()
            raced = self.solve(hard, watch)
        if whole.best is not first and self.repeat(raced, progress):
            tally.put_together()

    def solve(self, records: Sequence[Record], progress: Progress) -> list[Record]:
        """Returns those that were raced on."""
        whole = self._whole

        def until_settled(done: int, total: int | None) -> None:
            progress(done, total)
            if whole.settled:
                raise _Enough

        def until_enough(done: int, total: int | None) -> None:
            until_settled(done, total)
            if self._enough is not None and whole.best is not None and whole.ceiling < self._enough:
                raise _Enough

        with suppress(_Enough):
            if sum(record.problem.n for record in records) <= _EASY_MEMBERS:
                for record in records:
                    _settle_if_easy(record, until_settled)
        hard = [] if whole.settled else [record for record in records if not record.settled]
        with suppress(_Enough):
            if hard:
                race(runners(self._memory), hard, usable_cores(), until_enough)
        return hard

    def repeat(self, raced: Sequence[Record], progress: Progress) -> bool:
        """Who wins a race is chance. Where the local search soon finds as light a set, that one is kept."""
        if self._enough is not None or self._whole.best is None:
            return False
        if not 0 < sum(record.problem.n for record in raced) <= _REPEATED_MEMBERS:
            return False
        for record in filter(handicaps.local_search_share, raced):
            find_again(record, _REPEATED_TURNS, progress)
        return True


class _Tally:
    """The records of the parts, and what they add up to."""

    def __init__(self, whole: Record, left: Reduced) -> None:
        self._whole, self._left = whole, left
        self.records = [Record(part.problem) for part in left.parts]

    def pass_on(self) -> None:
        if any(record.settled and record.best is None for record in self.records):
            return self._whole.settle(None)
        pairs = list(zip(self._left.parts, self.records, strict=True))
        # The lower bounds are read first, so that no proof is passed on without the set that it is about.
        lower = self._left.paid + sum(part.scale * record.lower for part, record in pairs)
        if all(record.best is not None for record in self.records):
            weight = self._left.paid + sum(part.scale * (record.ceiling + 1) for part, record in pairs)
            if weight <= self._whole.ceiling:
                self.put_together()
        self._whole.prove(lower)

    def put_together(self) -> None:
        sets = (record.best for record in self.records if record.best is not None)
        self._whole.keep_solution(self._left.put_together(sets))


def _settle_if_easy(record: Record, progress: Progress) -> None:
    """Raises _Enough if it is not. HiGHS's steps are counted, and the clock only guards against slow ones."""
    problem = record.problem
    if record.settled:
        return
    if problem.n <= MOST_MEMBERS:
        return settle_by_program(record, progress)
    clock = time.monotonic if runs_apart(problem) else time.process_time
    deadline = clock() + _EASY_SECONDS

    def hurried(done: int, total: int | None) -> None:
        nonlocal deadline
        left = deadline - clock()
        progress(done, total)
        if left < 0:
            raise _Enough
        deadline = clock() + left  # what the callback takes is not HiGHS's fault

    try:
        settle_by_program(record, hurried, 10 + _EASY_WORK // (len(problem.needs.items) + 1))
    except StoppedError:
        raise _Enough from None


def _bound_by_relaxing(record: Record, memory: int, progress: Progress) -> None:
    """Solve it without what ties it together: briefly, unless those sets are solutions all the same."""
    problem = record.problem
    loose = replace(problem, connected=False, minimal=False, min_size=0, max_size=problem.full_size)
    relaxed, deadline = Record(loose, record.ceiling), time.monotonic() + _RELAXED_SECONDS

    def pass_on() -> None:
        lower = relaxed.lower
        record.keep_if_solution(relaxed.best)
        record.prove(lower)

    def hurried(done: int, total: int | None) -> None:
        progress(done, total)
        if record.settled or (record.best is not relaxed.best and time.monotonic() > deadline):
            raise _Overdue

    with suppress(_Overdue), watching(hurried, pass_on) as watch:
        improve(relaxed, memory, watch)
    if relaxed.best is not None and not record.settled:
        record.keep_if_solution(completed(problem, relaxed.best, progress))


def _settle_by_index(
    memory: int, record: Record, progress: Progress, work: float = planner.INDEX_WORK
) -> None:
    from domapp.counting.best import best_set

    with suppress(OutOfReachError):
        record.settle(best_set(record.problem, memory, progress, work))


def _settle_by_search(record: Record, progress: Progress) -> None:
    from domapp.answers.probing import first_set

    while not record.settled:
        ceiling = record.ceiling
        if (found := first_set(record.problem.no_heavier_than(ceiling), progress)) is None:
            record.prove(ceiling + 1)
        else:
            record.keep_solution(found)
