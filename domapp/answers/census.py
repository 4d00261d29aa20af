"""Counts, shares and positions by going through every set, for the questions that the index cannot serve."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import accumulate

import numpy as np

from domapp.answers.listing import Listing, start_listing
from domapp.answers.outlook import Outlook
from domapp.answers.parallel import SharedCount
from domapp.answers.vigil import Unproved, Vigil
from domapp.caching import cached_property
from domapp.counting.bounds import evident_bound
from domapp.engines.contract import UNLIMITED, Enumerator, Options
from domapp.engines.registry import ENGINES
from domapp.errors import OutOfReachError, OutOfTimeError
from domapp.executors.contract import Executor
from domapp.progress import Detour, Progress, job_clock, taking, with_deadline
from domapp.questions.problem import Problem
from domapp.rows import Rows, unpack
from domapp.wording import superscript

_BATCH_BYTES = 2**18
_KEPT_BYTES = 2**24
"""The first pass keeps its sets while they take no more, since a few sets can be slow to find."""

_BEST_RATE = 2 * 10**9
"""Sets a second that no enumerator exceeds while it tallies."""

_HOPELESS_SECONDS = 3600
"""Even without a time limit, what is certain to take longer is refused."""

_FIRST_REVIEW_SECONDS = 0.5
"""The search is forecast after this long, and again whenever the time has doubled."""

_SETS_FOR_A_PACE = 100_000
"""With fewer, Block may only have had a slow start."""

_ONE_BY_ONE = Detour(
    "Counting one by one",
    "there is no shortcut for this graph, so the sets are being counted one by one",
    counts_sets=True,
)


class Census:
    """It keeps to ``memory`` by enumerating again whenever the sets do not fit."""

    def __init__(
        self,
        problem: Problem,
        memory: int,
        seconds: float | None,
        progress: Progress,
        executor: Executor | None = None,
    ) -> None:
        """Count the sets, or give up as soon as that is seen to need more than ``seconds``.

        That is an OutOfTimeError, unless the count would also be refused without a limit.
        """
        self._problem, self._memory, self._seconds = problem, memory, seconds
        self._executor = executor
        self._batch = _BATCH_BYTES // (8 * max(problem.words, 1)) + 1
        self._kept: list[Rows] | None = None if executor else []
        """All the sets in batches, if they are few."""
        self._sorted: Rows | None = None
        self._counts = [0] * (problem.full_size + 1)
        self._require_feasible(evident_bound(problem, progress))
        if seconds == 0:
            raise OutOfTimeError("going through them is turned off")
        listing = self._listing(within_limit(lambda *_: progress(0, None), seconds))
        self._start, self._is_searching = listing.enumerator, listing.engine.name == "search"
        with self._looking_ahead() as outlook:
            self._count(outlook, within_limit(progress, seconds))

    def total(self, progress: Progress) -> int:
        return sum(self._counts)

    def by_size(self, progress: Progress) -> list[int]:
        return list(self._counts)

    def smallest(self, progress: Progress) -> tuple[int, int] | None:
        """The least weight, and how many sets have it. With costs, only a minimum question is asked this."""
        if self._problem.costs is not None and (total := self.total(progress)):
            return self._start.problem.max_weight, total
        return next(((size, count) for size, count in enumerate(self._counts) if count), None)

    def shares(self, progress: Progress) -> list[int]:
        shares = np.zeros(self._problem.n, dtype=np.int64)
        for rows in self._batches(progress):
            shares += unpack(rows, self._problem.n).sum(axis=0, dtype=np.int32)
        return shares.tolist()

    def ranked(self, positions: Sequence[int], progress: Progress) -> Rows:
        """The sets at these positions, smallest first. Positions past the last set are left out."""
        total, words = self.total(progress), self._problem.words
        wanted = np.array([position for position in positions if position < total], dtype=np.int64)
        if not len(wanted):
            return np.empty((0, words), dtype=np.uint64)
        if self._sorted is None and 8 * words * total <= self._memory // 2:
            everything = np.empty((total, words), dtype=np.uint64)
            for rows, places in self._placed(progress):
                everything[places] = rows
            self._sorted = everything
        if self._sorted is not None:
            return self._sorted[wanted]

        distinct, repeats = np.unique(wanted, return_inverse=True)
        found, missing = np.empty((len(distinct), words), dtype=np.uint64), len(distinct)
        for rows, places in self._placed(progress):
            slots = np.searchsorted(distinct[:-1], places)
            matches = distinct[slots] == places
            found[slots[matches]] = rows[matches]
            missing -= int(matches.sum())
            if not missing:
                break
        return found[repeats]

    numbered = ranked

    @contextmanager
    def _looking_ahead(self) -> Iterator[Outlook]:
        outlook = Outlook(self._seconds, self._executor.width if self._executor else 1)
        with taking(_ONE_BY_ONE._replace(forecast=outlook.in_words)):
            try:
                yield outlook
            except OutOfTimeError as error:
                if forecast := outlook.in_words():
                    raise OutOfTimeError(f"{error} (expect {forecast})") from None
                raise

    def _listing(self, progress: Progress) -> Listing:
        problem, options = self._problem, Options(tally=True)
        with self._looking_ahead() as outlook:
            vigil, algorithm = Vigil(problem, outlook), "search" if problem.minimum else "auto"
            watched = vigil.watch(progress)
            try:
                return start_listing(problem, algorithm, options, watched, self._memory, vigil.report)
            except Unproved:
                raise OutOfReachError(outlook.refusal()) from None

    def _count(self, outlook: Outlook, progress: Progress) -> None:
        began, review = job_clock(), _FIRST_REVIEW_SECONDS
        room = min(_KEPT_BYTES, self._memory // 4)
        rows = np.empty((self._batch, self._problem.words), dtype=np.uint64)
        enumerator = SharedCount(self._start, self._executor) if self._executor else self._start.fork()
        with closing(enumerator):
            while not enumerator.done:
                progress(enumerator.found, None)
                if (elapsed := job_clock() - began) > review:
                    review = 2 * elapsed
                    began += self._review(outlook, enumerator.found, elapsed, progress)
                if isinstance(enumerator, SharedCount):
                    if not (enumerator.found or self._is_searching):
                        began = job_clock()  # workers may be long in coming, which is not their pace
                    enumerator.advance()
                elif self._kept is None:
                    enumerator.advance(UNLIMITED)
                elif produced := enumerator.advance(len(rows), rows):
                    self._kept.append(rows[:produced].copy())
                    if enumerator.found * rows[0].nbytes > room:
                        self._kept = None
            self._counts = enumerator.sizes.tolist()

    def _review(self, outlook: Outlook, found: int, elapsed: float, progress: Progress) -> float:
        """Give up if the outlook is hopeless. Returns the seconds that it took to see."""
        began = job_clock()
        if self._is_searching or found > _SETS_FOR_A_PACE:
            per_set = None if self._is_searching else elapsed / found
            outlook.review(self._search, lambda *_: progress(found, None), per_set)
        if outlook.is_hopeless:
            raise OutOfReachError(outlook.refusal())
        return job_clock() - began

    @cached_property
    def _search(self) -> Enumerator:
        """Block has no tree to sample, but the search has the same sets."""
        return self._start if self._is_searching else ENGINES["search"].create(self._start.problem, Options())

    def _batches(self, progress: Progress) -> Iterator[Rows]:
        done, total = 0, self.total(progress)
        for rows in self._kept if self._kept is not None else _produce(self._start, self._batch, total):
            progress(done, total)
            done += len(rows)
            yield rows

    def _placed(self, progress: Progress) -> Iterator[tuple[Rows, np.ndarray]]:
        """Each batch, with the positions of its sets when all are ordered by size and then as they come."""
        next_place = np.array([0, *accumulate(self._counts[:-1])], dtype=np.int64)
        for rows in self._batches(progress):
            sizes = self._problem.sizes_of(rows)
            order, counts = np.argsort(sizes, kind="stable"), np.bincount(sizes, minlength=len(next_place))
            places = np.empty(len(rows), dtype=np.int64)
            places[order] = np.arange(len(rows)) + (next_place - np.cumsum(counts) + counts)[sizes[order]]
            next_place += counts
            yield rows, places

    def _require_feasible(self, sets: int) -> None:
        rate = _BEST_RATE * (self._executor.width if self._executor else 1)
        if sets > rate * min(self._seconds or _HOPELESS_SECONDS, 100 * _HOPELESS_SECONDS):
            kind = OutOfReachError if sets > rate * _HOPELESS_SECONDS else OutOfTimeError
            exponent = superscript(len(str(min(sets, 10**30))) - 1)
            raise kind(f"there are too many to go through, at least 10{exponent}")


def within_limit(progress: Progress, seconds: float | None) -> Progress:
    """A callback that gives up going through the sets once these seconds have passed."""
    return with_deadline(
        progress, seconds, lambda: OutOfTimeError(f"going through them takes more than {seconds:g} s")
    )


def _produce(start: Enumerator, batch: int, total: int) -> Iterator[Rows]:
    """The sets again, in batches that may be empty and that share one buffer."""
    rows = np.empty((batch, start.problem.words), dtype=np.uint64)
    with closing(start.fork()) as enumerator:
        while enumerator.found < total:
            yield rows[: enumerator.advance(batch, rows)]
