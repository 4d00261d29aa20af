from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from domapp.answers import planner, smallest
from domapp.answers.smallest import classify, smallest_set
from domapp.errors import NoSolutionError
from domapp.progress import Cancelled, no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.engines.driving import solvable_cases
from tests.oracle import brute_force, graphs_and_questions


def check(graph, question):
    problem, expected = pose(graph, question), brute_force(graph, replace(question, minimum=True))
    if not expected:
        with pytest.raises(NoSolutionError):
            smallest_set(problem)
        return
    bounds, family = [], brute_force(graph, replace(question, minimum=False))
    found = problem.members_of(smallest_set(problem, report=bounds.append))
    assert found in expected
    assert [bound.lower for bound in bounds] == sorted(bound.lower for bound in bounds)
    assert all(bound.best is None or problem.members_of(bound.best) in family for bound in bounds)
    assert (problem.members_of(bounds[-1].best), bounds[-1].lower) == (found, len(found))
    holders = [[v in chosen for chosen in expected] for v in problem.graph.nodes]
    assert classify(problem).tolist() == [any(flags) + all(flags) for flags in holders]


@settings(max_examples=80)
@given(graphs_and_questions())
def test_any_question(case):
    check(*case)


@pytest.mark.parametrize("search_work", [0, 10**9])
def test_combinations_by_solver_and_by_search(monkeypatch, search_work):
    monkeypatch.setattr(smallest, "greedy_set", lambda *_: None)  # on graphs this small it is mostly right
    monkeypatch.setattr(planner, "_ALWAYS_SEARCHED", 0)
    monkeypatch.setattr(planner, "SEARCH_WORK", search_work)
    for case in solvable_cases(90):
        check(*case)


def size_of(row):
    return int(np.bitwise_count(row).sum())


@pytest.mark.parametrize(
    ("graph", "terms", "size"),
    [
        (nx.les_miserables_graph(), {}, 10),
        (nx.grid_2d_graph(10, 10), {}, 24),
        (nx.grid_2d_graph(5, 5), {"connected": True}, 11),
        (nx.cycle_graph(301), {"total": True}, 151),  # ⌊n/2⌋ + ⌈n/4⌉ − ⌊n/4⌋
        (nx.cycle_graph(30), {"connected": True, "distance": 3}, 24),  # n − 2k
    ],
)
def test_known_sizes(graph, terms, size):
    assert size_of(smallest_set(pose(graph, Question(**terms)))) == size


def test_a_cancelled_job_has_reported_a_set_but_not_as_proved():
    graph, bounds = nx.random_regular_graph(6, 300, seed=1), []
    problem = pose(graph, Question())

    def cancel(done, total):
        if len(bounds) > 1:
            raise Cancelled

    with pytest.raises(Cancelled):
        smallest_set(problem, cancel, bounds.append)
    assert nx.is_dominating_set(graph, problem.members_of(bounds[-1].best))
    assert 300 / 7 <= bounds[-1].lower < size_of(bounds[-1].best)


def test_classify_a_large_forest():
    graph = nx.disjoint_union_all([nx.star_graph(3), nx.complete_graph(3), nx.path_graph(5)] * 50)
    assert classify(pose(graph, Question())).tolist() == [2, 0, 0, 0, 1, 1, 1, 1, 1, 0, 1, 1] * 50


def test_the_index_settles_a_grid_on_which_the_solver_struggles():
    problem = pose(nx.grid_2d_graph(14, 14), Question())
    assert size_of(smallest_set(problem)) == 47  # OEIS A104519
    assert planner.smallest_by_index(problem, 2**24, no_progress) is None
