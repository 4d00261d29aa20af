"""The independent parts of a minimum question.

Take the members that are in every best set, and forget those that are in none. The constraints that are
still open link the others into components, and a set is best exactly if it is best in each of them.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from domapp.answers.shares import Roles
from domapp.answers.smallest import ALWAYS, SOMETIMES
from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.graphs.invariants import component_labels
from domapp.progress import Progress
from domapp.questions.abstract import abstract_problem
from domapp.questions.demands import without
from domapp.questions.problem import Problem
from domapp.questions.quotas import Quotas
from domapp.rows import Flags, Numbers

Members = tuple[int, ...]


class Shape(NamedTuple):
    """All that is asked of one part, whose members it numbers from 0. Many parts have the same shape."""

    values: Members
    costs: Members | None
    needs: tuple[Members, ...]
    quotas: tuple[tuple[Members, int, int], ...]
    """Each is the list, the least number and the waiver."""
    rivals: tuple[Members, ...]

    def problem(self) -> Problem:
        least, waiver = np.array([quota[1:] for quota in self.quotas], dtype=np.int64).reshape(-1, 2).T.copy()
        every_set = abstract_problem(
            values=np.array(self.values, dtype=np.int64),
            costs=None if self.costs is None else np.array(self.costs, dtype=np.int64),
            needs=Lists.of(self.needs),
            rivals=Lists.of(self.rivals),
            quotas=Quotas(Lists.of([quota[0] for quota in self.quotas]), least, waiver, np.zeros_like(least)),
        )
        return replace(every_set, minimum=True)


def split(problem: Problem, roles: Roles, progress: Progress) -> list[tuple[Numbers, Shape]]:
    """The members and the shape of each part, the largest first. Bounds on the size are not looked at."""
    always, free, quotas = roles == ALWAYS, roles == SOMETIMES, problem.quotas
    needs = _among(problem.needs.select(np.flatnonzero(problem.needs.count_in(always) == 0)), free)
    quotas = quotas.select(np.flatnonzero(~quotas.met_by(always)))
    quotas = quotas._replace(
        lists=_among(quotas.lists, free),
        least=quotas.least - quotas.lists.count_in(always),
        waiver=np.where(np.append(free, False)[quotas.waiver], quotas.waiver, -1),
    )
    rivals = _among(problem.rivals, free)
    links = [
        np.column_stack([needs.items[needs.starts[needs.owners()]], needs.items]),
        np.column_stack([_anchors(quotas)[quotas.lists.owners()], quotas.lists.items]),
        np.column_stack([rivals.owners(), rivals.items])[free[rivals.owners()]],
    ]
    labels = component_labels(IndexedGraph.from_edges(range(problem.n), np.concatenate(links)))
    groups = Lists.from_pairs(problem.n, labels[free], np.flatnonzero(free))
    needs_of = Lists.from_pairs(problem.n, labels[needs.items[needs.starts[:-1]]], np.arange(len(needs)))
    quotas_of = Lists.from_pairs(problem.n, labels[_anchors(quotas)], np.arange(len(quotas.least)))
    place = np.full(problem.n + 1, -1)  # the last stays, for a quota without a waiver
    place[groups.items] = np.arange(len(groups.items)) - groups.starts[groups.owners()]

    def local(members: np.ndarray) -> Members:
        return tuple(place[members].tolist())

    parts = []
    for label in np.flatnonzero(groups.lengths()).tolist():
        progress(0, None)
        members = groups[label].astype(np.int64)
        shape = Shape(
            tuple(problem.values[members].tolist()),
            None if problem.costs is None else tuple(problem.costs[members].tolist()),
            tuple(sorted({local(needs[need]) for need in needs_of[label]})),
            tuple(
                (local(quotas.lists[q]), int(quotas.least[q]), int(place[quotas.waiver[q]]))
                for q in quotas_of[label]
            ),
            tuple(local(rivals[member]) for member in members),
        )
        parts.append((members, shape))
    return sorted(parts, key=lambda part: (-len(part[0]), part[0][0]))


def _anchors(quotas: Quotas) -> Numbers:
    """One member that each quota speaks of."""
    firsts = np.append(quotas.lists.items, -1)[quotas.lists.starts[:-1]]
    return np.where(quotas.waiver >= 0, quotas.waiver, firsts)


def _among(lists: Lists, kept: Flags) -> Lists:
    return without(lists, ~kept[lists.items])
