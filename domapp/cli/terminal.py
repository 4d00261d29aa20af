"""Notes and the progress bar, both on standard error."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from domapp.progress import Progress, no_progress

_BAR_WIDTH = 24


def note(message: str) -> None:
    with suppress(OSError):  # a note that nobody can read must not cost the results
        print(f"domapp: {message}", file=sys.stderr)


@contextmanager
def status_line() -> Iterator[Callable[[Callable[[], str]], None]]:
    """A line that appears after half a second, on a terminal only, and leaves no trace.

    What it yields takes a function that makes the text, and calls it only when the line is due to be redrawn.
    It uses only carriage returns, which every terminal understands.
    """
    due, width = time.monotonic() + 0.5 if sys.stderr.isatty() else math.inf, 0

    def show(text: Callable[[], str]) -> None:
        nonlocal due, width
        if time.monotonic() >= due:
            line = text().ljust(width)
            due, width = time.monotonic() + 0.1, len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield no_progress
        return
    with status_line() as show:
        yield lambda done, total: show(lambda: f"{label} {_state(done, total)}")


def _state(done: int, total: int | None) -> str:
    if not total:
        return f"{done:,}" if done else "..."
    bar = "#" * (_BAR_WIDTH * min(done, total) // total)
    return f"[{bar:.<{_BAR_WIDTH}}] {100 * min(done, total) // total}%"
