"""How long jobs report progress and are cancelled.

A long job takes a ``progress`` callback and calls it at least every 50 ms. The callback cancels the job by
raising, so a job cleans up in ``finally`` blocks and needs no flag of its own.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

Progress = Callable[[int, int | None], None]
"""Called with the amount done and the total, which is None when unknown."""


class Cancelled(BaseException):
    """Raised by a progress callback. Like KeyboardInterrupt, it passes through ``except Exception``."""


def no_progress(done: int, total: int | None) -> None:
    """The callback for callers that neither watch nor cancel."""


class _Lost(threading.local):
    seconds = 0.0


_lost = _Lost()
_off_the_clock: set[object] = set()


def job_clock() -> float:
    """A clock that stops while this thread lacks machine code, so that no time limit is spent on that."""
    return time.monotonic() - _lost.seconds


@contextmanager
def off_the_clock() -> Iterator[None]:
    began, token = time.monotonic(), object()
    _off_the_clock.add(token)
    try:
        yield
    finally:
        _off_the_clock.remove(token)
        _lost.seconds += time.monotonic() - began


def is_any_thread_off_the_clock() -> bool:
    """For a job that waits for other threads."""
    return bool(_off_the_clock)


class Detour(NamedTuple):
    """A way of counting that may be slow. Whoever shows its progress says so."""

    title: str
    explanation: str
    counts_sets: bool = False
    """Whether the amount done is the number of sets that have been found so far."""
    forecast: Callable[[], str | None] = lambda: None
    """How long it will take in all."""
    is_usual: bool = False
    """Whether it is worth a word only once it has lasted for long."""


class _Way(threading.local):
    detour: Detour | None = None


_way = _Way()


@contextmanager
def taking(detour: Detour) -> Iterator[None]:
    before, _way.detour = _way.detour, detour
    try:
        yield
    finally:
        _way.detour = before


def current_detour() -> Detour | None:
    """For a progress callback."""
    return _way.detour


def with_deadline(progress: Progress, seconds: float | None, error: Callable[[], Exception]) -> Progress:
    """A callback that also raises ``error()`` once ``seconds`` have passed from now; None sets no limit."""
    if seconds is None:
        return progress
    deadline = job_clock() + seconds

    def timed(done: int, total: int | None) -> None:
        progress(done, total)
        if job_clock() > deadline:
            raise error()

    return timed
