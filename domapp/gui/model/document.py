"""The open drawing, its file and its undo stack."""

import re
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from domapp.gui.model.drawing import Drawing


class Document(QObject):
    outdated = Signal()
    """The graph or the question is another. Models drop their results now, and tell nobody yet."""
    problem_changed = Signal()
    """The same, once no stale result is left to be read."""
    graph_changed = Signal()
    changed = Signal()
    retracing = Signal(object)
    """Undo or Redo is about to show this drawing."""
    replaced = Signal()
    """Another document has been opened."""
    filed = Signal()
    """It has been saved."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.drawing = Drawing()
        self.title = "Untitled"
        self.path: Path | None = None
        """Where Save writes. An imported file is not such a place: it may hold more than we keep."""
        self.origin: Path | None = None
        """The file that was read."""
        self.bad_lines = 0
        """How many lines typed in the edge list are not in the drawing."""
        self._saved: Drawing | None = self.drawing

    @property
    def modified(self) -> bool:
        return self.drawing is not self._saved

    @property
    def stem(self) -> str:
        """What to call files made from this one."""
        return (
            re.sub(r"[^\w ().,-]", "_", self.title.split(".")[0] if self.origin or self.path else self.title)
            or "graph"
        )

    def came_from(self, path: Path) -> bool:
        """Whether this is the file that the drawing was read from, or is saved in."""
        with suppress(OSError):
            return any(
                own is not None and own.exists() and own.samefile(path) for own in (self.origin, self.path)
            )
        return False

    def edit(self, text: str, drawing: Drawing) -> None:
        """Make one undoable step."""
        if drawing is not self.drawing:
            self.undo_stack.push(_Edit(text, self, drawing))

    def replace(
        self,
        drawing: Drawing,
        title: str,
        origin: Path | None = None,
        *,
        native: bool = False,
        unsaved: bool = False,
    ) -> None:
        self.undo_stack.clear()
        self.title, self.origin, self.path = title, origin, origin if native else None
        self._saved = None if unsaved else drawing
        self.show(drawing)
        self.replaced.emit()

    def settle(self, drawing: Drawing) -> None:
        """Finish opening, as when the layout arrives: no step to undo, and no change to save."""
        if not self.modified:
            self._saved = drawing
        self.show(drawing)

    def mark_saved(self, drawing: Drawing, path: Path) -> None:
        self.title, self.path, self._saved = path.name, path, drawing
        self.filed.emit()

    def show(self, drawing: Drawing) -> None:
        """Change the drawing without an undo step."""
        before, self.drawing = self.drawing, drawing
        if drawing.structure is not before.structure or drawing.question != before.question:
            self.outdated.emit()
            self.problem_changed.emit()
        if drawing.structure is not before.structure:
            self.graph_changed.emit()
        self.changed.emit()


class _Edit(QUndoCommand):
    """The two drawings share everything that the step left alone."""

    def __init__(self, text: str, document: Document, after: Drawing) -> None:
        super().__init__(text)
        self._document, self._before, self._after = document, document.drawing, after
        self._is_new = True

    def redo(self) -> None:
        if not self._is_new:
            self._document.retracing.emit(self._after)
        self._is_new = False
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.retracing.emit(self._before)
        self._document.show(self._before)
