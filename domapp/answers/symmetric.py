"""Counts and positions of the classes of symmetric sets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import comb, log2, prod
from typing import TYPE_CHECKING

import numpy as np

from domapp.answers.burnside import fixed_problems
from domapp.answers.census import Census, within_limit
from domapp.answers.listing import start_listing
from domapp.answers.outlook import Outlook
from domapp.answers.planner import BURNSIDE
from domapp.answers.smallest import Bound, smallest_set
from domapp.answers.vigil import Unproved, Vigil
from domapp.counting.bounds import evident_bound
from domapp.errors import NoSolutionError, OutOfReachError
from domapp.progress import Progress, no_progress
from domapp.questions.problem import Problem
from domapp.rows import Row, Rows

if TYPE_CHECKING:
    from domapp.answers.family import Family


_FEW_PACKED_BITS = 12
"""With no more packed sets than 2 to this power, going through them is quickest."""
_FEW_SETS, _FEW_COMPARISONS = 30_000, 200_000_000
"""So few lightest sets are sorted into classes in less time than it takes to find them once more."""
_MOST_TWINS = 100
_HOPELESS_SETS = 10**12
_BATCH = 256


def class_size(problem: Problem, row: Row, progress: Progress = no_progress) -> int:
    """How many sets this one stands for."""
    return problem.symmetry.group(problem, progress).class_size(row, progress) if problem.symmetry else 1


class Symmetric:
    """A source for a family that is asked up to symmetry. ``family_of`` answers problems that are not."""

    def __init__(
        self,
        problem: Problem,
        family_of: Callable[[Problem], Family],
        memory: int,
        seconds: float | None,
        progress: Progress,
    ) -> None:
        assert problem.symmetry is not None
        self._group = problem.symmetry.group(problem, progress)
        self._problem, self._family_of, self._memory, self._seconds = problem, family_of, memory, seconds
        self._lightest: Row | None = None
        self._few: Rows | None = None
        """All the lightest sets, symmetric copies too, if they are few."""
        self._few_by_size: list[int] = []
        self._too_hard: type[OutOfReachError] | None = None
        """How the count of the lightest sets was refused, if it was."""
        self._is_narrowed = not problem.minimum
        if problem.minimum and self._group.is_listed:
            best = family_of(problem.without_symmetry())
            most = min(_FEW_SETS, _FEW_COMPARISONS // max(self._group.elements.size, 1))
            try:
                total = best.total(progress)
            except OutOfReachError as error:
                self._too_hard = type(error)
            else:
                with suppress(OutOfReachError):
                    self._few = best.sets(0, most, progress) if total <= most else None
        self._summands: list[tuple[Family, int]] | None = None
        self._census: Census | None = None
        self._listed: list[Rows] = []
        self._unlisted = self._in_order()
        self._progress: Progress = no_progress
        """That of the call which is drawing on ``_unlisted``."""

    def total(self, progress: Progress) -> int:
        self._prepare_to_count(progress)
        if self._few is not None:
            return sum(self.by_size(progress))
        with suppress(OutOfReachError):
            fixed = sum(alike * family.total(progress) for family, alike in self._fixed(progress))
            return fixed // len(self._group.elements)
        return self._gone_through(progress).total(progress)

    def by_size(self, progress: Progress) -> list[int]:
        self._prepare_to_count(progress)
        if self._few is not None:
            self._few_by_size = self._few_by_size or self._classes_among(self._few, progress)
            return list(self._few_by_size)
        with suppress(OutOfReachError):
            fixed = [0] * (self._problem.full_size + 1)
            for family, alike in self._fixed(progress):
                for size, count in enumerate(family.by_size(progress)[: len(fixed)]):
                    fixed[size] += alike * count
            return [count // len(self._group.elements) for count in fixed]
        return self._gone_through(progress).by_size(progress)

    def smallest(self, progress: Progress) -> tuple[int, int] | None:
        """Only a minimum question is asked this."""
        total = self.total(progress)
        return None if self._lightest is None else (self._problem.weight_of(self._lightest), total)

    def shares(self, progress: Progress) -> list[int]:
        raise OutOfReachError("up to symmetry, it would depend on which set stands for each class")

    def ranked(self, positions: Sequence[int], progress: Progress) -> Rows:
        """The classes are listed size by size, and only as far as they are wanted."""
        last, words = max(positions, default=-1), self._problem.words
        if last * (8 * words + 1) > self._memory // 4:
            raise OutOfReachError("up to symmetry, only the positions near the start can be reached")
        self._narrow(progress)
        self._progress, have = within_limit(progress, self._seconds), sum(map(len, self._listed))
        try:
            while have <= last and (rows := next(self._unlisted, None)) is not None:
                self._listed.append(rows)
                have += len(rows)
        except BaseException:
            self._listed, self._unlisted = [], self._in_order()  # an interrupted generator is spent
            raise
        self._listed = [np.concatenate([np.empty((0, words), dtype=np.uint64), *self._listed])]
        return self._listed[0][[position for position in positions if position < have]]

    numbered = ranked

    def _classes_among(self, sets: Rows, progress: Progress) -> list[int]:
        """Of each size. Each set is its share of one class."""
        classes = [Fraction()] * (self._problem.full_size + 1)
        for done, row in enumerate(sets):
            progress(done, len(sets))
            classes[self._problem.size_of(row)] += Fraction(1, self._group.class_size(row))
        return list(map(int, classes))

    def _prepare_to_count(self, progress: Progress) -> None:
        """Only twins make the search for classes shorter than that for sets."""
        if self._too_hard and not self._group.twins:
            raise self._too_hard("the sets are too hard to count, even before they are sorted into classes")
        if not self._is_narrowed:
            vigil = Vigil(self._problem, outlook := Outlook(self._seconds))
            try:
                self._narrow(vigil.watch(progress), vigil.report)
            except Unproved:
                raise OutOfReachError(outlook.refusal()) from None

    def _narrow(self, progress: Progress, report: Callable[[Bound], None] | None = None) -> None:
        """Keep a minimum question to its least weight."""
        if self._is_narrowed:
            return
        if self._few is not None:
            self._lightest = next(iter(self._few), None)
        else:
            with suppress(NoSolutionError):
                self._lightest = smallest_set(self._problem, progress, report, self._memory)
        self._problem, self._is_narrowed = self._problem.narrowed_to(self._lightest), True

    def _in_order(self) -> Iterator[Rows]:
        problem = replace(self._problem, minimum=False)
        lightest = replace(problem.without_symmetry(), costs=None, max_cost=None)
        with suppress(NoSolutionError):
            least = problem.min_size
            if least < problem.max_size:
                least = problem.size_of(smallest_set(lightest, self._report, memory=self._memory))
            for size in range(least, problem.max_size + 1):
                of_size = replace(problem, min_size=size, max_size=size)
                enumerator = start_listing(of_size, progress=self._report, memory=self._memory).enumerator
                while not enumerator.done:
                    self._report(enumerator.found, None)
                    rows = np.empty((_BATCH + enumerator.found // 8, problem.words), dtype=np.uint64)
                    yield rows[: enumerator.advance(len(rows), rows)].copy()

    def _report(self, done: int, total: int | None) -> None:
        self._progress(done, total)

    def _fixed(self, progress: Progress) -> list[tuple[Family, int]]:
        """The summands of Burnside's lemma. OutOfReachError if it is better to go through the classes."""
        group, plain = self._group, self._problem.without_symmetry().spelled_out()
        if self._summands is None and group.is_trivial:
            self._summands = [(self._family_of(plain), 1)]
        if self._summands is None:
            classes = [len(members) for members in group.twins]
            bits = group.n - sum(classes) + sum(log2(size + 1) for size in classes)
            suits = group.is_listed and bits > _FEW_PACKED_BITS and max(classes, default=0) <= _MOST_TWINS
            adds_up = int(plain.weights.sum()) * _MOST_TWINS < 2**62
            suits &= self._too_hard is None  # that count is one of the summands
            if plain.min_size > plain.max_size or not (suits and adds_up) or BURNSIDE.declines(plain):
                raise OutOfReachError("the classes must be gone through")
            self._summands = [
                (self._family_of(fixed), alike) for fixed, alike in fixed_problems(plain, group, progress)
            ]
        return self._summands

    def _gone_through(self, progress: Progress) -> Census:
        if self._census is None:
            shuffles = prod(comb(len(members), len(members) // 2) for members in self._group.twins)
            if evident_bound(self._problem.without_symmetry(), progress) > _HOPELESS_SETS * shuffles:
                raise OutOfReachError("there are too many sets to go through")
            self._census = Census(
                replace(self._problem, minimum=False), self._memory, self._seconds, progress
            )
        return self._census
