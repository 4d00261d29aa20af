"""Compiling in other processes, which hold no GIL of ours and need not be waited for at the end."""

from __future__ import annotations

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, TYPE_CHECKING, Any

from domapp.jit import cache
from domapp.jit.modes import Mode, this_thread
from domapp.progress import Cancelled

if TYPE_CHECKING:
    from domapp.jit.functions import Kernel

_POLL_SECONDS = 0.02
_IDLE_SECONDS = 20
_NICENESS = 10
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from domapp.jit.child import serve; serve()"


class _Child:
    """A process that makes calls in turn. It ends when it has long been idle, or this process has gone."""

    def __init__(self, *, urgent: bool) -> None:
        self._sent = self._answered = 0
        self.is_alive = True
        flags = ["CREATE_NO_WINDOW"] if urgent else ["CREATE_NO_WINDOW", "BELOW_NORMAL_PRIORITY_CLASS"]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # what fails there is compiled here, and fails in plain sight
            env=os.environ | {"DOMAPP_KERNELS": Mode.COMPILED.value},
            process_group=0,  # Ctrl+C is for this process to handle
            creationflags=sum(getattr(subprocess, flag, 0) for flag in flags),
        )
        if not urgent and sys.platform != "win32":
            with suppress(OSError):
                niceness = os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS
                os.setpriority(os.PRIO_PROCESS, self._process.pid, niceness)
        threading.Thread(target=self._listen, args=(self._process.stdout,), daemon=True).start()

    def send(self, function: Callable[..., object], *arguments: Any) -> int:
        """Return the call's number."""
        message, pipe = pickle.dumps((function, arguments)), self._process.stdin
        assert pipe is not None
        self._sent += 1
        with suppress(OSError, ValueError):  # it has just ended, which the listener will tell
            pipe.write(message)
            pipe.flush()
        return self._sent

    def owes(self, number: int | None = None) -> bool:
        """Whether that call, or else any, is still under way."""
        return self.is_alive and self._answered < (number or self._sent)

    def close(self) -> None:
        self._process.kill()
        self.is_alive = False  # the listener collects it, which on a busy machine can take a while

    def _listen(self, pipe: IO[bytes]) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError), self._process:
            while True:
                cache.unsaved.update(pickle.load(pipe))
                self._answered += 1
        self.is_alive = False


class Compilers:
    """From when this is made until it is stopped, this process leaves compiling to children."""

    current: Compilers | None = None

    def __init__(self) -> None:
        self._children: dict[bool, _Child] = {}
        self._lock = threading.Lock()
        self._is_closed = False
        Compilers.current = self

    @property
    def busy(self) -> bool:
        return any(child.owes() for child in list(self._children.values()))

    def call(self, function: Callable[..., object], *arguments: Any, urgent: bool) -> None:
        """Wait for a child to make this call, or to fail. Unless it is urgent, it yields to other work."""
        with self._lock:
            if self._is_closed:
                raise Cancelled
            try:
                if urgent not in self._children or not self._children[urgent].is_alive:
                    self._children[urgent] = _Child(urgent=urgent)
                child = self._children[urgent]
                number = child.send(function, *arguments)
            except (OSError, pickle.PicklingError, AttributeError):
                return
        while child.owes(number) and not this_thread.is_cancelled():
            time.sleep(_POLL_SECONDS)
        if self._is_closed or this_thread.is_cancelled():
            raise Cancelled

    @contextmanager
    def stopping(self) -> Iterator[None]:
        """End the children. Whoever waits for code, or asks for it within the block, is cancelled."""
        with self._lock:
            self._is_closed = True
        for child in self._children.values():
            child.close()
        try:
            yield
        finally:
            Compilers.current = None


def compile_elsewhere(kernel: Kernel, signature: tuple[Any, ...]) -> None:
    """Have this code put in the cache, if there are children to do it."""
    if (compilers := Compilers.current) is not None:
        compilers.call(kernel.compile, signature, urgent=True)


def serve() -> None:
    """The child's side. It answers each call with the code that it could not save."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                calls.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            function, arguments = calls.get(timeout=_IDLE_SECONDS)
            function(*arguments)
            pickle.dump(cache.unsaved, answers)
            answers.flush()
    finally:
        os._exit(0)
