"""What is known about the current question without a run: counts, the smallest size and shares."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, QTimer, Signal

from domapp.answers.family import DEFAULT_MEMORY, Family
from domapp.answers.shares import roles_from
from domapp.answers.smallest import Bound, classify, smallest_set
from domapp.errors import DomappError, NoSolutionError, OutOfReachError, OutOfTimeError
from domapp.gui.background import Callback, Task, Worker
from domapp.gui.model.document import Document
from domapp.gui.model.known import NO_SET, PENDING, Known, OutOfReach, unless_known
from domapp.gui.wording import best_word
from domapp.progress import Progress, current_detour, with_deadline
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import Problem
from domapp.rows import Row

_LARGE = 2_000
"""Members. Past this the solver does not wait to see whether the index will do."""
_UNASKED_LISTING_SECONDS = 3.0
_UNASKED_SOLVING_SECONDS = 30.0
_LARGEST_SECONDS, _LARGEST_DELAY_MS = 5.0, 400


class Answers(QObject):
    changed = Signal()
    posed = Signal()
    """``known.problem`` has arrived."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.memory = DEFAULT_MEMORY
        """The budget of every count in the window, also of those that a run or the solver makes."""
        self.known = Known()
        self.index_worker, self.solver_worker = Worker(self), Worker(self)
        self._document = document
        # The largest minimal size may be dear, so it waits for a pause in the editing, and holds up nothing.
        self._largest_worker = Worker(self)
        self._largest_timer = QTimer(self, singleShot=True, interval=_LARGEST_DELAY_MS)
        self._largest_timer.timeout.connect(self._find_largest)
        self._family: Family | None = None
        self._sizing: Task | None = None
        self._solving: Task | None = None
        self._wanting_shares: set[object] = set()
        self._shares_asked = False
        document.outdated.connect(self._void)
        document.problem_changed.connect(self._restart)
        self._restart()

    def want_shares(self, who: object, wanted: bool) -> None:
        """Shares and roles are worked out only while somebody wants them."""
        (self._wanting_shares.add if wanted else self._wanting_shares.discard)(who)
        self._find_shares()

    def recount(self, listing_seconds: float = _UNASKED_LISTING_SECONDS) -> None:
        """Try again for whatever was out of reach, as after a change to ``memory``."""
        if self.known.incomplete and self.known.problem is not None and self.known.total != 0:
            self.known.total = unless_known(self.known.total, PENDING)
            self._count(listing_seconds)
            self.changed.emit()

    def count_by_listing(self) -> None:
        """Count however long it takes."""
        self.recount(math.inf)

    def stop_counting(self) -> None:
        self.index_worker.cancel()
        self._give_up_counts(OutOfReach("counting was stopped", for_want_of_time=True))
        self._solve_if_needed()
        self.changed.emit()

    def keep_solving(self, seconds: float | None = None) -> None:
        problem, since = self.known.problem, self.known.bound
        assert problem is not None

        def work(task: Task) -> Row | None:
            progress = with_deadline(
                task.progress,
                seconds,
                lambda: OutOfReachError(f"no proof was found in {seconds:.0f} seconds"),
            )
            try:
                return smallest_set(problem, progress, task.publish, self.memory, since)
            except NoSolutionError:
                return None

        self.known.smallest = unless_known(self.known.smallest, PENDING)
        self.known.closing.run(True)
        title = "Finding the smallest size" if problem.costs is None else "Finding the lowest cost"
        self._solving = Task(work, self._take_optimum, self._miss_optimum, self._take_bound, title)
        self.solver_worker.enqueue(self._solving)
        self.changed.emit()

    def stop_solving(self) -> None:
        self.solver_worker.cancel()
        self.known.closing.run(False)
        known, stopped = self.known, OutOfReach("the solver was stopped", for_want_of_time=True)
        known.smallest = unless_known(known.smallest, stopped)
        known.roles = unless_known(known.roles, stopped)
        self.changed.emit()

    def ask(self, query: Callable[[Family, Progress], Any], done: Callback, failed: Callback) -> Task | None:
        """Put a query to the index in its turn. It is dropped if the problem changes."""
        if (family := self._family) is None:
            return None

        def progress(amount: int, total: int | None) -> None:
            detour = current_detour()
            forecast = detour and detour.forecast()
            task.title = (detour.title if detour else "Counting") + (f" ({forecast})" if forecast else "")
            task.progress(amount, total)

        task = Task(lambda task: query(family, progress), done, failed, title="Counting")
        self.index_worker.enqueue(task)
        if (sizing := self._sizing) is not None and not sizing.cancelled:
            sizing.cancel()
            self._find_sizes()
        return task

    def _void(self) -> None:
        self.known, self._family, self._shares_asked = Known(), None, False

    def _restart(self) -> None:
        drawing = self._document.drawing

        def work(task: Task) -> tuple[Problem, str | None]:
            problem = drawing.problem(task.progress)
            return problem, why_empty(problem)

        self.solver_worker.cancel()
        self._largest_worker.cancel()
        self.index_worker.start(Task(work, self._pose, self._decline))
        self.changed.emit()

    def _decline(self, error: DomappError) -> None:
        self.known.declined = str(error)
        self.changed.emit()

    def _pose(self, result: tuple[Problem, str | None]) -> None:
        self.known.problem, obstacle = result
        if obstacle is None:
            self._count(_UNASKED_LISTING_SECONDS)
            if self.known.problem.n > _LARGE or self.known.problem.costs is not None:
                self._solve_if_needed()
        else:
            self.known.total, self.known.why_empty = 0, obstacle
        self.posed.emit()
        self.changed.emit()

    def _count(self, listing_seconds: float) -> None:
        if self.known.problem is not None:
            self._family = Family(self.known.problem, self.memory, enumerate_up_to=listing_seconds)
            self._shares_asked = False
            self._largest_timer.start()
            self.ask(lambda family, progress: family.total(progress), self._take_total, self._miss_total)

    def _take_total(self, total: int) -> None:
        known = self.known
        self._shares_asked &= not isinstance(known.shares, OutOfReach)
        known.total, known.by_size = total, unless_known(known.by_size, PENDING)
        known.shares, known.roles = unless_known(known.shares, PENDING), unless_known(known.roles, PENDING)
        if total:
            self.ask(
                lambda family, progress: family.smallest(progress), self._take_smallest, self._no_smallest
            )
            self._find_shares()
            self._find_sizes()
        self.changed.emit()

    def _miss_total(self, error: DomappError) -> None:
        self._give_up_counts(OutOfReach.after(error))
        self._solve_if_needed()
        self._find_shares()
        self.changed.emit()

    def _give_up_counts(self, cause: OutOfReach) -> None:
        known = self.known
        known.total, known.by_size = unless_known(known.total, cause), unless_known(known.by_size, cause)
        known.shares = unless_known(known.shares, cause)

    def _take_smallest(self, result: tuple[int, int]) -> None:
        self.known.smallest, self.known.smallest_count = result
        if self._solving is not None:  # it has nothing left to prove
            self._solving.cancel()
            self.known.closing.run(False)
        self.changed.emit()

    def _no_smallest(self, error: DomappError) -> None:
        self._solve_if_needed()

    def _solve_if_needed(self) -> None:
        known = self.known
        if known.problem and known.smallest is PENDING and known.total != 0 and not self.solver_worker.task:
            self.keep_solving(_UNASKED_SOLVING_SECONDS)

    def _take_bound(self, bound: Bound) -> None:
        if (problem := self.known.problem) is not None:
            upper = None if bound.best is None else float(problem.price(problem.weight_of(bound.best)))
            self.known.closing.add(float(problem.price(bound.lower)), upper)
        self.known.bound = bound
        self.changed.emit()

    def _take_optimum(self, row: Row | None) -> None:
        self.known.closing.run(False)
        if row is None:
            self.known.total = 0
        elif self.known.problem is not None:
            self.known.smallest = weight = self.known.problem.weight_of(row)
            self.known.bound = Bound(row, weight)
        self.changed.emit()

    def _miss_optimum(self, error: DomappError) -> None:
        self.known.closing.run(False)
        self.known.smallest = unless_known(self.known.smallest, OutOfReach.after(error))
        self.changed.emit()

    def _find_largest(self) -> None:
        known, memory = self.known, self.memory
        if (problem := known.problem) is None or known.total == 0 or isinstance(known.largest_minimal, int):
            return
        if known.total is PENDING:
            self._largest_timer.start()
            return

        def work(task: Task) -> tuple[int, int] | None:
            late = OutOfTimeError(f"it takes over {_LARGEST_SECONDS:.0f} seconds to find; ask for Minimal")
            family = Family(problem, memory, enumerate_up_to=_UNASKED_LISTING_SECONDS)
            return family.largest_minimal(with_deadline(task.progress, _LARGEST_SECONDS, lambda: late))

        self._largest_worker.start(Task(work, self._take_largest, self._miss_largest))

    def _take_largest(self, result: tuple[int, int] | None) -> None:
        self.known.largest_minimal = NO_SET if result is None else result[0]
        self.changed.emit()

    def _miss_largest(self, error: DomappError) -> None:
        self.known.largest_minimal = OutOfReach.after(error)
        self.changed.emit()

    def _find_sizes(self) -> None:
        """By far the slowest query, so it gives way to every other."""
        self._sizing = None
        self._sizing = self.ask(
            lambda family, progress: family.by_size(progress), self._take_sizes, self._miss_sizes
        )

    def _miss_sizes(self, error: DomappError) -> None:
        self._sizing = None
        self.known.by_size = OutOfReach.after(error)
        self.changed.emit()

    def _take_sizes(self, by_size: list[int]) -> None:
        self._sizing = None
        self.known.by_size = by_size
        self.changed.emit()

    def _find_shares(self) -> None:
        if not self._wanting_shares or self._shares_asked:
            return
        if isinstance(self.known.shares, OutOfReach):
            self._shares_asked = True
            self._classify(self.known.shares)
        elif self.known.total:
            self._shares_asked = True
            self.ask(lambda family, progress: family.shares(progress), self._take_shares, self._miss_shares)

    def _take_shares(self, shares: list[int]) -> None:
        self.known.shares, self.known.roles = shares, roles_from(shares, self.known.total or 0)
        self.changed.emit()

    def _miss_shares(self, error: DomappError) -> None:
        self.known.shares = cause = OutOfReach.after(error)
        self._classify(cause)
        self.changed.emit()

    def _classify(self, why_no_shares: OutOfReach) -> None:
        """Without counts, the solver can still tell who is in every smallest set."""
        problem = self.known.problem
        if problem is None or not problem.minimum:
            self.known.roles = why_no_shares
            return

        def work(task: Task) -> NDArray[np.int8]:
            return classify(problem, task.progress, self.memory)

        self.known.roles = unless_known(self.known.roles, PENDING)
        title = f"Finding who is in every {best_word(problem.question)} set"
        self.solver_worker.enqueue(Task(work, self._take_roles, self._miss_roles, title=title))

    def _take_roles(self, roles: NDArray[np.int8]) -> None:
        self.known.roles = roles
        self.changed.emit()

    def _miss_roles(self, error: DomappError) -> None:
        self.known.roles = unless_known(self.known.roles, OutOfReach.after(error))
        self.changed.emit()
