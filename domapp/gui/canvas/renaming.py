"""Renaming a vertex in place."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from domapp.errors import DomappError
from domapp.gui.canvas.view import GraphView
from domapp.gui.model import edits
from domapp.gui.widgets import named
from domapp.gui.wording import sentence


class RenameBox(QLineEdit):
    def __init__(self, view: GraphView) -> None:
        super().__init__(view)
        named(self, "renameBox", "Vertex name")
        self._view = view
        self._vertex: int | None = None
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hide()
        self.editingFinished.connect(self._commit)
        view.view_changed.connect(self._commit)
        view.workspace.document.changed.connect(self._dismiss)
        # This comes before the view can move, which would commit the name to whoever now has that number.
        view.workspace.document.outdated.connect(self._dismiss)

    def open(self, vertex: int) -> None:
        self._view.reveal([vertex])
        x, y = self._view.pixels()[vertex].tolist()
        self._vertex = vertex
        self.setText(self._view.workspace.document.drawing.structure.names[vertex])
        self.resize(
            min(max(self.fontMetrics().horizontalAdvance(self.text()) + 30, 100), 300),
            self.sizeHint().height(),
        )
        self.move(round(x - self.width() / 2), round(y - self.height() / 2))
        self.selectAll()
        self.show()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._dismiss()
        else:
            super().keyPressEvent(event)
            event.accept()

    def _commit(self) -> None:
        vertex, workspace = self._vertex, self._view.workspace
        self._dismiss()
        if vertex is not None:
            try:
                workspace.document.edit(
                    "Rename", edits.rename(workspace.document.drawing, vertex, self.text())
                )
                workspace.selection.set([vertex])
            except DomappError as error:
                workspace.noted.emit(sentence(error))

    def _dismiss(self) -> None:
        if self._vertex is not None:
            self._vertex = None
            self._view.setFocus()
            self.hide()
