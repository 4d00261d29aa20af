import random
from collections import Counter
from dataclasses import replace
from math import comb

import networkx as nx
import pytest

import domapp
from domapp.answers import symmetric
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.engines.contract import Options
from domapp.graphs.generators import generate
from domapp.questions import symmetry
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.rows import pack
from tests.engines.driving import check_tally, drain
from tests.oracle import classes_of, planning_cases, size_of

SHAPES = [
    nx.cycle_graph(6),
    nx.star_graph(4),
    nx.complete_bipartite_graph(3, 3),
    nx.barbell_graph(3, 1),
    nx.balanced_tree(2, 2),
    nx.hypercube_graph(3),
    nx.wheel_graph(5),
    nx.complete_multipartite_graph(2, 2, 2),
    nx.disjoint_union(nx.path_graph(3), nx.complete_graph(3)),
    nx.cycle_graph(4),
    nx.path_graph(4),
    nx.empty_graph(3),
]


def symmetric_cases(number, seed):
    """The planning questions, put to graphs with many symmetries whose attributes seldom differ."""
    chance = random.Random(seed)
    for small, question in planning_cases(number, seed):
        fitting = [shape for shape in SHAPES if len(small) <= len(shape) <= (4 if question.labels else 8)]
        graph = nx.MultiDiGraph(nx.convert_node_labels_to_integers(chance.choice(fitting)))
        for v in graph:
            graph.add_node(v, colour=chance.choice("aaaab"), price=chance.choice([1, 1, 1, 1, 0, 0.5]))
        for *_, data in graph.edges(data=True):
            data["time"] = chance.choice([0.2] * 7 + [0.1])
        graph.remove_edges_from(
            [edge for edge in list(graph.edges()) if edge[0] < edge[1] and chance.random() < 0.15]
        )
        yield graph, replace(question, up_to_symmetry=True)


@pytest.mark.parametrize("way", ["as it comes", "by Burnside's lemma", "without listing the group"])
def test_one_set_of_each_class(way, monkeypatch):
    if way == "by Burnside's lemma":
        monkeypatch.setattr(symmetric, "_FEW_PACKED_BITS", 0)
        monkeypatch.setattr(symmetric, "_FEW_SETS", 0)
    elif way == "without listing the group":
        monkeypatch.setattr(symmetry, "_MOST_ELEMENTS", 1)
    reduced = 0
    for graph, question in symmetric_cases(70, seed=len(way)):
        problem, class_of = pose(graph, question), classes_of(graph, question)
        classes, family = set(class_of.values()), Family(problem)
        enumerator = start_listing(problem, options=Options(tally=True)).enumerator
        listed = drain(enumerator, [1, 5])
        assert Counter(map(class_of.get, listed)) == Counter(classes), question
        if not question.roman:
            check_tally(enumerator, listed)
        shards = [start_listing(problem, options=Options(shard=(k, 2))).enumerator for k in (1, 2)]
        assert Counter(drain(shards[0]) + drain(shards[1])) == Counter(listed), question

        assert family.total() == len(classes), question
        sizes = sorted(size_of(question, chosen) for chosen in listed)
        assert {size: count for size, count in enumerate(family.by_size()) if count} == Counter(sizes), (
            question
        )
        page = [*family.sets(0, 2), *family.sets(2, 1000)]
        assert [problem.size_of(row) for row in page] == sizes
        assert {problem.members_of(row) for row in page} == set(listed), question
        for row in page[:5]:
            assert symmetric.class_size(problem, row) == len(class_of[problem.members_of(row)]), question
        reduced += len(classes) < len(class_of)
    assert reduced > 15


@pytest.mark.parametrize(
    ("graph", "terms", "classes"),
    [
        (nx.petersen_graph(), {}, 22),
        (nx.empty_graph(0), {}, 1),
        (nx.complete_graph(30), {}, 30),
        (nx.star_graph(500), {}, 502),
        (nx.complete_bipartite_graph(12, 12), {}, comb(13, 2) + 1),
        (generate("queen", rows=8, columns=8), {"minimum": True}, 638),  # OEIS A002563
        (generate("queen", rows=6, columns=6), {"minimum": True, "total": True}, 150),  # OEIS A002565
        (generate("queen", rows=8, columns=8), {"minimum": True, "independent": True}, 91),  # OEIS A002567
        (generate("knight", rows=6, columns=6), {"minimum": True}, 23),  # OEIS A006076
    ],
)
def test_known_numbers_of_classes(graph, terms, classes):
    assert domapp.count_dominating_sets(graph, up_to_symmetry=True, **terms) == classes
    assert sum(1 for _ in domapp.dominating_sets(graph, up_to_symmetry=True, **terms)) == classes


def test_the_classes_of_a_grid_hold_all_its_sets():
    problem = pose(nx.grid_2d_graph(4, 4), Question(up_to_symmetry=True))
    family = Family(problem)
    assert sum(symmetric.class_size(problem, row) for row in family.sets(0, family.total())) == 28_661


@pytest.mark.parametrize("terms", [{}, {"minimal": True}])
def test_a_large_graph_yields_classes_at_once(terms):
    problem = pose(nx.grid_2d_graph(12, 12), Question(up_to_symmetry=True, **terms))
    enumerator = start_listing(problem).enumerator
    for _ in range(200):
        enumerator.advance(10)
    twin = enumerator.fork()
    assert enumerator.found > 1000
    assert drain(enumerator, [7], most=70)[:70] == drain(twin, [1], most=70)
    assert symmetric.class_size(problem, pack(range(1, 144), 144)) == 4
