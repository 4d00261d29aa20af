"""Several routes work on the same records at once, each in a thread, and share the cores by merit."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from domapp.errors import OutOfReachError
from domapp.jit.modes import this_thread
from domapp.progress import Cancelled, Progress
from domapp.solver.record import Record, WrongAnswerError

_TICK_SECONDS = 0.02
_PARTING_SECONDS = 1.0
"""A thread that is compiling cannot be stopped. It is left to end by itself."""


class Runner(NamedTuple):
    run: Callable[[Record, Progress], Iterable[float] | None]
    """It improves a record. If it yields, it goes on to the next record and comes back later; and what it
    yields scales its share."""
    share: Callable[[Record], float]
    """How much of a core it deserves when they are scarce, from 0 (it does not run) to 1."""
    is_exact: bool = True
    """Whether it would settle a record, given time."""


class _Supervised(threading.local):
    lanes: Sequence[_Lane] = ()


_supervised = _Supervised()


def race(runners: Sequence[Runner], records: Sequence[Record], cores: int, progress: Progress) -> None:
    """Return once every record is settled. ``progress`` is called in this thread alone.

    OutOfReachError says why, if every exact runner has given one up.
    """
    woken = threading.Event()
    lanes = [_Lane(runner, records, woken) for runner in runners]
    _supervised.lanes = lanes = [lane for lane in lanes if lane.records]
    try:
        for lane in lanes:
            lane.thread.start()
        last = time.monotonic()
        while True:
            alive = [lane for lane in lanes if not lane.has_ended]
            for lane in lanes:
                if lane.fault is not None:
                    raise lane.fault
            if all(record.settled for record in records):
                return
            if not any(lane.runner.is_exact for lane in alive):
                refusals = (lane.refusal for lane in lanes if lane.refusal is not None)
                raise next(refusals, OutOfReachError("the solver stopped without an answer"))
            elapsed, last = time.monotonic() - last, time.monotonic()
            for lane in alive:
                lane.debt += 0 if lane.is_resting else elapsed / lane.share
            for place, lane in enumerate(sorted(alive, key=lambda lane: lane.debt)):
                (lane.may_run.set if place < cores else lane.may_run.clear)()
            progress(0, None)
            woken.wait(_TICK_SECONDS)
            woken.clear()
    finally:
        _supervised.lanes = ()
        for lane in lanes:
            lane.is_over = True
            lane.may_run.set()
        deadline = time.monotonic() + _PARTING_SECONDS
        for lane in lanes:
            if lane.thread.is_alive():
                lane.thread.join(max(deadline - time.monotonic(), 0))


def rest_runners() -> None:
    """For a progress callback with work of its own: the race that called it, if any, rests meanwhile."""
    for lane in _supervised.lanes:
        lane.may_run.clear()


def without_pausing(progress: Progress) -> Progress:
    """For a runner that only waits for another process, which would work on through a pause."""
    return progress.check if isinstance(progress, _Lane) else progress


class _Lane:
    """A runner's thread, and the progress callback that pauses and cancels it."""

    def __init__(self, runner: Runner, records: Sequence[Record], woken: threading.Event) -> None:
        self.runner, self._woken, self._mode = runner, woken, this_thread.mode
        self.records = [(record, share) for record in records if (share := runner.share(record))]
        self.thread = threading.Thread(target=self._work, daemon=True)
        self.may_run = threading.Event()
        self.is_resting = self.is_over = self.has_ended = False
        self.share, self.debt = 1.0, 0.0
        """The seconds that it has run, each divided by its share at the time. The least indebted run next."""
        self.refusal: OutOfReachError | None = None
        self.fault: BaseException | None = None
        self._record: Record | None = None

    def __call__(self, done: int, total: int | None) -> None:
        if not self.may_run.is_set():
            self.is_resting = True
            self.may_run.wait()
            self.is_resting = False
        self.check(done, total)

    def check(self, done: int, total: int | None) -> None:
        if self._is_needless():
            raise Cancelled

    def _is_needless(self) -> bool:
        return self.is_over or (self._record is not None and self._record.settled)

    def _steps(self, record: Record) -> Iterator[float]:
        yield from self.runner.run(record, self) or ()

    def _work(self) -> None:
        this_thread.mode, this_thread.is_cancelled = self._mode, self._is_needless
        waiting = deque((record, self._steps(record), share, 1.0) for record, share in self.records)
        while waiting and not self.is_over:
            self._record, steps, share, scale = waiting.popleft()
            self.share = share * scale
            try:
                self(0, None)
                waiting.append((self._record, steps, share, next(steps)))
            except (StopIteration, Cancelled):
                pass
            except MemoryError:
                self.refusal = OutOfReachError("there is not enough memory for the solver")
            except OutOfReachError as error:
                self.refusal, self.fault = error, error if isinstance(error, WrongAnswerError) else self.fault
            except BaseException as error:
                self.fault = error
        self.has_ended = True
        self._woken.set()
