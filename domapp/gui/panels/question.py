"""The controls that choose which sets are wanted."""

from collections.abc import Hashable
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QLabel, QRadioButton, QSpinBox, QToolButton, QWidget

from domapp.gui.actions import Actions
from domapp.gui.model import pins
from domapp.gui.model.drawing import Structure, vertex_of
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.spin import Spin
from domapp.gui.widgets import column, label, link, named, row, say
from domapp.gui.wording import listed, one_line
from domapp.questions.question import Question

_KINDS = {
    "all": "Every dominating set.",
    "minimal": "No member can be spared.",
    "minimum": "Only the smallest.",
}
_MEANINGS = {
    "total": "Members need a neighbour too.",
    "independent": "No two members are adjacent.",
    "connected": "The members form one piece.",
    "distance": "A member reaches this far.",
    "tropical": "Each value occurs in the set.",
    "rainbow": "Blank vertices see every colour.",
}
_MOST_PINS_NAMED = 8


class QuestionPanel(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        named(self, "questionPanel")
        self._document = workspace.document
        self._kinds = {
            kind: named(QRadioButton(kind.title()), kind, toolTip=tip) for kind, tip in _KINDS.items()
        }
        for kind, button in self._kinds.items():
            button.clicked.connect(partial(self._ask_kind, kind))
        self._checks = {name: named(QCheckBox(name.title()), f"{name}Check") for name in list(_MEANINGS)[:3]}
        for name, check in self._checks.items():
            check.toggled.connect(partial(self._ask, name))
        self._spins = {
            "min_size": self._spin("min_size", "Least size", 0, "any"),
            "max_size": self._spin("max_size", "Greatest size", -1, "any"),
            "distance": self._spin("distance", "Distance", 1, ""),
            "rainbow": self._spin("rainbow", "Rainbow colours", 0, "off"),
        }
        self._tropical = named(QComboBox(), "tropical", "Tropical attribute")
        self._tropical.setFixedWidth(104)
        self._tropical.activated.connect(lambda: self._ask("tropical", self._tropical.currentData()))
        self._pins = label(name="pins", wrap=True)
        self._clear = link("Clear pins", "clearPinsLink", actions["clearPins"].trigger)
        self._more = named(QToolButton(), "moreOptions", text="Size and variants", checkable=True)
        self._more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._more.setProperty("role", "disclosure")
        self._options = self._lay_out_options()
        self._more.toggled.connect(self._disclose)
        self._disclose(False)
        heading = label("Question", role="heading")
        self.setLayout(
            column(
                heading, *self._kinds.values(), self._pins, self._clear, self._more, self._options, spacing=4
            )
        )
        self._document.problem_changed.connect(self._refresh)
        self._refresh()

    def _lay_out_options(self) -> QWidget:
        layout = column(
            row(label("Size"), None, self._spins["min_size"], label("to"), self._spins["max_size"]), spacing=1
        )
        others = {
            "distance": self._spins["distance"],
            "tropical": self._tropical,
            "rainbow": self._spins["rainbow"],
        }
        for name, meaning in _MEANINGS.items():
            layout.addSpacing(4)
            layout.addLayout(
                row(self._checks[name])
                if name in self._checks
                else row(label(name.title()), None, others[name])
            )
            layout.addWidget(_small(label(meaning, role="muted", wrap=True)))
        options = QWidget()
        options.setLayout(layout)
        return options

    def _spin(self, term: str, title: str, least: int, special: str) -> QSpinBox:
        spin = named(Spin(least, special), term, title)
        spin.setFixedWidth(62)
        spin.valueChanged.connect(
            lambda value: self._ask(term, None if special and value == least else value)
        )
        return spin

    def _disclose(self, shown: bool) -> None:
        self._more.setText(("▾" if shown else "▸") + " Size and variants")
        self._options.setVisible(shown)

    def _ask(self, term: str, value: Any) -> None:
        self._document.edit("Change Question", pins.ask(self._document.drawing, **{term: value}))

    def _ask_kind(self, kind: str, checked: bool = True) -> None:
        drawing = pins.ask(self._document.drawing, minimal=kind == "minimal", minimum=kind == "minimum")
        self._document.edit("Change Question", drawing)

    def _refresh(self) -> None:
        question, structure = self._document.drawing.question, self._document.drawing.structure
        self._kinds["minimum" if question.minimum else "minimal" if question.minimal else "all"].setChecked(
            True
        )
        for name, check in self._checks.items():
            with QSignalBlocker(check):
                check.setChecked(getattr(question, name))
        for name, spin in self._spins.items():
            with QSignalBlocker(spin):
                spin.setValue(spin.minimum() if getattr(question, name) is None else getattr(question, name))
        self._list_attributes(question, structure)
        lines = [
            f"Pinned {word}: {_pin_names(structure, members)}"
            for word, members in (("in", question.include), ("out", question.exclude))
            if members
        ]
        say(self._pins, "\n".join(lines))
        self._clear.setVisible(bool(lines))
        if question.variants() or question.min_size or question.max_size is not None:
            self._more.setChecked(True)

    def _list_attributes(self, question: Question, structure: Structure) -> None:
        names = dict.fromkeys([None, *structure.attribute_names, question.tropical])
        self._tropical.clear()
        for name in names:
            self._tropical.addItem("off" if name is None else one_line(name, 40), name)
        self._tropical.setCurrentIndex(list(names).index(question.tropical))
        self._tropical.setToolTip(
            "" if len(names) > 1 else "The vertices have no attribute yet: paint some (C)."
        )


def _small(text: QLabel) -> QLabel:
    font = text.font()
    font.setPointSizeF(font.pointSizeF() * 0.88)
    text.setFont(font)
    return text


def _pin_names(structure: Structure, members: frozenset[Hashable]) -> str:
    if len(members) > _MOST_PINS_NAMED:
        return f"{len(members):,} vertices"
    return listed(sorted(_pin_name(structure, pin) for pin in members))


def _pin_name(structure: Structure, pin: Hashable) -> str:
    return structure.names[structure.index[str(vertex_of(pin))]] + (
        f":{pin[1]}" if isinstance(pin, tuple) else ""
    )
