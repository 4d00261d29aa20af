"""The question as a sentence, and a row for each condition in force."""

from functools import partial
from typing import Any

from PySide6.QtCore import QPoint
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QAbstractSpinBox, QRadioButton, QWidget

from domapp.gui import prompts
from domapp.gui.actions import Actions
from domapp.gui.dialogs.choosing import ChooseDialog
from domapp.gui.model import conditions, pins
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.condition_menu import ConditionMenu
from domapp.gui.panels.condition_rows import Row, row_for
from domapp.gui.theme import Theme
from domapp.gui.widgets import column, label, link, named, plain_tip, row
from domapp.gui.wording import one_line
from domapp.questions.kinds import Vertices
from domapp.questions.question import TERMS
from domapp.questions.term import Term

_KINDS = {"all": "Every dominating set."} | {name: TERMS[name].explanation for name in ("minimal", "minimum")}


class QuestionPanel(QWidget):
    def __init__(self, workspace: Workspace, theme: Theme, actions: Actions) -> None:
        super().__init__()
        named(self, "questionPanel")
        self._workspace, self._document, self._theme = workspace, workspace.document, theme
        self._sentence = label(name="sentence", wrap=True)
        self._kinds = {
            kind: named(QRadioButton(kind.title()), kind, toolTip=plain_tip(tip))
            for kind, tip in _KINDS.items()
        }
        for kind, button in self._kinds.items():
            button.setStyleSheet("spacing: 3px")
            button.clicked.connect(partial(self._ask_kind, kind))
        self._rows = {name: self._row(term) for name, term in conditions.CONDITIONS.items()}
        self._add = link("+ Add a condition", "addConditionLink", actions["addCondition"].trigger)
        self._add.setToolTip(actions["addCondition"].toolTip())
        heading, kinds = label("Question", role="heading"), row(*self._kinds.values(), None, spacing=9)
        self.setLayout(
            column(heading, self._sentence, 2, kinds, 2, *self._rows.values(), self._add, spacing=3)
        )
        actions.bind(addCondition=self._offer)
        self._document.problem_changed.connect(self._refresh)
        self._refresh()

    def _row(self, term: Term) -> Row:
        line = row_for(term)
        line.changed.connect(partial(self._ask, term))
        line.removed.connect(partial(self._remove, term))
        line.choosing.connect(partial(self._choose, term))
        line.mistyped.connect(self._workspace.told)
        return line

    def _offer(self) -> None:
        menu = ConditionMenu(self, self._document.drawing.question, self._theme.colours)
        menu.chosen.connect(self._put_in_force)
        below = self._add.mapToGlobal(QPoint(0, self._add.height() + 2))
        menu.pop_up(below if self.isVisible() else QCursor.pos())

    def _put_in_force(self, term: Term) -> None:
        if isinstance(term.kind, Vertices):
            self._choose(term)
            return
        drawing, hint = conditions.add(self._document.drawing, term)
        self._document.edit("Add Condition", drawing)
        if hint:
            self._workspace.noted.emit(hint)
        if (control := self._rows[term.name].control) is not None:
            control.setFocus()
            if isinstance(control, QAbstractSpinBox):
                control.selectAll()

    def _choose(self, term: Term) -> None:
        before = self._document.drawing
        dialog = ChooseDialog(self, before, term, self._workspace.selection.vertices)
        if prompts.run_dialog(dialog) and before.structure is self._document.drawing.structure:
            drawing = pins.choose(self._document.drawing, term.name, dialog.members, keeping=dialog.keeping)
            self._document.edit("Change Question", drawing)

    def _ask(self, term: Term, value: Any) -> None:
        self._document.edit("Change Question", pins.ask(self._document.drawing, **{term.name: value}))

    def _remove(self, term: Term) -> None:
        self._document.edit("Remove Condition", conditions.remove(self._document.drawing, term))

    def _ask_kind(self, kind: str, checked: bool = True) -> None:
        drawing = pins.ask(self._document.drawing, minimal=kind == "minimal", minimum=kind == "minimum")
        self._document.edit("Change Question", drawing)

    def _refresh(self) -> None:
        drawing = self._document.drawing
        question, in_force = drawing.question, drawing.question.in_force()
        self._sentence.setText(one_line(question.sentence(), 400) + ".")
        kind = "minimum" if question.minimum else "minimal" if question.minimal else "all"
        self._kinds[kind].setChecked(True)
        self._kinds["minimum"].setText("Minimum" if question.cost is None else "Cheapest")
        for name, line in self._rows.items():
            if shown := line.term in in_force:
                line.show_value(getattr(question, name), drawing)
            elif line.isAncestorOf(self.focusWidget() or self):
                self._add.setFocus()
            line.setVisible(shown)
