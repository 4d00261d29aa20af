"""What is left to decide once the pins, and all that they force, are applied."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from domapp.counting.budget import over_budget
from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions.problem import Problem

_BYTES_PER_ENTRY = 200
"""What one member of one need takes, over all the Python sets that planning makes."""


@dataclass(frozen=True)
class Reduced:
    """A solution is ``forced`` plus a subset of ``free`` that hits every need and holds no two rivals."""

    forced: list[int]
    free: list[int]
    needs: dict[int, frozenset[int]]
    """By their number in the problem. None contains another."""
    rivals: dict[int, list[int]]
    """For an independent question, each free member's free neighbours."""


_IMPOSSIBLE = Reduced([], [], {0: frozenset()}, {})


def reduce_problem(problem: Problem, memory: int, progress: Progress) -> Reduced:
    """Sizes, minimality and connection are not looked at."""
    needs = _distinct(problem.needs, memory, progress)
    forced = set(np.flatnonzero(problem.included).tolist())
    barred = set(np.flatnonzero(problem.excluded).tolist())
    adjacency = problem.graph.adjacency

    def settle() -> None:
        if problem.question.independent:
            barred.update(u for v in forced for u in adjacency[v].tolist())
        if forced or barred:
            for number, need in list(needs.items()):
                progress(0, None)
                if forced.isdisjoint(need):
                    needs[number] = need - barred
                else:
                    del needs[number]

    settle()
    forced.update(v for need in needs.values() if len(need) == 1 for v in need)
    settle()
    if forced & barred or not all(needs.values()):
        return _IMPOSSIBLE
    free = [v for v in range(problem.n) if v not in forced and v not in barred]
    rivals = {}
    if problem.question.independent:
        rivals = {v: [u for u in adjacency[v].tolist() if u not in barred] for v in free}
    return Reduced(sorted(forced), free, _without_supersets(needs, progress), rivals)


def _distinct(needs: Lists, memory: int, progress: Progress) -> dict[int, frozenset[int]]:
    found: dict[frozenset[int], int] = {}
    entries = 0
    for number, (start, stop) in enumerate(pairwise(needs.starts.tolist())):
        progress(0, None)
        if found.setdefault(frozenset(needs.items[start:stop].tolist()), number) == number:
            entries += stop - start
            if entries * _BYTES_PER_ENTRY > memory:
                raise over_budget("the index", memory)
    return {number: need for need, number in found.items()}


def _without_supersets(needs: dict[int, frozenset[int]], progress: Progress) -> dict[int, frozenset[int]]:
    """Whatever hits a need hits those that contain it."""
    uses: Counter[int] = Counter()
    for need in needs.values():
        progress(0, None)
        uses.update(need)
    by_rarest: dict[int, list[frozenset[int]]] = {}
    kept = {}
    for number, need in sorted(needs.items(), key=lambda item: len(item[1])):
        progress(0, None)
        if not any(other <= need for v in need for other in by_rarest.get(v, ())):
            by_rarest.setdefault(min(need, key=uses.__getitem__), []).append(need)
            kept[number] = need
    return kept
