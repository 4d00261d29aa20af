from collections import Counter
from dataclasses import replace
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domapp.answers.family import Family
from domapp.errors import NoSolutionError, OutOfReachError, OutOfTimeError, QuestionError
from domapp.progress import Cancelled
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.oracle import brute_force, graphs_and_questions, planning_cases, weight_of

NO_INDEX = 64
"""A budget that holds neither an index nor more than a few sets."""


def family_of(graph, **terms):
    return Family(pose(graph, Question(**terms)))


def assert_matches(family, expected):
    problem = family.problem
    sizes = Counter(map(len, expected))
    assert family.smallest() == (min(sizes.items()) if sizes else None)
    assert family.total() == len(expected)
    assert family.by_size() == [sizes[size] for size in range(problem.n + 1)]
    assert family.shares() == [sum(v in chosen for chosen in expected) for v in problem.graph.nodes]
    rows = family.sets(0, len(expected) + 3)
    listed = [problem.members_of(row) for row in rows]
    assert Counter(listed) == Counter(expected)
    assert listed == sorted(listed, key=len)
    middle = len(expected) // 2
    assert np.array_equal(family.sets(middle, 3), rows[middle : middle + 3])
    if expected:
        assert {problem.members_of(row) for row in family.sample(10, 1)} <= expected
    else:
        with pytest.raises(NoSolutionError):
            family.sample(1, 1)


@settings(max_examples=300)
@given(graphs_and_questions())
def test_every_answer_matches_brute_force(case):
    assert_matches(Family(pose(*case)), brute_force(*case))


@given(graphs_and_questions())
def test_enumeration_gives_the_same_answers_in_little_memory(case):
    assert_matches(Family(pose(*case), NO_INDEX), brute_force(*case))


@pytest.mark.parametrize(
    "terms", [{}, {"min_size": 4, "max_size": 5}, {"minimal": True}, {"exclude": [0, 7]}]
)
def test_sampling_is_uniform(terms):
    graph = nx.petersen_graph()
    expected = brute_force(graph, Question(**terms))
    family, each = family_of(graph, **terms), 100
    drawn = Counter(family.sample(each * len(expected), 5)[:, 0].tolist())
    assert {family.problem.members_of(np.array([row], dtype=np.uint64)) for row in drawn} == expected
    chi_square, freedom = sum((times - each) ** 2 / each for times in drawn.values()), len(expected) - 1
    assert abs(chi_square - freedom) < 4 * (2 * freedom) ** 0.5


def test_a_seed_decides_the_sample_whatever_was_asked_before():
    graph = nx.karate_club_graph()
    used = family_of(graph)
    used.by_size(), used.sets(10**9, 5)
    sample = family_of(graph).sample(30, 7)
    assert np.array_equal(used.sample(20, np.int64(7)), sample[:20])
    assert not np.array_equal(used.sample(30, 8), sample)
    random = Random(7)
    assert np.array_equal(np.concatenate([used.sample(15, random) for _ in range(2)]), sample)


@pytest.mark.parametrize("terms", [{}, {"max_size": 6}, {"minimal": True}])
def test_a_cancelled_call_leaves_the_family_usable(terms):
    graph = nx.grid_2d_graph(2, 7)
    family, reference = family_of(graph, **terms), family_of(graph, **terms)
    for method, arguments in [("shares", ()), ("sets", (50, 9)), ("by_size", ()), ("sample", (4, 1))]:
        for allowed in range(0, 10_000, 3):
            calls = iter(range(allowed))

            def progress(done, total, calls=calls):
                if next(calls, None) is None:
                    raise Cancelled

            try:
                answer = getattr(family, method)(*arguments, progress=progress)
            except Cancelled:
                continue
            break
        assert np.array_equal(answer, getattr(reference, method)(*arguments))


def test_the_total_survives_sizes_that_are_out_of_reach():
    graph = nx.grid_2d_graph(6, 60)
    family = Family(pose(graph, Question()), 4 * 2**20)
    with pytest.raises(OutOfReachError, match=r"counting by size is out of reach.* 4 MB.*The total"):
        family.by_size()
    counts = family_of(graph).by_size()
    assert family.total() == sum(counts)
    assert family.smallest() == next(pair for pair in enumerate(counts) if pair[1])
    assert len(family.sample(2, 0)) == 2
    assert 0 < min(family.shares()) < family.total()


@pytest.mark.parametrize("terms", [{}, {"minimal": True}, {"independent": True}, {"connected": True}])
@pytest.mark.parametrize("seconds", [None, 0, 0.01])
def test_a_hopeless_count_is_refused_with_something_cheaper(terms, seconds):
    problem = pose(nx.random_regular_graph(4, 600, seed=1), Question(**terms))
    with pytest.raises(
        OutOfReachError, match=r"too many to go through, at least 10³⁰.*smallest set"
    ) as caught:
        Family(problem, 2**26, enumerate_up_to=seconds).total()
    assert caught.type is OutOfReachError


def test_a_count_that_is_too_long_only_for_the_limit_is_out_of_time():
    family = Family(pose(nx.caveman_graph(20, 3), Question(minimal=True)), NO_INDEX, enumerate_up_to=1)
    for query in (family.total, family.total, family.shares, lambda: family.sets(0, 1)):
        with pytest.raises(OutOfTimeError, match="at least 10⁹"):
            query()


def test_enumeration_keeps_to_its_time_limit():
    problem = pose(nx.grid_2d_graph(8, 8), Question(minimal=True))
    with pytest.raises(OutOfTimeError, match=r"more than 0\.05 s"):
        Family(problem, NO_INDEX, enumerate_up_to=0.05).total()
    family = Family(pose(nx.grid_2d_graph(8, 8), Question(minimal=True)), 2**22, enumerate_up_to=0)
    with pytest.raises(OutOfTimeError, match="turned off"):
        family.total()
    assert family.smallest() == (16, 52)  # OEIS A347632


@settings(max_examples=100)
@given(graphs_and_questions(), st.sampled_from([NO_INDEX, 2**30]))
def test_the_largest_minimal_sets_match_brute_force(case, memory):
    graph, question = case
    sizes = Counter(map(len, brute_force(graph, replace(question, minimal=True, minimum=False))))
    assert Family(pose(graph, question), memory).largest_minimal() == max(sizes.items(), default=None)


@pytest.mark.parametrize("memory", [NO_INDEX, 2**30])
def test_the_smallest_is_the_cheapest_where_there_are_costs(memory):
    for graph, question in planning_cases(120, seed=3):
        problem = pose(graph, question)
        if question.cost and not question.up_to_symmetry:
            prices = Counter(weight_of(graph, question, chosen) for chosen in brute_force(graph, question))
            found = Family(problem, memory).smallest()
            assert (found and (problem.price(found[0]), found[1])) == min(prices.items(), default=None)


def test_bad_requests_are_refused():
    family = family_of(nx.les_miserables_graph())
    for request in (lambda: family.sets(-1, 1), lambda: family.sample(-1), lambda: family.sample(1.5)):
        with pytest.raises(QuestionError):
            request()
    for request in (lambda: family.sets(0, 10**15), lambda: family.sample(10**15)):
        with pytest.raises(OutOfReachError, match="fewer at a time"):
            request()
    assert family.sets(10**30, 10**15).shape == family.sample(0).shape == (0, 2)
