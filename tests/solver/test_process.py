import subprocess
import threading

import networkx as nx
import numpy as np
import pytest

from domapp.errors import OutOfReachError
from domapp.progress import Cancelled, no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.solver import process
from domapp.solver.optimum import Solver

HARD = pose(nx.random_regular_graph(6, 400, seed=1), Question())


@pytest.fixture
def children(monkeypatch):
    """The processes that the test starts. None, and no thread, may outlive it."""
    started, threads, popen = [], set(threading.enumerate()), subprocess.Popen

    def start(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", start)
    yield started
    assert all(child.returncode is not None for child in started)
    assert set(threading.enumerate()) <= threads


def solve(problem, progress=no_progress, watch=None):
    with Solver(problem, progress) as solver:
        return solver.cheapest(np.ones(problem.n, dtype=np.int64), problem.n, watch=watch)


def test_the_answer_is_the_same_here_and_in_a_child(children, monkeypatch):
    problem = pose(nx.grid_2d_graph(5, 6), Question())
    monkeypatch.setattr(process, "_BRIEF_SECONDS", 60.0)
    here = solve(problem)
    assert not children
    monkeypatch.setattr(process, "_BRIEF_SECONDS", 0.0)
    assert solve(problem).tolist() == here.tolist()
    assert len(children) == 1


def test_cancelling_ends_the_child(children):
    def cancel(done, total):
        if children:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve(HARD, cancel)


def test_a_child_that_dies_proves_nothing(children):
    with pytest.raises(OutOfReachError, match="the solver stopped without an answer"):
        solve(HARD, watch=lambda *_: children[0].kill())


def test_the_child_ends_when_its_parent_has_gone(children):
    def abandon(*_):
        children[0].stdin.close()
        assert children[0].wait(timeout=60) == 0

    with pytest.raises(OutOfReachError):
        solve(HARD, watch=abandon)
