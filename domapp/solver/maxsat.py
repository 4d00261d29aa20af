"""A lightest set by core-guided MaxSAT, through clasp (the solver inside clingo).

clasp takes a logic program, in which member v is the atom v + 1. It counts natively, and what is derived
recursively must be well founded, which is just what connection asks for.
"""

import functools
import importlib.util
from collections.abc import Iterator

import numpy as np

from domapp.progress import Progress
from domapp.questions.demands import Demands
from domapp.questions.problem import Problem
from domapp.solver.process import Worker
from domapp.solver.record import Record
from domapp.solver.worker import Job

MOST_WEIGHT = 2**31 - 1
"""Of all members together."""


@functools.cache
def is_installed() -> bool:
    return importlib.util.find_spec("clingo") is not None


def settle_by_maxsat(record: Record, progress: Progress, conflicts: int | None = None) -> None:
    """For anything but minimal sets. Given a limit on its conflicts, clasp runs in this process."""
    program, last = _LogicProgram(record.problem, progress), None
    record.prove(program.paid)
    with Worker(progress, apart=conflicts is None) as worker:
        for kind, value in worker.run(program.job(conflicts)):
            if kind == "bound":
                record.prove(program.paid + value)
            else:
                record.keep_solution(last := np.array(value, dtype=np.bool_))
    record.settle(last)


class _LogicProgram:
    def __init__(self, problem: Problem, progress: Progress) -> None:
        self._problem, self._atoms = problem, problem.n
        self._rules: list[tuple[list[int], list[int]]] = []
        """Heads and bodies. With no head, the body must not hold."""
        self._limits: list[tuple[int, list[tuple[int, int]]]] = []
        """Weighted sums of literals, each after an amount that it must not reach."""
        self._costs = dict(enumerate(problem.weights.tolist(), 1))
        self.paid = 0
        """What every solution weighs on top of the costs."""
        self._add_demands(progress)
        pairs = np.column_stack([problem.rivals.owners(), problem.rivals.items]) + 1
        self._rules += [([], pair) for pair in pairs[pairs[:, 0] < pairs[:, 1]].tolist()]
        self._rules += [([], [-v - 1]) for v in np.flatnonzero(problem.included).tolist()]
        self._rules += [([], [v + 1]) for v in np.flatnonzero(problem.excluded).tolist()]
        if problem.size_bounded:
            values = list(enumerate(problem.values.tolist(), 1))
            self._limits.append((problem.max_size + 1, values))
            self._limits.append(
                (problem.full_size - problem.min_size + 1, [(-v, value) for v, value in values])
            )
        if problem.connected:
            self._add_connection()
        for clique in _cliques(problem, progress):
            self._pay_for([v + 1 for v in clique])

    def job(self, conflicts: int | None) -> Job:
        return {
            "solver": "clasp",
            "conflicts": conflicts,
            "members": self._problem.n,
            "atoms": self._atoms,
            "rules": self._rules,
            "limits": self._limits,
            "costs": [(atom, cost) for atom, cost in self._costs.items() if cost],
        }

    def _add_demands(self, progress: Progress) -> None:
        demands = Demands.of(self._problem)
        absent, shares = (-1 - demands.lists.items).tolist(), demands.shares().tolist()
        starts = demands.lists.starts.tolist()
        for least, start, stop in zip(demands.least.tolist(), starts, starts[1:], strict=False):
            progress(0, None)
            if least == 1:
                self._rules.append(([], absent[start:stop]))
            else:
                terms = list(zip(absent[start:stop], shares[start:stop], strict=True))
                self._limits.append((sum(shares[start:stop]) - least + 1, terms))

    def _add_connection(self) -> None:
        """Every member is reached from a root: the first chosen one of a list that no solution can avoid."""
        problem, reached = self._problem, self._atoms + 1
        self._atoms += problem.n
        roots = np.flatnonzero(problem.included)[:1].tolist() or list(range(problem.n))
        if len(roots) > 1 and len(problem.needs):
            roots = problem.needs[int(problem.needs.lengths().argmin())].tolist()
        for v in roots:
            self._atoms += 1  # it says that an earlier root is chosen
            self._rules.append(([reached + v], [v + 1, -self._atoms]))
            self._rules += [([self._atoms + 1], [v + 1]), ([self._atoms + 1], [self._atoms])]
        self._atoms += 1
        adjacency = problem.graph.adjacency
        for v, u in zip(adjacency.owners().tolist(), adjacency.items.tolist(), strict=True):
            self._rules.append(([reached + v], [v + 1, reached + u]))
        self._rules += [([], [v + 1, -(reached + v)]) for v in range(problem.n)]

    def _pay_for(self, clique: list[int]) -> None:
        """A solution lacks one of these at most, so the only question is whether it holds them all."""
        if each := min(self._costs[atom] for atom in clique):
            for atom in clique:
                self._costs[atom] -= each
            self._atoms += 1
            self._rules.append(([self._atoms], clique))
            self._costs[self._atoms] = each
            self.paid += each * (len(clique) - 1)


def _cliques(problem: Problem, progress: Progress) -> Iterator[list[int]]:
    """Disjoint groups of members, any two of which are a need. Pairs come only after all larger groups."""
    partners: dict[int, set[int]] = {}
    pairs = problem.needs.select(np.flatnonzero(problem.needs.lengths() == 2))
    for u, v in pairs.items.reshape(-1, 2).tolist():
        partners.setdefault(u, set()).add(v)
        partners.setdefault(v, set()).add(u)
    unused = set(partners)
    for fewest in 3, 2:
        for v in sorted(unused, key=lambda v: (len(partners[v]), v)):
            progress(0, None)
            clique, joinable = [v], partners[v] & unused if v in unused else set()
            while joinable:
                clique.append(max((len(partners[u] & joinable), -len(partners[u]), u) for u in joinable)[2])
                joinable &= partners[clique[-1]]
            if len(clique) >= fewest:
                unused.difference_update(clique)
                yield clique
