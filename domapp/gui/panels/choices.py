"""The Choices tab: all the best sets at once, as the members that they share and the decisions left."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication, QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.choice_view import CardView
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, OrMessage, column, icon_button, link, named, plain_tip, row


class ChoicesPanel(QWidget):
    losses_wanted = Signal()

    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__()
        named(self, "choicesPanel")
        self._workspace, choices = workspace, workspace.choices
        self.view = CardView(workspace, theme)
        self._summary = Line("choicesSummary")
        self._losses = link("What if one is lost?", "lossesLink", self.losses_wanted.emit)
        self._random = icon_button("random", "Choose at random", "randomChoices", choices.shuffle)
        copy = icon_button("copy", "Copy all the choices as text", "copyChoices", self._copy)
        self._bar = QWidget()
        self._bar.setLayout(row(self._summary, 8, self._losses, 8, self._random, copy, spacing=3))
        self._bar.setContentsMargins(12, 2, 8, 2)
        self._body = OrMessage(self.view, "choicesMessage")
        self.setLayout(column(self._bar, self._body, spacing=0))
        choices.changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._workspace.choices.set_watched(True)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._workspace.choices.set_watched(False)

    def _copy(self) -> None:
        if (best := self._workspace.choices.best) is not None:
            QGuiApplication.clipboard().setText(best.text())
            self._workspace.told.emit("Copied the choices.")

    def _refresh(self) -> None:
        best = self._workspace.choices.best
        self._summary.setText(summary := best.summary() if best else "")
        self._summary.setToolTip(plain_tip(summary))
        self._losses.setVisible(bool(best and len(best.always)))
        self._random.setEnabled(bool(best and best.choices))
        self._bar.setVisible(best is not None)
        self._body.say(self._workspace.choices.why_nothing)
