"""Several windows in one process, each with a graph of its own."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, QRect, QTimer

if TYPE_CHECKING:
    from domapp.gui.window import MainWindow

_CASCADE = QPoint(36, 36)


class Windows(QObject):
    """One window's commands. ``everyone`` is the list of open windows, which they all share."""

    def __init__(self, window: MainWindow, everyone: list[MainWindow]) -> None:
        super().__init__(window)
        self._window, self.everyone = window, everyone
        everyone.append(window)
        window.commands.bind(newWindow=self._open_another, closeWindow=window.close, quit=self._quit)
        window.theme.changed.connect(self._share_theme)

    def leave(self) -> MainWindow | None:
        """Take this window off the list, and return one that stays."""
        if self._window in self.everyone:
            self.everyone.remove(self._window)
            if self.everyone:
                self._window.deleteLater()
        return next(iter(self.everyone), None)

    def _open_another(self) -> None:
        window = self._window
        window.preferences.store()  # so that the other begins with this one's arrangement
        other = type(window)(self.everyone)
        other.show()
        room, frame = window.screen().availableGeometry(), window.frameGeometry()
        width = room.width() // 2
        beside = [frame.translated(side * frame.width(), 0) for side in (1, -1)]
        if free := [place for place in beside if room.contains(place)]:
            other.move(free[0].topLeft())
        elif len(self.everyone) == 2 and width >= window.minimumSizeHint().width():
            for place, each in enumerate((window, other)):
                each.showNormal()
                _fit(each, QRect(room.left() + place * width, frame.top(), width, frame.height()))
        else:
            other.move(frame.topLeft() + _CASCADE)

    def _quit(self) -> None:
        """Each window asks about its own unsaved work, and one that is kept open ends the quitting."""
        others = [window for window in self.everyone if window is not self._window]
        if others:
            others[-1].close_then(lambda: QTimer.singleShot(0, self, self._quit))
        else:
            self._window.close()

    def _share_theme(self) -> None:
        """The palette is the whole application's."""
        for other in self.everyone:
            if other.theme.choice != self._window.theme.choice:
                other.preferences.choose_theme(self._window.theme.choice)


def _fit(window: MainWindow, frame: QRect) -> None:
    window.resize(frame.size() - (window.frameSize() - window.size()))
    window.move(frame.topLeft())
