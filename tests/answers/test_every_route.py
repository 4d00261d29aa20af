"""Random combinations of all the terms, on every route that accepts them, against the definitions."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

from domapp.answers import planner
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.answers.smallest import classify, smallest_set
from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.errors import DomappError, NoSolutionError, QuestionError
from domapp.questions import quotas
from domapp.questions.features import Feature
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.rows import pack, unpack
from tests.engines.driving import drain
from tests.oracle import brute_force, planning_cases, size_of, subsets, weight_of


@pytest.fixture(params=["spelled out", "as at hubs"])
def cases(request, monkeypatch):
    if request.param == "as at hubs":
        monkeypatch.setattr(quotas, "_MOST_ENTRIES_EACH", -1)
        return [case for case in planning_cases(300, seed=1) if case[1].k_tuple or case[1].k_fold]
    return list(planning_cases(250))


def test_listing(cases):
    served = Counter()
    for graph, question in cases:
        problem, expected = pose(graph, question), brute_force(graph, question)
        assert not (expected and why_empty(problem)), question
        for name in ["auto", *ENGINES]:
            if name == "auto" or not ENGINES[name].declines(problem.spelled_out(), Options()):
                listed = drain(start_listing(problem, name).enumerator)
                assert Counter(listed) == Counter(expected), (name, question)
                served[name] += bool(expected)
        shards = [start_listing(problem, options=Options(shard=(k, 2))).enumerator for k in (1, 2)]
        assert Counter(drain(shards[0]) + drain(shards[1])) == Counter(expected), question
    assert served["auto"] == served["search"] > len(cases) // 3


def test_counting_sampling_and_shares(cases):
    for graph, question in cases:
        problem, expected = pose(graph, question), brute_force(graph, question)
        family, sizes = Family(problem), Counter(size_of(question, chosen) for chosen in expected)
        assert family.total() == len(expected), question
        assert {size: count for size, count in enumerate(family.by_size()) if count} == sizes, question
        assert family.shares() == [sum(m in chosen for chosen in expected) for m in problem.graph.nodes], (
            question
        )
        assert Counter(map(problem.members_of, family.sets(0, 1000))) == Counter(expected), question
        with suppress(NoSolutionError):
            assert set(map(problem.members_of, family.sample(5, 1))) <= expected, question


def test_the_best_set_and_who_is_in_it(cases):
    for graph, question in cases:
        problem, expected = pose(graph, question), brute_force(graph, replace(question, minimum=True))
        if not expected:
            with pytest.raises(NoSolutionError):
                smallest_set(problem)
            continue
        best = smallest_set(problem)
        assert problem.members_of(best) in expected, question
        assert Fraction(problem.price(problem.weight_of(best))) == weight_of(graph, question, min(expected))
        holders = [[m in chosen for chosen in expected] for m in problem.graph.nodes]
        assert classify(problem).tolist() == [any(flags) + all(flags) for flags in holders], question


def test_a_set_has_no_flaw_exactly_if_it_is_a_solution():
    for graph, question in planning_cases(60, seed=2):
        problem = pose(graph, question)
        rows = [pack(chosen, problem.n) for chosen in subsets(range(problem.n))]
        flawless = {problem.members_of(row) for row in rows if not problem.flaw(unpack(row, problem.n))}
        assert flawless == brute_force(graph, replace(question, minimum=False)), question


def test_every_route_declines_a_feature_that_it_has_not_heard_of():
    plain = pose(nx.petersen_graph(), Question())
    problem = replace(plain, declared=frozenset({Feature("juggle")}))
    for route in planner.ROUTES:
        assert route.declines(problem).endswith("cannot juggle")
    for name in ["auto", *ENGINES]:
        with pytest.raises(QuestionError, match="cannot juggle"):
            start_listing(problem, name)
    for ask in (smallest_set, classify, lambda problem: Family(problem).total()):
        with pytest.raises(DomappError, match="cannot juggle"):
            ask(problem)


def test_the_paper_declines_needs_that_are_not_the_neighbourhoods():
    plain = pose(nx.petersen_graph(), Question())
    problem = replace(plain, needs=plain.needs.select(plain.subjects[:4]), subjects=plain.subjects[:4])
    with pytest.raises(QuestionError, match="EDS cannot dominate by another rule"):
        start_listing(problem, "eds")
    assert set(drain(start_listing(problem).enumerator)) == brute_force(
        nx.petersen_graph(), Question(targets=range(4))
    )
