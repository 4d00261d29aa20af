"""Minimal sets, connected sets, quotas and costs, on graphs that branch and in any vertex order."""

from collections import Counter
from dataclasses import replace
from math import comb
from random import Random

import networkx as nx
import numpy as np
import pytest

from domapp.counting import bottom_up, building, index, order_search, plan, schedule, trimming
from domapp.counting.best import best_set, largest_sets
from domapp.counting.index import Index, wants_the_lightest
from domapp.counting.ordering import series_parallel_order
from domapp.errors import OutOfReachError
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.counting.subsets import MEMORY, all_solutions, assert_matches_all_subsets, mask, weigh

SHAPES = {
    "plain": {},
    "minimal": {"minimal": True},
    "connected": {"connected": True},
    "both": {"minimal": True, "connected": True},
}
CASES = 60


def random_problem(random, **shape):
    """On a tree with some more edges."""
    while True:
        is_roman = random.random() < 0.1
        n = random.randint(4, 6) if is_roman else random.randint(7, 13)
        graph = nx.DiGraph(nx.random_labeled_tree(n, seed=random))
        for u, v in (random.sample(range(n), 2) for _ in range(random.choice((0, 2, 4, 7, 12)))):
            graph.add_edges_from([(u, v), (v, u)][: random.randint(1, 2)])
        for v in graph:
            graph.add_node(v, colour=random.choice("abc"), price=random.choice((0, 1, 1, 2, 3, 7)))
        members = [(v, random.randint(1, 2)) if is_roman else v for v in graph]
        offers = [
            {"include": random.sample(members, 2)},
            {"exclude": random.sample(members, 1)},
            {"min_size": random.randint(0, n // 2 + 1)},
            {"max_size": random.randint(n // 3, n)},
            {"minimum": True},
            {"minimum": True, "cost": "price"},
            {"cost": "price", "max_cost": random.randint(n // 2, 2 * n)},
            {"total": True},
            {} if "connected" in shape else {"independent": True},
            {"distance": 2},
            {"directed": True},
            {"tropical": "colour"},
            {"targets": random.sample(range(n), random.randint(0, n))},
            {"k_tuple": 2},
            {"k_fold": random.randint(2, 3)},
        ]
        terms = {name: value for offer in offers if random.random() < 0.2 for name, value in offer.items()}
        if not (question := Question(**terms, **shape, roman=is_roman)).refusal():
            return pose(graph, question)


@pytest.fixture(params=["as planned", "in any order, as if large"])
def random(request, monkeypatch):
    random = Random(request.node.name)
    if request.param != "as planned":
        monkeypatch.setattr(
            order_search, "elimination_order", lambda links, *_: random.sample([*links], len(links))
        )
        monkeypatch.setattr(schedule, "series_parallel_order", lambda *_: None)
        monkeypatch.setattr(order_search, "_MOST_EFFORT", 0)
        monkeypatch.setattr(order_search, "_LIBRARY_CALLS", 0)
        monkeypatch.setattr(order_search, "_FEWEST_ATTEMPTS", 0)
        monkeypatch.setattr(plan, "_UNPLANNED_MEMBERS", 0)
        monkeypatch.setattr(plan, "_SMALLEST_PART", 1)
        monkeypatch.setattr(building, "_TOP_DOWN_STATES_PER_BYTE", 0)
        monkeypatch.setattr(building, "_SOON_SEARCHED", 0)
        monkeypatch.setattr(building, "_SMALL_BYTES", 2000)
        monkeypatch.setattr(building, "_SOON_DONE", 10**30)
        monkeypatch.setattr(bottom_up, "_FEW_STATES", 1)
        monkeypatch.setattr(bottom_up, "_BATCH", 50)
        monkeypatch.setattr(bottom_up, "_BAGS_AT_A_TIME", 3)
        monkeypatch.setattr(bottom_up, "_FIRST_ROOM", 1)
        monkeypatch.setattr(bottom_up, "_LEAST_TAPE", 20)
        monkeypatch.setattr(bottom_up, "_FEW_PAIRS", 4)
        monkeypatch.setattr(trimming, "_LEAST_GARBAGE", 1500)
        monkeypatch.setattr(trimming, "_BYTES_PER_VISIT", 0)
        monkeypatch.setattr(index, "_MOST_COSTS", 12)
        monkeypatch.setattr(index, "_FEW_COSTS", 4)
    return random


@pytest.mark.parametrize("shape", SHAPES)
def test_every_answer_matches_all_subsets(shape, random):
    found = [assert_matches_all_subsets(random_problem(random, **SHAPES[shape])) for _ in range(CASES)]
    assert sum(len(sets) > 1 for sets in found) > CASES // 5


@pytest.mark.parametrize("shape", SHAPES)
def test_the_best_set_is_one_of_the_lightest(shape, random):
    for _ in range(CASES):
        problem = random_problem(random, **SHAPES[shape])
        if not wants_the_lightest(problem):
            with pytest.raises(OutOfReachError):
                best_set(problem, MEMORY, no_progress)
            continue
        expected, best = all_solutions(replace(problem, minimum=True)), best_set(problem, MEMORY, no_progress)
        assert not len(expected) if best is None else mask(np.flatnonzero(best)) in expected


@pytest.mark.parametrize("shape", ["minimal", "both"])
def test_the_largest_minimal_sets(shape, random):
    for _ in range(CASES // 2):
        problem = random_problem(random, **SHAPES[shape])
        problem = replace(problem, minimum=False, min_size=0, max_size=problem.full_size, max_cost=None)
        sizes = Counter(weigh(all_solutions(problem), problem.values).tolist())
        assert largest_sets(problem, MEMORY, no_progress) == max(sizes.items(), default=None)


def index_of(graph, memory=MEMORY, **terms):
    return Index(pose(graph, Question(**terms)), memory, no_progress)


@pytest.mark.parametrize(
    ("graph", "terms", "total"),
    [
        (nx.grid_2d_graph(7, 7), {"minimal": True}, 40307167),  # OEIS A290382
        (nx.grid_2d_graph(11, 11), {"minimal": True, "total": True}, 695395811259688914),  # OEIS A303161
        (nx.cycle_graph(100), {"minimal": True}, 448881638318451),  # Graphillion
        (nx.cycle_graph(100), {"connected": True}, 2 * 100 + 1),
        (nx.cycle_graph(100), {"connected": True, "minimal": True}, 100),
        (nx.balanced_tree(3, 5), {"connected": True}, 2**3**5),
        (nx.complete_graph(80), {"k_tuple": 30}, sum(comb(80, size) for size in range(30, 81))),
        (nx.star_graph(300), {"k_fold": 3}, 2),
        (nx.complete_bipartite_graph(2, 200), {"k_fold": 2, "minimal": True}, 2),
    ],
)
def test_counts_beyond_brute_force(graph, terms, total):
    assert index_of(graph, **terms).total(no_progress) == total


def test_the_lightest_sets_of_a_mesh_survive_pruning(monkeypatch):
    monkeypatch.setattr(building, "_TOP_DOWN_STATES_PER_BYTE", 0)
    monkeypatch.setattr(building, "_SOON_SEARCHED", 0)
    monkeypatch.setattr(plan, "_TRIALS", ())
    assert index_of(nx.grid_2d_graph(8, 8), minimum=True).smallest(no_progress) == (16, 52)  # OEIS A347632
    graph = nx.grid_2d_graph(8, 8)
    best = best_set(problem := pose(graph, Question(connected=True)), MEMORY, no_progress)
    assert best.sum() == 26 and problem.flaw(best) is None  # OEIS A369692


@pytest.mark.parametrize("terms", [{}, {"minimum": True}, {"connected": True}])
def test_a_total_needs_less_memory_than_the_sets(terms):
    graph = nx.grid_2d_graph(7 if "connected" in terms else 9, 40)
    tight = index_of(graph, 2**22, **terms)
    with pytest.raises(OutOfReachError, match="would not fit in 4 MB"):
        tight.shares(no_progress)
    roomy = index_of(graph, **terms)
    assert tight.total(no_progress) == roomy.total(no_progress)
    assert roomy.is_built and not tight.is_built


def test_one_best_set_keeps_little_memory_and_keeps_to_its_work():
    problem = pose(nx.grid_2d_graph(9, 100), Question())
    assert best_set(problem, 2**22, no_progress, 10**8).sum() == (23 * 100 + 20) // 11  # Chang's formula
    with pytest.raises(OutOfReachError, match="too long"):
        best_set(problem, MEMORY, no_progress, 10**4)


@pytest.mark.parametrize("seed", range(3))
def test_the_library_gives_a_narrow_order_and_always_the_same(seed):
    pytest.importorskip("goatd")
    graph = nx.disjoint_union(nx.random_geometric_graph(60, 0.16, seed=seed), nx.petersen_graph())
    links = {~v: {~u for u in graph[v]} for v in graph}
    order = order_search._library_order(links, seed, no_progress)
    assert order == order_search._library_order(links, seed, no_progress)
    assert width_of(links, order) <= nx.approximation.treewidth_min_fill_in(graph)[0]


def test_just_the_graphs_of_width_two_have_a_series_parallel_order():
    narrow = 0
    for graph in nx.graph_atlas_g()[1:400]:
        links = {v: set(graph[v]) for v in graph}
        order = series_parallel_order(links, no_progress)
        assert (order is not None) == (nx.approximation.treewidth_min_degree(graph)[0] <= 2)
        assert order is None or width_of(links, order) <= 2 - nx.is_forest(graph)
        narrow += order is not None
    assert narrow > 200


def width_of(links, order):
    width = 0
    for v in order:
        later = links.pop(v)
        width = max(width, len(later))
        for u in later:
            links[u] = (links[u] | later) - {u, v}
    assert not links
    return width
