"""The background work, in the status bar, each with its progress and a way to cancel it."""

from collections.abc import Callable

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from domapp.gui.background import Worker
from domapp.gui.compiling import COMPILING_NOTE, is_compiling
from domapp.gui.widgets import Bar, icon_button, label, named, row, say
from domapp.gui.wording import one_line

_TICK_MS = 150


class _Entry(QWidget):
    def __init__(self, name: str, worker: Worker, cancel: Callable[[], object]) -> None:
        super().__init__()
        named(self, f"{name}Activity", visible=False)
        self.worker = worker
        self._title, self._bar, self._ticks = label(), Bar(f"{name}Progress"), 0
        self._bar.setFixedWidth(90)
        self.setLayout(row(self._title, self._bar, icon_button("close", "Cancel", f"{name}Cancel", cancel)))

    def refresh(self) -> None:
        """Work that ends within a tick or two is never shown."""
        task = self.worker.task
        self._ticks = self._ticks + 1 if task is not None and task.title else 0
        self.setVisible(self._ticks > 1)
        if task is not None:
            done, total = task.amounts
            self._title.setText(one_line(task.title, 50) + (f": {done:,}" if done and total is None else ""))
            self._bar.show_amounts(done, total)


class Activity(QWidget):
    ticked = Signal()

    def __init__(self) -> None:
        super().__init__()
        named(self, "activity")
        self._entries: list[_Entry] = []
        self._compiling = label(name="compiling", role="muted")
        self._row = row(self._compiling, spacing=14)
        self.setLayout(self._row)
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    def watch(self, name: str, worker: Worker, cancel: Callable[[], object] | None = None) -> None:
        self._entries.append(_Entry(name, worker, cancel or worker.cancel))
        self._row.addWidget(self._entries[-1])
        worker.changed.connect(self._wake)

    def _wake(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _tick(self) -> None:
        for entry in self._entries:
            entry.refresh()
        say(self._compiling, COMPILING_NOTE if is_compiling() else "")
        self.ticked.emit()
        if not is_compiling() and not any(entry.worker.busy for entry in self._entries):
            self._timer.stop()
