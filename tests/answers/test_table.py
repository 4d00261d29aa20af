"""The truth table, against the definitions and against the search."""

from collections import Counter

import networkx as nx
import pytest

from domapp.answers import planner
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.engines.contract import Options
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.questions.truth_table import all_solutions
from tests.engines.driving import drain
from tests.oracle import brute_force, planning_cases


def test_every_term_against_brute_force():
    for graph, question in planning_cases(250):
        problem = pose(graph, question)
        if not planner.TABLE.declines(problem):
            rows = all_solutions(problem, no_progress)
            assert Counter(map(problem.members_of, rows)) == Counter(brute_force(graph, question)), question
            assert list(problem.sizes_of(rows)) == sorted(problem.sizes_of(rows))


@pytest.mark.parametrize(
    "terms",
    [
        {"connected": True},
        {"minimal": True, "k_fold": 2},
        {"connected": True, "minimum": True, "cost": "price"},
    ],
)
def test_it_answers_what_the_search_lists(terms):
    graph = nx.grid_2d_graph(3, 4)
    nx.set_node_attributes(graph, {v: sum(v) % 3 for v in graph}, "price")
    problem = pose(graph, Question(**terms))
    expected = drain(start_listing(problem, "search").enumerator)
    listing, family = start_listing(problem, options=Options(tally=True)), Family(problem)
    assert listing.engine is planner.TABLE_ENGINE

    fork = listing.enumerator.fork()
    listed = drain(listing.enumerator)
    assert Counter(listed) == Counter(expected) and fork.found == fork.sizes.sum() == 0
    assert listed == [*map(problem.members_of, family.sets(0, len(listed) + 5))]
    sizes = Counter(map(len, expected))
    assert family.by_size() == listing.enumerator.sizes.tolist() == [sizes[size] for size in range(13)]
    assert family.shares() == [sum(v in chosen for chosen in expected) for v in graph]
    weights = Counter(sum(sum(v) % 3 if "cost" in terms else 1 for v in chosen) for chosen in expected)
    assert family.smallest() == min(weights.items())
