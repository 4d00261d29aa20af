"""The limits that the index keeps to, and how its kernels are run in slices."""

from collections.abc import Iterator

from domapp.errors import OutOfReachError
from domapp.progress import Progress

_SLICE_STEPS = 2_000_000
"""A few milliseconds' worth of operations on machine words."""


def over_budget(what: str, memory: int) -> OutOfReachError:
    size = f"{memory / 2**30:.3g} GB" if memory >= 1000 * 2**20 else f"{memory / 2**20:.3g} MB"
    return OutOfReachError(f"{what} would not fit in {size}")


def slices(
    items: int, steps_each: int, progress: Progress, done: int, total: int
) -> Iterator[tuple[int, int]]:
    """Cut ``range(items)`` into short runs, and report ``done`` of ``total`` before each."""
    length = _SLICE_STEPS // steps_each + 1
    for start in range(0, items, length):
        progress(done, total)
        yield start, min(start + length, items)
