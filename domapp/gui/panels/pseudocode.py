"""The algorithm being explained, with the line that it has reached."""

from math import ceil

from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from domapp.engines.explanation import Explanation
from domapp.engines.pseudocode import PSEUDOCODE, current_line
from domapp.gui.actions import Actions
from domapp.gui.canvas.code import code_boxes, paint_code
from domapp.gui.model.run_control import RunControl
from domapp.gui.theme import Theme
from domapp.gui.widgets import column, label, link, named, row


class PseudocodePanel(QWidget):
    """It shows while Explain is on, if one of the paper's algorithms is running or will."""

    def __init__(self, runs: RunControl, theme: Theme, actions: Actions) -> None:
        super().__init__()
        named(self, "pseudocodePanel", visible=False)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._runs = runs
        self._title, self._code = label(name="pseudocodeTitle", role="heading"), _Code(theme)
        next_line = link("Next line", "nextLineLink", actions["nextLine"].trigger)
        next_line.setToolTip(actions["nextLine"].toolTip())
        actions["nextLine"].enabledChanged.connect(next_line.setEnabled)
        self.setLayout(column(row(self._title, None, next_line), self._code, spacing=4))
        runs.state_changed.connect(self._refresh)
        runs.advanced.connect(self._refresh)

    def _refresh(self) -> None:
        runs = self._runs
        engine = runs.explained_engine()
        self.setVisible(engine is not None)
        if engine is not None:
            self._title.setText(f"How {engine.title} works")
            self._code.show_step(engine.title, runs.snapshot.explanation if runs.snapshot else None)


class _Code(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        named(self, "pseudocode", "Pseudocode")
        self._theme = theme
        self._algorithm = "EDS"
        self._step: Explanation | None = None

    def show_step(self, algorithm: str, step: Explanation | None) -> None:
        if algorithm != self._algorithm:
            self._algorithm = algorithm
            self._make_room()
        self._step = step
        current = (each.text for each in PSEUDOCODE[algorithm] if step and each.line is current_line(step))
        self.setAccessibleDescription(next(current, ""))
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_code(painter, self._algorithm, self._step, self.font(), self.width(), self._theme.colours)

    def _make_room(self) -> None:
        self.setFixedHeight(ceil(code_boxes(self._algorithm, self.font(), self.width())[-1].bottom()) + 3)
