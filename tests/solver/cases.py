"""Problems that are small enough to try every set, yet large and sparse enough for each rule to matter."""

import random

import networkx as nx
import numpy as np

from domapp.questions.problem import pose
from domapp.questions.question import Question


def problems(number, seed=0, tied=False):
    """With ``tied``, some are connected or have sizes."""
    chance = random.Random(seed)
    while number:
        labels = chance.choice([{}] * 8 + [{"roman": True}])
        n = chance.randint(3, 6 if labels else 12)
        graph = nx.gnm_random_graph(n, chance.randint(n, 2 * n), chance.randrange(10**6), directed=True)
        prices = chance.choice([[1, 2], [0, 1, 1, 2], [1, 2, 3, 5, 9], [10**11 + k for k in range(4)]])
        nx.set_node_attributes(graph, {v: chance.choice(prices) for v in graph}, "price")
        members = [(v, 2) for v in graph] if labels else list(graph)
        offers = [
            *[{"cost": "price"}] * 3,
            {"include": chance.sample(members, 1)},
            {"exclude": chance.sample(members, 2)},
            {"total": True},
            {"independent": True},
            {"directed": True},
            {"targets": chance.sample(range(n), n // 2)},
            {"k_tuple": 2},
            {"k_fold": chance.randint(2, 3)},
            *[{"connected": True}, {"connected": True}, {"min_size": n // 2}, {"max_size": n // 2}] * tied,
        ]
        terms = {name: value for offer in offers if chance.random() < 0.17 for name, value in offer.items()}
        question = Question(**terms, **labels)
        if not question.refusal():
            number -= 1
            yield pose(graph, question)


def lightest_sets(problem):
    """The least weight and every set that has it, by trying them all; or None and no set."""
    sets = (np.arange(2**problem.n)[:, None] >> np.arange(problem.n) & 1).astype(bool)
    sets = sets[sets[:, problem.included].all(axis=1) & ~sets[:, problem.excluded].any(axis=1)]
    for need in range(len(problem.needs)):
        sets = sets[sets[:, problem.needs[need]].any(axis=1)]
    for v in range(problem.n):
        sets = sets[~(sets[:, v] & sets[:, problem.rivals[v]].any(axis=1))]
    for q, (least, waiver) in enumerate(zip(problem.quotas.least, problem.quotas.waiver, strict=True)):
        sets = sets[
            (sets[:, problem.quotas.lists[q]].sum(axis=1) >= least) | (sets[:, waiver] & (waiver >= 0))
        ]
    weights = sets @ problem.weights
    for weight in np.unique(weights).tolist():
        if found := [chosen for chosen in sets[weights == weight] if not problem.flaw(chosen)]:
            return weight, found
    return None, []
