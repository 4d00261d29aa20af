"""Ever lighter sets, by local search with weights on the needs. It proves nothing.

Its course depends on the problem alone: not on the clock, nor on what other routes have found.
"""

from collections.abc import Iterator

import numpy as np

from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions.demands import Demands, without
from domapp.questions.greedy import greedy_set
from domapp.questions.problem import Problem
from domapp.solver import swaps
from domapp.solver.record import Record

_WORK_PER_ENTRY = 300
_MOST_WORK = 6_000_000
"""Of one turn: about 20 ms."""

_PATIENT_TURNS = 20
_STALLED_SHARE = 0.1


def improve_by_swaps(record: Record, progress: Progress) -> Iterator[float]:
    """Take a turn at each step, and yield the share of a core that the next one deserves."""
    search, turns, improved_at = _Search(record.problem, progress), 0, 0
    while search.can_start:
        turns += 1
        before = search.weight
        search.advance(record.lower)
        if search.weight < before:
            improved_at = turns
            if search.weight <= record.ceiling:
                record.keep_solution(search.at.best.copy())
        yield 1.0 if turns < 1.5 * improved_at + _PATIENT_TURNS else _STALLED_SHARE


def find_again(record: Record, turns: int, progress: Progress) -> None:
    """Put in the place of a lightest set the first that this search finds, unless that takes too long."""
    search = _Search(record.problem, progress)
    for _ in range(turns * search.can_start):
        progress(0, None)
        search.advance(record.lower)
        if search.weight <= record.lower:
            return record.keep_solution(search.at.best)


class _Search:
    def __init__(self, problem: Problem, progress: Progress) -> None:
        n, demands, start = problem.n, Demands.of(problem), greedy_set(problem, progress)
        # A connected set grows only at its rim, so it must begin as a solution.
        self.can_start = not problem.connected or (start is not None and bool(start.any()))
        lists = without(demands.lists, problem.excluded[demands.lists.items])
        rows = len(lists)
        self._ground = swaps.Ground(
            members=_ends(lists),
            meets=_ends(lists.transposed(n)),
            rivals=_ends(problem.rivals),
            neighbours=_ends(problem.graph.adjacency),
            least=demands.least,
            waiver=demands.waiver,
            weights=problem.weights.copy(),
            per_weight=1 / (problem.weights + 1e-6),
            pinned=problem.included | problem.excluded,
        )
        self.at = swaps.Position(
            chosen=np.zeros(n, dtype=np.bool_),
            movable=_bag(n, 0),
            unmet=_bag(rows, rows),
            held=np.zeros(rows, dtype=np.int64),
            sole=np.zeros(rows, dtype=np.int64),
            penalty=np.ones(rows, dtype=np.int64),
            score=np.bincount(demands.lists.items, demands.shares(), n).astype(np.int64),
            moved_at=np.zeros(n, dtype=np.int64),
            is_fresh=np.ones(n, dtype=np.bool_),
            best=np.zeros(n, dtype=np.bool_),
            strayed=_bag(n, 0),
            chance=np.ones(1, dtype=np.uint64),
            now=np.array([0, 0, problem.weights.sum() + 1, 0, problem.connected], dtype=np.int64),
        )
        self._cuts = swaps.Cuts(np.zeros(n, dtype=np.bool_), *np.zeros((4, n), dtype=np.int64))
        self._work = min(_WORK_PER_ENTRY * len(lists.items) + 1000, _MOST_WORK)
        swaps.put_in(self._ground, self.at, np.flatnonzero(problem.included if start is None else start))

    @property
    def weight(self) -> int:
        """That of the best solution, or more than any if there is none yet."""
        return int(self.at.now[swaps.BEST])

    def advance(self, enough: int) -> None:
        swaps.walk(self._ground, self.at, self._cuts, self._work, enough)


def _ends(lists: Lists) -> swaps.Ends:
    return swaps.Ends(lists.starts.astype(np.uint32), lists.items.astype(np.uint32))


def _bag(room: int, size: int) -> swaps.Bag:
    return swaps.Bag(np.arange(room, dtype=np.uint32), np.arange(room, dtype=np.uint32), np.array([size]))
