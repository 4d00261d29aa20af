"""Starting Qt and the window."""

import functools
import signal
import sys
from pathlib import Path
from typing import Any

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from domapp.graphs.series import Series
from domapp.gui.faults import ErrorReporter, guard_overrides
from domapp.gui.window import MainWindow

_COLLECTION_SECONDS = 1
_SWITCH_SECONDS = 0.0002
"""Painting gives up the GIL many times a frame, and each time waits this long if another thread wants it."""


def configure(application: QApplication) -> None:
    application.setOrganizationName("domapp")
    application.setApplicationName("domapp")
    application.setDesktopFileName("domapp")
    application.setStyle("Fusion")
    guard_overrides()
    _garbage_collector()
    sys.setswitchinterval(_SWITCH_SECONDS)


@functools.cache
def _garbage_collector() -> GarbageCollector:
    """From now on cycles are collected on a timer.

    Python would collect in whichever thread allocates, even inside a call from Qt that holds a lock.
    Destroying a Qt object there crashes or deadlocks.
    """
    return GarbageCollector(_COLLECTION_SECONDS)


def run_window(source: Path | Series | None, **reading: Any) -> None:
    """Return when every window has been closed. ``reading`` has the keywords of ``Opening.open``."""
    application = QApplication(["domapp"])
    configure(application)
    window = MainWindow()
    everyone = window.windows.everyone
    sys.excepthook = ErrorReporter(application)

    def quit() -> None:
        if everyone:
            everyone[0].commands["quit"].trigger()

    # Ctrl+C in the terminal asks as Quit does. Python sees it by the next garbage collection.
    signal.signal(signal.SIGINT, lambda number, frame: QTimer.singleShot(0, application, quit))
    window.show()

    def open_path() -> None:
        if isinstance(source, Series):
            window.opening.open_series(source)
        elif source is not None:
            window.opening.open(source, **reading)

    QTimer.singleShot(0, window, lambda: window.opening.offer_recovery(otherwise=open_path))
    window.warm_up()
    application.exec()
    while everyone:
        everyone[-1].shut_down()
