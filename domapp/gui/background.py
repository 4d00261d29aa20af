"""The one way to run work off the GUI thread."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, Signal, Slot

from domapp.errors import DomappError, OutOfReachError
from domapp.jit.modes import this_thread
from domapp.progress import Cancelled

Callback = Callable[[Any], None]


class Task:
    """One piece of work, and its link to the GUI thread."""

    def __init__(
        self,
        work: Callable[[Task], Any],
        done: Callback | None = None,
        failed: Callback | None = None,
        news: Callback | None = None,
        title: str = "",
    ) -> None:
        """``done`` gets the result, ``failed`` a DomappError and ``news`` what is published.

        All three are called on the GUI thread, and none once the task is cancelled.
        """
        self.work, self.done, self.failed, self.news, self.title = work, done, failed, news, title
        self.amounts: tuple[int, int | None] = (0, None)
        self.cancelled = False
        self._interruption = threading.Event()
        self.publish: Callback = lambda value: None
        """Send a value to ``news``. Of those that the GUI has not yet taken, only the last arrives."""

    def progress(self, done: int, total: int | None) -> None:
        """The task's :data:`~domapp.progress.Progress` callback."""
        self.amounts = done, total
        if self._interruption.is_set():
            raise Cancelled

    def sleep(self, seconds: float) -> None:
        if self._interruption.wait(seconds):
            raise Cancelled

    def interrupt(self) -> None:
        """Make ``progress`` raise. If the work catches that and returns, ``done`` is still called."""
        self._interruption.set()

    def cancel(self) -> None:
        self.cancelled = True
        self.interrupt()


class _Thread(QThread):
    published = Signal()

    def __init__(self, task: Task, parent: QObject) -> None:
        super().__init__(parent)
        self.task = task
        self.result: Any = None
        self.error: BaseException | None = None
        self._news: list[Any] = []
        self._lock = threading.Lock()

    def run(self) -> None:
        self.task.publish = self._publish
        this_thread.is_cancelled = lambda: self.task.cancelled
        try:
            self.result = self.task.work(self.task)
        except MemoryError:
            self.error = OutOfReachError("there is not enough memory for this")
        except BaseException as error:
            self.error = error
        finally:
            self.task.publish = lambda value: None

    def _publish(self, value: Any) -> None:
        with self._lock:
            waiting, self._news = self._news, [value]
        if not waiting:
            self.published.emit()

    def take_news(self) -> list[Any]:
        with self._lock:
            news, self._news = self._news, []
        return news


class Worker(QObject):
    """Runs tasks one at a time, so that they can share an object that is not thread-safe."""

    changed = Signal()
    """A task has begun or ended."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread: _Thread | None = None
        self._queue: list[Task] = []
        self._closed = False

    @property
    def task(self) -> Task | None:
        """The task under way, or the one that waits for a cancelled task to end."""
        if self._thread is not None and not self._thread.task.cancelled:
            return self._thread.task
        return next((task for task in self._queue if not task.cancelled), None)

    @property
    def busy(self) -> bool:
        return self._thread is not None

    def start(self, task: Task) -> None:
        """Run a task in place of all others."""
        self._cancel_all()
        self.enqueue(task)

    def enqueue(self, task: Task) -> None:
        """Run a task after all others."""
        if not self._closed:
            self._queue.append(task)
            self._begin_next()
            self.changed.emit()

    def cancel(self) -> None:
        self._cancel_all()
        self.changed.emit()

    def close(self) -> None:
        """Cancel everything and take no more tasks."""
        self._closed = True
        self._cancel_all()

    def wait(self) -> None:
        """Block until the thread has ended: destroying a running QThread aborts the process."""
        if self._thread is not None:
            self._thread.wait()

    def _cancel_all(self) -> None:
        for task in self._queue:
            task.cancel()
        self._queue.clear()
        if self._thread is not None:
            self._thread.task.cancel()

    def _begin_next(self) -> None:
        self._queue = [task for task in self._queue if not task.cancelled]
        if self._thread is None and self._queue:
            self._thread = _Thread(self._queue.pop(0), self)
            self._thread.published.connect(self._deliver_news, Qt.ConnectionType.QueuedConnection)
            self._thread.finished.connect(self._finish, Qt.ConnectionType.QueuedConnection)
            self._thread.start()

    @Slot()
    def _deliver_news(self) -> None:
        if self._thread is not None:
            task = self._thread.task
            for value in self._thread.take_news():
                if task.news is not None and not task.cancelled:
                    task.news(value)

    @Slot()
    def _finish(self) -> None:
        thread, self._thread = self._thread, None
        assert thread is not None
        thread.wait()
        task, result, error = thread.task, thread.result, thread.error
        thread.result = thread.error = None
        thread.deleteLater()
        self._begin_next()
        self.changed.emit()
        if task.cancelled or isinstance(error, Cancelled):
            return
        if error is None:
            if task.done is not None:
                task.done(result)
        elif isinstance(error, DomappError) and task.failed is not None:
            task.failed(error)
        else:
            try:
                if task.failed is not None:
                    task.failed(_Unexpected("an unexpected error ended this"))
            finally:
                sys.excepthook(type(error), error, error.__traceback__)


class _Unexpected(DomappError):
    """Stands in for a fault of the program, so that whoever waits for the task stops waiting."""


def close_workers(owner: QObject) -> None:
    """End every thread under ``owner``."""
    workers = owner.findChildren(Worker)
    for worker in workers:
        worker.close()
    for worker in workers:
        worker.wait()
