"""All the solutions of a problem at once: counted by the index where it can, and by enumeration otherwise."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from domapp.answers.planner import INDEX, require_a_route, simplified
from domapp.counting.budget import DEFAULT_MEMORY as DEFAULT_MEMORY
from domapp.errors import NoSolutionError, OutOfReachError, OutOfTimeError, QuestionError
from domapp.progress import Progress, no_progress
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem
from domapp.rows import Rows

_FEW_ROWS = 10_000
_BYTES_PER_POSITION = 200

Answer = TypeVar("Answer")


class _Topic(NamedTuple):
    name: str
    cheaper: str
    """What to try instead when the index exists and this is still too much."""


_TOTAL = _Topic("the number of sets", "Counting the smallest sets, or without a size range, is cheaper")
_BY_SIZE = _Topic("counting by size", "The total, the smallest sets and a low size limit are cheaper")
_SMALLEST = _Topic("the number of smallest sets", "Finding one smallest set is cheaper")
_SHARES = _Topic("the share of each vertex", "The total and the number of smallest sets are cheaper")
_POSITIONS = _Topic("going to that position", "Earlier positions, random sets and listing are cheaper")
_SAMPLE = _Topic("drawing random sets", "The total and listing are cheaper")


class _Source(Protocol):
    """What the index and a census both answer."""

    def total(self, progress: Progress) -> int: ...
    def by_size(self, progress: Progress) -> list[int]: ...
    def smallest(self, progress: Progress) -> tuple[int, int] | None: ...
    def shares(self, progress: Progress) -> list[int]: ...
    def ranked(self, positions: Sequence[int], progress: Progress) -> Rows: ...
    def numbered(self, numbers: Sequence[int], progress: Progress) -> Rows: ...


class Family:
    """Exact answers about every set that a problem asks for.

    Nothing is computed until it is asked for, and answers are remembered. A method that is out of reach
    raises OutOfReachError, which says nothing about the others. A cancelled call leaves the family usable.
    One thread uses it at a time.

    ``memory`` is in bytes. ``enumerate_up_to`` is the seconds that may be spent counting by enumeration: None
    sets no limit, though a count that is certain to take hours is still refused, and 0 forbids it. A refusal
    that is due to this limit alone is an OutOfTimeError.
    """

    def __init__(
        self, problem: Problem, memory: int = DEFAULT_MEMORY, *, enumerate_up_to: float | None = None
    ) -> None:
        require_a_route(problem)
        self.problem = problem
        self._terms = simplified(problem)
        self._memory, self._seconds = memory, enumerate_up_to
        self._known: dict[str, Any] = {}
        self._refused: dict[str, OutOfReachError] = {}
        self._smallest_sets: Family | None = None

    def total(self, progress: Progress = no_progress) -> int:
        return self._remember("total", lambda: self._ask(_TOTAL, lambda s: s.total(progress), progress))

    def by_size(self, progress: Progress = no_progress) -> list[int]:
        """How many sets have each size from 0 to n."""
        ask = partial(self._ask, _BY_SIZE, lambda source: source.by_size(progress), progress)
        return list(self._remember("by size", ask))

    def smallest(self, progress: Progress = no_progress) -> tuple[int, int] | None:
        """The least size and how many sets have it, or None if there is no set."""
        if self._serves_smallest(progress):
            ask = partial(self._ask, _SMALLEST, lambda source: source.smallest(progress), progress)
            return self._remember("smallest", ask)
        return self._only_smallest().smallest(progress)

    def shares(self, progress: Progress = no_progress) -> list[int]:
        """For each member, how many sets hold it."""
        ask = partial(self._ask, _SHARES, lambda source: source.shares(progress), progress)
        return list(self._remember("shares", ask))

    def sets(self, start: int, count: int, progress: Progress = no_progress) -> Rows:
        """The sets at ``count`` positions from ``start``, or as many as there are.

        Positions count from 0, smallest sets first. The order within one size is repeatable.
        """
        if start < 0 or count < 0:
            raise QuestionError("a position and a number of sets cannot be negative")
        start, count = int(start), int(count)
        if count > _FEW_ROWS:
            count = min(count, max(self.total(progress) - start, 0))
            self._require_room(count)
        positions = range(start, start + count)
        # Two sources order the sets differently, so all the pages must come from one.
        return self._ask(_POSITIONS, lambda source: source.ranked(positions, progress), progress, mix=False)

    def sample(self, k: int, seed: int | Random | None = None, progress: Progress = no_progress) -> Rows:
        """``k`` independent, uniformly random sets. NoSolutionError if there is none to draw.

        A longer sample with the same seed begins with the shorter. Pass a Random to draw one in parts.
        """
        if isinstance(k, bool) or not isinstance(k, int | np.integer) or k < 0:
            raise QuestionError(f"the number of sets to draw must be a whole number of at least 0, not {k!r}")
        if k == 0:
            return np.empty((0, self.problem.words), dtype=np.uint64)
        self._require_room(int(k))
        total = self.total(progress)
        if not total:
            raise NoSolutionError(no_solution(self.problem))
        random = (
            seed if isinstance(seed, Random) else Random(int(seed) if isinstance(seed, np.integer) else seed)
        )
        numbers = []
        for drawn in range(k):
            if drawn % _FEW_ROWS == 0:
                progress(drawn, k)
            numbers.append(random.randrange(total))
        return self._ask(_SAMPLE, lambda source: source.numbered(numbers, progress), progress)

    def _ask(
        self, topic: _Topic, query: Callable[[_Source], Answer], progress: Progress, *, mix: bool = True
    ) -> Answer:
        refusals = []
        for name, create in (("index", self._create_index), ("census", self._create_census)):
            try:
                return query(self._remember(name, partial(create, progress)))
            except OutOfReachError as error:
                refusals.append(copy(error))
            if not mix and name in self._known:
                break
        kind = OutOfTimeError if isinstance(refusals[-1], OutOfTimeError) else OutOfReachError
        raise kind(self._explain(topic, [str(refusal) for refusal in refusals]))

    def _remember(self, name: str, compute: Callable[[], Answer]) -> Answer:
        """Compute once, whether that gives an answer or turns out to be out of reach."""
        if name not in self._known and name not in self._refused:
            try:
                self._known[name] = compute()
            except OutOfReachError as error:
                self._refused[name] = copy(error)  # without the traceback, which holds the work done
        if name in self._refused:
            raise copy(self._refused[name])
        return self._known[name]

    def _create_index(self, progress: Progress) -> _Source:
        from domapp.counting.index import Index

        problem = self._terms.spelled_out()
        if reason := INDEX.declines(problem):
            raise OutOfReachError(reason)
        return Index(problem, self._memory, progress)

    def _create_census(self, progress: Progress) -> _Source:
        from domapp.answers.census import Census

        memory = self._memory // 4 if "index" in self._known else self._memory
        return Census(self._terms, memory, self._seconds, progress)

    def _serves_smallest(self, progress: Progress) -> bool:
        """Otherwise the smallest sets alone are an easier question than the whole family."""
        if self._terms.minimum or "census" in self._known:
            return True
        try:
            self._remember("index", partial(self._create_index, progress))
        except OutOfReachError:
            return False
        return True

    def _only_smallest(self) -> Family:
        if self._smallest_sets is None:
            problem = replace(self._terms, minimum=True)
            self._smallest_sets = Family(problem, self._memory, enumerate_up_to=self._seconds)
            if not self._terms.minimal:
                self._smallest_sets._refused["index"] = self._refused["index"]
        return self._smallest_sets

    def _require_room(self, rows: int) -> None:
        if rows * (_BYTES_PER_POSITION + 24 * self.problem.words) > max(self._memory, 2**26):
            raise OutOfReachError(f"{rows:,} sets at once would not fit in memory; ask for fewer at a time")

    def _explain(self, topic: _Topic, reasons: list[str]) -> str:
        if "index" in self._known:
            cheaper = topic.cheaper
        elif self._terms.minimum or topic is _SMALLEST:
            cheaper = "Finding one smallest set and listing the first ones are cheaper"
        else:
            cheaper = "Finding one smallest set, listing the first sets, and pins or a size limit are cheaper"
        return f"{topic.name} is out of reach: {', and '.join(reasons)}. {cheaper}."
