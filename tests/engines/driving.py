"""Running an enumerator as its consumers do, and holding it to the contract on the way."""

from collections import Counter
from itertools import cycle

import numpy as np


def drain(enumerator, cuts=(1000,), most=None):
    """The remaining sets in order, asked for in calls of these sizes."""
    problem, sets = enumerator.problem, []
    for limit in cycle(cuts):
        if enumerator.done or (most is not None and len(sets) >= most):
            return sets
        rows = np.full((limit, problem.words), 0xA5A5, dtype=np.uint64)
        produced = enumerator.advance(limit, rows)
        assert 0 <= produced <= limit
        sets += map(problem.members_of, rows[:produced])
        if sets:
            assert problem.members_of(enumerator.current()) == sets[-1]


def count(enumerator, most=2**61):
    """Discard sets until there are no more, or ``most`` have been found."""
    while not enumerator.done and enumerator.found < most:
        enumerator.advance(most - enumerator.found)
    return enumerator.found


def check_tally(enumerator, sets):
    assert enumerator.found == len(sets)
    assert {size: n for size, n in enumerate(enumerator.sizes.tolist()) if n} == Counter(map(len, sets))
    if sets:
        assert enumerator.problem.members_of(enumerator.smallest()) == min(sets, key=len)
    else:
        assert enumerator.smallest() is None
        assert enumerator.current() is None
