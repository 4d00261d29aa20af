import networkx as nx
import pytest
from hypothesis import given

from domapp.errors import QuestionError
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.rows import pack, unpack
from tests.oracle import graphs_and_questions, subsets, variant_family


@given(graphs_and_questions())
def test_hitting_the_needs_is_the_definition(case):
    graph, question = case
    question = Question(**vars(question) | {"independent": False, "connected": False})
    problem = pose(graph, question)
    rows = [pack(chosen, problem.n) for chosen in subsets(range(problem.n))]
    hitting = {
        problem.members_of(row) for row in rows if problem.needs.count_in(unpack(row, problem.n)).all()
    }
    assert hitting == set(variant_family(graph, question))


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ({"include": [7]}, "no vertex 7"),
        ({"include": "ab"}, "collection"),
        ({"max_size": -1}, "at least 0"),
        ({"distance": 0}, "at least 1"),
        ({"tropical": "team"}, "no vertex has the attribute"),
        ({"rainbow": 2, "total": True}, "does not combine with total"),
        ({"rainbow": 2, "include": [0]}, "with a colour"),
    ],
)
def test_a_bad_question_is_declined_with_the_reason(terms, reason):
    with pytest.raises(QuestionError, match=reason):
        pose(nx.path_graph(3), Question(**terms))


def test_excluding_a_vertex_from_a_rainbow_excludes_all_its_colours():
    problem = pose(nx.path_graph(2), Question(rainbow=2, exclude=[1]))
    assert problem.excluded.tolist() == [False, False, True, True]
