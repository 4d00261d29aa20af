import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from domapp.graphs.indexed import Lists
from domapp.jit.functions import Kernel
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.solver import reduction
from domapp.solver.reduction import reduced
from tests.solver.cases import lightest_sets, problems


@pytest.fixture
def interpreted(monkeypatch):
    monkeypatch.setattr(Kernel, "numba_is_loaded", False)


def put_together(left):
    """Every set that is made of a lightest set of each part."""
    for choice in product(*(lightest_sets(part.problem)[1] for part in left.parts)) if left else ():
        yield tuple(left.put_together(choice))


def test_an_optimum_is_kept_or_else_every_one(interpreted):
    for problem in problems(400):
        expected = set(map(tuple, lightest_sets(problem)[1]))
        some = set(put_together(reduced(problem, no_progress)))
        assert some <= expected and bool(some) == bool(expected), problem.question
        assert set(put_together(reduced(problem, no_progress, keep_every_optimum=True))) == expected


def test_folding_keeps_an_optimum(interpreted, monkeypatch):
    monkeypatch.setattr(reduction, "_FOLDED_FROM", 0)
    chance, groups = random.Random(0), Counter()
    for problem in problems(500, seed=4):
        if problem.n > 7:
            needs = [chance.sample(range(problem.n), chance.choice([2, 2, 2, 3])) for _ in range(problem.n)]
            needs += combinations(chance.sample(range(problem.n), chance.randint(3, 4)), 2)
            owners = [number for number, need in enumerate(needs) for _ in need]
            lists = Lists.from_pairs(len(needs), owners, [v for need in needs for v in need])
            problem = replace(problem, needs=lists, subjects=problem.subjects[:0])
        (least, expected), left = lightest_sets(problem), reduced(problem, no_progress)
        some = set(put_together(left))
        assert some <= set(map(tuple, expected)) and bool(some) == bool(expected), problem.question
        if some:
            assert (
                left.paid + sum(part.scale * lightest_sets(part.problem)[0] for part in left.parts) == least
            )
            groups.update(size for folds in left.folds for size in folds.groups.lengths().tolist())
    assert groups[2] > 10 and groups[3] > 3


def test_compiled_it_leaves_the_same(interpreted, monkeypatch):
    def outcomes():
        for problem in problems(60, seed=1):
            left = reduced(problem, no_progress)
            yield left and (left.taken.tolist(), [part.members.tolist() for part in left.parts])

    as_python = list(outcomes())
    monkeypatch.setattr(reduction, "_INTERPRETED_SLICES", 1)
    monkeypatch.setattr(reduction, "_INTERPRETED_WORK", 10)
    assert list(outcomes()) == as_python


def test_a_tree_is_solved_and_cycles_are_set_apart():
    graph = nx.disjoint_union_all([nx.cycle_graph(8), nx.path_graph(300), nx.cycle_graph(5)])
    left = reduced(pose(graph, Question()), no_progress)
    assert left.taken.sum() == 100
    assert [part.members.tolist() for part in left.parts] == [list(range(308, 313)), list(range(8))]


def test_no_rule_applies_to_what_is_left():
    left = reduced(pose(nx.random_geometric_graph(400, 0.08, seed=1), Question()), no_progress)
    assert left.parts
    for part in left.parts:
        for lists in part.problem.needs, part.problem.served():
            sets = [set(lists[i].tolist()) for i in range(len(lists))]
            assert all(sum(own <= other for other in sets) == 1 for own in sets)
        assert part.problem.needs.lengths().min() > 1


def test_a_member_goes_if_others_do_its_work_for_less():
    graph = nx.cycle_graph(9)
    nx.set_node_attributes(graph, {v: 7 if v % 3 else 2 for v in graph}, "price")
    left = reduced(pose(graph, Question(cost="price")), no_progress, keep_every_optimum=True)
    assert (np.flatnonzero(left.taken).tolist(), left.parts) == ([0, 3, 6], [])
