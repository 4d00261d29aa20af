"""A listing to watch: it begins with small sets, where the fast engines begin with the whole graph."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace

from domapp.answers.listing import Guided, Listing, start_listing
from domapp.answers.planner import choose_engine
from domapp.engines.contract import Enumerator, Options
from domapp.progress import Progress
from domapp.questions.greedy import greedy_set
from domapp.questions.problem import Problem
from domapp.rows import Row, Rows, row_of

_WATCHED_SETS = 1_000
"""After so many sets nobody is looking at each, and the rest is left to the fastest engine."""


class SmallFirst(Enumerator):
    """Lists one band of sizes after another: the first, then single sizes, then all that is left."""

    def __init__(self, problem: Problem, first: Enumerator, start: Callable[[Problem], Enumerator]) -> None:
        super().__init__(problem, first.options)
        self._band, self._start = first, start
        self._top = first.problem.max_size
        self.sizes = self._earlier_sizes = first.sizes.copy()
        self._earlier_current: Row | None = None
        self._earlier_smallest: Row | None = None

    def advance(self, limit: int, rows: Rows | None = None) -> int:
        if self._band.done and limit and not self.done:
            self._next_band()
        produced = self._band.advance(limit, rows)
        self.found, self.sizes = self.found + produced, self._earlier_sizes + self._band.sizes
        self.done = self._band.done and self._top >= self.problem.max_size
        return produced

    def _next_band(self) -> None:
        self._earlier_current, self._earlier_smallest = self.current(), self.smallest()
        self._earlier_sizes, least = self.sizes, self._top + 1
        self._top = least if self.found < _WATCHED_SETS else self.problem.max_size
        self._band.close()
        self._band = self._start(replace(self.problem, min_size=least, max_size=self._top))

    def current(self) -> Row | None:
        return self._band.current() if self._band.found else self._earlier_current

    def smallest(self) -> Row | None:
        return self._band.smallest() if self._earlier_smallest is None else self._earlier_smallest

    def fork(self) -> "SmallFirst":
        twin = copy(self)
        twin._band = self._band.fork()
        return twin

    def close(self) -> None:
        self._band.close()


def start_small_first(problem: Problem, options: Options, progress: Progress, memory: int) -> Listing:
    """The listing that ``auto`` starts, but with the sets no larger than a greedy one first."""
    engine, _ = choose_engine(problem, options, progress)
    small = None if engine.name == "search" or not problem.n else greedy_set(problem, progress)
    if small is None or problem.flaw(small) or (size := int(problem.values[small].sum())) >= problem.max_size:
        return start_listing(problem, "auto", options, progress, memory)
    first = start_listing(replace(problem, max_size=size), "search", options, progress, memory)
    if isinstance(first.enumerator, Guided):
        first.enumerator.follow(row_of(small))

    def start(band: Problem) -> Enumerator:
        algorithm = "search" if band.min_size == band.max_size else "auto"
        return start_listing(band, algorithm, options, memory=memory).enumerator

    reason = (
        "At a pace that can be watched, Auto begins with the small sets. "
        "Started at a higher pace, it takes them in whichever order is quickest."
    )
    title = replace(first.engine, title="small sets first")
    return Listing(SmallFirst(problem, first.enumerator, start), title, reason, first.notes)
