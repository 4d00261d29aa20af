"""Finding a vertex by name."""

from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QWidget

from domapp.gui.dialogs.form import FormDialog
from domapp.gui.model.drawing import Structure
from domapp.gui.widgets import named
from domapp.gui.wording import one_line

_MOST_MATCHES = 200


class FindDialog(FormDialog):
    def __init__(self, parent: QWidget, structure: Structure) -> None:
        super().__init__(parent, "findDialog", "Find a Vertex", "Select")
        self._names = structure.names
        self._matches: list[int] = []
        self._text = named(QLineEdit(placeholderText="Name"), "findText", "Name")
        self._list = named(QListWidget(), "matches", "Matching vertices")
        self._adding = named(QCheckBox("&Add to the selection"), "adding")
        for widget in (self._text, self._list, self._adding):
            self.form.addRow(widget)
        self._text.setFocus()
        self._text.textChanged.connect(self._search)
        self._list.itemDoubleClicked.connect(self.accept)
        self._search("")

    @property
    def vertex(self) -> int | None:
        return self._matches[self._list.currentRow()] if self._matches else None

    @property
    def adding(self) -> bool:
        return self._adding.isChecked()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _search(self, text: str) -> None:
        wanted = text.strip().casefold()
        exact = [self._names.index(text.strip())] if text.strip() in self._names else []
        partial = islice(
            (v for v, name in enumerate(self._names) if wanted in name.casefold()), _MOST_MATCHES
        )
        self._matches = list(dict.fromkeys([*exact, *partial]))
        self._list.clear()
        self._list.addItems([one_line(self._names[v]) for v in self._matches])
        self._list.setCurrentRow(0)
        self.confirm.setEnabled(bool(self._matches))
