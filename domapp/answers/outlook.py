"""How long going through all the sets will take, forecast from random samples of the search tree.

The method is stochastic enumeration, which is Knuth's estimate of a tree's size with several probes at once.
A forecast only ever decides whether to go on. It is never part of an answer.
"""

import time
from random import Random
from statistics import fmean

from domapp.engines.contract import UNLIMITED, Enumerator, Options
from domapp.engines.registry import ENGINES
from domapp.engines.search.classes import Classes
from domapp.jit import Mode, running
from domapp.progress import Progress, job_clock
from domapp.questions.problem import Problem
from domapp.wording import DAY, YEAR, duration

_PROBES = 8
_STEP_SECONDS = 0.001
_SAMPLE_SECONDS = _REVIEW_SECONDS = 1.5
"""No sample lasts longer, and after this a review begins no more."""

_AGES = 20 * YEAR

_ODDS = 100
"""Against each run of samples that would refuse a count which ends within the horizon."""

_STAKE, _MOST_GAIN = 0.9, 12
"""Samples scatter widely, so no single one may decide the matter either way."""


class Outlook:
    """For one count. ``limit`` is the seconds that the user has allowed it, and ``workers`` share it."""

    def __init__(self, limit: float | None, workers: int = 1) -> None:
        self._horizon, self._workers = min(max(limit or 0, DAY), YEAR), max(workers, 1)
        self._random = Random(0)
        self._samples: list[float] = []
        self._tree: Enumerator | None = None
        self._fortune = 1.0

    @property
    def is_hopeless(self) -> bool:
        return self._fortune >= _ODDS

    def in_words(self) -> str | None:
        """The forecast for the whole count, if there is one. It is more often too low than too high."""
        return duration(fmean(self._samples)) if self._samples else None

    def refusal(self) -> str:
        return f"going through them one by one would take {self.in_words()}"

    def review(self, problem: Problem, progress: Progress, seconds_per_set: float | None = None) -> None:
        """Sample the search for a problem's sets, for as long as the samples lie beyond the horizon.

        Given ``seconds_per_set``, another engine is at work, and the search only tells how many sets it has.
        Each sample is right on average. So if the truth were within the horizon, a gambler who kept betting
        on them would seldom multiply the stake by much (Ville's inequality).
        """
        with running(Mode.COMPILED):
            tree = self._tree_of(problem)
            fortune = self._fortune
            deadline = job_clock() + _REVIEW_SECONDS
            while 1 <= fortune < _ODDS and job_clock() < deadline:
                self._samples.append(self._sample(tree, seconds_per_set, progress))
                fortune *= min(1 - _STAKE + _STAKE * self._samples[-1] / self._horizon, _MOST_GAIN)
        self._fortune = max(fortune, 1)

    def _tree_of(self, problem: Problem) -> Enumerator:
        if self._tree is None or self._tree.problem.max_weight != problem.max_weight:
            search = ENGINES["search"].create(problem, Options())
            self._tree = search.unsifted if isinstance(search, Classes) else search
            self._samples, self._fortune = [], 1.0
            self._tree.call_seconds = _STEP_SECONDS
            self._tree.advance(0)
        return self._tree

    def _sample(self, tree: Enumerator, per_set: float | None, progress: Progress) -> float:
        """The seconds that the whole tree takes. Stopping early can only make it too low.

        Each probe is a stretch of the search, and stands for ``weight`` such. It runs for a moment, and is
        split in two unless that ends it. Then a few of all the halves are drawn to go on.
        """
        probes, weight, seconds = [tree.fork()], 1.0, 0.0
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
