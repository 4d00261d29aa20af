import subprocess
import sys
from contextlib import suppress
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from domapp.answers import handicaps, lightest, planner, portfolio
from domapp.answers.smallest import classify, smallest_set
from domapp.counting.budget import DEFAULT_MEMORY
from domapp.errors import NoSolutionError
from domapp.progress import Cancelled
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.solver import maxsat
from domapp.solver.process import Worker
from tests.engines.driving import solvable_cases
from tests.oracle import brute_force, graphs_and_questions
from tests.solver.cases import lightest_sets, problems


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


@settings(max_examples=50)
@given(graphs_and_questions())
def test_any_question(case):
    check(*case)


@pytest.fixture
def no_short_cuts(monkeypatch):
    """On graphs this small, the greedy set is mostly right and the first search settles the rest."""
    monkeypatch.setattr(lightest, "greedy_set", lambda *_: None)
    monkeypatch.setattr(portfolio, "settle_if_small", lambda _: None)
    monkeypatch.setattr(maxsat, "Worker", lambda progress, apart: Worker(progress, apart=False))


@pytest.mark.parametrize("searched", [0, 64])
def test_combinations_by_solver_and_by_search(no_short_cuts, monkeypatch, searched):
    monkeypatch.setattr(planner, "_ALWAYS_SEARCHED", searched)
    for case in solvable_cases(40):
        check(*case)


@pytest.mark.parametrize(("easy_members", "number"), [(100, 80), (-1, 20)])
def test_costs_quotas_and_rivals_at_once_and_in_a_race(no_short_cuts, monkeypatch, easy_members, number):
    monkeypatch.setattr(planner, "_ALWAYS_SEARCHED", 0)
    monkeypatch.setattr(portfolio, "_EASY_MEMBERS", easy_members)
    for problem in problems(number, seed=3, tied=True):
        if sets := lightest_sets(problem)[1]:
            roles = np.any(sets, axis=0).astype(int) + np.all(sets, axis=0)
            assert classify(problem).tolist() == roles.tolist(), problem.question
        else:
            with pytest.raises(NoSolutionError):
                smallest_set(problem)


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


def test_whoever_wins_the_race_the_set_is_the_same(monkeypatch):
    problem, found = pose(nx.grid_2d_graph(10, 10), Question()), []
    monkeypatch.setattr(portfolio, "_EASY_MEMBERS", 0)
    everyone = portfolio.runners(DEFAULT_MEMORY)
    for share in handicaps.index_share, handicaps.program_share:
        runners = [runner for runner in everyone if runner.share is share]
        monkeypatch.setattr(portfolio, "runners", lambda _, runners=runners: runners)
        found.append(smallest_set(problem).tolist())
    assert found[0] == found[1]


def test_a_race_does_without_maxsat(monkeypatch):
    monkeypatch.setattr(maxsat, "is_installed", lambda: False)
    monkeypatch.setattr(portfolio, "settle_by_maxsat", None)
    monkeypatch.setattr(portfolio, "_EASY_MEMBERS", 0)
    assert size_of(smallest_set(pose(nx.grid_2d_graph(11, 11), Question()))) == 29  # OEIS A104519


def test_the_smallest_connected_set_of_a_narrow_graph_that_the_search_cannot_finish():
    assert size_of(smallest_set(pose(nx.grid_2d_graph(8, 8), Question(connected=True)))) == 26  # OEIS A369692


def test_a_hard_connected_question_starts_from_the_plain_bound():
    problem, bounds = pose(nx.random_regular_graph(3, 66, seed=1), Question(connected=True)), []
    plain = size_of(smallest_set(replace(problem, connected=False)))

    def cancel(done, total):
        if bounds and bounds[-1].lower >= plain and size_of(bounds[-1].best) <= 33:  # n/2 - 1 is the least
            raise Cancelled

    with suppress(Cancelled):
        smallest_set(problem, cancel, bounds.append)
    assert plain <= bounds[-1].lower <= size_of(bounds[-1].best) <= 33


def test_a_drawn_graph_needs_no_compiler_and_no_other_process():
    script = """
import subprocess, sys, networkx as nx, domapp
subprocess.Popen.__init__ = None
assert len(domapp.minimum_dominating_set(nx.grid_2d_graph(6, 7))) == 11
assert len(domapp.minimum_dominating_set(nx.grid_2d_graph(5, 5), connected=True)) == 11
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
