"""One enumeration, as its thread sees it."""

from __future__ import annotations

import time
from collections import deque
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from domapp.answers.listing import Listing
from domapp.engines.contract import UNLIMITED
from domapp.engines.explanation import Explained, Explanation, Line
from domapp.gui.background import Task
from domapp.gui.model.history import History, advance_to
from domapp.rows import Row

FRAME_SECONDS = 0.023
FASTEST_EXPLAINED_PACE = 100
_TRAIL_SETS = 1_000
_TRAIL_ENTRIES = 300_000

Path = tuple[int, ...]


@dataclass
class Controls:
    """Set on the GUI thread, and read by the run as it goes."""

    pace: int | None = 3
    """Sets a second; None is full speed."""
    explain: bool = False


@dataclass(frozen=True)
class Snapshot:
    found: int
    seconds: float
    """Without pauses."""
    done: bool
    current: Row | None
    smallest: Row | None
    sizes: NDArray[np.int64]
    explanation: Explanation | None
    trail: tuple[Path, ...]
    """The latest consecutive nodes of the family tree, each as the vertices removed to reach it."""


class Run:
    """Each method is one task's work. To pause is to cancel :meth:`play`: the enumerator keeps its place."""

    def __init__(self, listing: Listing, controls: Controls) -> None:
        self.listing = listing
        self.problem = listing.enumerator.problem
        self.history = History(listing.enumerator)
        self.explainable = isinstance(listing.enumerator, Explained)
        self._enumerator = listing.enumerator
        self._controls = controls
        self._seconds = 0.0
        self._working_seconds = 0.0
        length = min(_TRAIL_SETS, 1 + _TRAIL_ENTRIES // (self.problem.n + 1))
        self._trail: deque[Path] = deque(maxlen=length)
        self._trail_end = 0
        self._explanation: Explanation | None = None
        """Of the set at which the trail ends."""
        self._moment: int | None = None
        """While that set's step is shown line by line: which of its lines."""

    def play(self, task: Task) -> Snapshot:
        self._moment = None
        last = shown = time.perf_counter()
        owed = 1.0
        try:
            while not self._enumerator.done:
                pace = self._controls.pace
                task.progress(0, None)
                if pace is None or owed >= 1:
                    most = UNLIMITED if pace is None else 1 if self._explaining(pace) else int(owed)
                    owed = max(0.0, owed - self._advance(most, pace))
                else:
                    task.sleep(min(max((1 - owed) / pace, 0.005), 0.05))
                now = time.perf_counter()
                if pace is not None:
                    # An engine that fell behind does not make up for it in a burst.
                    owed = min(owed + pace * (now - last), 1 + pace / 10)
                self._seconds, last = self._seconds + now - last, now
                if now - shown >= FRAME_SECONDS:
                    shown = now
                    task.publish(self._snapshot(pace))
        finally:
            self._seconds += time.perf_counter() - last
        return self.look(task)

    def step(self, task: Task) -> Snapshot:
        """Go to the next set, or finish the step that is being shown line by line."""
        unfinished, self._moment = self._within_step(), None
        if unfinished:
            return self.look(task)
        start = time.perf_counter()
        try:
            advance_to(self._enumerator, self._enumerator.found + 1, task.progress)
        finally:
            self._seconds += time.perf_counter() - start
        return self.look(task)

    def step_to(self, task: Task, found: int, line: Line | None = None) -> Snapshot:
        """Go set by set, so that the family tree has them all. The last step stops at ``line``."""
        self._moment = None
        while self._enumerator.found < found and not self._enumerator.done:
            self.step(task)
        if (step := self._explain(1)) is not None and line in step.lines():
            self._moment = step.lines().index(line)
        return self.look(task)

    def next_line(self, task: Task) -> Snapshot:
        if self._moment is not None and self._within_step():
            self._moment += 1
        elif not self._enumerator.done:
            self.step(task)
            self._moment = 0
        return self.look(task)

    def step_back(self, task: Task) -> Snapshot:
        self._moment = None
        if self._enumerator.found > 1:
            earlier = self.history.replay(self._enumerator.found - 1, task.progress)
            self._enumerator.close()
            self._enumerator = earlier
        return self.look(task)

    def look(self, task: Task) -> Snapshot:
        return self._snapshot(1)

    def close(self, task: Task) -> Snapshot:
        self._enumerator.close()
        return self.look(task)

    def _within_step(self) -> bool:
        step = self._explain(1)
        return step is not None and self._moment is not None and self._moment + 1 < len(step.lines())

    def _explaining(self, pace: int | None) -> bool:
        slow = pace is not None and pace <= FASTEST_EXPLAINED_PACE
        return self._controls.explain and self.explainable and slow

    def _advance(self, most: int, pace: int | None) -> int:
        start = time.perf_counter()
        produced = self._enumerator.advance(most)
        self._working_seconds += time.perf_counter() - start
        self.history.record(self._enumerator, self._working_seconds)
        self._explain(pace)
        return produced

    def _explain(self, pace: int | None) -> Explanation | None:
        enumerator = self._enumerator
        if not self._explaining(pace) or not enumerator.found:
            return None
        if enumerator.found != self._trail_end:
            assert isinstance(enumerator, Explained)
            self._explanation = enumerator.explain()
            if enumerator.found == self._trail_end - 1 and len(self._trail) > 1:
                self._trail.pop()
            else:
                if enumerator.found != self._trail_end + 1:
                    self._trail.clear()
                self._trail.append(self._explanation.path)
            self._trail_end = enumerator.found
        return self._explanation

    def _snapshot(self, pace: int | None) -> Snapshot:
        enumerator, explanation = self._enumerator, self._explain(pace)
        if explanation is not None and self._moment is not None:
            explanation = explanation.moment(self._moment, self.problem.graph)
        return Snapshot(
            enumerator.found,
            self._seconds,
            enumerator.done and not (self._moment is not None and self._within_step()),
            enumerator.current(),
            enumerator.smallest(),
            enumerator.sizes.copy(),
            explanation,
            tuple(self._trail) if self._trail_end == enumerator.found else (),
        )
