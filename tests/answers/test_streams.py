import threading
from itertools import islice

import networkx as nx
import numpy as np
import pytest

from domapp.answers import streams
from domapp.answers.listing import start_listing
from domapp.answers.streams import batches, frozensets
from domapp.engines.contract import Options
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.engines.block.rows import start, take
from tests.oracle import brute_force


@pytest.mark.parametrize("reuse", [False, True])
def test_batches_are_the_rows_in_order(reuse, monkeypatch):
    monkeypatch.setattr(streams, "_BATCH_WORDS", 100)
    graph = nx.cycle_graph(14)
    kept = [batch.copy() if reuse else batch for batch in batches(start(graph), reuse=reuse)]
    assert all(batch.dtype == np.uint64 and batch.flags.c_contiguous and len(batch) for batch in kept)
    assert np.array_equal(np.concatenate(kept), take(start(graph)))


def test_no_vertices_and_no_sets():
    assert [batch.shape for batch in batches(start(nx.Graph()))] == [(1, 0)]
    assert list(frozensets(start(nx.Graph()))) == [frozenset()]
    assert list(frozensets(start(nx.path_graph(4), max_size=1))) == []


@pytest.mark.parametrize("batch_words", [1, 37, 1 << 16])
def test_frozensets_hold_the_graphs_own_nodes(batch_words, monkeypatch):
    monkeypatch.setattr(streams, "_BATCH_WORDS", batch_words)
    graph = nx.grid_2d_graph(3, 3)
    found = list(frozensets(start(graph)))
    assert len(found) == len(set(found)) and set(found) == brute_force(graph)


@pytest.mark.parametrize("algorithm", ["block", "eds-d"])
def test_frozensets_follow_the_rows_of_a_wide_graph(algorithm):
    problem = pose(nx.gnm_random_graph(140, 300, 1), Question())
    enumerator = start_listing(problem, algorithm).enumerator
    expected = list(map(problem.members_of, take(enumerator.fork(), 25_000)[::50]))
    assert list(islice(frozensets(enumerator), 0, 25_000, 50)) == expected


def test_a_dropped_stream_leaves_no_thread(monkeypatch):
    monkeypatch.setattr("domapp.engines.block.crew._SHARED_WORDS", 1)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    before = threading.active_count()
    enumerator = start(nx.cycle_graph(40), Options(jobs=2))
    stream = frozensets(enumerator)
    next(stream)
    assert threading.active_count() == before + 1
    del stream
    assert threading.active_count() == before
