import networkx as nx
import pytest
from hypothesis import given, settings

from domapp.questions.obstacles import no_solution, why_empty
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.oracle import brute_force, graphs_and_questions

PATH = nx.path_graph("abcde")
nx.set_node_attributes(PATH, dict(zip("abcde", ["red", "red", "blue", "red", "grey"], strict=True)), "colour")
APART = nx.compose(nx.path_graph([5, 6]), nx.empty_graph([7]))


@settings(max_examples=200)
@given(graphs_and_questions())
def test_a_reason_is_given_only_where_there_is_no_set(case):
    assert why_empty(pose(*case)) is None or not brute_force(*case)


@pytest.mark.parametrize(
    ("graph", "terms", "reason"),
    [
        (APART, {"total": True}, "vertex 7 has no neighbour, so no set is totally dominating"),
        (APART, {"connected": True}, "no path joins 5 and 7"),
        (PATH, {"include": ["a"], "exclude": ["a"]}, "vertex a is both included and excluded"),
        (PATH, {"exclude": ["a", "b"]}, "every vertex that could dominate a is excluded"),
        (PATH, {"tropical": "colour", "exclude": ["c"]}, "every vertex whose colour is blue is excluded"),
        (PATH, {"tropical": "colour", "max_size": 2}, "less than the 3 values of colour"),
        (PATH, {"min_size": 9}, "the least size, 9, is more than the 5 that can be chosen"),
        (PATH, {"min_size": 3, "max_size": 2}, "more than the greatest, 2"),
        (PATH, {"include": ["a", "b"], "max_size": 1}, "less than the 2 included"),
        (PATH, {"max_size": 0}, "the empty set dominates nothing"),
        (PATH, {"independent": True, "total": True}, "cannot be independent"),
        (PATH, {"independent": True, "include": ["b", "c"]}, "b and c are adjacent"),
        (PATH, {"independent": True, "connected": True}, "no single vertex is enough"),
        (PATH, {"connected": True, "include": ["a", "e"], "exclude": ["c"]}, "every path from a to e"),
        (PATH, {"minimal": True, "include": ["a", "b"]}, "make a redundant"),
    ],
)
def test_reasons(graph, terms, reason):
    assert reason in why_empty(pose(graph, Question(**terms)))


def test_without_an_evident_reason_the_question_is_restated():
    problem = pose(PATH, Question(minimal=True, total=True, max_size=2, exclude=["a"]))
    assert why_empty(problem) is None
    assert no_solution(problem) == (
        "the graph has no minimal total dominating set of size at most 2 that obeys the pins"
    )
