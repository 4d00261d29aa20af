"""How long jobs report progress and are cancelled.

A long job takes a ``progress`` callback and calls it at least every 50 ms. The callback cancels the job by
raising, so a job cleans up in ``finally`` blocks and needs no flag of its own.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[int, int | None], None]
"""Called with the amount done and the total, which is None when unknown."""


class Cancelled(BaseException):
    """Raised by a progress callback. Like KeyboardInterrupt, it passes through ``except Exception``."""


def no_progress(done: int, total: int | None) -> None:
    """The callback for callers that neither watch nor cancel."""


class _Lost(threading.local):
    seconds = 0.0


_lost = _Lost()


def job_clock() -> float:
    """A clock that stops while this thread lacks machine code, so that no time limit is spent on that."""
    return time.monotonic() - _lost.seconds


@contextmanager
def off_the_clock() -> Iterator[None]:
    began = time.monotonic()
    try:
        yield
    finally:
        _lost.seconds += time.monotonic() - began


class _Method(threading.local):
    is_enumeration = False


_method = _Method()


@contextmanager
def going_through_sets() -> Iterator[None]:
    """Marks a count that has fallen back on enumeration, so that whoever shows its progress can say so."""
    before, _method.is_enumeration = _method.is_enumeration, True
    try:
        yield
    finally:
        _method.is_enumeration = before


def is_going_through_sets() -> bool:
    """For a progress callback: whether the amount done is the number of sets that have been found so far."""
    return _method.is_enumeration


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
