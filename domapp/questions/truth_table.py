"""Every solution of a problem with few members, by testing all subsets at once. It needs no compiler.

A *column* is an integer with a bit for each subset: bit s says whether something is true of the subset whose
members are the bits of s.
"""

from functools import cache, reduce
from itertools import pairwise
from operator import or_

import numpy as np

from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions import features
from domapp.questions.problem import Problem
from domapp.rows import Numbers, Rows

SUPPORTS = frozenset(
    {features.OTHER_NEEDS, features.PINS, features.SIZES, features.MINIMUM, features.MINIMAL}
    | {features.CONNECTED, features.RIVALS, features.QUOTAS, features.VALUES, features.COSTS, features.BUDGET}
)


def all_solutions(problem: Problem, progress: Progress) -> Rows:
    """Smallest first. The problem has at least one member, and few enough for 2**n numbers to fit."""
    holds = _member_columns(problem.n)
    family = _family(problem, holds, progress)
    if problem.minimal:  # adding member v to a subset that lacks it adds 2**v to its number
        family &= ~reduce(or_, ((family & ~holds[v]) << (1 << v) for v in range(problem.n)))
    for v in np.flatnonzero(problem.included).tolist():
        family &= holds[v]
    family &= ~_any(holds, np.flatnonzero(problem.excluded))

    octets = np.frombuffer(family.to_bytes(1 + (1 << problem.n) // 8, "little"), dtype=np.uint8)
    subsets = np.flatnonzero(np.unpackbits(octets, bitorder="little").view(np.bool_))
    sizes, weights = _sums(problem.values, subsets), _sums(problem.weights, subsets)
    wanted = (problem.min_size <= sizes) & (sizes <= problem.max_size) & (weights <= problem.max_weight)
    if problem.minimum and wanted.any():
        wanted &= weights == weights[wanted].min()
    by_size = np.argsort(sizes[wanted].astype(np.uint16), kind="stable")
    return subsets[wanted][by_size].astype(np.uint64)[:, None]


def _family(problem: Problem, holds: list[int], progress: Progress) -> int:
    """The subsets that meet the needs, the quotas, the rivals and the connection."""
    family = everything = (1 << (1 << problem.n)) - 1
    for need in range(len(problem.needs)):
        progress(0, None)
        family &= _any(holds, problem.needs[need])
    quotas = problem.quotas
    for quota, (least, waiver) in enumerate(zip(quotas.least.tolist(), quotas.waiver.tolist(), strict=True)):
        progress(0, None)
        at_least = [everything] + [0] * least
        for v in quotas.lists[quota].tolist():
            at_least[1:] = [more | fewer & holds[v] for fewer, more in pairwise(at_least)]
        family &= at_least[least] | (holds[waiver] if waiver >= 0 else 0)
    for v in range(problem.n):
        family &= ~(holds[v] & _any(holds, problem.rivals[v]))
    if problem.connected:
        family &= ~_falling_apart(problem.graph.adjacency, holds, progress)
    return family


def _falling_apart(neighbours: Lists, holds: list[int], progress: Progress) -> int:
    """The subsets that hold a member which a search from their first member does not reach."""
    reached = [column & ~reduce(or_, holds[:v], 0) for v, column in enumerate(holds)]
    before = None
    while reached != before:
        progress(0, None)
        before = reached.copy()
        for v, column in enumerate(holds):
            reached[v] |= column & _any(reached, neighbours[v])
    return reduce(or_, (column ^ found for column, found in zip(holds, reached, strict=True)))


@cache
def _member_columns(n: int) -> list[int]:
    """For each member, the subsets that hold it."""
    patterns = (np.tile(np.repeat([False, True], 1 << v), 1 << n - v - 1) for v in range(n))
    return [int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little") for bits in patterns]


def _any(columns: list[int], members: np.ndarray) -> int:
    return reduce(or_, (columns[v] for v in members.tolist()), 0)


def _sums(amounts: Numbers, subsets: Numbers) -> Numbers:
    """Each subset's, as those of its two halves."""
    half = len(amounts) // 2
    low, high = (
        reduce(lambda sums, amount: np.append(sums, sums + amount), part, np.zeros(1, dtype=np.int64))
        for part in (amounts[:half], amounts[half:])
    )
    return low[subsets & len(low) - 1] + high[subsets >> half]
