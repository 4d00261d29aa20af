"""The one set that the canvas highlights, wherever it came from."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QObject, Signal

from domapp.engines.explanation import Explanation
from domapp.gui.background import Task, Worker
from domapp.gui.model.answers import Answers
from domapp.gui.model.document import Document
from domapp.gui.model.drawing import Star
from domapp.gui.model.run_control import RunControl
from domapp.gui.model.trial import Trial, judge
from domapp.questions.problem import Problem
from domapp.rows import Flags, Row, pack, unpack
from domapp.wording import readable

_JUDGED_AT_ONCE = 100_000
"""Entries in the needs. More are judged in the background."""


@dataclass(frozen=True)
class Shown:
    problem: Problem
    row: Row
    title: str
    trial: Trial | None = None
    """Present for a set that need not be a solution."""
    explanation: Explanation | None = None
    before: Row | None = None
    """The solution from which this one was reached."""

    @property
    def changes(self) -> tuple[Flags, Flags]:
        """The members that came, and those that went."""
        before = self.row if self.before is None else self.before
        return unpack(self.row & ~before, self.problem.n), unpack(before & ~self.row, self.problem.n)

    @property
    def flags(self) -> Flags:
        return unpack(self.row, self.problem.n)

    @property
    def star(self) -> Star:
        return self.problem.members_of(self.row)


class Spotlight(QObject):
    changed = Signal()

    def __init__(self, document: Document, answers: Answers, runs: RunControl) -> None:
        super().__init__(document)
        self.shown: Shown | None = None
        self._answers, self._runs = answers, runs
        self._tried: Star | None = None
        """Kept through edits, so that one can watch what an edge does to it."""
        self._following = True
        self._covered: tuple[Shown | None] | None = None
        """During a preview: what was shown before it."""
        self._worker = Worker(self)
        document.outdated.connect(self._void)
        document.problem_changed.connect(self.changed)
        document.replaced.connect(self.clear)
        answers.posed.connect(self._retry)
        runs.advanced.connect(self._show_run)
        runs.state_changed.connect(self._resume_following)

    def show(self, row: Row, title: str) -> None:
        """Show a solution of the current problem."""
        if self._answers.known.problem is not None:
            self._tried, self._following = None, False
            self._set(Shown(self._answers.known.problem, row, title, before=self._before(row)))

    def preview(self, row: Row | None, title: str) -> None:
        """Show a solution for the time being; None brings back what it covered."""
        if row is not None and (problem := self._answers.known.problem) is not None:
            self._covered = self._covered or (self.shown,)
            self.shown = Shown(problem, row, title)
        elif self._covered:
            (self.shown,), self._covered = self._covered, None
        self.changed.emit()

    def try_set(self, members: Iterable[Hashable], title: str = "Your set") -> None:
        self._tried, self._following = frozenset(members), False
        if (problem := self._answers.known.problem) is not None:
            tried = self._tried

            def judged() -> Shown:
                row = row_holding(problem, tried)
                return Shown(problem, row, title, judge(problem, unpack(row, problem.n)))

            if len(problem.needs.items) <= _JUDGED_AT_ONCE:
                self._set(judged())
            else:
                self._worker.start(Task(lambda task: judged(), self._set))

    def toggle(self, vertices: Iterable[int]) -> None:
        """Move vertices in or out of the shown set; where members are labelled, on to their next labels."""
        if (problem := self._answers.known.problem) is None:
            return
        flags = np.zeros(problem.n, dtype=np.bool_) if self.shown is None else self.shown.flags
        labels = problem.question.labels
        for vertex in vertices:
            own = flags[slice(*np.searchsorted(problem.vertex, [vertex, vertex + 1]))]
            # Count in binary, or where a vertex takes one label at most, pass from each to the next.
            if labels and labels.exclusive:
                own[:] = [not own.any(), *own[:-1]]
            else:
                own ^= np.cumprod([True, *own[:-1]], dtype=np.bool_)
        self.try_set(problem.graph.nodes[i] for i in np.flatnonzero(flags).tolist())

    def follow_run(self) -> None:
        self._following = True

    def clear(self) -> None:
        self._tried = None
        self._set(None)

    def _void(self) -> None:
        self._worker.cancel()
        self.shown = self._covered = None

    def _retry(self) -> None:
        if self._tried is not None:
            self.try_set(self._tried)

    def _resume_following(self) -> None:
        self._following |= self._runs.playing

    def _show_run(self) -> None:
        run, snapshot = self._runs.run, self._runs.snapshot
        if not self._following:
            return
        if run is None or snapshot is None or snapshot.current is None:
            self._set(None)
            return
        self._tried, title = None, f"Set {readable(snapshot.found)} of this run"
        problem, row, explanation = run.listing.enumerator.problem, snapshot.current, snapshot.explanation
        before = None if explanation or self._runs.playing else self._before(row)
        self._set(Shown(problem, row, title, None, explanation, before))

    def _before(self, row: Row) -> Row | None:
        if self.shown is None or self.shown.trial is not None:
            return None
        return self.shown.before if np.array_equal(self.shown.row, row) else self.shown.row

    def _set(self, shown: Shown | None) -> None:
        self._worker.cancel()
        self.shown, self._covered = shown, None
        self.changed.emit()


def row_holding(problem: Problem, members: Star) -> Row:
    """The row of those members that the problem has."""
    return pack((i for i, node in enumerate(problem.graph.nodes) if node in members), problem.n)
