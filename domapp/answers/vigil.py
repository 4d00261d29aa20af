"""Watches the solver while a count waits for it, since nothing can forecast how long the solver will take."""

from domapp.answers.listing import enumerator_from
from domapp.answers.outlook import Outlook
from domapp.answers.smallest import Bound
from domapp.engines.contract import Enumerator, Options
from domapp.engines.registry import ENGINES
from domapp.progress import Progress, is_any_thread_off_the_clock, job_clock
from domapp.questions.problem import Problem
from domapp.rows import Row, row_of
from domapp.wording import in_full

_PATIENCE = 1.0
_SWAPPING_SECONDS = 0.25


class Unproved(Exception):
    """The least weight is still unknown, and the sets that have it are too hard to go through anyway.

    Unlike an OutOfReachError, it makes none of the solver's routes give way to another.
    """


class Vigil:
    def __init__(self, problem: Problem, outlook: Outlook) -> None:
        self._problem, self._outlook = problem, outlook
        self._best: Row | None = None
        self._lower = self._upper = 0
        self._is_solving, self._has_swapped = not problem.minimum, False
        self._search: Enumerator | None = None
        """That which would follow, if ``_best`` proved lightest."""

    def report(self, bound: Bound) -> None:
        """For the solver to call. A minimum question is not watched until it has."""
        self._lower, self._is_solving = bound.lower, True
        self._keep(bound.best)

    def watch(self, progress: Progress, patience: float | None = None, near: float = 0.0) -> Progress:
        """A callback that raises Unproved, though not before ``patience`` seconds.

        Nor does it while the bounds differ by no more than the share ``near``. If the solver is only looking
        for any set, it may yet prove that there is none. The outlook is then reviewed, but it goes on.
        """
        waited, due, last = 0.0, _PATIENCE if patience is None else patience, job_clock()

        def watched(done: int, total: int | None) -> None:
            nonlocal waited, due, last
            progress(done, total)
            waited, last = waited + (job_clock() - last) * (not is_any_thread_off_the_clock()), job_clock()
            if waited > due and self._is_solving and not self._is_within(near):
                due = 2 * waited + 1
                self._review(near, lambda *_: progress(done, total))

        return watched

    def bounds(self) -> str:
        low, high = (in_full(self._problem.price(weight)) for weight in (self._lower, self._upper))
        what = "smallest size" if self._problem.costs is None else "lowest cost"
        return f"the {what} is only known to lie between {low} and {high}"

    def _is_within(self, share: float) -> bool:
        return self._best is not None and self._upper - self._lower <= share * self._upper

    def _review(self, near: float, progress: Progress) -> None:
        from domapp.solver.race import rest_runners

        rest_runners()
        problem = self._problem
        if problem.minimum:
            if not self._has_swapped:
                self._swap(progress)
            if self._best is None or self._is_within(near):
                return
            problem = problem.narrowed_to(self._best)
        if self._search is None:
            self._search = enumerator_from(self._best, ENGINES["search"], problem, Options(), progress)
        self._outlook.review(self._search, progress)
        if problem.minimum and self._outlook.is_hopeless:
            raise Unproved

    def _swap(self, progress: Progress) -> None:
        """The solver may still have only a greedy set, at whose weight the search would seem far too long."""
        from domapp.answers.lightest import nearly_lightest

        found = nearly_lightest(self._problem.without_symmetry(), _SWAPPING_SECONDS, progress)
        self._keep(None if found is None else row_of(found))
        self._has_swapped = True

    def _keep(self, row: Row | None) -> None:
        if row is not None and (self._best is None or self._problem.weight_of(row) < self._upper):
            self._best, self._upper, self._search = row, self._problem.weight_of(row), None
