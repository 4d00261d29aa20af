"""Branch and bound on Python's integers, which settles a small problem before a solver would load."""

from contextlib import suppress

import numpy as np

from domapp.graphs.indexed import Lists
from domapp.solver.record import Record

MOST_MEMBERS = 64

_WORK = 25_000
"""Visits to a need: about as long as HiGHS takes over its easiest programs."""


class _Spent(Exception):
    pass


def settle_if_small(record: Record) -> None:
    """It serves every feature, and gives up after a fixed amount of work."""
    if record.problem.n <= MOST_MEMBERS and not record.settled:
        with suppress(_Spent):
            _Tree(record).search()


def _masks(lists: Lists) -> list[int]:
    bits = np.uint64(1) << lists.items.astype(np.uint64)
    return np.diff(np.append(np.uint64(0), np.cumsum(bits))[lists.starts]).tolist()


def _members(mask: int) -> list[int]:
    found = []
    while mask:
        found.append((mask & -mask).bit_length() - 1)
        mask &= mask - 1
    return found


class _Tree:
    """At each node, whatever the set still lacks is put as a need, and the shortest need is branched on."""

    def __init__(self, record: Record) -> None:
        self._record, self._problem = record, (problem := record.problem)
        self._weights, self._values = problem.weights.tolist(), problem.values.tolist()
        self._evenly = self._weights[0] if len(set(self._weights)) == 1 else None
        self._rivals = _masks(problem.rivals)
        self._neighbours = _masks(problem.graph.adjacency) if problem.connected else []
        quotas = problem.quotas
        waivers = [1 << v if v >= 0 else 0 for v in quotas.waiver.tolist()]
        self._quotas = list(zip(_masks(quotas.lists), quotas.least.tolist(), waivers, strict=True))
        self._work = _WORK

    def search(self) -> None:
        problem, pinned = self._problem, np.flatnonzero(self._problem.included).tolist()
        chosen = sum(1 << v for v in pinned)
        free = sum(1 << v for v in np.flatnonzero(~problem.excluded).tolist()) & ~chosen
        for v in pinned:
            free &= ~self._rivals[v]
        weight, size = sum(self._weights[v] for v in pinned), sum(self._values[v] for v in pinned)
        self._visit(chosen, free, _masks(problem.needs), weight, size)
        self._record.prove(self._record.ceiling + 1)

    def _visit(self, chosen: int, free: int, needs: list[int], weight: int, size: int) -> None:
        self._work -= 8 + len(needs) + len(self._quotas)
        if self._work < 0:
            raise _Spent
        record = self._record
        if size > self._problem.max_size:
            return
        needs = [need & free for need in needs if not need & chosen]
        lacking = sorted(needs + self._other_needs(chosen, free, size), key=int.bit_count)
        if not lacking:
            # Nothing that holds this set is lighter, or minimal.
            if weight <= record.ceiling:
                self._work -= 200
                record.keep_if_solution(
                    np.array([chosen >> v & 1 for v in range(self._problem.n)], dtype=np.bool_)
                )
            return
        if not lacking[0]:
            return
        lower, used = weight, 0
        for need in lacking:
            if not need & used:
                used |= need
                lower += self._evenly or min(self._weights[v] for v in _members(need))
        if lower > record.ceiling:
            return
        options = _members(lacking[0])
        self._work -= len(options) * len(needs) // 2
        options.sort(key=lambda v: self._weights[v] / (0.5 + sum([need >> v & 1 for need in needs])))
        for v in options:
            if max(lower, record.lower) > record.ceiling:
                return
            free &= ~(1 << v)
            heavier, larger = weight + self._weights[v], size + self._values[v]
            self._visit(chosen | 1 << v, free & ~self._rivals[v], needs, heavier, larger)

    def _other_needs(self, chosen: int, free: int, size: int) -> list[int]:
        needs = [free] if size < self._problem.min_size else []
        for members, least, waiver in self._quotas:
            if not chosen & waiver and (members & chosen).bit_count() < least:
                in_reach = (members & (chosen | free)).bit_count() >= least
                needs.append((waiver | members * in_reach) & free)
        unreached = chosen if self._neighbours else 0
        while unreached:
            piece, around, fresh = 0, 0, unreached & -unreached
            while fresh:
                piece |= fresh
                for v in _members(fresh):
                    self._work -= 2
                    around |= self._neighbours[v]
                fresh = around & chosen & ~piece
            unreached &= ~piece
            if piece != chosen:
                needs.append(around & free)
        return needs
