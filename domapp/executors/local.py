"""The cores of this machine.

Each core is a thread. It runs compiled work itself, and passes other work to a process of its own, since
Python's threads take turns. Unlike a ProcessPoolExecutor's, such a process can be stopped at once, and its
death costs only its own piece.
"""

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from domapp.errors import DomappError
from domapp.executors.contract import Executor, Piece, Result
from domapp.progress import Cancelled

_ATTEMPTS = 3
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def usable_cores() -> int:
    """A batch system may allow a job only some of the machine's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Cores(Executor):
    slice_seconds = 0.04

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._pool = ThreadPoolExecutor(jobs, "core")
        self._children: dict[int, subprocess.Popen[bytes]] = {}
        """By thread."""
        self._lock = threading.Lock()
        self._closed = False

    @property
    def width(self) -> int:
        return self._jobs

    def submit(self, piece: Piece[Result]) -> Future[Result]:
        if piece.compiled:
            return self._pool.submit(piece.work, self._stop_if_closed)
        return self._pool.submit(self._run_in_child, piece)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._children.values():
                child.kill()
        self._pool.shutdown(cancel_futures=True)
        while self._children:
            _bury(self._children.popitem()[1])

    def _stop_if_closed(self, done: int = 0, total: int | None = None) -> None:
        if self._closed:
            raise Cancelled

    def _run_in_child(self, piece: Piece[Any]) -> Any:
        request, thread = pickle.dumps(piece.work), threading.get_ident()
        for _ in range(_ATTEMPTS):
            with self._lock:
                self._stop_if_closed()
                child = self._children[thread] = self._children.get(thread) or _start_child()
            assert child.stdin is not None and child.stdout is not None
            try:
                pickle.dump(request, child.stdin)
                child.stdin.flush()
                result, error = pickle.load(child.stdout)
            except (OSError, EOFError, pickle.UnpicklingError):
                with self._lock:
                    _bury(self._children.pop(thread))
                continue
            if error is not None:
                raise error
            return result
        raise DomappError(
            f"{_ATTEMPTS} workers in turn died on the same piece of work, perhaps for lack of memory"
        )


def _start_child() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "domapp.executors.child"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=_ONE_THREAD | os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        start_new_session=True,  # Ctrl+C is for this process to handle
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _bury(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    with suppress(OSError), child:
        pass  # leaving the block closes the pipes and collects the child
