"""The best sets as a product of independent choices: counted, ranked and sampled part by part."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from domapp.answers.parts import Shape, split
from domapp.answers.shares import Roles
from domapp.answers.smallest import ALWAYS
from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers, Rows, rows_of, unpack

if TYPE_CHECKING:
    from domapp.answers.family import Family

_MOST_TABLED = 1 << 20
"""Ways times members."""
_BATCH_FLAGS = 1 << 22
_WORD = 2**62

Polynomial = dict[int, int]
"""How many sets have each size, by rising size."""


class Ways:
    """The best sets of one part. Where they are few, they are kept in a table."""

    def __init__(self, family: Family) -> None:
        self.family = family
        self._table: Flags | None = None

    def table(self, progress: Progress) -> Flags | None:
        count, n = self.family.total(progress), self.family.problem.n
        if self._table is None and count * n <= _MOST_TABLED:
            self._table = unpack(self.family.at(range(count), progress), n)
        return self._table

    def at(self, positions: Sequence[int] | Numbers, progress: Progress) -> Flags:
        if (table := self.table(progress)) is not None:
            return table[positions]
        distinct, repeats = np.unique(np.array(positions, dtype=object), return_inverse=True)
        return unpack(self.family.at(distinct.tolist(), progress), self.family.problem.n)[repeats]

    def sizes(self, progress: Progress) -> Polynomial:
        return {size: count for size, count in enumerate(self.family.by_size(progress)) if count}


class Part(NamedTuple):
    members: Numbers
    ways: Ways


class Product:
    """A source of answers for a :class:`~domapp.answers.family.Family`.

    A set's number has a digit for each part, which says its way; the last part's changes fastest.
    """

    def __init__(
        self, problem: Problem, roles: Roles, family_of: Callable[[Problem], Family], progress: Progress
    ) -> None:
        """``family_of`` answers for one part. OutOfReachError if a size range ties the parts together."""
        self.problem, self.always = problem, roles == ALWAYS
        self.parts: list[Part] = []
        alike: dict[Shape, Ways] = {}
        for members, shape in split(problem, roles, progress):
            if shape not in alike:
                alike[shape] = Ways(family_of(shape.problem()))
            self.parts.append(Part(members, alike[shape]))
        self._sizes: tuple[list[Polynomial], list[Polynomial]] | None = None
        if problem.size_bounded:
            sizes = self._by_size(progress)[1][0]
            if min(sizes) < problem.min_size or max(sizes) > problem.max_size:
                raise OutOfReachError("the size range ties all the choices together")

    def counts(self, progress: Progress) -> list[int]:
        """How many ways each part has."""
        return [part.ways.family.total(progress) for part in self.parts]

    def total(self, progress: Progress) -> int:
        return math.prod(self.counts(progress))

    def by_size(self, progress: Progress) -> list[int]:
        sizes = self._by_size(progress)[1][0]
        return [sizes.get(size, 0) for size in range(self.problem.full_size + 1)]

    def smallest(self, progress: Progress) -> tuple[int, int]:
        return self.problem.weight_of(self.numbered([0], progress)[0]), self.total(progress)

    def shares(self, progress: Progress) -> list[int]:
        total = self.total(progress)
        shares = [total if held else 0 for held in self.always.tolist()]
        for part, count in zip(self.parts, self.counts(progress), strict=True):
            others = total // count
            for member, share in zip(part.members.tolist(), part.ways.family.shares(progress), strict=True):
                shares[member] = share * others
        return shares

    def numbered(self, numbers: Sequence[int], progress: Progress) -> Rows:
        return self.assembled(self.parts, numbers, progress)

    def assembled(self, parts: Sequence[Part], numbers: Sequence[int], progress: Progress) -> Rows:
        """Sets of the members that are always in and a way through each of these parts, by their numbers."""
        counts = [part.ways.family.total(progress) for part in parts]
        return self._in_batches(numbers, lambda batch: _digits(batch, counts), parts, progress)

    def ranked(self, positions: Sequence[int], progress: Progress) -> Rows:
        """The sets at these positions, smallest first. Positions past the last set are left out."""
        total, (own, rest) = self.total(progress), self._by_size(progress)
        positions = [position for position in positions if position < total]
        if len(rest[0]) == 1:
            return self.numbered(positions, progress)

        def digits(batch: Sequence[int]) -> list[Sequence[int]]:
            each = []
            for position in batch:
                progress(0, None)
                each.append(_ranked_digits(position, own, rest))
            return [list(column) for column in zip(*each, strict=True)]

        return self._in_batches(positions, digits, self.parts, progress)

    def _in_batches(
        self,
        numbers: Sequence[int],
        digits: Callable[[Sequence[int]], Sequence[Sequence[int] | Numbers]],
        parts: Sequence[Part],
        progress: Progress,
    ) -> Rows:
        rows = np.empty((len(numbers), self.problem.words), dtype=np.uint64)
        step = 1 + _BATCH_FLAGS // (self.problem.n + 64)
        for start in range(0, len(numbers), step):
            progress(start, len(numbers))
            batch = numbers[start : start + step]
            flags = np.tile(self.always, (len(batch), 1))
            for part, ways in zip(parts, digits(batch), strict=True):
                flags[:, part.members] = part.ways.at(ways, progress)
            rows[start : start + step] = rows_of(flags)
        return rows

    def _by_size(self, progress: Progress) -> tuple[list[Polynomial], list[Polynomial]]:
        """The sizes of each part, and of all from that part on with the members that are always in.

        Only with costs does a part have several sizes.
        """
        if self._sizes is None:
            own = [part.ways.sizes(progress) for part in self.parts]
            fixed = {int(self.problem.values[self.always].sum()): 1}
            rest = accumulate(reversed(own), lambda a, b: _times(a, b, progress), initial=fixed)
            self._sizes = own, list(rest)[::-1]
        return self._sizes


def _times(first: Polynomial, second: Polynomial, progress: Progress) -> Polynomial:
    product: Polynomial = {}
    for more, ways in second.items():
        progress(0, None)
        for size, count in first.items():
            product[size + more] = product.get(size + more, 0) + count * ways
    return dict(sorted(product.items()))


def _digits(numbers: Sequence[int], bases: list[int]) -> list[Sequence[int] | Numbers]:
    """For each base, the digit of every number. Long division takes off a machine word's worth at a time."""
    digits: list[Sequence[int] | Numbers] = []
    high, left = np.array(numbers, dtype=object), list(bases)
    while left:
        group = [left.pop()]
        while left and math.prod(group) * left[-1] < _WORD:
            group.append(left.pop())
        high, low = high // math.prod(group), high % math.prod(group)
        low = low.astype(np.int64) if group[0] < _WORD else low
        for base in group:
            digits.append(low % base)
            low = low // base
    return digits[::-1]


def _ranked_digits(position: int, own: list[Polynomial], rest: list[Polynomial]) -> list[int]:
    """The way through each part of the set at a position, when the sets are ordered by size."""
    for size, count in rest[0].items():  # noqa: B007 - the size at which the loop ends is wanted
        if position < count:
            break
        position -= count
    digits = []
    for sizes, later in zip(own, rest[1:], strict=True):
        smaller = 0
        for taken, ways in sizes.items():
            endings = later.get(size - taken, 0)
            if position < ways * endings:
                way, position = divmod(position, endings)
                digits.append(smaller + way)
                size -= taken
                break
            position -= ways * endings
            smaller += ways
    return digits
