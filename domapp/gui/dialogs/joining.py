"""Asking for the distance within which places are joined, and showing what that gives."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from domapp.errors import DomappError
from domapp.graphs.layouts import EDGE_LENGTH
from domapp.graphs.places import Distance
from domapp.gui.background import Task, Worker, close_workers
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.model.additions import joined
from domapp.gui.model.drawing import Drawing
from domapp.gui.widgets import label, named
from domapp.gui.wording import notes_text, sentence
from domapp.wording import counted

_PAUSE_MS = 250


class DistanceField(QLineEdit):
    settled = Signal()
    """Typing has paused."""

    def __init__(self) -> None:
        super().__init__()
        named(self, "joinWithin", "Join within")
        self.entered = False
        """Whether Enter followed the last change. The dialog then closes as soon as it has a result."""
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self.settled)
        self.textEdited.connect(self._edited)
        self.returnPressed.connect(self._enter)

    def suggest(self, *, on_globe: bool) -> None:
        self.setPlaceholderText("Such as 2km or 500m" if on_globe else "A number, in the units of x and y")

    def _edited(self) -> None:
        self.entered = False
        self._timer.start()

    def _enter(self) -> None:
        self.entered = True


class JoinDialog(FormDialog):
    def __init__(self, parent: QWidget, drawing: Drawing, on_globe: bool | None) -> None:
        """``on_globe`` is None if the vertices have no coordinates, and are joined as they are drawn."""
        super().__init__(parent, "joinDialog", "Join Near Places", "Join")
        self.joined: tuple[Drawing, list[str]] | None = None
        self._drawing, self._worker = drawing, Worker(self)
        self._field, self._outcome = DistanceField(), label(name="joinOutcome", wrap=True)
        self._field.suggest(on_globe=bool(on_globe))
        if on_globe is None:
            self._field.setPlaceholderText(f"As drawn: a usual edge is {EDGE_LENGTH:g} long")
        self._afresh = named(QCheckBox("&Replace the present edges"), "joinAfresh")
        self._afresh.setChecked(drawing.structure.edge_attribute_names == ["distance"])
        self._outcome.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.form.addRow("Join &within", self._field)
        self.form.addRow("", self._afresh)
        self.form.addRow("", self._outcome)
        self.form.setRowVisible(self._afresh, drawing.structure.m > 0)
        self.setMinimumWidth(440)
        self._field.textEdited.connect(self._forget)
        self._field.settled.connect(self._try)
        self._afresh.toggled.connect(self._try)
        self._field.setFocus()
        self._forget()

    def done(self, result: int) -> None:
        close_workers(self)
        super().done(result)

    def _forget(self) -> None:
        self._worker.cancel()
        self.confirm.setEnabled(False)
        self._outcome.clear()

    def _try(self) -> None:
        text, afresh = self._field.text().strip(), self._afresh.isChecked()
        self._forget()

        def work(task: Task) -> tuple[Drawing, list[str]]:
            return joined(self._drawing, Distance.parse(text), task.progress, afresh=afresh)

        if text:
            self._worker.start(Task(work, self._show, self._show))

    def _show(self, result: tuple[Drawing, list[str]] | DomappError) -> None:
        if isinstance(result, DomappError):
            self._outcome.setText(sentence(result))
            return
        self.joined, structure = result, result[0].structure
        alone = structure.n - int(structure.flags(structure.edges.ravel()).sum())
        lonely = [f"{counted(alone, 'vertex has', 'vertices have')} no neighbour"] * (alone > 0)
        self._outcome.setText(notes_text([f"that makes {counted(structure.m, 'edge')}", *lonely]))
        self.confirm.setEnabled(True)
        if self._field.entered:
            self.accept()
