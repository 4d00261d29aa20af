"""The choices that make up the best sets, and the way that the shown set takes through each."""

import secrets
from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from domapp.answers.family import Family
from domapp.errors import DomappError
from domapp.gui.background import Callback, Task
from domapp.gui.model.answers import Answers
from domapp.gui.model.best_sets import BestSets, Choice, best_sets_of
from domapp.gui.model.document import Document
from domapp.gui.model.known import reason_of
from domapp.gui.model.selection import Selection
from domapp.gui.model.spotlight import Spotlight
from domapp.gui.wording import sentence
from domapp.progress import Progress, no_progress
from domapp.rows import Flags, row_of

Taken = dict[Choice, tuple[Flags, int | None]]
"""For some choices, which of their members are in, and the number of that way if it is known."""


class Choices(QObject):
    changed = Signal()
    """The best sets are others, or are not known."""
    moved = Signal()
    focused = Signal()
    pointed = Signal()
    failed = Signal(str)
    wanted_in_view = Signal(object, bool)
    """Vertices to bring into view, and whether to zoom in on them."""

    def __init__(
        self, document: Document, answers: Answers, spotlight: Spotlight, selection: Selection
    ) -> None:
        super().__init__(document)
        self.best: BestSets | None = None
        self.flags: Flags = np.zeros(0, dtype=np.bool_)
        """One of the best sets: the last that was shown."""
        self.watched = False
        self.focus: Choice | None = None
        self.hovered: Choice | None = None
        self.hovered_members: list[int] = []
        self._answers, self._spotlight, self._selection = answers, spotlight, selection
        self._numbers: dict[Choice, int | None] = {}
        """The ways taken through the choices that are too large for a table."""
        self._request: Task | None = None
        self._failure = ""
        document.outdated.connect(self._void)
        answers.changed.connect(self._fetch)
        spotlight.changed.connect(self._adopt)
        selection.changed.connect(self._follow_selection)

    @property
    def why_nothing(self) -> str:
        known = self._answers.known
        if self.best is not None:
            return ""
        if known.problem is not None and not known.problem.n:
            return "Draw or open a graph, and its smallest sets appear here as a few independent choices."
        if known.total == 0:
            return "No set answers this question."
        return sentence(known.declined or self._failure) or "Finding who is in every best set…"

    def set_watched(self, watched: bool) -> None:
        """The work is done only while someone can see it."""
        self.watched = watched
        if not watched:
            self._cancel()
            self._failure = ""
        elif self.best is not None:
            self._adopt()
            self._present()
        self._fetch()
        self.point_at(None, [])
        self.changed.emit()

    def way_of(self, choice: Choice) -> int | None:
        way = choice.number_of(self.flags[choice.members])
        return self._numbers.get(choice) if way is None else way

    def set_focus(self, choice: Choice | None) -> None:
        self.focus = choice
        self.focused.emit()
        self.bring_into_view(closely=False)

    def bring_into_view(self, *, closely: bool) -> None:
        if self.focus is not None and self.best is not None:
            self.wanted_in_view.emit(self.best.vertices_of(self.focus).tolist(), closely)

    def point_at(self, choice: Choice | None, members: list[int]) -> None:
        if (choice, members) != (self.hovered, self.hovered_members):
            self.hovered, self.hovered_members = choice, members
            self.pointed.emit()

    def take(self, choice: Choice, way: int) -> None:
        self._change([choice], lambda progress: {choice: (choice.way(way, progress), way)})

    def step(self, choice: Choice, by: int) -> None:
        if choice.ways:
            way = self.way_of(choice)
            self.take(choice, 0 if way is None else (way + by) % choice.ways)

    def toggle(self, choice: Choice, member: int) -> None:
        """Put a member in or take it out, and change as little else as can be."""
        flags, memory = self.flags, self._answers.memory
        self._change(
            [choice], lambda progress: {choice: (choice.nearest(flags, member, memory, progress), None)}
        )

    def shuffle(self) -> None:
        choices = self.best.choices if self.best else []
        ways = {choice: secrets.randbelow(choice.ways) for choice in choices if choice.ways}
        self._change(choices, lambda progress: {c: (c.way(way, progress), way) for c, way in ways.items()})

    def _change(self, choices: list[Choice], find: Callable[[Progress], Taken]) -> None:
        self._cancel()
        if all(choice.table is not None for choice in choices):
            self._apply(find(no_progress))
        else:
            self._ask(lambda family, progress: find(progress), self._apply, self._complain)

    def _apply(self, taken: Taken) -> None:
        self.flags = self.flags.copy()
        for choice, (held, way) in taken.items():
            self.flags[choice.members], self._numbers[choice] = held, way
        self._present()
        self.moved.emit()

    def _present(self) -> None:
        shown, row = self._spotlight.shown, row_of(self.flags)
        if self.best is not None and (shown is None or not np.array_equal(shown.row, row)):
            self._spotlight.show(row, self.best.title)

    def _adopt(self) -> None:
        """A best set that is shown from elsewhere becomes the one that the cards show."""
        shown, best = self._spotlight.shown, self.best
        if (
            not self.watched
            or shown is None
            or best is None
            or np.array_equal(flags := shown.flags, self.flags)
        ):
            return
        if best.holds(flags, is_solution=shown.trial is None):
            self.flags, self._numbers = flags, {}
            self.moved.emit()

    def _follow_selection(self) -> None:
        if self.watched and self.best is not None and len(self._selection.vertices) == 1:
            self.focus = self.best.choice_at(self._selection.vertices[0])
            self.focused.emit()

    def _fetch(self) -> None:
        known = self._answers.known
        if self.best is not None:
            return
        if self._request is not None and self._request.cancelled:
            self._request, self._failure = None, "the search for the choices was stopped"
        counted = known.problem and known.problem.n and (known.total or reason_of(known.total))
        if self.watched and counted and self._request is None and not self._failure:
            memory = self._answers.memory
            self._ask(lambda family, progress: best_sets_of(family, memory, progress), self._take, self._fail)
        self.changed.emit()

    def _ask(self, query: Callable[[Family, Progress], Any], done: Callback, failed: Callback) -> None:
        self._request = self._answers.ask(query, done, failed)

    def _take(self, best: BestSets) -> None:
        self._request, self.best, self.flags = None, best, best.first
        self._numbers = {choice: 0 for choice in best.choices if choice.ways}
        self._adopt()
        self.changed.emit()
        self._present()

    def _fail(self, error: DomappError) -> None:
        self._request, self._failure = None, str(error)
        self.changed.emit()

    def _complain(self, error: DomappError) -> None:
        self.failed.emit(sentence(error))

    def _cancel(self) -> None:
        if self._request is not None:
            self._request.cancel()
            self._request = None

    def _void(self) -> None:
        self._cancel()
        self.best, self.focus, self.hovered, self.hovered_members, self._failure = None, None, None, [], ""
