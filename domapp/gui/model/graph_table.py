"""The table of graphs: which graphs it holds, which of them are shown, and in what order."""

from collections.abc import Callable
from contextlib import closing, nullcontext

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from domapp.batch.catalogues import MOST_ROWS, Catalogue
from domapp.batch.columns import Column, Condition, RowNumbers, filtered, parse_filter
from domapp.errors import DomappError
from domapp.executors.local import Cores
from domapp.gui.background import Task, Worker
from domapp.gui.model.answers import Answers
from domapp.gui.model.document import Document
from domapp.gui.model.graph_rows import ANSWERS, GraphRows
from domapp.gui.model.run_control import RunControl
from domapp.gui.wording import sentence
from domapp.progress import Progress

_FIRST_SECONDS = 2.0
"""For each answer. Every further attempt gets ten times as long."""

_REFRESH_MS = 300


class GraphTable(QObject):
    """A *row* is a graph's number in its file or series, and a *place* is where the table shows it."""

    replaced = Signal()
    """There are other graphs, or none."""
    changed = Signal()
    chosen = Signal(int)
    """This row is wanted on the canvas."""
    noted = Signal(str)

    def __init__(self, document: Document, answers: Answers, runs: RunControl) -> None:
        super().__init__(document)
        self.rows: GraphRows | None = None
        self.shown: RowNumbers = np.arange(0)
        """The row at each place."""
        self.current = 0
        """The row on the canvas."""
        self.column_title = ANSWERS[0]
        """The column to plot, copy or export."""
        self.sorting: tuple[str, bool] | None = None
        """A column's title, and whether it descends."""
        self.missed = 0
        self.is_complete = True
        self.worker, self._arranger = Worker(self), Worker(self)
        self._document, self._answers, self._runs = document, answers, runs
        self._question, self._seconds = document.drawing.question, _FIRST_SECONDS
        self._conditions: list[Condition] = []
        self._timer = QTimer(self, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._refresh)
        self.worker.changed.connect(self._follow_worker)
        document.outdated.connect(self._void)
        document.problem_changed.connect(self._follow_question)

    @property
    def columns(self) -> list[Column]:
        return self.rows.columns if self.rows else []

    @property
    def column(self) -> Column:
        return next(column for column in self.columns if column.title == self.column_title)

    def open(self, read: Callable[[Progress], Catalogue], current: int) -> None:
        """Show many graphs, of which one is on the canvas."""

        def work(task: Task) -> GraphRows:
            catalogue = read(task.progress)
            return GraphRows(catalogue, catalogue.headings(task.progress))

        def done(rows: GraphRows) -> None:
            self.rows, self.current, self.shown = rows, current, np.arange(rows.catalogue.rows)
            self._question, self._seconds = self._document.drawing.question, _FIRST_SECONDS
            self.replaced.emit()
            self._fill()
            if not rows.catalogue.is_whole:
                self.noted.emit(
                    f"The table holds the first {MOST_ROWS:,} graphs; domapp count --each takes all."
                )

        self.close()
        self.worker.start(Task(work, done, self._fail, title="Reading the graphs"))

    def close(self) -> None:
        self.rows, self.shown, self.sorting, self._conditions = None, np.arange(0), None, []
        self.column_title, self.missed = ANSWERS[0], 0
        self.worker.cancel()
        self._arranger.cancel()
        self.replaced.emit()

    def go_on(self) -> None:
        """Take up what was stopped, or else give the missed answers longer."""
        self._seconds *= 10 if self.is_complete else 1
        self._fill()

    def sort(self, title: str) -> None:
        """Each call for a column turns to the next of ascending, descending and unsorted."""
        states = [(title, False), (title, True), None]
        self.sorting = states[states.index(self.sorting) + 1 if self.sorting in states[:2] else 0]
        self._arrange()

    def filter(self, text: str) -> None:
        """DomappError if the text cannot be understood; the rows then stay as they are."""
        self._conditions = parse_filter(text, [column.title for column in self.columns])
        self._arrange()

    def choose_column(self, title: str) -> None:
        self.column_title = title
        self.changed.emit()

    def _fail(self, error: DomappError) -> None:
        self.noted.emit(f"The table of graphs is incomplete. {sentence(error)}")

    def _void(self) -> None:
        if self.rows is not None and self._document.drawing.question != self._question:
            self.rows, self.missed = self.rows.unanswered(), 0

    def _follow_question(self) -> None:
        if self.rows is not None and self._document.drawing.question != self._question:
            self._question, self._seconds = self._document.drawing.question, _FIRST_SECONDS
            self._fill()

    def _fill(self) -> None:
        rows, question, seconds = self.rows, self._question, self._seconds
        memory, jobs = self._answers.memory, self._runs.jobs
        assert rows is not None

        def work(task: Task) -> None:
            with closing(Cores(jobs)) if jobs > 1 else nullcontext() as executor:
                rows.fill(question, memory // jobs, seconds, executor, task.progress)

        self.worker.start(Task(work, failed=self._fail, title="Filling the table"))
        self.changed.emit()

    def _follow_worker(self) -> None:
        (self._timer.start if self.worker.busy else self._timer.stop)()
        self._arrange()

    def _refresh(self) -> None:
        if not self._arranger.busy:
            self._arrange()

    def _arrange(self) -> None:
        if (rows := self.rows) is None:
            return
        conditions, sorting = self._conditions, self.sorting

        def work(task: Task) -> tuple[RowNumbers, int, bool]:
            shown = filtered(rows.columns, conditions)
            for column in rows.columns:
                if sorting is not None and column.title == sorting[0]:
                    task.progress(0, None)
                    shown = column.sorted(shown, sorting[1])
            return shown, int(rows.missed().sum()), not np.isnan(rows.answers[-1].keys).any()

        def done(result: tuple[RowNumbers, int, bool]) -> None:
            self.shown, self.missed, self.is_complete = result
            self.changed.emit()

        self._arranger.start(Task(work, done))
