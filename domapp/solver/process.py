"""Runs HiGHS so that it can be cancelled at once.

HiGHS may go for many seconds without looking for an interrupt. So only a brief attempt at a small program is
made in this process; all else goes to a child process, which can be killed.
"""

from __future__ import annotations

import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.solver import worker

_SMALL_VARIABLES = 150
_BRIEF_SECONDS = 0.04
_POLL_SECONDS = 0.02


class Highs:
    """Solves programs one after another. It must be closed."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._child: subprocess.Popen[bytes] | None = None
        self._programs: queue.SimpleQueue[dict[str, Any] | None] = queue.SimpleQueue()
        self._messages: queue.SimpleQueue[worker.Message] = queue.SimpleQueue()
        self._relay: threading.Thread | None = None

    def solve(self, program: dict[str, Any]) -> Iterator[worker.Message]:
        """The solutions and bounds as they are found. They are the same wherever the program is solved."""
        self._progress(0, None)
        if self._child is None and len(program["costs"]) <= _SMALL_VARIABLES:
            messages: list[worker.Message] = []
            worker.solve(program, messages.append, _BRIEF_SECONDS)
            if messages.pop()[0] == "end":
                yield from messages
                return
        if self._child is None:
            self._start()
        self._programs.put(program)
        while (message := self._receive())[0] != "end":
            if message[0] == "stopped":
                raise OutOfReachError(f"the solver stopped without an answer: {message[1].lower()}")
            yield message

    def close(self) -> None:
        if self._child is not None:
            self._child.kill()
            self._programs.put(None)
            if self._relay is not None:
                self._relay.join()
            with suppress(OSError), self._child:
                pass  # leaving the block closes the pipes and collects the child

    def _start(self) -> None:
        self._child = subprocess.Popen(
            [sys.executable, "-P", worker.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl+C is for this process to handle
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        relay = threading.Thread(
            target=self._exchange, args=(self._child.stdin, self._child.stdout), daemon=True
        )
        relay.start()
        self._relay = relay

    def _exchange(self, to_child: IO[bytes], from_child: IO[bytes]) -> None:
        try:
            for program in iter(self._programs.get, None):
                pickle.dump(program, to_child)
                to_child.flush()
                kind = ""
                while kind not in ("end", "stopped"):
                    kind, value = pickle.load(from_child)
                    self._messages.put((kind, value))
        except (OSError, EOFError, pickle.UnpicklingError):
            self._messages.put(("stopped", "its process ended, perhaps for lack of memory"))

    def _receive(self) -> worker.Message:
        while True:
            self._progress(0, None)
            with suppress(queue.Empty):
                return self._messages.get(timeout=_POLL_SECONDS)
