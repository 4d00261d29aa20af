"""One line of the Question panel for each condition. Its control follows from the type of its value."""

from collections.abc import Hashable
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from domapp.gui.model import conditions
from domapp.gui.model.drawing import Drawing, Structure, vertex_of
from domapp.gui.panels.spin import AmountField, Spin
from domapp.gui.widgets import column, icon_button, label, link, named, plain_tip, row, say
from domapp.gui.wording import listed, one_line
from domapp.questions.kinds import Amount, Attribute, Vertices, Whole
from domapp.questions.term import Term
from domapp.wording import counted

_MOST_NAMED = 6
_NUMBER_WIDTH, _CHOICE_WIDTH, _BUTTON_SIZE = 64, 116, 22


class Row(QWidget):
    """This one is for a condition that is just on or off."""

    changed = Signal(object)
    removed = Signal()
    choosing = Signal()
    """Its vertices are to be chosen."""
    mistyped = Signal(str)

    def __init__(self, term: Term, control: QWidget | None = None) -> None:
        super().__init__()
        named(self, f"{term.name}Row", toolTip=plain_tip(term.explanation))
        self.term, self.control = term, control
        remove = icon_button("close", f"Remove {term.title}", f"remove-{term.name}", self.removed.emit)
        remove.setIconSize(QSize(12, 12))
        remove.setFixedSize(_BUTTON_SIZE, _BUTTON_SIZE)
        line = row(label(term.value_title or term.title, wrap=True), spacing=4)
        line.setStretch(0, 1)
        if control is not None:
            line.addWidget(named(control, term.name, term.title))
        if conditions.is_required(term):
            line.addSpacing(_BUTTON_SIZE + line.spacing())
        else:
            line.addWidget(remove)
        self.lines = column(line, spacing=0)
        self.setLayout(self.lines)

    def show_value(self, value: Any, drawing: Drawing) -> None:
        """Called while the condition is in force."""


class _WholeRow(Row):
    def __init__(self, term: Term, kind: Whole) -> None:
        self._spin = Spin(kind.least + (kind.off == kind.least))
        self._spin.setFixedWidth(_NUMBER_WIDTH)
        super().__init__(term, self._spin)
        self._spin.valueChanged.connect(self.changed.emit)
        self._spin.emptied.connect(self.removed)
        self._upshot = label(name=f"{term.name}Upshot", role="muted", wrap=True)
        self.lines.addWidget(self._upshot)

    def show_value(self, value: int, drawing: Drawing) -> None:
        with QSignalBlocker(self._spin):
            self._spin.setValue(value)
        say(self._upshot, self.term.upshot(drawing.question) if self.term.upshot else "")


class _AmountRow(Row):
    def __init__(self, term: Term) -> None:
        self._field = AmountField()
        self._field.setFixedWidth(_CHOICE_WIDTH)
        super().__init__(term, self._field)
        self._field.entered.connect(self.changed)
        self._field.emptied.connect(self.removed)
        self._field.mistyped.connect(self.mistyped)

    def show_value(self, value: Decimal, drawing: Drawing) -> None:
        self._field.show_amount(value)


class _AttributeRow(Row):
    def __init__(self, term: Term, kind: Attribute) -> None:
        self._box, self._kind = QComboBox(), kind
        self._box.setFixedWidth(_CHOICE_WIDTH)
        super().__init__(term, self._box)
        self._box.activated.connect(lambda: self.changed.emit(self._box.currentData()))

    def show_value(self, value: str, drawing: Drawing) -> None:
        names = sorted({value, *conditions.attribute_choices(drawing.structure, self._kind)})
        self._box.clear()
        for name in names:
            self._box.addItem(one_line(name, 40), name)
        self._box.setCurrentIndex(names.index(value))
        self._box.view().setMinimumWidth(self._box.view().sizeHintForColumn(0) + 24)


class _VerticesRow(Row):
    def __init__(self, term: Term) -> None:
        super().__init__(term, link("Choose…", "", lambda: self.choosing.emit()))
        self._names = label(name=f"{term.name}Names", role="muted", wrap=True)
        self._names.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.lines.addWidget(self._names)

    def show_value(self, value: frozenset[Hashable], drawing: Drawing) -> None:
        if not 0 < len(value) <= _MOST_NAMED:
            self._names.setText(counted(len(value), "vertex", "vertices"))
        else:
            self._names.setText(listed(sorted(_name(drawing.structure, member) for member in value)))


def row_for(term: Term) -> Row:
    match term.kind:
        case Whole():
            return _WholeRow(term, term.kind)
        case Amount():
            return _AmountRow(term)
        case Attribute():
            return _AttributeRow(term, term.kind)
        case Vertices():
            return _VerticesRow(term)
    return Row(term)


def _name(structure: Structure, member: Hashable) -> str:
    name = one_line(structure.names[structure.index[str(vertex_of(member))]], 30)
    return f"{name}:{member[1]}" if isinstance(member, tuple) else name
