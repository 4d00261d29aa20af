"""The index on graphs that are large enough to be planned and split."""

from math import comb
from random import Random

import networkx as nx
import numpy as np
import pytest

from domapp.counting import budget, dormant, order_search, plan, top_down
from domapp.counting.building import Builder
from domapp.counting.diagram import Kind
from domapp.counting.index import Index
from domapp.errors import OutOfReachError
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.rows import unpack
from tests.counting import subsets

MEMORY = 2**30


def index_of(graph, memory=MEMORY, **terms):
    return Index(pose(graph, Question(**terms)), memory, no_progress)


def random_case(seed):
    random = Random(seed)
    n = random.randint(13, 16)
    graph = nx.random_labeled_tree(n, seed=seed)
    graph.add_edges_from(random.sample(range(n), 2) for _ in range(random.choice((0, 2, 5, 9, 40))))
    graph.remove_edges_from(random.sample(list(graph.edges), random.randint(0, 1)))
    nx.set_node_attributes(graph, {v: random.choice("abc") for v in graph}, "colour")
    options = {
        "include": random.sample(range(n), 1),
        "exclude": random.sample(range(n), 2),
        "min_size": random.randint(0, 9),
        "max_size": random.randint(4, n),
        "minimum": True,
        "total": True,
        "independent": True,
        "distance": 2,
        "tropical": "colour",
    }
    return graph, {name: value for name, value in options.items() if random.random() < 0.2}


def assert_matches_all_subsets(graph, terms):
    subsets.assert_matches_all_subsets(pose(graph, Question(**terms)))


@pytest.fixture
def eager_splits(monkeypatch):
    """Small graphs then go through the steps that large ones do."""
    monkeypatch.setattr(plan, "_UNPLANNED_MEMBERS", 0)
    monkeypatch.setattr(plan, "_SMALLEST_PART", 1)
    monkeypatch.setattr(order_search, "_WIDEST", (16,))


@pytest.mark.parametrize("seed", range(40))
def test_counts_shares_and_ranks_match_all_subsets(seed):
    assert_matches_all_subsets(*random_case(seed))


@pytest.mark.parametrize("seed", range(40, 120))
def test_splits_change_no_answer(seed, eager_splits):
    assert_matches_all_subsets(*random_case(seed))


@pytest.mark.parametrize("seed", range(120, 130))
def test_thin_slices_and_redundant_conditions_change_no_answer(seed, eager_splits, monkeypatch):
    monkeypatch.setattr(budget, "_SLICE_STEPS", 3000 if seed % 2 else 300)
    monkeypatch.setattr(top_down, "_MOST_COMPARISONS", 0)
    graph, terms = random_case(seed)
    assert_matches_all_subsets(graph, terms | {"max_size": 6})


@pytest.mark.parametrize("seed", range(130, 170))
def test_bundles_change_no_answer(seed, eager_splits, monkeypatch):
    monkeypatch.setattr(dormant, "_SMALLEST_BUNDLE", 1)
    monkeypatch.setattr(dormant, "_FAR", 1 + seed % 2)
    assert_matches_all_subsets(*random_case(seed))


def test_a_hub_with_many_legs_fits_in_little_memory():
    legs = 1500
    spider = nx.Graph()
    for leg in range(legs):
        nx.add_path(spider, ["hub", (leg, 1), (leg, 2), (leg, 3)])
    # A leg has 6 ways beside a chosen hub and 5 without, of which 2 leave the hub undominated.
    assert index_of(spider, 2**23).total(no_progress) == 6**legs + 5**legs - 2**legs


def path_polynomial(n):
    """By the recurrence D(P_n) = x (D(P_n-1) + D(P_n-2) + D(P_n-3))."""
    last = [[0, 1], [0, 2, 1], [0, 1, 3, 1]]
    for _ in range(n - 3):
        last = [*last[1:], [0, *map(sum, zip(last[0] + [0, 0], last[1] + [0], last[2], strict=True))]]
    return last[-1]


def test_long_integers_add_and_multiply_exactly():
    first, second = path_polynomial(200), path_polynomial(150)
    product = np.convolve(np.array(first, dtype=object), np.array(second, dtype=object)).tolist()
    index = index_of(nx.disjoint_union(nx.path_graph(200), nx.path_graph(150)))
    assert index.total(no_progress) == sum(product)
    assert index.by_size(no_progress) == product


@pytest.mark.parametrize("n", [63, 64, 65, 128, 129])
def test_counts_at_the_edge_of_a_limb(n):
    index = index_of(nx.complete_graph(n))
    assert index.total(no_progress) == 2**n - 1
    assert index.by_size(no_progress) == [0, *(comb(n, size) for size in range(1, n + 1))]
    assert index.shares(no_progress) == [2 ** (n - 1)] * n
    assert unpack(index.ranked([2**n - 2], no_progress), n).all()


def test_states_of_several_words():
    # A set fails only if it lies within the two cycle neighbours of some vertex outside it.
    index = index_of(nx.complement(nx.cycle_graph(150)))
    assert index.total(no_progress) == 2**150 - 1 - 150 - 150


@pytest.mark.parametrize("terms", [{}, {"min_size": 100, "max_size": 150}, {"minimum": True}])
def test_a_share_is_the_count_with_that_vertex_pinned(terms):
    graph = nx.random_labeled_tree(240, seed=3)
    graph.add_edges_from((v, v + 100) for v in range(12))
    index = index_of(graph, **terms)
    shares = dict(zip(graph, index.shares(no_progress), strict=True))
    if terms.get("minimum"):
        terms = {"max_size": index.smallest(no_progress)[0]}
    for v in (0, 57, 239):
        assert shares[v] == index_of(graph, include=[v], **terms).total(no_progress)


def test_far_positions_hold_distinct_dominating_sets_of_the_right_size():
    graph = nx.random_labeled_tree(300, seed=1)
    problem = pose(graph, Question())
    index = Index(problem, MEMORY, no_progress)
    counts = index.by_size(no_progress)
    boundary = sum(counts[:170])
    positions = [*range(10**20, 10**20 + 50), *range(boundary - 25, boundary + 25)]
    sets = [problem.members_of(row) for row in index.ranked(positions, no_progress)]
    assert len(set(sets)) == 100
    assert all(nx.is_dominating_set(graph, chosen) for chosen in sets)
    for position, chosen in zip(positions, sets, strict=True):
        assert sum(counts[: len(chosen)]) <= position < sum(counts[: len(chosen) + 1])


def test_random_sets_of_a_large_graph_agree_with_the_shares():
    index, random = index_of(nx.random_labeled_tree(200, seed=2)), Random(1)
    total, draws = index.total(no_progress), 5000
    rows = index.numbered([random.randrange(total) for _ in range(draws)], no_progress)
    expected = np.array([share / total for share in index.shares(no_progress)])
    assert np.abs(unpack(rows, 200).mean(axis=0) - expected).max() < 4.5 * 0.5 / draws**0.5


def test_the_order_of_the_file_does_not_matter():
    grid = nx.grid_2d_graph(8, 8)
    shuffled = nx.empty_graph(Random(1).sample(list(grid), 64))
    shuffled.add_edges_from(grid.edges)
    assert index_of(shuffled, 2**21).total(no_progress) == 1904212088591018521  # Graphillion, Ganak


def test_a_tree_needs_few_states_however_it_branches():
    builder = Builder(pose(nx.balanced_tree(3, 6), Question()), None, MEMORY, no_progress)
    layers = builder.build(no_progress).layers
    assert any(layer.kind is Kind.SPLIT for layer in layers)
    assert max(layer.states for layer in layers) <= 12


def test_the_budget_is_kept():
    with pytest.raises(OutOfReachError, match="would not fit in 1 MB"):
        index_of(nx.grid_2d_graph(10, 10), 2**20).shares(no_progress)
