"""Notes and the progress bar, both on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from domapp.progress import Progress, no_progress

_BAR_WIDTH = 24


def note(message: str) -> None:
    with suppress(OSError):  # a note that nobody can read must not cost the results
        print(f"domapp: {message}", file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar that appears after half a second, on a terminal only, and leaves no trace.

    It uses only ASCII and carriage returns, which every terminal understands.
    """
    if not sys.stderr.isatty():
        yield no_progress
        return
    due = time.monotonic() + 0.5
    width = 0

    def show(done: int, total: int | None) -> None:
        nonlocal due, width
        if time.monotonic() < due:
            return
        due = time.monotonic() + 0.1
        if total:
            bar = "#" * (_BAR_WIDTH * min(done, total) // total)
            state = f"[{bar:.<{_BAR_WIDTH}}] {100 * min(done, total) // total}%"
        else:
            state = f"{done:,}" if done else "..."
        line = f"{label} {state}".ljust(width)
        width = len(line)
        print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)
