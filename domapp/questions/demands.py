"""Needs and quotas in one table."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from domapp.graphs.indexed import Lists
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers


class Demands(NamedTuple):
    """A set holds ``least[d]`` members of ``lists[d]``, where ``waiver[d]`` alone counts for that many.

    Unlike a quota's, the waiver is in the list. A need is a demand for one.
    """

    lists: Lists
    least: Numbers
    waiver: Numbers

    @classmethod
    def of(cls, problem: Problem) -> Demands:
        needs, quotas = problem.needs, problem.quotas
        ones = np.ones(len(needs), dtype=np.int64)
        lists = needs
        if len(quotas.least):
            lists = needs.followed_by(quotas.shares(problem.n)[0].transposed(len(quotas.least)))
        return cls(lists, np.append(ones, quotas.least), np.append(-ones, quotas.waiver))

    def shares(self) -> Numbers:
        """Beside each entry of the lists, what that member counts for."""
        owners = self.lists.owners()
        return np.where(self.lists.items == self.waiver[owners], self.least[owners], 1)


def without(lists: Lists, dropped: Flags) -> Lists:
    """The lists less the entries that are flagged."""
    return Lists(np.append(0, np.cumsum(~dropped))[lists.starts], lists.items[~dropped])
