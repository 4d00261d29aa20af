"""Wide graphs are refused before any planning, and graphs that only look wide are not."""

import networkx as nx
import pytest

from domapp.counting.budget import Allowance
from domapp.counting.index import Index
from domapp.counting.reduction import reduce_problem
from domapp.errors import OutOfReachError
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question

MEMORY = 2**31


def reduced(graph, **terms):
    return reduce_problem(pose(graph, Question(**terms)), MEMORY, no_progress)


@pytest.mark.parametrize(
    ("make", "terms"),
    [
        (lambda: nx.gnm_random_graph(1000, 5000, seed=1), {}),
        (lambda: nx.gnm_random_graph(1000, 5000, seed=1), {"total": True}),
        (lambda: nx.gnm_random_graph(1000, 5000, seed=1), {"independent": True}),
        (lambda: nx.random_regular_graph(3, 20_000, seed=1), {}),
        (lambda: nx.barabasi_albert_graph(5000, 2, seed=1), {}),
        (lambda: nx.grid_2d_graph(100, 100), {}),
        (lambda: nx.grid_2d_graph(32, 1000), {}),
        (lambda: nx.hypercube_graph(10), {}),
    ],
)
def test_a_wide_graph_is_refused_unplanned(make, terms):
    with pytest.raises(OutOfReachError, match="would not fit in 2 GB"):
        reduced(make(), **terms)


@pytest.mark.parametrize(
    ("make", "terms"),
    [
        (lambda: nx.grid_2d_graph(15, 15), {}),
        (lambda: nx.grid_2d_graph(12, 300), {}),
        (lambda: nx.grid_2d_graph(24, 24), {"total": True}),
        (lambda: nx.random_labeled_tree(5000, seed=1), {"distance": 3}),
        (lambda: nx.complete_bipartite_graph(100, 200), {}),
        (lambda: nx.complement(nx.cycle_graph(300)), {}),
        (lambda: nx.lexicographic_product(nx.grid_2d_graph(8, 12), nx.complete_graph(5)), {}),
    ],
)
def test_a_graph_within_reach_is_let_through(make, terms):
    graph = make()
    assert len(reduced(graph, **terms).free) == len(graph)


def test_width_that_leaves_or_pins_take_away_is_no_obstacle():
    graph = nx.gnm_random_graph(1000, 5000, seed=1)
    pinned = nx.dominating_set(graph)
    index = Index(pose(graph, Question(include=pinned)), MEMORY, no_progress)
    assert index.total(no_progress) == 2 ** (1000 - len(pinned))
    graph.add_edges_from((v, ~v) for v in range(1000))
    assert Index(pose(graph, Question()), MEMORY, no_progress).total(no_progress) == 3**1000


def test_a_long_graph_reports_how_far_each_stage_is():
    reports = []
    index = Index(pose(nx.grid_2d_graph(3, 700), Question()), MEMORY, lambda *report: reports.append(report))
    index.total(lambda *report: reports.append(report))
    measured = [(done, total) for done, total in reports if total]
    assert len(measured) > 0.9 * len(reports)
    assert all(done <= total for done, total in measured)


def test_steady_growth_is_trusted_only_as_far_as_it_has_been_seen():
    def allowance(steady):
        return Allowance([0.0, 15.0, 20.0, *[38.0] * 5], MEMORY, 1e12, False, firm=False, steady=steady)

    def grow(allowance, states):
        for step, work in enumerate(states):
            allowance.look_ahead(step, work, 64)

    grow(allowance(steady=False), [1, 2**15, 2**20])
    grow(allowance(steady=True), [1, 2**10, 2**15])
    with pytest.raises(OutOfReachError):
        grow(allowance(steady=True), [1, 2**15, 2**20])
