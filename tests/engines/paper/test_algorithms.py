import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.graphs.invariants import degeneracy_order
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.engines.driving import check_tally, count, drain
from tests.oracle import brute_force, graphs
from tests.traps import hub_trap, pair_trap, spider

PAPER = ["eds", "eds-d", "eds-g"]
each_algorithm = pytest.mark.parametrize("name", PAPER)


def start(name, graph, order=None, **terms):
    return ENGINES[name].create(pose(graph, Question(**terms)), Options(order=order, tally=True))


def in_paper_order(sets, order):
    return sorted(
        sets, key=lambda chosen: [-i for i in reversed(range(len(order))) if order[i] not in chosen]
    )


def test_every_graph_of_up_to_seven_vertices_in_the_papers_order():
    chance = random.Random(1)
    for graph in nx.graph_atlas_g():
        sets, problem = brute_force(graph), pose(graph, Question())
        rule = chance.choice(["given", "degeneracy"])
        expected = in_paper_order(
            sets, list(graph) if rule == "given" else degeneracy_order(problem.graph)[0]
        )
        for name in PAPER:
            enumerator = ENGINES[name].create(problem, Options(order=rule, tally=True))
            assert drain(enumerator, [chance.randint(0, 5), chance.randint(1, 40)]) == expected
            check_tally(enumerator, expected)


@each_algorithm
@given(graph=graphs(), include=st.sets(st.integers(0, 8), max_size=2), exclude=st.sets(st.integers(0, 8)))
def test_pins(name, graph, include, exclude):
    pins = {"include": include & set(graph), "exclude": exclude & set(graph)}
    enumerator = start(name, graph, **pins)
    sets = drain(enumerator, [3])
    assert set(sets) == brute_force(graph, Question(**pins))
    assert len(set(sets)) == len(sets)
    check_tally(enumerator, sets)


@each_algorithm
def test_rainbow(name):
    graph = nx.path_graph(4)
    assert set(drain(start(name, graph, rainbow=2))) == brute_force(graph, Question(rainbow=2))


@each_algorithm
def test_the_5_by_5_grid(name):
    assert count(start(name, nx.grid_2d_graph(5, 5))) == 10_982_565  # OEIS A218354


@each_algorithm
def test_rows_of_several_words(name):
    graph = nx.empty_graph(200)
    graph.add_edges_from(nx.relabel_nodes(nx.petersen_graph(), lambda v: 21 * v + 1).edges)
    sets = drain(start(name, graph), [100])
    assert len(set(sets)) == len(sets) == 653
    assert all(nx.is_dominating_set(graph, chosen) for chosen in sets)


@each_algorithm
def test_the_tally_is_right_at_every_pause(name):
    enumerator, sets = start(name, nx.cycle_graph(7)), []
    while not enumerator.done:
        check_tally(enumerator, sets)
        sets += drain(enumerator, [1], most=1)
    assert enumerator.advance(5) == 0
    check_tally(enumerator, sets)


@each_algorithm
def test_a_fork_goes_on_alone(name):
    enumerator = start(name, nx.petersen_graph())
    head = drain(enumerator, [100], most=100)
    twin = enumerator.fork()
    tail = drain(enumerator)
    check_tally(twin, head)
    assert drain(twin, [7]) == tail
    assert twin.steps == enumerator.steps


def test_a_call_is_bounded_and_a_deep_tree_needs_no_recursion():
    enumerator = start("eds-d", nx.path_graph(100_000))
    assert 0 < enumerator.advance(2**61) < 10**7
    assert count(enumerator, 100_000) == 100_000
    assert len(enumerator.explain().path) >= 40_000


def test_rows_without_room_are_refused():
    enumerator = start("eds", nx.petersen_graph())
    enumerator.advance(1)
    with pytest.raises(ValueError, match="no room"):
        enumerator.advance(2, enumerator.current()[None])


def steps_per_set(name, graph, order=None):
    enumerator = start(name, graph, order)
    return count(enumerator, 100_000) and enumerator.steps / enumerator.found


@pytest.mark.parametrize(
    ("trap", "size"),
    [(hub_trap, 100), (hub_trap, 1000), (hub_trap, 10_000), (pair_trap, 16), (pair_trap, 32)],
)
def test_eds_d_is_bounded_by_the_degeneracy(trap, size):
    graph = trap(size)
    bound = 5 * max(nx.core_number(graph).values()) + 10
    assert 4 <= steps_per_set("eds-d", graph) <= bound


@pytest.mark.parametrize("size", [100, 1000, 10_000])
def test_eds_g_is_bounded_by_a_constant(size):
    assert 4 <= steps_per_set("eds-g", spider(size), "given") <= 30


def test_the_traps_catch_eds():
    assert steps_per_set("eds", hub_trap(1000)) > 200
    assert steps_per_set("eds", spider(1000), "given") > 200
