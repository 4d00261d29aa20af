"""Unexpected errors: they are shown in a dialog, and never end the process."""

import functools
import inspect
import sys
import traceback
from collections.abc import Callable
from types import TracebackType
from typing import Any

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from domapp.gui import prompts


class ErrorReporter:
    """A ``sys.excepthook``. A drawing is immutable, so no error leaves one half changed."""

    def __init__(self, application: QApplication) -> None:
        self._application = application
        self._shown: set[str] = set()
        self._showing = False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, end="", file=sys.stderr)
        # A fault in painting returns each time the dialog closes.
        if not self._showing and not ("paintEvent" in details and details in self._shown):
            self._showing = True
            self._shown.add(details)
            # Later, since the error may have come from a paint event or from another thread.
            QTimer.singleShot(0, self._application, lambda: self._show(f"{kind.__name__}: {error}", details))

    def _show(self, cause: str, details: str) -> None:
        text = "Something unexpected went wrong. Your drawing is intact."
        prompts.complain(QApplication.activeWindow(), text, cause, details)
        self._showing = False


@functools.cache
def guard_overrides() -> None:
    """Make it safe for our overrides of Qt's methods to raise.

    On Python 3.11, PySide 6.12 crashes on an exception from an override if no handler has yet seen it: such
    an exception is not an object yet. Catching it and raising it again makes it one.
    """
    classes: list[type] = [QObject]
    for cls in classes:
        classes += set(type.__subclasses__(cls)) - set(classes)
        if cls.__module__.startswith("domapp."):
            for name, method in list(vars(cls).items()):
                if inspect.isfunction(method) and name[0] != "_" and hasattr(cls.__mro__[1], name):
                    setattr(cls, name, _reraising(method))


def _reraising(method: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(method)
    def guarded(*arguments: Any) -> Any:
        try:
            return method(*arguments)
        except Exception:
            raise

    return guarded
