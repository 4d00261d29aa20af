import random
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.engines.search import shards
from domapp.engines.search.enumerator import Search
from domapp.engines.search.mmcs import Mmcs
from domapp.engines.search.needs import essential_needs
from domapp.graphs.generators import generate
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.rows import pack
from tests.engines.driving import check_tally, count, drain, solvable_cases
from tests.oracle import brute_force, graphs_and_questions


def start(graph, question, shard=None):
    return ENGINES["search"].create(pose(graph, question), Options(shard=shard, tally=True))


def check(enumerator, expected, cuts=(3,)):
    sets = drain(enumerator, cuts)
    assert len(sets) == len(expected)
    assert set(sets) == expected
    check_tally(enumerator, sets)


@settings(max_examples=200)
@given(graphs_and_questions())
def test_any_question(case):
    graph, question = case[0], replace(case[1], minimum=False)
    check(start(graph, question), brute_force(graph, question))


def test_combinations_whole_guided_and_in_shards(monkeypatch):
    monkeypatch.setattr(shards, "_PIECES_PER_SHARD", 2)  # so that even these trees reach below the cut
    chance, solved = random.Random(1), 0
    for graph, question in solvable_cases(240):
        expected = brute_force(graph, question)
        check(start(graph, question), expected, [50])
        parts = [chosen for k in (1, 2, 3) for chosen in drain(start(graph, question, (k, 3)))]
        assert len(parts) == len(expected)
        assert set(parts) == expected
        if expected:
            guided = start(graph, question)
            guide = chance.choice(sorted(expected, key=sorted))
            guided.follow(pack([list(graph).index(v) for v in guide], len(graph)))
            assert drain(guided.fork(), [1], most=1) == [guide]
            check(guided, expected, [50])
        solved += bool(expected)
    assert solved > 160


@pytest.mark.parametrize(
    ("graph", "terms", "expected"),
    [
        (nx.petersen_graph(), {"minimal": True}, 27),  # SageMath
        (nx.karate_club_graph(), {"minimal": True}, 2384),  # Graphillion
        (nx.grid_2d_graph(3, 10), {"minimal": True}, 30_744),  # OEIS A286848
        (nx.grid_2d_graph(6, 6), {"minimal": True}, 349_178),  # Graphillion
        (nx.grid_2d_graph(6, 6), {"minimal": True, "max_size": 35}, 349_178),
        (nx.grid_2d_graph(6, 6), {"max_size": 10}, 288),  # Graphillion
        (nx.grid_2d_graph(5, 5), {"total": True}, 3_270_375),  # OEIS A303111
        (nx.grid_2d_graph(5, 5), {"connected": True}, 964_755),  # OEIS A291872
        (generate("queen", rows=8, columns=8), {"max_size": 5}, 4860),  # OEIS A002564
        (generate("king", rows=7, columns=7), {"max_size": 9}, 243_856),  # OEIS A350815
    ],
)
def test_published_counts(graph, terms, expected):
    assert count(start(graph, Question(**terms))) == expected


@pytest.mark.parametrize(("n", "kernel"), [(63, Mmcs), (64, Mmcs), (65, Mmcs), (129, Mmcs), (1025, Search)])
def test_minimal_sets_around_a_words_length(n, kernel):
    graph = nx.complete_bipartite_graph(3, n - 3)
    enumerator = start(graph, Question(minimal=True))
    assert isinstance(enumerator, kernel)
    check(enumerator, {frozenset(chosen) for chosen in [range(3), range(3, n), *graph.edges]})


@pytest.mark.parametrize("n", [70, 140])
def test_long_masks_agree_with_the_general_search(n):
    for seed in range(6):
        graph = nx.gnp_random_graph(n, 0.93, seed)
        terms = [{"minimal": True}, {"independent": True}, {"minimal": True, "total": True}][seed % 3]
        problem = pose(
            graph, Question(**terms, include=[n - 2][: seed // 3], exclude=[seed], min_size=seed // 2)
        )
        general = Search(problem, Options(), essential_needs(problem), hopeless=False)
        masked = start(graph, problem.question)
        assert isinstance(masked, Mmcs)
        expected = drain(general)
        masked.follow(pack(expected[-1], n))
        assert drain(masked.fork(), [1], most=1) == expected[-1:]
        check(masked, set(expected), [1000])


QUESTIONS = [Question(minimal=True), Question(max_size=8), Question(connected=True, minimal=True)]


@pytest.mark.parametrize("question", QUESTIONS)
@settings(max_examples=2)
@given(pause=st.integers(1, 200))
def test_neither_pauses_nor_forks_change_the_order(question, pause):
    graph = nx.grid_2d_graph(4, 5)
    whole, enumerator = drain(start(graph, question)), start(graph, question)
    head = drain(enumerator, [1], most=pause)
    twin = enumerator.fork()
    assert head + drain(enumerator, [pause]) == whole
    check_tally(twin, head)
    assert head + drain(twin) == whole


@pytest.mark.parametrize("terms", [{"minimal": True}, {"max_size": 12}, {"connected": True, "max_size": 17}])
def test_shards_are_of_similar_size(terms):
    graph, question = nx.grid_2d_graph(6, 6), Question(**terms)
    parts = [count(start(graph, question, (k, 4))) for k in (1, 2, 3, 4)]
    assert sum(parts) == count(start(graph, question))
    assert max(parts) < 1.5 * min(parts)


def test_a_call_returns_during_a_long_stretch_without_a_solution():
    enumerator = start(generate("queen", rows=14, columns=14), Question(max_size=7))
    assert [enumerator.advance(2**61) for _ in range(3)] == [0, 0, 0]
    assert not enumerator.done


def test_what_is_known_to_have_no_set_is_not_searched_again():
    problem = pose(nx.grid_2d_graph(10, 10), Question(roman=True, max_size=40))
    assert ENGINES["search"].create(problem.narrowed_to(None), Options()).done
