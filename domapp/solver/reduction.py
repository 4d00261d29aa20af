"""What is left of a problem once the evident choices are made, in parts that have nothing in common."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import numpy as np

from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.graphs.invariants import component_labels
from domapp.jit import Mode, kernel, running
from domapp.jit.functions import Kernel
from domapp.jit.modes import NoCode
from domapp.progress import Progress
from domapp.questions.abstract import abstract_problem
from domapp.questions.demands import Demands, without
from domapp.questions.problem import Problem
from domapp.questions.quotas import NO_QUOTAS, Quotas
from domapp.rows import Flags, Numbers
from domapp.solver import rules
from domapp.solver.folding import Folds, fold

_INTERPRETED_ENTRIES = 100_000
_INTERPRETED_SLICES = 60
"""Within both limits, Python ends before Numba would have loaded."""

_INTERPRETED_WORK = 20_000
_COMPILED_WORK = 500_000

_FOLDED_FROM, _MOST_FOLDINGS = 500, 4
"""Folding repays its rounds only while this many members are left."""

_apply_compiled = kernel(rules.apply_rules)


class Part(NamedTuple):
    members: Numbers
    """Those of the whole problem."""
    problem: Problem
    scale: int
    """What a weight of 1 in the part is in the whole."""


class Reduced(NamedTuple):
    taken: Flags
    parts: list[Part]
    """The smallest first."""
    folds: list[Folds]
    paid: int
    """The weight of a set, apart from what it has in the parts."""

    def put_together(self, sets: Iterable[Flags]) -> Flags:
        """A solution from one of each part. It is a lightest one if they all are."""
        chosen = self.taken.copy()
        for part, own in zip(self.parts, sets, strict=True):
            chosen[part.members] = own
        for folds in reversed(self.folds):
            folds.unfold(chosen)
        return chosen


def is_separable(problem: Problem) -> bool:
    """Whether nothing ties distant members together, but a limit on the very weight that is minimised."""
    sized = problem.min_size or (problem.costs is not None and problem.size_bounded)
    return not (problem.connected or sized or problem.minimal)


def reduced(problem: Problem, progress: Progress, *, keep_every_optimum: bool = False) -> Reduced | None:
    """Only needs, quotas, rivals, pins and weights are looked at. None means that there is no solution."""
    n, demands = problem.n, Demands.of(problem)
    folds: list[Folds] = []
    pins = np.where(problem.included, rules.TAKEN, np.where(problem.excluded, rules.DROPPED, rules.OPEN))
    taken, is_worth_folding = np.zeros(n, dtype=np.bool_), not keep_every_optimum
    for rounds in count():
        table = _table(problem, demands, pins, keep_every_optimum)
        _apply_rules(table, progress)
        taken |= table.fate[:n] == rules.TAKEN
        if table.now[rules.IMPOSSIBLE] or (problem.included & (problem.excluded | ~taken)).any():
            return None
        is_open = table.fate == rules.OPEN
        members, left = np.flatnonzero(is_open[:n]), np.flatnonzero(is_open[n:])
        lists = demands.lists.select(left)
        demands = Demands(without(lists, ~is_open[lists.items]), table.least[n + left], demands.waiver[left])
        is_worth_folding &= len(members) >= _FOLDED_FROM and rounds < _MOST_FOLDINGS
        if not (is_worth_folding and (folded := fold(problem, demands, progress))):
            break
        folds.append(folded[0])
        demands, pins = folded[1], np.where(is_open[:n], rules.OPEN, rules.DROPPED)
    parts = sorted(_parts(problem, members, demands, progress), key=lambda part: len(part.members))
    paid = int(problem.weights[taken].sum()) + sum(some.weight(problem) for some in folds)
    return Reduced(taken, parts, folds, paid)


def _apply_rules(table: rules.Table, progress: Progress) -> None:
    for slices in count():
        progress(0, None)
        if table.now[rules.IMPOSSIBLE] or table.now[rules.HEAD] == table.now[rules.TAIL]:
            return
        _advance(table, slices >= _INTERPRETED_SLICES or len(table.items) > _INTERPRETED_ENTRIES)


def _table(problem: Problem, demands: Demands, pins: Numbers, keep_every_optimum: bool) -> rules.Table:
    n, served = problem.n, demands.lists.transposed(problem.n)
    links = Lists(served.starts, served.items + n).followed_by(demands.lists)
    degree, nodes = links.lengths(), len(links)
    # After the pins come the nodes with few neighbours, which are cheap to look at and often settle the rest.
    queue = np.argsort(np.append(np.where(pins, -1, degree[:n]), degree[n:]), kind="stable")
    lightest = problem.weights.min() if n else 0
    return rules.Table(
        starts=links.starts,
        items=links.items.astype(np.int64),
        rival_starts=problem.rivals.starts,
        rivals=problem.rivals.items.astype(np.int64),
        weights=problem.weights.copy(),
        pins=pins,
        least=np.append(np.zeros(n, dtype=np.int64), demands.least),
        waiver=np.append(np.full(n, -1), demands.waiver),
        fate=np.zeros(nodes, dtype=np.int8),
        degree=degree,
        queue=queue,
        queued=np.ones(nodes, dtype=np.bool_),
        now=np.array([0, nodes, keep_every_optimum, lightest, False], dtype=np.int64),
    )


def _advance(table: rules.Table, is_large: bool) -> None:
    """Unlike a portable kernel, the loop runs on memoryviews: fast enough for thousands of vertices."""
    if is_large:
        return _apply_compiled(table, _COMPILED_WORK)
    if Kernel.numba_is_loaded:
        with suppress(NoCode), running(Mode.CACHED):
            return _apply_compiled(table, _COMPILED_WORK)
    return rules.apply_rules(rules.Table(*(array.data for array in table)), _INTERPRETED_WORK)


def _parts(problem: Problem, members: Numbers, demands: Demands, progress: Progress) -> Iterator[Part]:
    if not len(members):
        return
    place = np.full(problem.n + 1, -1, dtype=np.int32)  # the last is for "no waiver"
    place[members] = np.arange(len(members))
    lists, rivals = demands.lists, problem.rivals.select(members)
    rivals = without(rivals, place[rivals.items] < 0)
    firsts = place[lists.items[lists.starts[:-1]]]
    tails = np.append(firsts[lists.owners()], rivals.owners())
    links = np.column_stack([tails, place[np.append(lists.items, rivals.items)]])
    labels = component_labels(IndexedGraph.from_edges(range(len(members)), links))
    groups = int(labels.max()) + 1
    members_of = Lists.from_pairs(groups, labels, np.arange(len(members)))
    demands_of = Lists.from_pairs(groups, labels[firsts], np.arange(len(lists)))
    place[members[members_of.items]] = np.arange(len(members)) - members_of.starts[members_of.owners()]
    lists, rivals = Lists(lists.starts, place[lists.items]), Lists(rivals.starts, place[rivals.items])
    waiver = place[demands.waiver].astype(np.int64)
    for group in range(groups):
        progress(0, None)
        own, rows = members_of[group].astype(np.int64), demands_of[group].astype(np.int64)
        some = Demands(lists.select(rows), demands.least[rows], waiver[rows])
        yield _posed(some, problem, members[own], rivals.select(own))


def _posed(demands: Demands, whole: Problem, members: Numbers, rivals: Lists) -> Part:
    """The part that has these demands alone, and no pins or bounds. Its member i is ``members[i]``."""
    n, needs, quotas = len(members), demands.lists, NO_QUOTAS
    if len(counted := np.flatnonzero(demands.least > 1)):
        needs, lists = needs.select(np.flatnonzero(demands.least == 1)), needs.select(counted)
        waiver = demands.waiver[counted]
        lists = without(lists, lists.items == waiver[lists.owners()])
        quotas = Quotas(
            lists, demands.least[counted], waiver, lists.items[lists.starts[:-1]].astype(np.int64)
        )
    weights = whole.weights[members]
    scale = max(int(np.gcd.reduce(weights)), 1)
    problem = abstract_problem(
        values=np.ones(n, dtype=np.int64),
        costs=None if (weights == scale).all() else weights // scale,
        needs=needs,
        rivals=rivals,
        quotas=quotas,
        names=[whole.names[v] for v in members.tolist()],
    )
    return Part(members, problem, scale)
