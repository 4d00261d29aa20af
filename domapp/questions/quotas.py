"""Counting constraints, and the plain needs that say the same."""

from __future__ import annotations

from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from domapp.graphs.indexed import Lists
from domapp.rows import Flags, Numbers

_MOST_ENTRIES_EACH = 30_000
_MOST_ENTRIES = 5_000_000


class Quotas(NamedTuple):
    """A set holds at least ``least[q]`` members of ``lists[q]``, unless it holds ``waiver[q]``."""

    lists: Lists
    least: Numbers
    waiver: Numbers
    """A member that is not in the list, or -1."""
    subjects: Numbers
    """The member that each is there to dominate."""

    def select(self, chosen: Numbers) -> Quotas:
        return Quotas(
            self.lists.select(chosen), self.least[chosen], self.waiver[chosen], self.subjects[chosen]
        )

    def followed_by(self, more: Quotas) -> Quotas:
        least, waiver, subjects = (np.append(*pair) for pair in zip(self[1:], more[1:], strict=True))
        return Quotas(self.lists.followed_by(more.lists), least, waiver, subjects)

    def shares(self, members: int) -> tuple[Lists, Numbers]:
        """For each member its quotas, and beside those entries what it adds to each: a waiver adds all."""
        waived = np.flatnonzero(self.waiver >= 0)
        quotas_of = Lists.from_pairs(
            members, np.append(self.lists.items, self.waiver[waived]), np.append(self.lists.owners(), waived)
        )
        waives = self.waiver[quotas_of.items] == quotas_of.owners()
        return quotas_of, np.where(waives, self.least[quotas_of.items], 1)

    def surplus(self, chosen: Flags) -> Numbers:
        """By how much a set exceeds each quota."""
        waived = np.append(chosen, False)[self.waiver]
        return self.lists.count_in(chosen) - np.where(waived, 0, self.least)

    def met_by(self, chosen: Flags) -> Flags:
        return self.surplus(chosen) >= 0

    def leaning_on(self, chosen: Flags) -> Flags:
        """The members of a set without any one of which a quota would not be met."""
        quotas_of, shares = self.shares(len(chosen))
        leaned_on = np.zeros(len(chosen), dtype=np.bool_)
        leaned_on[quotas_of.owners()[self.surplus(chosen)[quotas_of.items] < shares]] = True
        return leaned_on & chosen


NO_QUOTAS = Quotas(Lists.empty(0), *np.empty((3, 0), dtype=np.int64))


def spell_out(quotas: Quotas) -> tuple[Lists, Quotas]:
    """Needs in place of all the quotas that take few, and the other quotas.

    A set holds k members of a list exactly if it hits whatever is left of the list without any k − 1.
    """
    needs, kept, room = Lists.empty(0), np.ones(len(quotas.least), dtype=np.bool_), _MOST_ENTRIES
    shapes = np.column_stack([quotas.lists.lengths(), quotas.least, quotas.waiver >= 0])
    for length, least, has_waiver in np.unique(shapes, axis=0).tolist():
        alike = np.flatnonzero((shapes == (length, least, has_waiver)).all(axis=1))
        width = max(length - least + 1, 0)
        entries = comb(length, min(width, length - width, 64)) * (width + has_waiver)
        if entries > _MOST_ENTRIES_EACH or entries * len(alike) > room:
            continue
        room -= entries * len(alike)
        kept[alike] = False
        places = np.array(list(combinations(range(length), width)), dtype=np.int64)
        table = quotas.lists.select(alike).items.reshape(len(alike), length)[:, places]
        table = table.reshape(len(alike) * len(places), width)
        more = Lists(np.arange(len(table) + 1, dtype=np.int64) * width, table.ravel())
        needs = needs.followed_by(
            more.with_one_more(np.repeat(quotas.waiver[alike], len(places))) if has_waiver else more
        )
    return needs, quotas.select(np.flatnonzero(kept))
