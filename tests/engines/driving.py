"""Running an enumerator as its consumers do, holding it to the contract, and questions to put to it."""

import random
from collections import Counter
from itertools import cycle

import networkx as nx
import numpy as np

from domapp.questions.question import Question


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


def solvable_cases(number):
    """Connected sparse graphs and mild terms, so that most have solutions."""
    chance = random.Random(7)
    for seed in range(number):
        n = chance.randint(6, 10)
        graph = nx.compose(
            nx.random_labeled_tree(n, seed=seed), nx.gnm_random_graph(n, chance.randint(0, n), seed)
        )
        nx.set_node_attributes(graph, {v: chance.choice("abc") for v in graph}, "colour")
        pinned = chance.sample(range(n), 3)
        terms = {
            chance.choice(["connected", "independent"]): True,
            "minimal": True,
            "total": True,
            "distance": 2,
            "tropical": "colour",
            "include": pinned[: chance.randint(1, 2)],
            "exclude": pinned[2:],
            "min_size": chance.randint(1, 4),
            "max_size": chance.randint(3, 6),
        }
        yield graph, Question(**{name: value for name, value in terms.items() if chance.random() < 0.42})
