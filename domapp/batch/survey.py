"""Doing one job for each of many graphs, in their order and in constant memory."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from copy import copy
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple, Protocol

import numpy as np

from domapp.batch.entries import Entry, Lines, graphs_in, runs
from domapp.batch.masks import MOST_VERTICES, UNREAD, Text
from domapp.batch.truth import Counted, Terms, count_lines
from domapp.errors import DomappError, OutOfReachError, OutOfTimeError
from domapp.executors.contract import Executor, Piece, Result, in_order
from domapp.formats.graphs.graph6 import LineBlock
from domapp.formats.reading import Loaded
from domapp.progress import Progress, with_deadline

_PIECE_SUBSETS = 1 << 24
"""The truth tables of one piece hold about this many subsets, which take some tens of milliseconds."""

_MOST_GRAPHS = 64
"""In one piece of the general kind. The next graphs may be much harder than the last."""


class Job(Protocol):
    """What to find out about each graph. It is pickled, and so are its results."""

    @property
    def terms(self) -> Terms | None:
        """The question, if the truth table can answer it."""

    def for_small(self, text: Text, counted: Counted) -> Any:
        """One result for several lines of graph6, from their truth tables."""

    def for_one(self, loaded: Loaded, progress: Progress) -> Any: ...


class Outcome(NamedTuple):
    graphs: int
    """How many graphs it is about. If there is an error, one."""
    result: Any
    notes: list[str]
    error: DomappError | None = None


def survey(
    entries: Iterable[Entry],
    job: Job,
    executor: Executor | None,
    progress: Progress,
    stalled: Callable[[], bool] = lambda: False,
) -> Generator[Outcome, None, None]:
    """The outcomes for all the graphs. One that fails does not end the run.

    ``stalled`` says whether asking for another entry might block.
    """
    cutter = _Cutter(job)
    pieces = in_order(executor, cutter.pieces(entries), progress, lambda: cutter.is_idle and stalled())
    with closing(pieces):
        for outcomes, seconds in pieces:
            if executor is not None and seconds:
                cutter.graphs = min(int(len(outcomes) * executor.slice_seconds / seconds) + 1, _MOST_GRAPHS)
            yield from outcomes


class _Late(Exception):
    """Unlike an OutOfReachError, it makes no route give way to another."""


def within(seconds: float | None, work: Callable[[Progress], Result], progress: Progress) -> Result:
    """The result, or an OutOfTimeError once that has taken too long."""
    try:
        return work(with_deadline(progress, seconds, _Late))
    except _Late:
        raise OutOfTimeError(f"there was no answer within {seconds:g} s") from None


_Done = tuple[list[Outcome], float]
"""A piece's outcomes, and how long the general route took over them."""


class _Cutter:
    def __init__(self, job: Job) -> None:
        self._job = job
        self.graphs = 1
        """How many lines go into one piece of the general kind."""
        self.is_idle = True
        """Whether the next piece needs another entry."""

    def pieces(self, entries: Iterable[Entry]) -> Iterator[Piece[_Done]]:
        for entry in entries:
            if not isinstance(entry, LineBlock):
                yield Piece(partial(_answer_singly, self._job, entry))
                continue
            lines = Lines(entry)
            for start, stop, is_small in self._cuts(lines):
                self.is_idle = stop == len(lines)
                work = _answer_small if is_small else _answer_singly
                yield Piece(partial(work, self._job, lines.cut(start, stop)), compiled=is_small)

    def _cuts(self, lines: Lines) -> Iterator[tuple[int, int, bool]]:
        orders = lines.claimed_orders()
        small = (orders >= 0) & (orders <= MOST_VERTICES) & (self._job.terms is not None)
        for start, stop, is_small in runs(small):
            if is_small:
                piece = np.cumsum(1 << orders[start:stop]) // _PIECE_SUBSETS
                edges = [start, *(start + 1 + np.flatnonzero(np.diff(piece))).tolist(), stop]
                yield from ((first, end, True) for first, end in pairwise(edges))
            while not is_small and start < stop:
                first, start = start, min(start + self.graphs, stop)
                yield first, start, False


def _answer_small(job: Job, block: LineBlock, progress: Progress) -> _Done:
    assert job.terms is not None
    progress(0, None)
    lines, outcomes = Lines(block), []
    counted = count_lines(lines.text, job.terms)
    for start, stop, is_unread in runs(counted.orders == UNREAD):
        if is_unread:
            outcomes += _answer_singly(job, lines.cut(start, stop), progress)[0]
        else:
            result = job.for_small(lines.text[lines.starts[start] :], counted.cut(start, stop))
            outcomes.append(Outcome(stop - start, result, list(block.notes)))
    return outcomes, 0.0


def _answer_singly(job: Job, entry: Entry, progress: Progress) -> _Done:
    began, outcomes, singles = time.monotonic(), [], [entry]
    if isinstance(entry, LineBlock):
        lines = Lines(entry)
        singles = [lines.cut(line, line + 1) for line in range(len(lines))]
    for single in singles:
        notes: list[str] = []
        try:
            for loaded in graphs_in(single, progress):  # a comment holds none
                notes = loaded.notes
                outcomes.append(Outcome(1, job.for_one(loaded, progress), notes))
        except DomappError as error:
            outcomes.append(Outcome(1, None, notes, copy(error)))  # the traceback holds the work done
        except MemoryError:
            outcomes.append(Outcome(1, None, notes, OutOfReachError("there is not enough memory for this")))
    return outcomes, time.monotonic() - began
