"""The lesson being taken: its page, and whether that is solved."""

from PySide6.QtCore import QObject, Signal

from domapp.gui.model.document import Document
from domapp.gui.model.lessons import Lesson, Page, drawing_of
from domapp.gui.model.run_control import RunControl
from domapp.gui.model.selection import Selection
from domapp.gui.model.spotlight import Spotlight


class Tutor(QObject):
    changed = Signal()
    answered = Signal()
    """The right choice has been made."""

    def __init__(
        self, document: Document, selection: Selection, runs: RunControl, spotlight: Spotlight
    ) -> None:
        super().__init__(document)
        self.lesson: Lesson | None = None
        self.number = 0
        """Of the page, from 0."""
        self.solved = False
        self.mistake = ""
        """The last choice, if it was wrong."""
        self._document, self._selection, self._runs, self._spotlight = document, selection, runs, spotlight
        spotlight.changed.connect(self._check_goal)
        selection.changed.connect(self._pick)
        document.problem_changed.connect(self.changed)

    @property
    def page(self) -> Page | None:
        return None if self.lesson is None else self.lesson.pages[self.number]

    @property
    def on_track(self) -> bool:
        """Whether the graph and the question are still the page's."""
        return self.lesson is not None and self.shows(self.lesson, self.number)

    def shows(self, lesson: Lesson, number: int) -> bool:
        drawing, wanted = self._document.drawing, drawing_of(lesson, lesson.pages[number].graph)
        return drawing.structure is wanted.structure and drawing.question == wanted.question

    def turn_to(self, lesson: Lesson | None, number: int = 0) -> None:
        self.lesson, self.number, self.solved, self.mistake = lesson, number, False, ""
        self.changed.emit()

    def choose(self, choice: str) -> None:
        if self.page is not None and not self.solved:
            self.solved = choice == self.page.answer
            self.mistake = "" if self.solved else choice
            self.changed.emit()
            if self.solved and self.on_track:
                self.answered.emit()

    def _pick(self) -> None:
        if self.page is not None and self.page.pick and self.on_track and len(self._selection.vertices) == 1:
            name = self._document.drawing.structure.names[self._selection.vertices[0]]
            if name in self.page.choices:
                self.choose(name)

    def _check_goal(self) -> None:
        if (
            self.page is not None
            and self.page.goal
            and not self.solved
            and self.on_track
            and self._met(self.page)
        ):
            self.solved = True
            self.changed.emit()

    def _met(self, page: Page) -> bool:
        shown, snapshot = self._spotlight.shown, self._runs.snapshot
        if page.goal == "reached":
            return snapshot is not None and snapshot.found >= page.reached
        if shown is None or shown.trial is None or shown.trial.undominated.any():
            return False
        if page.goal == "minimum":
            return len(shown.star) == len(page.example or ())
        return page.goal == "dominating" or not shown.trial.redundant.any()
