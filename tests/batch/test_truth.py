"""The compiled census, against brute force, the general routes and networkx."""

import math
from collections import Counter
from itertools import product

import networkx as nx
import numpy as np
import pytest

from domapp import domination_polynomial
from domapp.batch.facts import facts_of_lines
from domapp.batch.masks import UNREAD
from domapp.batch.printing import Style, lines_of
from domapp.batch.truth import Terms, count_lines, small_terms
from domapp.questions.question import TERMS, Question
from tests.oracle import brute_force

GRAPHS = [
    *nx.graph_atlas_g()[:8],
    *(nx.gnp_random_graph(n, p, seed=n) for n, p in ((5, 0.4), (6, 0.3), (6, 0.6), (7, 0.6), (8, 0.4))),
    nx.cycle_graph(7),
]


SHAPES = ("total", "independent", "connected", "minimal", "minimum")


def text_of(graphs, write=nx.to_graph6_bytes):
    return np.frombuffer(bytearray().join(write(graph, header=False) for graph in graphs), np.uint8)


@pytest.mark.parametrize("sizes", [{}, {"min_size": 3, "max_size": 4}])
def test_every_combination_of_the_terms(sizes):
    for switches in product([False, True], repeat=len(SHAPES)):
        question = Question(**dict(zip(SHAPES, switches, strict=True)), **sizes)
        counted = count_lines(text_of(GRAPHS), small_terms(question))
        lines = zip(*(lines_of(counted, style).splitlines() for style in Style), strict=True)
        for graph, (total, by_size, smallest) in zip(GRAPHS, lines, strict=True):
            sets = brute_force(graph, question)
            counts = Counter(map(len, sets))
            assert total == str(len(sets))
            assert by_size == " ".join(str(counts[size]) for size in range(len(graph) + 1))
            if sets:
                size, *members = map(int, smallest.split())
                assert size == len(members) == min(counts) and frozenset(members) in sets
            else:
                assert smallest == "none"


@pytest.mark.parametrize("terms", [{}, {"minimal": True, "connected": True}, {"independent": True}])
def test_the_largest_tables_agree_with_the_general_routes(terms):
    graphs = [nx.connected_watts_strogatz_graph(n, 4, 0.3, seed=n) for n in (12, 20)]
    counted = count_lines(text_of(graphs, nx.to_sparse6_bytes), small_terms(Question(**terms)))
    for graph, by_size in zip(graphs, counted.by_size.tolist(), strict=True):
        assert by_size[: len(graph) + 1] == domination_polynomial(graph, **terms)


def test_the_facts_are_those_of_networkx():
    graphs = [*nx.graph_atlas_g()[1::5], nx.petersen_graph(), nx.dodecahedral_graph(), nx.cycle_graph(20)]
    expected = [
        [
            len(graph),
            graph.size(),
            nx.number_connected_components(graph),
            max(degree for _, degree in graph.degree),
            max(nx.core_number(graph).values()),
            nx.girth(graph),
        ]
        for graph in graphs
    ]
    assert math.inf in expected[0]
    for write in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
        assert facts_of_lines(text_of(graphs, write), len(graphs)).tolist() == expected


def test_what_needs_a_note_or_a_message_is_left_to_the_general_reader():
    odd = (
        text_of([nx.path_graph(21)]),
        text_of([nx.MultiGraph([(0, 1)] * 2), nx.Graph([(0, 0)])], nx.to_sparse6_bytes),
    )
    lines = b"".join(map(bytes, odd)) + b"\n:\nB\nBww\nB \nB\xff\n&AO\n# Bw\n>>graph6<<Bw\n"
    counted = count_lines(np.frombuffer(bytearray(lines + b"Bw\n"), np.uint8), small_terms(Question()))
    assert counted.orders.tolist() == [UNREAD] * 12 + [3]


def test_a_term_that_is_not_declared_goes_the_general_way():
    assert set(Terms._fields) < set(TERMS)
    for terms in ({"distance": 2}, {"include": [0]}, {"roman": True}, {"k_tuple": 2}, {"targets": []}):
        assert small_terms(Question(minimal=True, **terms)) is None
