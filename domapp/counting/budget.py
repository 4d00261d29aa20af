"""The limits that the index keeps to, and how its kernels are run in slices."""

from collections.abc import Collection, Iterator
from math import log2
from typing import TypeVar

import numpy as np

from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.wording import file_size

DEFAULT_MEMORY = 2 * 2**30

_SLICE_STEPS = 2_000_000
"""A few milliseconds' worth of operations on machine words."""

_LAYER_BYTES = 400
_MOST_STATES = 2**29
"""In one layer: twice as many successors must still be numbered in 32 bits."""

_FORECAST_WORDS = 20_000
_FORECAST_TRUST = 0.65
_FORECAST_DOUBLINGS = 3.5
"""A forecast expects only part of the growth seen so far to go on, and beyond a few doublings far less."""

Item = TypeVar("Item")


def over_budget(what: str, memory: int) -> OutOfReachError:
    return OutOfReachError(f"{what} would not fit in {file_size(memory, 1024)}")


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
    """Watches a diagram grow, and raises OutOfReachError as soon as it is clear that it will not fit."""

    def __init__(self, widths: list[float], memory: int, trial: int | None) -> None:
        """``widths`` are the plan's; ``trial`` is a limit on the states of all layers together."""
        self.used = 0
        self._widths, self._memory, self._trial = np.array(widths), memory, trial
        self._states = 0
        self._table_bytes = 0
        """What counting the total will take, on top of the diagram."""
        self._records = [(1, 0.0)]
        """The states and the width of each step that had more states than any before."""

    def add_layer(self, states: int, size: int) -> None:
        self.used += 8 * states + _LAYER_BYTES
        self._states += states
        self._table_bytes = max(self._table_bytes, 16 * states * (size // 64 + 1))
        if states > _MOST_STATES or self._states > (self._trial or self._states):
            raise over_budget("the index", self._memory)

    def require(self, scratch: float, more: float = 0) -> None:
        if self.used + more + max(scratch, self._table_bytes) > self._memory:
            raise over_budget("the index", self._memory)

    def look_ahead(self, step: int, states: int, words: int) -> None:
        """Extend the recent growth per unit of width, with caution, over the steps that are still to come."""
        if states <= self._records[-1][0]:
            return
        width = self._widths[step]
        self._records.append((states, width))
        if states < 256 or states * words < _FORECAST_WORDS:
            return
        fewer, narrower = max(record for record in self._records if record[0] <= states // 16)
        slope = min(1.0, log2(states / fewer) / max(width - narrower, 1))
        wider = self._widths[step:] - width
        trend = wider * slope * _FORECAST_TRUST
        growth = np.exp2(np.minimum(np.minimum(wider, trend), np.clip(trend / 8, _FORECAST_DOUBLINGS, 60)))
        self.require((24 + 40 * words) * states * growth.max(), 8 * states * growth.sum())
