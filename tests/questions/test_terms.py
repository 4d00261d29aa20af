from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import domapp
from domapp.errors import QuestionError
from domapp.questions.problem import pose
from domapp.questions.question import TERMS, Question, QuestionKeywords


def priced(*prices):
    """A star around vertex 0."""
    graph = nx.star_graph(len(prices) - 1)
    nx.set_node_attributes(graph, {v: price for v, price in enumerate(prices) if price is not None}, "price")
    return graph


def test_the_typed_keywords_are_the_terms():
    assert list(QuestionKeywords.__annotations__) == list(TERMS) == [term.name for term in TERMS.values()]


@pytest.mark.parametrize(
    "prices",
    [
        (0.3, 0.1, 0.2),
        ("0.3", " 0.1", "0.2"),
        ("0,3", "0,1", "0,2"),
        (0.1 + 0.2, 0.1, 0.2),
        (3e30, 1e30, 2e30),
    ],
)
def test_costs_add_as_decimals(prices):
    assert set(domapp.dominating_sets(priced(*prices), cost="price", minimum=True)) == {
        frozenset({0}),
        frozenset({1, 2}),
    }


def test_costs_that_differ_in_the_last_digit_do_not_tie():
    graph = priced(Decimal("3.000000000000001"), np.int8(1), Fraction(2))
    assert list(domapp.dominating_sets(graph, cost="price", minimum=True)) == [{1, 2}]
    assert domapp.minimum_dominating_set(graph, cost="price") == {1, 2}
    assert domapp.count_dominating_sets(graph, cost="price", max_cost=3) == 1


def test_computed_costs_are_rounded_with_a_note():
    problem = pose(priced(*np.random.default_rng(1).random(300)), Question(cost="price"))
    assert problem.unit == Decimal("1e-12") and "rounded to 12 digits" in problem.notes[0]


def test_the_shortest_parallel_edge_counts_and_lengths_add_as_decimals():
    graph = nx.MultiDiGraph(
        [("a", "b", {"t": 9}), ("b", "a", {"t": "0.1"}), ("b", "c", {"t": 0.2}), ("c", "c")]
    )
    question = {"radius": 0.3, "length": "t", "max_size": 1}
    assert domapp.count_dominating_sets(graph, **question) == 3
    assert list(domapp.dominating_sets(graph, directed=True, **question)) == [{"b"}]


def test_a_hub_needs_no_subsets_spelled_out():
    star = nx.star_graph(400)
    assert len(pose(star, Question(k_fold=3)).spelled_out().quotas.least) == 1
    assert len(domapp.minimum_dominating_set(star, k_fold=3, targets=[0], exclude=[0])) == 3
    assert domapp.count_dominating_sets(star, k_fold=3, minimal=True) == 1


@pytest.mark.parametrize(
    ("graph", "terms", "reason"),
    [
        (priced(1, None, 1), {"cost": "price"}, "vertex 1 has no “price”"),
        (priced(1, float("nan"), 1), {"cost": "price"}, "vertex 1 has no “price”"),
        (priced(1, 1, -2), {"cost": "price"}, "the “price” of vertex 2 is negative: -2"),
        (priced("dear", 1), {"cost": "price"}, "the “price” of vertex 0 is not a number: dear"),
        (priced(1, float("inf")), {"cost": "price"}, "vertex 1 is not a number"),
        (priced(1e15, 1e-15), {"cost": "price"}, "too many digits.* vertex 1"),
        (priced(1, 1), {"cost": "size"}, "no vertex has the attribute “size”"),
        (priced(1, 1), {"max_cost": 2}, "max_cost means nothing without cost"),
        (priced(1, 1), {"cost": "price", "max_cost": -1}, "zero or more"),
        (priced(1, 1), {"radius": 2}, "radius needs length"),
        (priced(1, 1), {"length": "t"}, "length means nothing without radius"),
        (priced(1, 1), {"radius": 2, "length": "t"}, "the edge from 0 to 1 has no “t”"),
        (priced(1, 1), {"radius": 2, "length": "t", "distance": 2}, "does not combine with distance"),
        (priced(1, 1), {"targets": ["1"]}, "no vertex '1' to dominate; it has 1"),
        (priced(1, 1), {"k_tuple": 0}, "at least 1"),
        (priced(1, 1), {"roman": True, "k_fold": 2}, "roman does not combine with k_fold"),
        (priced(1, 1), {"roman": True, "rainbow": 2}, "does not combine"),
        (priced(1, 1), {"roman": True, "include": [0]}, "with a value, such as 0:1"),
    ],
)
def test_a_question_that_cannot_be_put_says_why(graph, terms, reason):
    with pytest.raises(QuestionError, match=reason):
        domapp.count_dominating_sets(graph, **terms)


def test_too_few_neighbours_are_named():
    with pytest.raises(domapp.NoSolutionError, match="vertex 1 needs more dominators than the 2"):
        domapp.minimum_dominating_set(nx.star_graph(3), k_tuple=3)


def test_a_size_range_is_one_clause():
    assert Question(min_size=4, max_size=6).sentence() == "All dominating sets of size 4 to 6"
    assert Question(max_size=6).sentence() == "All dominating sets of size at most 6"
