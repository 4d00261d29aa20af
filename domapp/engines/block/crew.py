"""Writes a plan's rows, on one thread or several."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.block.planner import Plan
from domapp.engines.block.writing import write_rows
from domapp.rows import Row, Rows

_CHUNK_WORDS = 1 << 16
_SHARED_WORDS = 1 << 20
"""A smaller job is over before another thread has woken."""

_WATCHES = 3_000
"""A fraction of a millisecond: many times what the last chunk takes, and less than waking can."""


class _Counters(NamedTuple):
    """The chunks of one job. Each shared job has its own, so a late thread finds nothing left."""

    claimed: NDArray[np.int64]
    written: NDArray[np.int64]


def _new_counters() -> _Counters:
    return _Counters(np.zeros(1, dtype=np.int64), np.zeros(1, dtype=np.int64))


def _soon_reaches(counter: NDArray[np.int64], value: int) -> bool:
    return any(counter[0] == value for _ in range(_WATCHES))


class Crew:
    """Each thread claims chunks of the rows and writes them in place, so the order cannot depend on them."""

    def __init__(self, words: int, shift: int, jobs: int) -> None:
        self._words, self._shift, self._jobs = words, shift, jobs
        self._chunk = max(1, _CHUNK_WORDS // max(words, 1))
        self._scratch: dict[int, Rows] = {}
        self._own = _new_counters()
        """Reused for jobs that are not shared: those are so short that allocating would show."""
        self._pool: ThreadPoolExecutor | None = None

    def write(
        self, plan: Plan, first: int, count: int, rows: Rows | None, meanwhile: Callable[[], None]
    ) -> None:
        """Write to ``rows``, or else to scratch space. If others help, first call ``meanwhile``."""
        if self._jobs == 1 or count * self._words < _SHARED_WORDS:
            self._own.claimed[0] = 0
            self._take_part(0, plan, first, count, rows, self._own)
            return
        counters = _new_counters()
        self._pool = self._pool or ThreadPoolExecutor(self._jobs - 1, "block")
        helpers = [
            self._pool.submit(self._take_part, thread, plan, first, count, rows, counters)
            for thread in range(1, self._jobs)
        ]
        try:
            meanwhile()
            self._take_part(0, plan, first, count, rows, counters)
        finally:
            # Whoever reads the rows must wait properly. Otherwise a moment's watch saves going to sleep.
            if rows is not None or not _soon_reaches(counters.written, -(-count // self._chunk)):
                for helper in helpers:
                    if not helper.cancel():
                        helper.result()

    def row(self, plan: Plan, index: int) -> Row:
        rows = np.empty((1, self._words), dtype=np.uint64)
        self._take_part(0, plan, index, 1, rows, _new_counters())
        return rows[0]

    def close(self) -> None:
        if self._pool is not None:
            self._pool.shutdown()
            self._pool = None

    def _take_part(
        self, thread: int, plan: Plan, first: int, count: int, rows: Rows | None, counters: _Counters
    ) -> None:
        if rows is None:
            if thread not in self._scratch:
                self._scratch[thread] = np.empty((self._chunk, self._words), dtype=np.uint64)
            rows = self._scratch[thread]
        write_rows(
            plan.blocks,
            plan.prefixes,
            plan.cache.codes,
            self._shift,
            first,
            count,
            rows,
            self._chunk,
            *counters,
        )
