"""The edge list as text, kept in step with the drawing in both directions."""

from PySide6.QtCore import QEvent, QSignalBlocker, QTimer, Signal
from PySide6.QtGui import QColor, QFontDatabase, QKeyEvent, QShowEvent, QTextCursor, QTextFormat
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QTextEdit, QWidget

from domapp.gui.background import Task, Worker
from domapp.gui.model import edge_text
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, column, is_undo_or_redo, named, row
from domapp.gui.wording import sentence

_PAUSE_MS = 400
_HINT = "One edge per line, as a b, a,b or a-b. A name alone is a vertex."


class _Editor(QPlainTextEdit):
    """Leaves Undo and Redo to the document, where text edits are steps like any other."""

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and is_undo_or_redo(event)
        ):
            event.ignore()
            return False
        return super().event(event)


class EdgeListPanel(QWidget):
    """A bad line stays in the text, even through changes to the drawing, until it is mended or undone."""

    applied = Signal()

    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__()
        named(self, "edgeListPanel")
        self.editor = named(_Editor(undoRedoEnabled=False), "edgeList", "Edge list")
        self.editor.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.editor.setTabChangesFocus(True)
        self.editor.setFrameShape(QFrame.Shape.NoFrame)
        self.worker = Worker(self)
        self._status = Line("edgeListStatus")
        self._document, self._theme = workspace.document, theme
        self._base = self._latest = self._document.drawing
        self._agreed: list[str] = []
        """The lines when text and drawing last said the same."""
        self._stale = False
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        status = row(self._status)
        status.setContentsMargins(8, 4, 8, 4)
        self.setLayout(column(status, self.editor, spacing=0))
        self._status.setText(_HINT)
        self.editor.textChanged.connect(self._typed)
        self._timer.timeout.connect(self._read)
        self._document.changed.connect(self._follow_drawing)
        self._document.replaced.connect(self._start_afresh)
        theme.changed.connect(self._check)

    @property
    def pending(self) -> bool:
        """Whether something has been typed that is not in the drawing."""
        return self._lines() != self._agreed

    def finish_typing(self) -> None:
        """Put what has just been typed into the drawing now, because a command is about to use it."""
        if self._timer.isActive() or self.worker.task is not None:
            self._read(at_once=True)

    def discard_typing(self) -> None:
        self._agreed = self._lines()
        self._write()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._write()

    def _lines(self) -> list[str]:
        text = self.editor.document().toRawText()
        return text.split("\u2029") if text else []

    def _typed(self) -> None:
        self.worker.cancel()
        self._timer.start()

    def _read(self, *, at_once: bool = False) -> None:
        self._timer.stop()
        parsed, lines, base, latest = self._check(), self._lines(), self._base, self._latest
        if not self.pending or self._stale:
            return

        def work(task: Task) -> Drawing:
            return edge_text.apply(parsed, base, latest, task.progress)

        def done(drawing: Drawing) -> None:
            self._latest = drawing
            self._agreed = [line for number, line in enumerate(lines) if number not in parsed.faults]
            self._document.edit("Edit Edge List", drawing)
            self.applied.emit()

        task = Task(work, done, title="Placing the new vertices")
        if at_once:
            self.worker.cancel()
            done(work(task))
        else:
            self.worker.start(task)

    def _check(self) -> edge_text.Parsed:
        parsed, marks = edge_text.parse(self._lines()), []
        for number in list(parsed.faults)[:200]:
            mark = QTextEdit.ExtraSelection()
            mark.cursor = QTextCursor(self.editor.document().findBlockByNumber(number))
            mark.format.setBackground(QColor(self._theme.colours.warning_soft))
            mark.format.setProperty(QTextFormat.Property.FullWidthSelection, True)
            marks.append(mark)
        self.editor.setExtraSelections(marks)
        self._document.bad_lines = len(parsed.faults)
        faults = (sentence(f"Line {number + 1}: {fault}") for number, fault in parsed.faults.items())
        self._status.setText(next(faults, _HINT))
        return parsed

    def _follow_drawing(self) -> None:
        drawing = self._document.drawing
        if drawing is not self._latest:
            turned = drawing.question.directed != self._latest.question.directed
            self._stale |= turned or drawing.structure is not self._latest.structure
            self._base = self._latest = drawing
            self.worker.cancel()
            if self._stale and self.isVisible():
                self._write()
            elif self._timer.isActive() or self.pending:
                self._timer.start()

    def _start_afresh(self) -> None:
        if self.pending:
            self.discard_typing()

    def _write(self) -> None:
        structure, agreed = self._document.drawing.structure, set(self._agreed)
        typed = [line for line in self._lines() if line not in agreed and line.strip()]
        too_long = structure.n + structure.m > edge_text.MAX_LINES
        self._agreed, self._stale = [] if too_long else edge_text.lines_of(self._document.drawing), False
        scrolled = self.editor.verticalScrollBar().value()
        with QSignalBlocker(self.editor):
            self.editor.setPlainText("" if too_long else "\n".join(self._agreed + typed))
        self.editor.moveCursor(QTextCursor.MoveOperation.End)
        self.editor.verticalScrollBar().setValue(scrolled)
        self.editor.setReadOnly(too_long)
        limit = f"The text stops at {edge_text.MAX_LINES:,} vertices and edges. Export the graph instead."
        self.editor.setPlaceholderText(limit if too_long else "1 2\n2 3")
        self.editor.setExtraSelections([])
        self._document.bad_lines = 0
        self._status.setText(_HINT)
        if typed:
            self._read()
