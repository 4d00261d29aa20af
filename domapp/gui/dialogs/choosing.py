"""Choosing many vertices at once: those selected, by an attribute's value, or from a file of names."""

from collections.abc import Callable, Hashable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QPushButton, QRadioButton, QWidget

from domapp.errors import DomappError
from domapp.formats.name_lists import read_text
from domapp.gui import prompts
from domapp.gui.background import Task, Worker, close_workers
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.model.drawing import Drawing, vertex_of
from domapp.gui.widgets import Line, label, menu_text, named, row
from domapp.gui.wording import members_text, one_line, sentence
from domapp.questions.amounts import amount
from domapp.questions.kinds import Vertices
from domapp.questions.naming import Directory
from domapp.questions.term import Term
from domapp.wording import counted

_MOST_VALUES, _MOST_NAMED = 300, 20


class ChooseDialog(FormDialog):
    def __init__(self, parent: QWidget, drawing: Drawing, term: Term, selected: Sequence[int]) -> None:
        super().__init__(parent, "chooseDialog", term.title, "Choose")
        assert isinstance(term.kind, Vertices)
        self.members: list[Hashable] = []
        self._structure, self._selected = drawing.structure, selected
        self._labels = drawing.question.labels if term.kind.pins else None
        self._path: Path | None = None
        self._worker = Worker(self)
        names, present = drawing.structure.attribute_names, len(getattr(drawing.question, term.name) or ())
        self._by_selection = named(QRadioButton("The &selection"), "bySelection", enabled=bool(selected))
        self._by_value = named(QRadioButton("Those &with"), "byValue", enabled=bool(names))
        self._by_file = named(QRadioButton("Those named in a &file"), "byFile")
        self._attribute = named(QComboBox(), "attribute", "Attribute", enabled=bool(names))
        self._value = named(QComboBox(editable=True), "value", "Value", enabled=bool(names), minimumWidth=130)
        self._browse = named(QPushButton("&Browse…", autoDefault=False), "browse")
        self._keeping = named(
            QCheckBox(f"&Keep the {present:,} chosen before"), "keeping", checked=present > 0
        )
        self._found = Line("chosenNames", 4)
        for name in names:
            self._attribute.addItem(one_line(name, 40), name)
        self.form.addRow(label(term.explanation, role="muted", wrap=True))
        self.form.addRow(self._by_selection)
        self.form.addRow(row(self._by_value, self._attribute, label("="), self._value))
        self.form.addRow(row(self._by_file, None, self._browse))
        self.form.addRow(self._keeping)
        self.form.setRowVisible(self._keeping, present > 0)
        self.form.addRow(self._found)
        self.setMinimumWidth(420)
        self._list_values()
        self._attribute.activated.connect(self._list_values)
        self._value.editTextChanged.connect(lambda: self._use(self._by_value))
        self._browse.clicked.connect(self._choose_file)
        for source in (self._by_selection, self._by_value, self._by_file):
            source.clicked.connect(self._look_up)
        self.finished.connect(lambda: close_workers(self))
        first = self._by_selection if selected else self._by_value if names else self._by_file
        first.setFocus()
        self._use(first)

    @property
    def keeping(self) -> bool:
        return self._keeping.isChecked()

    def _use(self, source: QRadioButton) -> None:
        source.setChecked(True)
        self._look_up()

    def _list_values(self) -> None:
        name = self._attribute.currentData()
        values = [] if name is None else self._structure.classes(name)[0][:_MOST_VALUES]
        self._value.clear()
        self._value.addItems(sorted(values, key=lambda text: ((n := amount(text)) is None, n or 0)))

    def _choose_file(self) -> None:
        if (path := prompts.path_to_open(self, "A File of Names", [".txt", ".csv"], "Names")) is not None:
            self._path = path
            self._browse.setText(menu_text(one_line(path.name, 28)))
            self._use(self._by_file)

    def _look_up(self) -> None:
        find = self._finder()
        self.confirm.setEnabled(False)
        if find is None:
            self._worker.cancel()
            self._found.setText("The file has one name on each line, or commas between them.")
        else:
            self._worker.start(Task(lambda task: find(), self._take, self._fail))

    def _finder(self) -> Callable[[], list[Hashable]] | None:
        directory, path, ids = Directory(self._structure), self._path, self._structure.ids
        attribute, value = self._attribute.currentData(), self._value.currentText()
        if self._by_selection.isChecked():
            return lambda: [ids[v] for v in self._selected]
        if self._by_value.isChecked():
            return lambda: directory.with_value(attribute, value)
        return None if path is None else lambda: directory.listed(read_text(path), path.name, self._labels)

    def _take(self, members: list[Hashable]) -> None:
        self.members, structure = members, self._structure
        vertices = list(dict.fromkeys(structure.index[str(vertex_of(member))] for member in members))
        names = members_text(structure.names, vertices, _MOST_NAMED)
        self._found.setText(counted(len(vertices), "vertex", "vertices") + f": {names}" * bool(names))
        self.confirm.setEnabled(bool(members))
        self.confirm.setDefault(True)

    def _fail(self, error: DomappError) -> None:
        self._found.setText(one_line(sentence(error), 300))
