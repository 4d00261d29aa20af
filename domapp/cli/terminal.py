"""Notes and the progress bar, both on standard error."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from domapp.progress import Detour, Progress, current_detour, job_clock

_BAR_WIDTH = 24
_FIRST_NOTE_SECONDS = 5.0
_USUAL_SECONDS = 3.0
_MOST_SECONDS_BETWEEN_NOTES = 300.0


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
        yield _detour_notes()
        return
    with status_line() as show:
        yield lambda done, total: show(lambda: _state(label, done, total))


def _detour_notes() -> Progress:
    """A script gets no bar, but must not be left to guess why a count is slow. The notes grow rarer."""
    began, wait = job_clock(), _FIRST_NOTE_SECONDS

    def report(done: int, total: int | None) -> None:
        nonlocal began, wait
        if (detour := current_detour()) and job_clock() >= began + wait + _USUAL_SECONDS * detour.is_usual:
            began, wait = job_clock(), min(2 * wait, _MOST_SECONDS_BETWEEN_NOTES)
            note(detour.explanation + _how_far(detour, done))

    return report


def _how_far(detour: Detour, done: int) -> str:
    forecast = detour.forecast()
    return f": {done:,} so far" * detour.counts_sets + (f"; expect {forecast}" if forecast else "")


def _state(label: str, done: int, total: int | None) -> str:
    if (detour := current_detour()) and not detour.is_usual:
        return detour.title.lower() + _how_far(detour, done)
    if not total:
        return f"{label} {done:,}" if done else f"{label} ..."
    bar = "#" * (_BAR_WIDTH * min(done, total) // total)
    return f"{label} [{bar:.<{_BAR_WIDTH}}] {100 * min(done, total) // total}%"
