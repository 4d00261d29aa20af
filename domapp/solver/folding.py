"""Folding: members that can be chosen last, once the rest of the set is known, leave the problem.

Take equally heavy members of which any two are a need, so that a solution lacks one at most. If one of them
has just one further need, and another member of that need is no heavier, then some lightest set lacks exactly
one. All that remains to be asked is that the others meet the further needs of at least one of them. For a
vertex cover, these are the rules for funnels and for vertices of degree two.
"""

from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions.demands import Demands, without
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers

_LARGEST_GROUP = 8
_LONGEST_NEED = 10


class Folds(NamedTuple):
    """Groups of members that were folded away at one time. No need holds members of two."""

    groups: Lists
    further: Lists
    """The needs that they had outside their groups, without them."""
    owners: Numbers
    """Whose each of those is."""

    def weight(self, problem: Problem) -> int:
        return int(
            (problem.weights[self.groups.items[self.groups.starts[:-1]]] * (self.groups.lengths() - 1)).sum()
        )

    def unfold(self, chosen: Flags) -> None:
        """Add each group but for its first member that is not needed."""
        members = self.groups.items
        spare = np.flatnonzero(~np.isin(members, self.owners[self.further.count_in(chosen) == 0]))
        chosen[members] = True
        chosen[members[spare[np.unique(self.groups.owners()[spare], return_index=True)[1]]]] = False


def fold(problem: Problem, demands: Demands, progress: Progress) -> tuple[Folds, Demands] | None:
    """The folds and what is left, or None if there are none. No need may hold another."""
    folder = _Folder(problem, demands)
    degree, pairs = folder.served.lengths(), folder.served.count_in(demands.lists.lengths() == 2)
    for v in np.flatnonzero((degree > 1) & (degree <= np.minimum(pairs + 1, _LARGEST_GROUP))).tolist():
        progress(0, None)
        for own in folder.served[v].tolist():
            if folder.try_at(v, own):
                break
    if not folder.groups:
        return None
    further, owners = demands.lists.select(np.array(folder.further)), np.array(folder.owners)
    further = without(further, further.items == owners[further.owners()])
    kept, ones = np.flatnonzero(~folder.is_used), np.ones(len(folder.merged), dtype=np.int64)
    left = Demands(
        demands.lists.select(kept).followed_by(Lists.of(folder.merged)),
        np.append(demands.least[kept], ones),
        np.append(demands.waiver[kept], -ones),
    )
    return Folds(Lists.of(folder.groups), further, owners), left


class _Folder:
    def __init__(self, problem: Problem, demands: Demands) -> None:
        self._lists, self._weights = demands.lists, problem.weights
        self.served = demands.lists.transposed(problem.n)
        self._has_rivals = problem.rivals.lengths() > 0
        self._is_bound = self._has_rivals | (self.served.count_in(demands.least > 1) > 0)
        self.is_used = np.zeros(len(demands.least), dtype=np.bool_)
        self.groups: list[set[int]] = []
        self.merged: list[set[int]] = []
        self.further: list[int] = []
        self.owners: list[int] = []

    def _need(self, need: int) -> set[int]:
        return set(self._lists[need].tolist())

    def try_at(self, v: int, own: int) -> bool:
        """Fold the group of v, if there is one in which ``own`` is its only further need."""
        pairs = [self._need(need) for need in self.served[v].tolist() if need != own]
        group, weight = set().union(*pairs), self._weights[v]
        if any(len(pair) != 2 for pair in pairs) or self._need(own) & group != {v}:
            return False
        if not any(self._weights[u] <= weight and not self._has_rivals[u] for u in self._need(own) - {v}):
            return False
        further: dict[int, dict[int, set[int]]] = {}
        for u in sorted(group):
            if self._is_bound[u] or self._weights[u] != weight or self.is_used[self.served[u]].any():
                return False
            needs = {need: self._need(need) for need in self.served[u].tolist()}
            further[u] = {need: rest - {u} for need, rest in needs.items() if rest & group == {u}}
            partners = {w for rest in needs.values() if len(rest) == 2 and rest <= group for w in rest}
            if partners != group:
                return False
        if prod(map(len, further.values())) > sum(map(len, further.values())):
            return False
        merged = [set().union(*choice) for choice in product(*(own.values() for own in further.values()))]
        if any(len(need) > _LONGEST_NEED for need in merged):
            return False
        self.groups.append(group)
        self.merged += merged
        for u, needs in further.items():
            self.is_used[self.served[u]] = True
            self.further += needs
            self.owners += [u] * len(needs)
        return True
