"""Each route alone, against brute force and against the others."""

from dataclasses import replace
from itertools import islice

import networkx as nx
import numpy as np
import pytest

from domapp.answers import handicaps, portfolio
from domapp.counting.budget import DEFAULT_MEMORY
from domapp.progress import no_progress
from domapp.questions.demands import without
from domapp.questions.greedy import greedy_set
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.solver import maxsat, small
from domapp.solver.branching import Branching
from domapp.solver.local_search import improve_by_swaps
from domapp.solver.optimum import settle_by_program
from domapp.solver.prices import evident_floor, raise_by_prices
from domapp.solver.process import Worker
from domapp.solver.race import Runner, race
from domapp.solver.record import Record, WrongAnswerError
from tests.solver.cases import lightest_sets, problems


@pytest.fixture(scope="module")
def cases():
    found = (problem for problem in problems(200, seed=2, tied=True) if not why_empty(problem))
    return [(problem, lightest_sets(problem)[0]) for problem in found]


@pytest.fixture(autouse=True)
def no_children(monkeypatch):
    monkeypatch.setattr(maxsat, "Worker", lambda progress, apart: Worker(progress, apart=False))
    monkeypatch.setattr(small, "_WORK", 10**9)


def weight_by(route, problem, start=None):
    record = Record(problem)
    record.keep_if_solution(start)
    route(record, no_progress)
    assert record.settled
    return None if record.best is None else record.lower


ROUTES = {
    "small": (lambda record, _: small.settle_if_small(record), lambda _: True),
    "program": (settle_by_program, lambda _: True),
    "maxsat": (maxsat.settle_by_maxsat, lambda problem: handicaps.maxsat_share(Record(problem))),
    "branching": (Branching(), lambda problem: handicaps.branching_share(Record(problem))),
}


@pytest.mark.parametrize("name", ROUTES)
def test_an_exact_route_finds_the_least_weight(cases, name):
    route, serves = ROUTES[name]
    served = [case for case in cases if serves(case[0])]
    assert len(served) > 8
    for number, (problem, least) in enumerate(served):
        start = greedy_set(problem, no_progress) if number % 2 else None
        assert weight_by(route, problem, start) == least, problem.question


def test_local_search_and_prices_close_in_from_both_sides(cases):
    tight = 0
    for problem, least in cases:
        record = Record(problem)
        if least is not None and handicaps.local_search_share(record):
            record.prove(evident_floor(problem))
            list(islice(improve_by_swaps(record, no_progress), 10))
            list(raise_by_prices(record, no_progress))
            assert record.lower <= least == record.ceiling + 1 or (
                problem.connected and record.lower <= least
            )
            tight += record.settled
    assert tight > 40


def priced(graph, prices):
    nx.set_node_attributes(graph, {v: prices[i % len(prices)] for i, v in enumerate(graph)}, "price")
    return pose(graph, Question(cost="price"))


@pytest.mark.parametrize(
    "problem",
    [
        pose(nx.gnp_random_graph(70, 0.3, seed=1), Question()),
        pose(nx.grid_2d_graph(5, 7), Question(total=True)),
        priced(nx.random_regular_graph(4, 36, seed=1), [4, 5, 5, 6]),
    ],
)
def test_the_routes_agree_beyond_brute_force(problem):
    start = greedy_set(problem, no_progress)
    routes = Branching(), settle_by_program, maxsat.settle_by_maxsat, portfolio._settle_by_search
    (least,) = {weight_by(route, problem, start) for route in routes}
    both = Runner(Branching(), lambda _: 1.0)
    for runners in [both, both], portfolio.runners(DEFAULT_MEMORY):
        assert weight_by(lambda record, progress: race(runners, [record], 2, progress), problem) == least  # noqa: B023


def test_weights_beyond_floating_point_are_told_apart():
    problem = pose(nx.cycle_graph(30), Question())
    problem = replace(problem, costs=2**56 + (np.arange(30) * 7 + 2) % 30)
    assert weight_by(settle_by_program, problem) == min(problem.costs[k::3].sum() for k in range(3))


def test_cliques_of_short_needs_are_paid_for_at_once():
    """Each edge of this graph must hold a member, which takes two from each triangle and one more."""
    core = nx.disjoint_union_all([nx.complete_graph(3)] * 4 + [nx.path_graph(2)])
    core.add_edges_from([(0, 12), (3, 12), (6, 13), (9, 13)])
    graph = nx.Graph((v, edge) for edge in core.edges for v in edge)
    problem = pose(graph, Question(targets=list(core.edges), exclude=list(core.edges)))
    problem = replace(problem, needs=without(problem.needs, problem.excluded[problem.needs.items]))
    assert maxsat._LogicProgram(problem, no_progress).paid == 9 == weight_by(maxsat.settle_by_maxsat, problem)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda record, _: record.settle(np.arange(9) < 3), "wrong set: 4 is not dominated"),
        (lambda record, _: record.prove(6), "cannot be trusted"),
    ],
)
def test_a_wrong_answer_is_never_passed_on(mistake, message):
    record = Record(pose(nx.cycle_graph(9), Question()))
    record.keep_solution(np.arange(9) % 2 == 0)
    with pytest.raises(WrongAnswerError, match=message):
        race([Runner(mistake, lambda _: 1.0)], [record], 2, no_progress)


def test_a_slow_route_holds_up_no_other():
    def endless(record, progress):
        while True:
            progress(0, None)

    record = Record(pose(nx.cycle_graph(9), Question()))
    race(
        [Runner(endless, lambda _: 1.0)] * 3 + [Runner(settle_by_program, lambda _: 0.5)],
        [record],
        2,
        no_progress,
    )
    assert (record.lower, record.best.sum()) == (3, 3)
