"""A copy of unsaved work, for the next start if this process is killed."""

import os
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import platformdirs
from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from domapp.errors import DomappError
from domapp.formats.writing import write_graph
from domapp.gui.background import Task, Worker
from domapp.gui.model.document import Document
from domapp.gui.model.storage import to_networkx

TITLE_KEY = "domapp_recovered_title"
_DELAY_MS = 500


def recovery_folder() -> Path:
    return Path(os.environ.get("DOMAPP_DATA_DIR") or platformdirs.user_data_dir("domapp")) / "recovery"


@dataclass(frozen=True)
class Copy:
    """A recovery file. The window that holds its lock owns it; a dead process's lock can be taken."""

    path: Path
    lock: QLockFile

    @classmethod
    def at(cls, path: Path) -> "Copy":
        lock = QLockFile(str(path.with_suffix(".lock")))
        lock.setStaleLockTime(0)
        return cls(path, lock)

    def set_aside(self) -> None:
        with suppress(OSError):
            self.path.replace(self.path.with_suffix(".damaged"))
        self.lock.unlock()

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
        self.lock.unlock()


def claim_orphan() -> Copy | None:
    """The newest copy whose window is gone."""
    with suppress(OSError):
        for path in sorted(recovery_folder().glob("*.graphml"), key=os.path.getmtime, reverse=True):
            if (copy := Copy.at(path)).lock.tryLock(0):
                return copy
    return None


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._copy = Copy.at(recovery_folder() / f"{uuid.uuid4().hex}.graphml")
        self._worker = Worker(self)
        self._warned = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._update)
        document.changed.connect(self._schedule)
        document.filed.connect(self._schedule)

    def adopt(self, copy: Copy) -> None:
        """Carry on in a recovered file, so that there is no moment without one."""
        previous, self._copy = self._copy, copy
        self._worker.start(Task(lambda task: previous.discard()))

    def close(self) -> None:
        """Remove the copy, once the worker has ended."""
        self._timer.stop()
        self._copy.discard()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _update(self) -> None:
        drawing, title, copy = self._document.drawing, self._document.title, self._copy

        def write(task: Task) -> None:
            graph = to_networkx(drawing, task.progress)
            graph.graph[TITLE_KEY] = title
            try:
                copy.path.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise DomappError(f"{copy.path.parent}: {error.strerror}") from error
            if not copy.lock.isLocked():
                copy.lock.tryLock(0)
            write_graph(graph, copy.path, "graphml", task.progress)

        if self._worker.busy:
            self._schedule()
        elif self._document.modified:
            self._worker.start(Task(write, failed=self._warn))
        elif copy.lock.isLocked():
            copy.discard()

    def _warn(self, error: DomappError) -> None:
        if not self._warned:
            self._warned = True
            self.failed.emit(f"No recovery copy can be kept, so save often. {error}")
