"""Starting Qt and the window."""

import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from domapp.gui import prompts
from domapp.gui.window import MainWindow

_SWITCH_SECONDS = 0.0002
"""Painting gives up the GIL many times a frame, and each time waits this long if another thread wants it."""


class ErrorReporter:
    """Shows an unexpected error in a dialog. A drawing is immutable, so none is left half changed."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._showing = False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, end="", file=sys.stderr)
        if not self._showing:
            self._showing = True
            # Later, since the error may have come from a paint event or from another thread.
            QTimer.singleShot(0, self._window, lambda: self._show(f"{kind.__name__}: {error}", details))

    def _show(self, cause: str, details: str) -> None:
        prompts.complain(
            self._window, "Something unexpected went wrong. Your drawing is intact.", cause, details
        )
        self._showing = False


def configure(application: QApplication) -> None:
    application.setOrganizationName("domapp")
    application.setApplicationName("domapp")
    application.setDesktopFileName("domapp")
    application.setStyle("Fusion")
    sys.setswitchinterval(_SWITCH_SECONDS)


def run_window(path: Path | None, format: str | None = None, *, temporary: bool = False) -> None:
    """Return when the window has been closed."""
    application = QApplication(["domapp"])
    configure(application)
    window = MainWindow()
    sys.excepthook = ErrorReporter(window)
    # Ctrl+C in the terminal asks as Quit does. Python sees a signal only while it runs, hence the timer.
    signal.signal(signal.SIGINT, lambda number, frame: QTimer.singleShot(0, window, window.close))
    pulse = QTimer(window, interval=300)
    pulse.timeout.connect(lambda: None)
    pulse.start()
    window.show()

    def open_path() -> None:
        if path is not None:
            window.opening.open(path, format=format, temporary=temporary)

    QTimer.singleShot(0, window, lambda: window.opening.offer_recovery(otherwise=open_path))
    application.exec()
    window.shut_down()
