"""Runs HiGHS and clasp so that they can be paused and cancelled.

They may go for many seconds without looking for an interrupt, so all but small programs go to a child
process, which can be killed. A small one gets a thread of its own: HiGHS keeps its settings for parallelism
per thread, so the caller's own use of HiGHS neither upsets ours nor is upset by it.
"""

from __future__ import annotations

import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, Any, Self

from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.solver import worker
from domapp.solver.race import without_pausing

_POLL_SECONDS = 0.02


class StoppedError(OutOfReachError):
    """The solver has no answer, though another route may."""


class Worker:
    """A context manager that does jobs in turn, ``apart`` in a child process or else in a thread."""

    def __init__(self, progress: Progress, *, apart: bool) -> None:
        self._progress, self._apart = progress, apart
        self._messages: queue.SimpleQueue[worker.Message] = queue.SimpleQueue()
        self._line = worker.Line(self._messages.put)
        self._child: subprocess.Popen[bytes] | None = None
        self._threads: list[threading.Thread] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._line.is_closed = True
        self._line.incoming.put(None)
        if self._child is not None:
            self._child.kill()
        for thread in self._threads:
            thread.join()
        if self._child is not None:
            with suppress(OSError), self._child:
                pass  # leaving the block closes the pipes and collects the child

    def run(self, job: worker.Job, hint: Callable[[], Any] = lambda: None) -> Iterator[worker.Message]:
        """The solutions and bounds as they are found. ``hint`` may give the solver a solution to beat."""
        self._progress(0, None)
        if not self._threads:
            self._start()
        self._line.incoming.put(job)
        while (message := self._receive())[0] != "end":
            if message[0] == "stopped":
                raise StoppedError(f"the solver stopped without an answer: {message[1]}")
            if message[0] == "turn":
                self._progress(0, None)
                self._line.incoming.put(hint())
            else:
                yield message

    def _start(self) -> None:
        if not self._apart:
            return self._in_thread(worker.do_jobs, self._line)
        try:
            self._child = child = subprocess.Popen(
                [sys.executable, "-P", worker.__file__, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,  # Ctrl+C is for this process to handle
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise StoppedError(f"the solver's process cannot be started: {error}") from None
        complaints: deque[bytes] = deque(maxlen=1)
        self._in_thread(complaints.extend, filter(bytes.strip, child.stderr or ()))
        self._in_thread(self._write, child.stdin)
        self._in_thread(self._read, child, self._threads[0], complaints)

    def _in_thread(self, function: Callable[..., object], *arguments: Any) -> None:
        thread = threading.Thread(target=function, args=arguments, daemon=True)
        thread.start()
        self._threads.append(thread)

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError, ValueError):  # the reader tells why the child has gone
            while (item := self._line.incoming.get()) is not None or not self._line.is_closed:
                pickle.dump(item, pipe)
                pipe.flush()

    def _read(self, child: Any, complaining: threading.Thread, complaints: deque[bytes]) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            while True:
                self._messages.put(pickle.load(child.stdout))
        complaining.join()
        if (status := child.wait()) == -getattr(signal, "SIGKILL", 9):
            reason = "its process was killed, perhaps for lack of memory"
        elif complaints:
            reason = complaints[0].decode(errors="replace").strip()
        else:
            reason = f"its process ended with status {status}"
        self._messages.put(("stopped", reason))

    def _receive(self) -> worker.Message:
        while True:
            without_pausing(self._progress)(0, None)
            with suppress(queue.Empty):
                return self._messages.get(timeout=_POLL_SECONDS)
