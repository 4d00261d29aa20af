"""The best sets part by part, against the definitions."""

from collections import Counter
from dataclasses import replace
from itertools import permutations

import networkx as nx
import numpy as np
import pytest

import domapp
from domapp.answers import odometer, planner, product
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.answers.losses import IMPOSSIBLE, losses
from domapp.engines.contract import Options
from domapp.errors import OutOfReachError
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.engines.driving import drain
from tests.oracle import SAMPLES, brute_force, needs_samples, planning_cases, size_of, weight_of


def best_cases(number, seed):
    """Each graph gets a triangle, attached or apart, and an edge, so that there are several parts."""
    for case, (graph, question) in enumerate(planning_cases(number, seed)):
        if (n := len(graph)) > (1 if question.labels else 5):
            continue
        for v, price in enumerate([1, 1, case % 3, 0, 0][: 3 if question.labels else 5], n):
            graph.add_node(v, colour="a", price=price)
        graph.add_edges_from([*permutations(range(n, n + 3), 2), *[(0, n)] * (case % 2)], time=0.1)
        graph.add_edges_from([] if question.labels else [(n + 3, n + 4), (n + 4, n + 3)], time=0.1)
        yield graph, replace(question, minimum=True)


def assert_agrees(source, problem, question, expected):
    sizes = Counter(size_of(question, chosen) for chosen in expected)
    assert source.total(no_progress) == len(expected)
    assert {size: count for size, count in enumerate(source.by_size(no_progress)) if count} == sizes
    assert source.smallest(no_progress) == (
        problem.weight_of(source.ranked([0], no_progress)[0]),
        len(expected),
    )
    assert source.shares(no_progress) == [sum(m in s for s in expected) for m in problem.graph.nodes]
    ranked = [problem.members_of(row) for row in source.ranked(range(len(expected) + 2), no_progress)]
    assert Counter(ranked) == Counter(expected)
    assert [size_of(question, chosen) for chosen in ranked] == sorted(sizes.elements())
    assert set(map(problem.members_of, source.numbered(range(len(expected)), no_progress))) == expected
    listing = odometer.Odometer(problem, Options(tally=True), source, no_progress)
    assert Counter(drain(listing)) == Counter(expected)
    assert {size: count for size, count in enumerate(listing.sizes) if count} == sizes
    assert problem.size_of(listing.smallest()) == min(sizes)


@pytest.mark.parametrize("tabled", [True, False])
def test_the_product_is_the_family_under_every_term(tabled, monkeypatch):
    if not tabled:
        monkeypatch.setattr(product, "_MOST_TABLED", 0)
        monkeypatch.setattr(product, "_WORD", 5)
        monkeypatch.setattr(odometer, "_CHUNK_WORDS", 3)
        monkeypatch.setattr(odometer, "_FEWEST_HEADS", 2)
    seen = Counter()
    for graph, question in best_cases(110, seed=tabled):
        problem, expected = pose(graph, question), brute_force(graph, question)
        try:
            source = Family(problem).product()
        except OutOfReachError:
            assert not expected or problem.connected or problem.minimal or problem.size_bounded, question
            continue
        assert_agrees(source, problem, question, expected)
        seen["several parts"] += len(source.parts) > 1
        seen["several sizes"] += len({len(chosen) for chosen in expected}) > 1
    assert min(seen.values()) >= 3, seen


@pytest.mark.parametrize(
    "terms", [{"k_fold": 2}, {"k_tuple": 2}, {"independent": True}, {"total": True}, {"cost": "price"}]
)
def test_parts_with_quotas_rivals_and_ties_between_sizes(terms):
    graph = nx.disjoint_union_all([nx.cycle_graph(4), nx.path_graph(3), nx.complete_graph(3)])
    nx.set_node_attributes(graph, dict(enumerate([1, 1, 1, 1, 1, 2, 1, 0, 0, 3])), "price")
    question = Question(minimum=True, **terms)
    problem = pose(graph, question)
    assert_agrees(Family(problem).product(), problem, question, brute_force(graph, question))


def test_a_graph_too_wide_for_the_index_is_counted_and_listed_by_parts():
    """Each vertex of a dense core has two leaves, so the core is in every set; 70 triangles stand apart."""
    graph = nx.gnp_random_graph(90, 0.5, seed=1)
    graph.add_edges_from((v, (v, leaf)) for v in range(90) for leaf in "ab")
    graph.add_edges_from(((t, u), (t, u - 1 if u else 2)) for t in range(70) for u in range(3))
    problem = pose(graph, Question(minimum=True, exclude=[(0, 0)]))
    family = Family(problem, memory=2**20)
    assert family.total() == 2 * 3**69 and len(family.product().parts) == 70
    assert family.shares()[-1] == 2 * 3**68
    rows = np.concatenate([family.sample(3, 1), family.sets(2 * 3**69 - 1, 5)])
    listing = start_listing(problem, memory=2**20)
    assert listing.engine is planner.PRODUCT
    first = np.empty((3000, problem.words), dtype=np.uint64)
    twin = listing.enumerator.fork()
    while listing.enumerator.found < len(first):
        listing.enumerator.advance(len(first) - listing.enumerator.found, first[listing.enumerator.found :])
    assert len(np.unique(first, axis=0)) == len(first) and len(rows) == 4
    assert twin.advance(1) == 1 and (twin.current() == first[0]).all()
    for chosen in map(problem.members_of, [*rows, *first[::500]]):
        assert len(chosen) == 160 and (0, 0) not in chosen and nx.is_dominating_set(graph, chosen)


def test_a_choice_that_cannot_be_counted_is_named_once():
    graph = nx.disjoint_union(nx.star_graph(60), nx.grid_2d_graph(12, 3))
    product = Family(pose(graph, Question(minimum=True)), memory=1, enumerate_up_to=0).product()
    with pytest.raises(OutOfReachError, match=r"^one of their independent choices, among \d+ members"):
        product.total(no_progress)


@needs_samples
def test_the_smallest_sets_of_a_real_network_are_six_choices():
    family = Family(pose(domapp.read_graph(SAMPLES / "real" / "got-edges.csv"), Question(minimum=True)))
    assert sorted(family.product().counts(no_progress)) == [2, 2, 2, 2, 5, 38]


def test_the_price_of_losing_each_vertex():
    priced = 0
    for graph, question in best_cases(60, seed=3):
        if question.include or not (expected := brute_force(graph, question)):
            continue
        problem = pose(graph, question)
        *_, prices = losses(problem, Family(problem).roles(), 2**28, no_progress)
        for vertex, price in enumerate(prices.tolist()):
            lost = [m for m, own in zip(problem.graph.nodes, problem.vertex, strict=True) if own == vertex]
            others = brute_force(graph, replace(question, exclude=question.exclude.union(lost)))
            assert (price == IMPOSSIBLE) == (not others), question
            if others:
                more = weight_of(graph, question, min(others)) - weight_of(graph, question, min(expected))
                assert problem.price(price) == more, question
                priced += more > 0
    assert priced > 5


def test_only_the_best_sets_are_a_product():
    with pytest.raises(OutOfReachError, match="only the best sets"):
        Family(pose(nx.path_graph(4), Question())).product()


def test_a_timeout_of_the_caller_passes_through(monkeypatch):
    def give_up(done, total):
        raise TimeoutError

    monkeypatch.setattr("domapp.answers.family.parts_before_index", lambda *_: True)
    graph = nx.disjoint_union_all([nx.cycle_graph(5)] * 20)
    with pytest.raises(TimeoutError):
        Family(pose(graph, Question(minimum=True))).total(give_up)
