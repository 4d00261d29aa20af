import networkx as nx

from domapp.answers.family import DEFAULT_MEMORY
from domapp.answers.small_first import SmallFirst, start_small_first
from domapp.engines.contract import Options
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.engines.driving import check_tally, drain
from tests.oracle import brute_force, planning_cases


def test_classes_up_to_symmetry_are_listed_once():
    problem = pose(nx.petersen_graph(), Question(up_to_symmetry=True))
    assert len(drain(start_small_first(problem, Options(), no_progress, DEFAULT_MEMORY).enumerator)) == 22


def test_every_set_comes_once_and_a_fork_goes_the_same_way(monkeypatch):
    monkeypatch.setattr("domapp.answers.small_first._WATCHED_SETS", 12)
    banded = 0
    for graph, question in planning_cases(250, seed=3):
        listing = start_small_first(pose(graph, question), Options(tally=True), no_progress, DEFAULT_MEMORY)
        if isinstance(enumerator := listing.enumerator, SmallFirst):
            banded += 1
            head = drain(enumerator, cuts=(1,), most=3)
            twin, rest = enumerator.fork(), drain(enumerator, cuts=(1, 7))
            assert drain(twin) == rest
            expected = brute_force(graph, question)
            assert len(head + rest) == len(expected) and set(head + rest) == expected
            check_tally(enumerator, head + rest)
    assert banded > 10
