"""What is remembered between starts: the window's arrangement, the theme and the limits."""

from functools import partial

from PySide6.QtCore import QByteArray, QSettings
from PySide6.QtGui import QActionGroup

from domapp.gui.commands.base import Commands, Context, add_choice
from domapp.gui.panels.frame import Frame

_SWITCHES = ("showQuestion", "showLive", "snap")
_FIRST_SIZE = (1280, 720)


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

    def restore(self) -> None:
        settings, runs, answers, drawer = (
            QSettings(),
            self.workspace.runs,
            self.workspace.answers,
            self._frame.drawer,
        )
        self._themes.get(str(settings.value("theme")), self._themes["system"]).trigger()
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

    def store(self) -> None:
        values = {name: int(self.actions[name].isChecked()) for name in _SWITCHES} | {
            "theme": self._theme.choice,
            "geometry": self.window.saveGeometry(),
            "frame": self._frame.saveState(),
            "jobs": self.workspace.runs.jobs,
            "memory": str(self.workspace.answers.memory),
            "drawerHeight": self._frame.drawer.open_height,
            "drawer": self._frame.drawer.current,
        }
        settings = QSettings()
        for name, value in values.items():
            settings.setValue(name, value)


def _stored_bytes(settings: QSettings, name: str) -> QByteArray:
    value = settings.value(name)
    return value if isinstance(value, QByteArray) else QByteArray()


def _stored_number(settings: QSettings, name: str, default: int, least: int) -> int:
    text = str(settings.value(name))
    return int(text) if text.isdecimal() and len(text) < 19 and int(text) >= least else default
