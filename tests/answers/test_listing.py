import subprocess
import sys

import networkx as nx
import pytest
from hypothesis import given, settings

from domapp.answers import guiding, listing
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.errors import QuestionError
from domapp.formats.reading import load
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.engines.driving import count, drain, solvable_cases
from tests.oracle import SAMPLES, brute_force, graphs_and_questions, needs_samples


def check(sets, expected):
    assert len(sets) == len(expected)
    assert set(sets) == expected


@settings(max_examples=100)
@given(graphs_and_questions())
def test_every_engine_answers_rightly_or_declines(case):
    problem, expected = pose(*case), brute_force(*case)
    for name in ["auto", *ENGINES]:
        if name != "auto" and (reason := ENGINES[name].declines(problem.question, Options())):
            with pytest.raises(QuestionError, match=reason):
                start_listing(problem, name)
        else:
            check(drain(start_listing(problem, name).enumerator), expected)
    shards = [start_listing(problem, options=Options(shard=(k, 2), jobs=2)).enumerator for k in (1, 2)]
    check([chosen for shard in shards for chosen in drain(shard)], expected)
    for shard in shards:
        shard.close()


@pytest.mark.parametrize("search_work", [0, 10**9])
def test_guides_lose_no_set(monkeypatch, search_work):
    monkeypatch.setattr(guiding, "SEARCH_WORK", search_work)
    monkeypatch.setattr(listing, "_SMALL_MEMBERS", 0)
    for case in solvable_cases(100):
        check(drain(start_listing(pose(*case), "search").enumerator), brute_force(*case))


@pytest.mark.parametrize(
    ("graph", "terms", "order", "name"),
    [
        (nx.petersen_graph(), {}, None, "block"),
        (nx.petersen_graph(), {"total": True, "max_size": 8}, None, "block"),
        (nx.petersen_graph(), {"max_size": 3}, None, "search"),
        (nx.petersen_graph(), {"minimal": True}, None, "search"),
        (nx.cycle_graph(8), {}, "degeneracy", "eds-d"),
        (nx.cycle_graph(9), {}, "given", "eds-g"),
        (nx.path_graph(20_000), {}, None, "eds-g"),
    ],
)
def test_auto(graph, terms, order, name):
    started = start_listing(pose(graph, Question(**terms)), options=Options(order=order))
    assert started.engine.name == name
    assert started.engine.title in started.reason


@pytest.mark.parametrize(
    ("name", "terms", "options", "message"),
    [
        (
            "eds-d",
            {"minimal": True},
            Options(shard=(1, 2)),
            "EDS-D cannot keep to minimal sets or list a shard",
        ),
        ("block", {}, Options(order="given"), "Block cannot follow a vertex order"),
        (
            "auto",
            {"total": True},
            Options(order="given"),
            "only the paper's algorithms follow a vertex order",
        ),
        ("search", {}, Options(shard=(3, 2)), "a shard K/N has 1 ≤ K ≤ N"),
        ("fast", {}, Options(), "there is no algorithm “fast”"),
    ],
)
def test_refusals(name, terms, options, message):
    with pytest.raises(QuestionError, match=message):
        start_listing(pose(nx.path_graph(3), Question(**terms)), name, options)


def test_notes():
    def notes(graph, name, **terms):
        return start_listing(pose(graph, Question(**terms)), name).notes

    assert "bound does not apply" in notes(nx.cycle_graph(8), "eds-g")[0]
    assert notes(nx.cycle_graph(9), "eds-g") == []
    for graph, expected in ((nx.star_graph(3), 1), (nx.path_graph(4), 0)):
        assert len(start_listing(pose(graph, Question()), "eds-d", Options(order="given")).notes) == expected
    assert notes(nx.cycle_graph(300), "auto", max_size=99) == [
        "the graph has no dominating set of size at most 99"
    ]


@pytest.mark.parametrize(
    "terms", [{"minimal": True}, {"minimal": True, "include": [0, 1]}, {"minimum": True}]
)
def test_a_large_graph_yields_sets_at_once(terms):
    graph = nx.barabasi_albert_graph(1000, 2, seed=1)
    enumerator = start_listing(pose(graph, Question(**terms))).enumerator
    sets = drain(enumerator, most=1000)
    assert len(set(sets)) >= 1000
    for chosen in sets[::100]:
        dominators = [chosen & {v, *graph[v]} for v in graph]
        assert all(dominators)
        assert {v for only in dominators if len(only) == 1 for v in only} == chosen


@needs_samples
def test_the_minimum_sets_of_a_real_network():
    problem = pose(load(SAMPLES / "real" / "got-edges.csv").graph, Question(minimum=True))
    assert count(start_listing(problem).enumerator) == 3040  # the counting index agrees


def test_importing_loads_no_heavy_library():
    code = (
        "import sys, domapp.answers.listing, domapp.engines.explanation;"
        "sys.exit(bool({'numba', 'highspy', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    "terms", [{}, {"total": True}, {"independent": True}, {"distance": 2, "exclude": [0]}]
)
def test_pruning_loses_no_set_that_the_index_counts(terms):
    for seed, n in enumerate([30, 44, 66]):
        graph = nx.random_regular_graph(3, n, seed=seed)
        size, _ = Family(pose(graph, Question(**terms)), enumerate_up_to=0).smallest()
        problem = pose(graph, Question(max_size=size + (n < 66), **terms))
        assert (
            count(start_listing(problem, "search").enumerator) == Family(problem, enumerate_up_to=0).total()
        )
