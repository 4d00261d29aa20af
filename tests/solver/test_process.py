import subprocess
import sys
import threading

import networkx as nx
import pytest

from domapp.errors import OutOfReachError
from domapp.progress import Cancelled, no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.solver import optimum
from domapp.solver.maxsat import settle_by_maxsat
from domapp.solver.optimum import settle_by_program
from domapp.solver.record import Record

HARD = pose(nx.random_regular_graph(6, 500, seed=1), Question())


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


def solve(problem, progress=no_progress, route=settle_by_program):
    record = Record(problem)
    route(record, progress)
    return record.best


def test_the_answer_is_the_same_here_and_in_a_child(children, monkeypatch):
    problem = pose(nx.grid_2d_graph(5, 6), Question())
    here = solve(problem)
    assert not children
    monkeypatch.setattr(optimum, "_THREAD_MEMBERS", 0)
    assert solve(problem).tolist() == here.tolist()
    assert solve(problem, route=settle_by_maxsat).sum() == here.sum()
    assert len(children) == 2


@pytest.mark.parametrize("members", [200, 500])
def test_cancelling_ends_the_thread_or_the_child(children, members):
    record = Record(pose(nx.random_regular_graph(6, members, seed=1), Question()))

    def cancel(done, total):
        if record.lower:
            raise Cancelled

    with pytest.raises(Cancelled):
        settle_by_program(record, cancel)
    assert not record.settled


def test_a_child_that_dies_proves_nothing(children):
    with pytest.raises(OutOfReachError, match="the solver stopped without an answer"):
        solve(HARD, lambda *_: children and children[0].kill())


def test_the_child_ends_when_its_parent_has_gone(children):
    record = Record(HARD)

    def abandon(*_):
        if record.lower:
            children[0].stdin.close()
            assert children[0].wait(timeout=60) == 0

    with pytest.raises(OutOfReachError):
        settle_by_program(record, abandon)


@pytest.mark.parametrize("module", ["highspy", "numpy"])
def test_the_child_has_our_path_and_says_why_it_fails(children, monkeypatch, tmp_path, module):
    (tmp_path / f"{module}.py").write_text("raise ImportError('a broken copy')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(OutOfReachError, match="ImportError: a broken copy"):
        solve(HARD)


FORKING = """
import multiprocessing, networkx as nx, highspy, domapp

def size(side):
    return len(domapp.minimum_dominating_set(nx.grid_2d_graph(side, side)))

def use_highs(threads):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", threads)
    highs.addVariable()
    assert highs.run() == highspy.HighsStatus.kOk

assert size(9) == 20
use_highs(3)
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.map_async(size, [9]).get(120) == [20]
assert size(9) == 20
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_it_works_after_a_fork_and_beside_the_callers_own_highs():
    script = "from domapp.answers import portfolio; portfolio._EASY_SECONDS = 100" + FORKING
    subprocess.run([sys.executable, "-c", script], check=True, timeout=240)
