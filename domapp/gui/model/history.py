"""Any set of a run, in bounded memory: a few copies of the enumerator, from which the rest is replayed."""

import numpy as np

from domapp.engines.contract import Enumerator
from domapp.progress import Progress
from domapp.rows import Rows

_MEMORY = 64_000_000
_BYTES_PER_ENTRY = 60
_SHORT_REPLAY = 2_000


class History:
    """The run's thread records and rewinds, while another may replay: checkpoints are only ever copied."""

    def __init__(self, enumerator: Enumerator) -> None:
        problem = enumerator.problem
        size = _BYTES_PER_ENTRY * (problem.n + len(problem.needs.items) + 1)
        self._capacity = min(max(_MEMORY // size, 4), 128)
        self._interval = 0.1
        self._due = self._interval
        self.checkpoints: tuple[Enumerator, ...] = (enumerator.fork(),)
        self._recent = self.checkpoints[0]
        """Just before the last place replayed to, since the next will be near it."""

    def record(self, enumerator: Enumerator, working_seconds: float) -> None:
        if working_seconds < self._due:
            return
        if len(self.checkpoints) >= self._capacity:
            self.checkpoints, self._interval = self.checkpoints[::2], 2 * self._interval
        self.checkpoints = (*self.checkpoints, enumerator.fork())
        self._due = working_seconds + self._interval

    def replay(self, found: int, progress: Progress) -> Enumerator:
        """A new enumerator that has just produced ``found`` sets."""
        earlier = [point for point in (*self.checkpoints, self._recent) if point.found < max(found, 1)]
        enumerator = max(earlier, key=lambda point: point.found).fork()
        try:
            if found - enumerator.found > 2 * _SHORT_REPLAY:
                advance_to(enumerator, found - _SHORT_REPLAY, progress)
                self._recent = enumerator.fork()
            advance_to(enumerator, found, progress)
        except BaseException:
            enumerator.close()
            raise
        return enumerator

    def sets(self, start: int, count: int, progress: Progress) -> Rows:
        enumerator = self.replay(start, progress)
        rows = np.empty((count, enumerator.problem.words), dtype=np.uint64)
        try:
            while (have := enumerator.found - start) < count and not enumerator.done:
                progress(have, count)
                enumerator.advance(count - have, rows[have:])
        finally:
            enumerator.close()
        return rows[: enumerator.found - start]


def advance_to(enumerator: Enumerator, found: int, progress: Progress) -> None:
    start = enumerator.found
    while enumerator.found < found and not enumerator.done:
        progress(enumerator.found - start, found - start)
        enumerator.advance(found - enumerator.found)
