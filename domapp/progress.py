"""How long jobs report progress and are cancelled.

A long job takes a ``progress`` callback and calls it at least every 50 ms. The callback cancels the job by
raising, so a job cleans up in ``finally`` blocks and needs no flag of its own.
"""

from collections.abc import Callable

Progress = Callable[[int, int | None], None]
"""Called with the amount done and the total, which is None when unknown."""


class Cancelled(BaseException):
    """Raised by a progress callback. Like KeyboardInterrupt, it passes through ``except Exception``."""


def no_progress(done: int, total: int | None) -> None:
    """The callback for callers that neither watch nor cancel."""
