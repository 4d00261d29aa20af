"""How long going through all the sets will take, forecast from random samples of the search tree.

The method is stochastic enumeration, which is Knuth's estimate of a tree's size with several probes at once.
A forecast only ever decides whether to go on. It is never part of an answer.
"""

import time
from collections import deque
from random import Random
from statistics import fmean
from typing import NamedTuple

from domapp.engines.contract import UNLIMITED, Enumerator
from domapp.jit import Mode, running
from domapp.progress import Progress, job_clock
from domapp.wording import DAY, YEAR, rough_time

_PROBES = 8
_STEP_SECONDS = 0.001
_DESCENT_SECONDS = 0.2
_SAMPLE_SECONDS = _REVIEW_SECONDS = 1.5
"""No sample lasts longer, and after this a review begins no more."""

_AGES = 20 * YEAR
"""A sample need not be pushed past this."""

_LAST_BRANCHINGS = 150
"""In a large graph, probes from the root seldom come near any set, so those above the first are tried too."""

_ODDS = 100
"""Against each run of samples that would refuse a count which ends within the horizon."""

_STAKE, _MOST_GAIN = 0.9, 12
"""Samples scatter widely, so no single one may decide the matter either way."""


class _Tree(NamedTuple):
    root: Enumerator
    samples: list[float]


class Outlook:
    """For one count. ``limit`` is the seconds that the user has allowed it, and ``workers`` share it."""

    def __init__(self, limit: float | None, workers: int = 1) -> None:
        self._horizon, self._workers = min(max(limit or 0, DAY), YEAR), max(workers, 1)
        self._random, self._began = Random(0), job_clock()
        self._search: Enumerator | None = None
        self._trees: deque[_Tree] = deque()
        self._fortune = 1.0

    @property
    def is_hopeless(self) -> bool:
        return self._fortune >= _ODDS

    @property
    def seconds(self) -> float | None:
        """The forecast for the whole count, if there is one. It is more often too low than too high."""
        return max((fmean(tree.samples) for tree in self._trees if tree.samples), default=None)

    def in_words(self) -> str | None:
        """None also if the count has outlasted its forecast."""
        if (seconds := self.seconds) is None or job_clock() - self._began > max(seconds, 60):
            return None
        return rough_time(seconds)

    def refusal(self) -> str:
        return f"going through the sets one by one would take {self.in_words()}"

    def review(self, search: Enumerator, progress: Progress, seconds_per_set: float | None = None) -> None:
        """Sample a search that is at its start, for as long as the samples lie beyond the horizon.

        Given ``seconds_per_set``, another engine is at work, and the search only tells how many sets it has.
        No sample is too high on average. So if the truth were within the horizon, a gambler who kept betting
        on them would seldom multiply the stake by much (Ville's inequality).
        """
        with running(Mode.COMPILED):
            if search is not self._search:
                self._search, self._trees, self._fortune = search, _trees_of(search, progress), 1.0
            deadline = job_clock() + _REVIEW_SECONDS
            while not self.is_hopeless and job_clock() < deadline:
                root, samples = self._trees[0]
                samples.append(self._sample(root, seconds_per_set, progress))
                self._fortune *= min(1 - _STAKE + _STAKE * samples[-1] / self._horizon, _MOST_GAIN)
                if self._fortune < 1:
                    self._fortune = 1.0
                    self._trees.rotate()
                    if self._trees[0].samples:
                        break

    def _sample(self, root: Enumerator, per_set: float | None, progress: Progress) -> float:
        """The seconds that the whole tree takes. Stopping early can only make it too low.

        Each probe is a stretch of the search, and stands for ``weight`` such. It runs for a moment, and is
        split in two unless that ends it. Then a few of all the halves are drawn to go on.
        """
        probes, weight, seconds = [root.fork()], 1.0, 0.0
        deadline = job_clock() + _SAMPLE_SECONDS
        while probes and seconds < _AGES and job_clock() < deadline:
            halves: list[Enumerator] = []
            for probe in probes:
                progress(0, None)
                began = time.thread_time()
                sets = probe.advance(UNLIMITED)
                own = (time.thread_time() - began) / self._workers if per_set is None else sets * per_set
                seconds += weight * own
                if not probe.done:
                    pair = [probe, *map(probe.split, probe.branchings()[:1])]
                    halves += self._random.sample(pair, len(pair))
            # Evenly spaced from a random start, so that each half has the same chance, and few are siblings.
            spacing, start = max(len(halves) / _PROBES, 1), self._random.random()
            probes = [halves[int((start + i) * spacing)] for i in range(min(len(halves), _PROBES))]
            weight *= spacing
        return seconds


def _trees_of(search: Enumerator, progress: Progress) -> deque[_Tree]:
    """The search from its first set on; and before that, if it is deep, only its part around that set."""
    whole, deadline = search.probe(_STEP_SECONDS), job_clock() + _DESCENT_SECONDS
    while not (whole.advance(1) or whole.done) and job_clock() < deadline:
        progress(0, None)
    trees = deque([_Tree(whole, [])])
    if len(branchings := whole.branchings()) > _LAST_BRANCHINGS:
        trees.appendleft(_Tree(whole.fork(), []))
        trees[0].root.split(branchings[-_LAST_BRANCHINGS])
    return trees
