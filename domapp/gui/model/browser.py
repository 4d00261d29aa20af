"""One page of sets, from a list of any length."""

import secrets
from collections.abc import Callable
from enum import Enum

import numpy as np
from PySide6.QtCore import QObject, Signal

from domapp.answers.symmetric import class_size
from domapp.errors import DomappError
from domapp.gui.background import Task, Worker
from domapp.gui.model import pins
from domapp.gui.model.answers import Answers
from domapp.gui.model.document import Document
from domapp.gui.model.drawing import Drawing, Star
from domapp.gui.model.known import value_of
from domapp.gui.model.run_control import RunControl
from domapp.gui.model.spotlight import Spotlight, row_holding
from domapp.rows import Rows
from domapp.wording import readable

PAGE = 60
_NO_ROWS = np.empty((0, 0), dtype=np.uint64)


class Source(Enum):
    ALL = "All sets, smallest first"
    RUN = "This run, in its order"
    STARS = "Starred sets"


def fitting_stars(drawing: Drawing) -> list[Star]:
    """The stars of the question's kind: plain sets, or labelled ones with no more than its labels."""
    labels = pins.label_count(drawing.question)
    return [star for star in drawing.stars if all(pins.is_member(member, labels) for member in star)]


class Browser(QObject):
    """Positions count from 0, and are Python integers: Qt's item models stop at 2³¹ rows."""

    page_changed = Signal()
    length_changed = Signal()
    moved = Signal()

    def __init__(self, document: Document, answers: Answers, runs: RunControl, spotlight: Spotlight) -> None:
        super().__init__(document)
        self.source = Source.ALL
        self.start = 0
        self.rows: Rows = _NO_ROWS
        self.class_sizes: list[int] = []
        """Up to symmetry: how many sets each row stands for. They arrive after the rows."""
        self.position: int | None = None
        self.failure = ""
        self.replay_worker = Worker(self)
        self._document, self._answers, self._runs, self._spotlight = document, answers, runs, spotlight
        self._watched = False
        self._request: Task | None = None
        self._run, self._stars = runs.run, document.drawing.stars
        document.problem_changed.connect(self._reset)
        document.changed.connect(self._follow_stars)
        answers.changed.connect(self._fill)
        runs.advanced.connect(self._follow_run)

    @property
    def length(self) -> int | None:
        if self.source is Source.ALL:
            return value_of(self._answers.known.total)
        if self.source is Source.STARS:
            return len(fitting_stars(self._document.drawing))
        return 0 if self._runs.snapshot is None else self._runs.snapshot.found

    def set_watched(self, watched: bool) -> None:
        """Pages are fetched only while someone can see them."""
        self._watched = watched
        self._fill()

    def set_source(self, source: Source) -> None:
        if source is not self.source:
            self.source = source
            self._reset()

    def go_to(self, position: int) -> None:
        if not self.length:
            return
        self.position = min(max(position, 0), self.length - 1)
        if self.start <= self.position < self.start + len(self.rows):
            self._cancel()  # another page may be on its way
            self._present()
            self._fill()
        else:
            self._turn_to(self.position - self.position % PAGE, self._present)

    def go_to_random(self) -> None:
        if self.length:
            self.go_to(secrets.randbelow(self.length))

    def go_to_size(self, size: int) -> None:
        by_size = self._answers.known.by_size
        if by_size and 0 <= size < len(by_size) and by_size[size]:
            self.set_source(Source.ALL)
            self.go_to(sum(by_size[:size]))

    def _reset(self) -> None:
        self._cancel()
        self.start, self.rows, self.position, self.failure = 0, _NO_ROWS, None, ""
        self.class_sizes = []
        self.page_changed.emit()
        self._fill()

    def _follow_run(self) -> None:
        if self.source is Source.RUN:
            shrunk = (self.length or 0) < self.start + len(self.rows)
            if self._run is not self._runs.run or shrunk:
                self._reset()
            self._fill()
        self._run = self._runs.run

    def _follow_stars(self) -> None:
        if self._stars is not self._document.drawing.stars:
            self._stars = self._document.drawing.stars
            if self.source is Source.STARS:
                self._reset()
            self.page_changed.emit()

    def _fill(self) -> None:
        self.length_changed.emit()
        idle = self._request is None or self._request.cancelled
        if self._watched and idle and not self.failure and len(self.rows) < self._page_length(self.start):
            self._turn_to(self.start, self._fill)

    def _page_length(self, start: int) -> int:
        return min(PAGE, (self.length or 0) - start)

    def _turn_to(self, start: int, then: Callable[[], None]) -> None:
        count, run, problem = self._page_length(start), self._runs.run, self._answers.known.problem

        def done(rows: Rows) -> None:
            self._request, self.start, self.rows, self.failure = None, start, rows, ""
            self._measure_classes()
            self.page_changed.emit()
            then()

        self._cancel()
        if self.source is Source.ALL:
            self._request = self._answers.ask(
                lambda family, progress: family.sets(start, count, progress), done, self._fail
            )
        elif self.source is Source.RUN and run is not None:
            title = "Replaying the run"
            self._request = Task(
                lambda task: run.history.sets(start, count, task.progress), done, self._fail, title=title
            )
            self.replay_worker.start(self._request)
        elif problem is not None:
            stars = fitting_stars(self._document.drawing)[start : start + count]
            done(np.array([row_holding(problem, star) for star in stars]))

    def _measure_classes(self) -> None:
        rows, problem = self.rows, self._answers.known.problem
        self.class_sizes = []

        def done(sizes: list[int]) -> None:
            if rows is self.rows:
                self.class_sizes = sizes
                self.page_changed.emit()

        if problem is not None and problem.symmetry:
            self._answers.ask(
                lambda family, progress: [class_size(problem, row, progress) for row in rows],
                done,
                lambda error: None,  # the sets are worth showing without
            )

    def _fail(self, error: DomappError) -> None:
        self._request, self.failure = None, str(error)
        self.page_changed.emit()

    def _cancel(self) -> None:
        if self._request is not None:
            self._request.cancel()
            self._request = None

    def _present(self) -> None:
        problem = self._answers.known.problem
        if self.position is None or problem is None:
            return
        row, number = self.rows[self.position - self.start], readable(self.position + 1)
        if self.source is Source.STARS:
            self._spotlight.try_set(problem.members_of(row), f"Starred set {number}")
        else:
            whole = "this run" if self.source is Source.RUN else readable(self.length or 0)
            self._spotlight.show(row, f"Set {number} of {whole}")
        self.moved.emit()
