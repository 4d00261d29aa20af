"""Showing, starring and hiding sets."""

from PySide6.QtCore import QTimer

from domapp.answers.family import Family
from domapp.answers.smallest import smallest_set
from domapp.errors import DomappError, OutOfReachError
from domapp.gui.commands.base import Commands, Context
from domapp.gui.icons import name_icon
from domapp.gui.model import pins
from domapp.gui.model.spotlight import Shown
from domapp.gui.wording import best_word, sentence
from domapp.progress import Progress
from domapp.rows import Row


class Exploring(Commands):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._answers, self._spotlight = self.workspace.answers, self.workspace.spotlight
        self.actions.bind(
            showSmallest=self._show_smallest,
            randomSet=self._show_random,
            star=self._star,
            hideSet=self._spotlight.clear,
        )
        self.actions["heat"].toggled.connect(self.workspace.set_heat)
        self.activity.watch("count", self._answers.index_worker, self._answers.stop_counting)
        self.activity.watch("solve", self._answers.solver_worker, self._answers.stop_solving)
        self.activity.watch("losses", self.workspace.losses.worker)
        self.activity.watch("replay", self.workspace.browser.replay_worker)
        for signal in (self._spotlight.changed, self._answers.changed, self.document.changed):
            signal.connect(self._refresh)
        self._followed: Shown | None = None
        self._follow = QTimer(self, singleShot=True, interval=500)
        self._follow.timeout.connect(self._follow_best)
        self._answers.changed.connect(self._follow_soon)
        self._refresh()

    def _follow_soon(self) -> None:
        if self._followed is not None and not self._follow.isActive():
            self._follow.start()

    def _show_smallest(self) -> None:
        def find(family: Family, progress: Progress) -> Row:
            try:
                best = family if family.problem.costs is None else family.only_best()  # pages go by size
                return best.sets(0, 1, progress)[0]
            except OutOfReachError:
                return smallest_set(family.problem, progress, memory=self._answers.memory)

        if self._answers.known.best is not None:
            self._show_best()
        else:
            title = f"A {best_word(self.document.drawing.question)} set"
            self._answers.ask(find, lambda row: self._spotlight.show(row, title), self._note)

    def _show_best(self) -> None:
        known, word = self._answers.known, best_word(self.document.drawing.question)
        if (row := known.best) is not None:
            title = f"A {word} set" if known.is_proved_best(row) else f"The best so far, not proved {word}"
            self._spotlight.show(row, title)
            self._followed = None if known.is_proved_best(row) else self._spotlight.shown

    def _follow_best(self) -> None:
        """While the best set so far is shown, a better one or a proof takes its place."""
        shown, known = self._spotlight.shown, self._answers.known
        if shown is None or shown is not self._followed:
            self._followed = None
        elif known.best is None or known.is_proved_best(known.best) or (known.best != shown.row).any():
            self._followed = None
            self._show_smallest()

    def _show_random(self) -> None:
        self._answers.ask(
            lambda family, progress: family.sample(1, None, progress)[0],
            lambda row: self._spotlight.show(row, "A random set"),
            self._note,
        )

    def _note(self, error: DomappError) -> None:
        self.workspace.noted.emit(sentence(error))

    def _star(self) -> None:
        if (shown := self._spotlight.shown) is not None:
            self.document.edit("Star", pins.toggle_star(self.document.drawing, shown.star))

    def _refresh(self) -> None:
        shown, known, stars = self._spotlight.shown, self._answers.known, self.document.drawing.stars
        self.actions.enable(star=shown, hideSet=shown, randomSet=known.total, showSmallest=known.has_best)
        self.actions["showSmallest"].setText(
            f"Show a {best_word(self.document.drawing.question).title()} Set"
        )
        starred, action = bool(shown and stars and shown.star in stars), self.actions["star"]
        action.setChecked(starred)
        name_icon(action, "star-filled" if starred else "star", self.canvas.theme.colours)
