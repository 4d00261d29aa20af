"""What is remembered between starts: the window's arrangement, the theme and the limits."""

from functools import partial

from PySide6.QtCore import QByteArray, QSettings, QTimer
from PySide6.QtGui import QActionGroup

from domapp.gui.commands.base import Commands, Context, add_choice
from domapp.gui.panels.frame import Frame

_SWITCHES = ("showQuestion", "showLive", "snap")
_FIRST_SIZE = (1280, 720)
_STORE_MS = 1000


class Preferences(Commands):
    """A stored value that is missing or damaged gives way to the default."""

    def __init__(self, context: Context, frame: Frame) -> None:
        super().__init__(context)
        self._frame, self._theme = frame, self.canvas.theme
        self._themes, group = {}, QActionGroup(self)
        for choice in self._theme.CHOICES:
            action = add_choice(
                self.menus.sub["themes"],
                choice.title(),
                f"theme-{choice}",
                partial(self._theme.choose, choice),
            )
            self._themes[choice] = group.addAction(action)
            action.setCheckable(True)
        self._stored: dict[str, object] = {}
        self._timer = QTimer(self, interval=_STORE_MS)
        self._timer.timeout.connect(self.store)
        group.triggered.connect(self.store)

    def choose_theme(self, choice: str) -> None:
        self._themes.get(choice, self._themes["system"]).trigger()

    def restore(self) -> None:
        settings = QSettings()
        runs = self.workspace.runs
        answers = self.workspace.answers
        drawer = self._frame.drawer
        self.choose_theme(str(settings.value("theme")))
        if not self.window.restoreGeometry(_stored_bytes(settings, "geometry")):
            room = self.window.screen().availableGeometry()
            self.window.resize(min(_FIRST_SIZE[0], room.width()), min(_FIRST_SIZE[1], room.height()))
        self._frame.restoreState(_stored_bytes(settings, "frame"))
        for name in _SWITCHES:
            self.actions[name].setChecked(
                bool(_stored_number(settings, name, self.actions[name].isChecked(), 0))
            )
        runs.jobs = _stored_number(settings, "jobs", runs.jobs, 1)
        answers.memory = _stored_number(settings, "memory", answers.memory, 1)
        drawer.open_height = min(_stored_number(settings, "drawerHeight", drawer.open_height, 1), 2000)
        if (title := str(settings.value("drawer"))) in drawer.pages:
            drawer.open(title)
        self._timer.start()

    def store(self) -> None:
        """Write what has changed. It is done all the time, since a session may end without warning."""
        if not self._timer.isActive():  # nothing has been restored yet
            return
        values = self._values()
        if changes := [name for name in values if values[name] != self._stored.get(name)]:
            settings, self._stored = QSettings(), values
            for name in changes:
                settings.setValue(name, values[name])

    def _values(self) -> dict[str, object]:
        return {name: int(self.actions[name].isChecked()) for name in _SWITCHES} | {
            "theme": self._theme.choice,
            "geometry": self.window.saveGeometry(),
            "frame": self._frame.saveState(),
            "jobs": self.workspace.runs.jobs,
            "memory": str(self.workspace.answers.memory),
            "drawerHeight": self._frame.drawer.open_height,
            "drawer": self._frame.drawer.current,
        }


def _stored_bytes(settings: QSettings, name: str) -> QByteArray:
    value = settings.value(name)
    return value if isinstance(value, QByteArray) else QByteArray()


def _stored_number(settings: QSettings, name: str, default: int, least: int) -> int:
    text = str(settings.value(name))
    return int(text) if text.isdecimal() and len(text) < 19 and int(text) >= least else default
