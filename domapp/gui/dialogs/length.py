"""The length of the selected edges."""

from PySide6.QtWidgets import QLineEdit, QWidget

from domapp.graphs.numbers import read_column
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.widgets import label, named
from domapp.gui.wording import one_line


class LengthDialog(FormDialog):
    def __init__(self, parent: QWidget, attribute: str, present: object) -> None:
        super().__init__(parent, "lengthDialog", "Set Length", "Set")
        self._text = named(QLineEdit("" if present is None else str(present)), "lengthText", "Length")
        self.form.addRow(label(one_line(attribute, 40)), self._text)
        self.form.addRow(label("A number of zero or more. A radius is measured in these.", role="muted"))
        self._text.selectAll()
        self._text.setFocus()
        self._text.textChanged.connect(self._check)
        self._check()

    @property
    def length(self) -> int | float | None:
        [number] = read_column([self._text.text()]).numbers
        if number is None or not 0 <= number < 10**15:
            return None
        return int(number) if number == int(number) else float(number)

    def _check(self) -> None:
        self.confirm.setEnabled(self.length is not None)
