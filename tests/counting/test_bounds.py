import networkx as nx
import pytest
from hypothesis import given, settings

from domapp.counting.bounds import bound_around, evident_bound
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.rows import pack, unpack
from tests.oracle import brute_force, graphs, graphs_and_questions


@settings(max_examples=200)
@given(graphs_and_questions())
def test_no_bound_exceeds_the_count(case):
    problem, expected = pose(*case), brute_force(*case)
    assert evident_bound(problem, no_progress) <= len(expected)
    for chosen in [] if problem.question.minimum else sorted(expected, key=len)[:5]:
        flags = unpack(pack(map(problem.graph.nodes.index, chosen), problem.n), problem.n)
        assert bound_around(problem, flags, no_progress) <= len(expected)


@pytest.mark.parametrize("terms", [{"minimal": True}, {"independent": True}, {"max_size": 3}])
@given(graph=graphs(8))
def test_each_kind_of_bound_holds(graph, terms):
    question = Question(**terms)
    assert evident_bound(pose(graph, question), no_progress) <= len(brute_force(graph, question))


@pytest.mark.parametrize(
    ("terms", "bound"),
    [({"minimal": True}, 3**20), ({"max_size": 20}, 3**20), ({"independent": True}, 2**20)],
)
def test_separate_triangles_multiply(terms, bound):
    assert evident_bound(pose(nx.caveman_graph(20, 3), Question(**terms)), no_progress) >= bound


def test_a_connected_set_grows_only_by_its_neighbours():
    graph, question = nx.path_graph(9), Question(connected=True, distance=4)
    middle = unpack(pack([4], 9), 9)
    assert 0 < bound_around(pose(graph, question), middle, no_progress) <= len(brute_force(graph, question))
