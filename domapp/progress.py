"""How long jobs report progress and are cancelled.

A long job takes a ``progress`` callback and calls it at least every 50 ms. The callback cancels the job by
raising, so a job cleans up in ``finally`` blocks and needs no flag of its own.
"""

import time
from collections.abc import Callable

Progress = Callable[[int, int | None], None]
"""Called with the amount done and the total, which is None when unknown."""


class Cancelled(BaseException):
    """Raised by a progress callback. Like KeyboardInterrupt, it passes through ``except Exception``."""


def no_progress(done: int, total: int | None) -> None:
    """The callback for callers that neither watch nor cancel."""


def with_deadline(progress: Progress, seconds: float | None, error: Callable[[], Exception]) -> Progress:
    """A callback that also raises ``error()`` once ``seconds`` have passed from now; None sets no limit."""
    if seconds is None:
        return progress
    deadline = time.monotonic() + seconds

    def timed(done: int, total: int | None) -> None:
        progress(done, total)
        if time.monotonic() > deadline:
            raise error()

    return timed
