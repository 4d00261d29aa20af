"""One enumeration on several cores or machines.

A *part* is an enumerator for a stretch of the list. A worker advances a copy of one for a slice of time,
and hands back what it found and the position that it reached, so a lost worker costs one slice. Whenever a
worker would be idle, a part is split in two, as in work stealing.
"""

from __future__ import annotations

import copy
import time
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from domapp.engines.block.enumerator import BlockEnumerator
from domapp.engines.contract import UNLIMITED, Branching, Enumerator
from domapp.executors.contract import POLL_SECONDS, Executor, Piece
from domapp.progress import Progress
from domapp.rows import Numbers, Row, Rows

_SLICE_BYTES = 1 << 22
_AHEAD_BYTES = 1 << 25
"""For each worker: how many bytes of sets may wait for their turn."""

_BRIEF_SECONDS = 0.004
"""The slice while there are too few parts, after which there is something to split."""


_CACHED_SECONDS = 2.0
"""The slice for an enumerator that cannot be split. A copy of it has to fill its caches again."""

_SHARDS_PER_WORKER = 4


class _Slice(NamedTuple):
    rest: Enumerator
    sizes: Numbers
    """The tally of this slice alone."""
    rows: Rows
    large: list[Branching]
    """Where the rest can be split: the nodes whose current branch lasted for the slice's second half."""


def _advance(start: Enumerator, seconds: float, keep_rows: bool, progress: Progress) -> _Slice:
    words = start.problem.words
    rows = np.empty((keep_rows * (_SLICE_BYTES // (8 * max(words, 1)) + 1), words), dtype=np.uint64)
    with closing(start.fork()) as rest:
        rest.advance(0)
        before, sizes_before = rest.found, rest.sizes.copy()
        began, midway, filled = time.monotonic(), None, 0
        while not rest.done:
            progress(filled, None)
            used = (time.monotonic() - began) / seconds
            if used >= 1 and (rest.can_split or rest.found > before):  # a fork keeps only the last set
                break
            if midway is None and max(used, filled / (len(rows) or UNLIMITED)) >= 0.5:
                midway = set(rest.branchings())
            if not keep_rows:
                rest.advance(UNLIMITED)
            elif filled < len(rows):
                rest.advance(min(len(rows) - filled, len(rows) // 2 + 1), rows[filled:])
                filled = rest.found - before
            else:
                break
        branchings = rest.branchings()
        large = [each for each in branchings if midway is None or each in midway] or branchings[:1]
        return _Slice(rest.fork(), rest.sizes - sizes_before, rows[:filled].copy(), large)


def _submit(executor: Executor, part: Enumerator, keep_rows: bool, parts: int) -> Future[_Slice]:
    seconds = executor.slice_seconds if parts >= 2 * executor.width else _BRIEF_SECONDS
    if not part.can_split:
        seconds = _CACHED_SECONDS
    return executor.submit(Piece(partial(_advance, part, seconds, keep_rows), compiled=True))


class SharedCount:
    """Tallies all the sets of an enumerator that is at its start, in no particular order."""

    def __init__(self, start: Enumerator, executor: Executor) -> None:
        self.sizes, self.found, self.done = start.sizes.copy(), 0, False
        self._executor, self._waiting = executor, [start]
        self._running: set[Future[_Slice]] = set()
        if isinstance(start, BlockEnumerator):
            shards = _SHARDS_PER_WORKER * max(executor.width, 2)
            options = (replace(start.options, shard=(k + 1, shards)) for k in range(shards))
            self._waiting = [BlockEnumerator(start.problem, each) for each in options]

    def advance(self) -> None:
        """Hand out work, and wait a moment for results."""
        waiting, room = self._waiting, 2 * self._executor.width
        while waiting and len(self._running) < room:
            parts = len(waiting) + len(self._running)
            self._running.add(_submit(self._executor, waiting.pop(), False, parts))
        finished, self._running = wait(self._running, POLL_SECONDS, FIRST_COMPLETED)
        for future in finished:
            rest, sizes, _, _ = future.result()
            self.sizes += sizes
            if not rest.done:
                wanted = max(room - len(waiting) - len(self._running) - 1, 0)
                waiting += [*map(rest.split, rest.branchings()[:wanted]), rest]
        self.found, self.done = int(self.sizes.sum()), not (waiting or self._running)

    def close(self) -> None:
        for future in self._running:
            future.cancel()


@dataclass
class _Part:
    rest: Enumerator
    """Never advanced in place: a slice works on a copy."""
    rows: deque[Rows] = field(default_factory=deque)
    """The sets that come before ``rest`` and have not been delivered."""
    future: Future[_Slice] | None = None


class SharedSearch(Enumerator):
    """Lists what an enumerator would, in the same order, while workers search ahead. It keeps no tally."""

    def __init__(self, start: Enumerator, executor: Executor) -> None:
        super().__init__(start.problem, start.options)
        self._executor, self._parts = executor, [_Part(start)]
        self._last: Row | None = None
        self.done = start.done

    def advance(self, limit: int, rows: Rows | None = None) -> int:
        if self.done or not limit:
            return 0
        self._hand_out()
        if not self._parts[0].rows:
            wait([part.future for part in self._parts if part.future], POLL_SECONDS, FIRST_COMPLETED)
        self._collect()
        count, ready = 0, self._parts[0].rows
        if ready:
            count = min(limit, len(ready[0]))
            if rows is not None:
                rows[:count] = ready[0][:count]
            self._last, ready[0] = ready[0][count - 1], ready[0][count:]
            if not len(ready[0]):
                ready.popleft()
        self._parts = [part for part in self._parts if part.rows or not part.rest.done]
        self.found += count
        self.done = not self._parts
        return count

    def current(self) -> Row | None:
        return None if self._last is None else self._last.copy()

    def smallest(self) -> Row | None:
        return None

    def fork(self) -> SharedSearch:
        twin = copy.copy(self)
        twin._parts = [_Part(part.rest, part.rows.copy()) for part in self._parts]
        return twin

    def close(self) -> None:
        for part in self._parts:
            if part.future is not None:
                part.future.cancel()
                part.future = None

    def _front(self) -> list[_Part]:
        """The earliest unfinished parts, as many as keep the workers busy."""
        return [part for part in self._parts if not part.rest.done][: 2 * self._executor.width]

    def _hand_out(self) -> None:
        held = sum(rows.nbytes for part in self._parts for rows in part.rows)
        front, is_full = self._front(), held > _AHEAD_BYTES * self._executor.width
        for part in front:
            is_awaited = part is self._parts[0] and not part.rows
            if part.future is None and (is_awaited or not is_full):
                part.future = _submit(self._executor, part.rest, True, len(front))

    def _collect(self) -> None:
        for part in list(self._parts):
            if part.future is None or not part.future.done():
                continue
            (part.rest, _, rows, large), part.future = part.future.result(), None
            if len(rows):
                part.rows.append(rows)
            # The deepest branchings are split, so that the work stays near the front of the list. A part
            # that is being waited for is split even if there are enough, since the others may be far off.
            wanted = max(2 * self._executor.width - len(self._front()), part is self._parts[0])
            if wanted and not part.rest.done:
                place = next(i for i, other in enumerate(self._parts) if other is part) + 1
                later = [_Part(part.rest.split(branching)) for branching in large[-wanted:]]
                self._parts[place:place] = reversed(later)
