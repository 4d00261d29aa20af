"""The tool bar, with the choice of enumerator and the pace."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent, QStandardItemModel
from PySide6.QtWidgets import QComboBox, QSizePolicy, QSlider, QToolBar, QToolButton, QWidget

from domapp.gui.actions import Actions
from domapp.gui.icons import icon
from domapp.gui.model.run_control import RunControl, State
from domapp.gui.theme import Theme
from domapp.gui.widgets import label, named, plain_tip
from domapp.gui.wording import rate

PACES = (1, 2, 3, 5, 10, 30, 100, 1_000, 10_000, 100_000, 1_000_000, None)
_FAMILIAR = ("open", "save", "undo", "redo")
"""These give way in a narrow window: everyone finds them in the menus."""

_GROUPS = ("toolSelect toolVertex toolEdge", "toolTry toolPin heat", "layout fit")
_CAPTIONED = ("explain", "exportList")
_PACE_WIDTH, _SHORT_PACE_WIDTH = 120, 72


class Toolbar(QToolBar):
    def __init__(self, runs: RunControl, theme: Theme, actions: Actions) -> None:
        super().__init__("Tools", movable=False, iconSize=QSize(20, 20))
        named(self, "toolbar")
        self.toggleViewAction().setVisible(False)
        self._runs, self._theme, self._actions = runs, theme, actions
        self.engines = named(QComboBox(), "algorithm", "Enumerator", toolTip="The enumerator")
        self.engines.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.pace = named(QSlider(Qt.Orientation.Horizontal), "pace", "Pace")
        self.pace.setToolTip(plain_tip("Pace, from one set a second to full speed (< and >)"))
        self.pace.setRange(0, len(PACES) - 1)
        self.pace.setPageStep(1)
        self._pace_text = label(name="paceText", role="muted")
        self._pace_text.setFixedWidth(self.fontMetrics().horizontalAdvance("100 k sets/s") + 14)
        self._pace_text.setIndent(6)
        self._run = named(QToolButton(), "runButton", toolTip=actions["run"].toolTip())
        self._run.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._run.setIconSize(QSize(16, 16))
        self._run.setFixedSize(self.fontMetrics().horizontalAdvance("Resume") + 48, 28)
        self._familiar = [*map(self._add_hideable, _FAMILIAR), self.addSeparator()]
        self._arrange()
        self._shrink(0)
        self._run.clicked.connect(actions["run"].trigger)
        actions["run"].enabledChanged.connect(self._run.setEnabled)
        self.pace.valueChanged.connect(self._set_pace)
        self.pace.setValue(PACES.index(runs.controls.pace))
        runs.state_changed.connect(self._show_state)
        theme.changed.connect(self._show_state)

    def list_engines(self, choices: dict[str, tuple[str, str, bool]]) -> None:
        """By name: the title, a tip, and whether it can serve the question."""
        model = self.engines.model()
        assert isinstance(model, QStandardItemModel)
        for place, (name, (title, tip, usable)) in enumerate(choices.items()):
            if place == self.engines.count():
                self.engines.addItem(title, name)
            model.item(place).setEnabled(usable)
            model.item(place).setToolTip(plain_tip(tip))
        self.engines.setCurrentIndex(self.engines.findData(self._runs.algorithm))

    def resizeEvent(self, event: QResizeEvent) -> None:
        for steps in range(4):
            self._shrink(steps)
            if self.sizeHint().width() <= self.width():
                break
        super().resizeEvent(event)

    def _arrange(self) -> None:
        for group in _GROUPS:
            self._add(*group.split())
            self.addSeparator()
        self.addWidget(self.engines)
        self.addWidget(_gap(4))
        self.addWidget(self._run)
        self._add("stepBack", "step", "stop")
        for widget in (_gap(8), self.pace, self._pace_text, _gap(None)):
            self.addWidget(widget)
        self._add(*_CAPTIONED)

    def _add(self, *names: str) -> None:
        for name in names:
            self.addAction(self._actions[name])
            button = self._button(name)
            button.setObjectName(f"{name}Button")
            button.setAccessibleName(self._actions[name].iconText())

    def _add_hideable(self, name: str) -> QAction:
        """Return the button's own action: to hide the command's would also take it out of the menus."""
        button = named(QToolButton(), f"{name}Button", self._actions[name].iconText(), autoRaise=True)
        button.setDefaultAction(self._actions[name])
        button.setIconSize(self.iconSize())
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return self.addWidget(button)

    def _button(self, name: str) -> QToolButton:
        button = self.widgetForAction(self._actions[name])
        assert isinstance(button, QToolButton)
        return button

    def _shrink(self, steps: int) -> None:
        """Take less room: by a shorter slider, then without captions, then without the familiar buttons."""
        self.pace.setFixedWidth(_PACE_WIDTH if steps < 1 else _SHORT_PACE_WIDTH)
        for action in self._familiar:
            action.setVisible(steps < 3)
        styles = Qt.ToolButtonStyle
        for name in _CAPTIONED:
            self._button(name).setToolButtonStyle(
                styles.ToolButtonTextBesideIcon if steps < 2 else styles.ToolButtonIconOnly
            )

    def _set_pace(self, place: int) -> None:
        pace = self._runs.controls.pace = PACES[place]
        self._pace_text.setText(
            "full speed" if pace is None else f"{rate(pace)} {'set' if pace == 1 else 'sets'}/s"
        )

    def _show_state(self) -> None:
        runs, colours = self._runs, self._theme.colours
        text = (
            "Pause" if runs.playing else "Resume" if runs.state in (State.PAUSED, State.PREPARING) else "Run"
        )
        self._run.setText(text)
        self._run.setIcon(icon("pause" if runs.playing else "run", colours.canvas, colours.accent))
        self._actions["run"].setText(f"&{text}")


def _gap(width: int | None) -> QWidget:
    gap = QWidget()
    if width is None:
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    else:
        gap.setFixedWidth(width)
    return gap
