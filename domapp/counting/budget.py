"""The limits that the index keeps to, and how its kernels are run in slices."""

from collections.abc import Collection, Iterator
from math import log2
from typing import TypeVar

import numpy as np

from domapp.counting.diagram import Layer
from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.wording import file_size

DEFAULT_MEMORY = 2 * 2**30

_SLICE_STEPS = 2_000_000
"""A few milliseconds' worth of operations on machine words."""

_MOST_STATES = 2**29
"""In one layer: twice as many successors must still be numbered in 32 bits."""

_PATIENCE = 3
"""To give up late would waste more of the user's time than to finish late."""

_FORECAST_BYTES = 1_250_000
_FORECAST_TRUST = 0.65
_FORECAST_DOUBLINGS = 3.5
"""A forecast expects only part of the growth seen so far to go on, and beyond a few doublings far less."""

_TOO_WIDE = "the graph is so interwoven that an exact count"

Item = TypeVar("Item")


def over_budget(what: str, memory: int) -> OutOfReachError:
    return OutOfReachError(f"{what} would not fit in {file_size(memory, 1024)}")


def too_wide(memory: int) -> OutOfReachError:
    return over_budget(_TOO_WIDE, memory)


def too_slow() -> OutOfReachError:
    return OutOfReachError(f"{_TOO_WIDE} would take too long")


def slices(
    items: int, steps_each: int, progress: Progress, done: int, total: int
) -> Iterator[tuple[int, int]]:
    """Cut ``range(items)`` into short runs, and report ``done`` of ``total`` before each."""
    length = _SLICE_STEPS // steps_each + 1
    for start in range(0, items, length):
        progress(done, total)
        yield start, min(start + length, items)


def watched(items: Collection[Item], progress: Progress) -> Iterator[Item]:
    """The items, with a report of how many are done before each."""
    total = len(items)
    for done, item in enumerate(items):
        progress(done, total)
        yield item


class Allowance:
    """Watches a diagram grow, and raises OutOfReachError as soon as it is clear that it will be too much.

    Work is counted in arcs of the bottom-up builder, or in states of the top-down one.
    """

    def __init__(
        self, widths: list[float], memory: int, work: float, keeps: bool, *, firm: bool, steady: bool = False
    ) -> None:
        """``widths`` has a guess at the logarithm of each step's work. ``keeps`` says that no layer will be
        released. Unless ``firm``, a job that is well under way may go on beyond ``work``. ``steady``
        says that the growth so far can be trusted to go on.
        """
        self.memory, self.step, self.steps = memory, 0, len(widths)
        self.used = self.waiting = self.counts = 0
        """The bytes of the layers, of the states that wait for a later step, and of the counts at hand."""
        self.ever_used = 0
        """The bytes that all the layers so far would take, had none been released."""
        self._widths, self._work, self._keeps, self._firm = np.array(widths), work, keeps, firm
        self._spent, self._is_steady = 0, steady
        self._records = [(1, 0.0)]
        """The work and the width of each step that took more than any before."""

    def hold(self, layer: Layer) -> Layer:
        self.used += layer.nbytes
        self.ever_used += layer.nbytes
        if self._keeps:  # there must be room left to count the total
            self.counts = max(self.counts, 16 * layer.states * (layer.size // 64 + 1))
        return layer

    def release(self, layer: Layer) -> None:
        self.used -= layer.nbytes

    def spend(self, work: int) -> None:
        self._spent += work
        if work > _MOST_STATES:
            raise too_wide(self.memory)
        self._require_time(0)

    def require(self, scratch: float, more: float = 0) -> None:
        scratch = max(scratch, self.counts) if self._keeps else scratch + self.counts
        if self.used + self.waiting + scratch + more > self.memory:
            raise too_wide(self.memory)

    def look_ahead(self, step: int, work: int, scratch_each: int) -> None:
        """Extend the recent growth per unit of width, with caution, over the steps that are still to come."""
        self.step = step
        if work <= self._records[-1][0]:
            return
        width = self._widths[step]
        self._records.append((work, width))
        if work < 256 or work * max(scratch_each, 64) < _FORECAST_BYTES:
            return
        less, narrower = max(record for record in self._records if record[0] <= work // 16)
        slope = min(1.0, log2(work / less) / max(width - narrower, 1))
        wider = self._widths[step:] - width
        trend = wider * slope * _FORECAST_TRUST
        trusted = np.maximum(trend / 8, _FORECAST_DOUBLINGS)
        if self._is_steady:  # as far as the growth since the very start bears it out
            trusted = np.maximum(trusted, wider * _FORECAST_TRUST * log2(work) / max(width, log2(work)))
        growth = np.exp2(np.minimum(np.minimum(wider, trend), np.minimum(trusted, 60)))
        self.require(scratch_each * work * growth.max(), 8 * work * growth.sum() * self._keeps)
        self._require_time(work * growth.sum())

    def _require_time(self, to_come: float) -> None:
        is_under_way = not self._firm and self._spent > self._work / _PATIENCE**2
        if self._spent + to_come > self._work * (_PATIENCE if is_under_way else 1):
            raise too_slow()
