import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from domapp.graphs import invariants
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import component_labels, degeneracy_order, girth, girth_at_least
from domapp.progress import Cancelled


def subdivided(graph, times):
    result = nx.Graph()
    for u, v in graph.edges:
        nx.add_path(result, [u, *((u, v, i) for i in range(times)), v])
    return result


def assorted_graphs():
    yield from nx.graph_atlas_g()[::5]
    yield from (nx.gnm_random_graph(40, 36 + seed % 15, seed=seed) for seed in range(60))
    yield from (nx.bipartite.gnmk_random_graph(20, 20, 36 + seed % 9, seed=seed) for seed in range(30))
    yield from (subdivided(nx.random_regular_graph(3, 12, seed=seed), seed % 4) for seed in range(12))
    yield from (nx.petersen_graph(), nx.heawood_graph(), nx.hoffman_singleton_graph())


@pytest.fixture(params=["interpreted", "compiled", "switching"])
def mode(request, monkeypatch):
    if request.param == "compiled":
        monkeypatch.setattr(invariants, "_INTERPRETED_SIZE", -1)
    if request.param == "switching":
        monkeypatch.setattr(invariants, "_INTERPRETED_WORK", 1)
        monkeypatch.setattr(invariants, "_INTERPRETED_SLICES", 2)


def test_degeneracy_order_agrees_with_networkx(mode):
    for graph in assorted_graphs():
        indexed = IndexedGraph.from_networkx(graph)
        order, k = degeneracy_order(indexed)
        assert sorted(order) == list(range(indexed.n))
        assert k == max(nx.core_number(graph).values(), default=0)
        assert np.bincount(indexed.reordered(order).edges()[:, 0]).max(initial=0) == k


def test_girth_agrees_with_networkx(mode):
    for graph in assorted_graphs():
        indexed, expected = IndexedGraph.from_networkx(graph), nx.girth(graph)
        assert girth(indexed) == (None if expected == float("inf") else expected)
        for bound in (0, 3, 4, 5, 6, 7, 8, 9, 10, 10**30):
            assert girth_at_least(indexed, bound) == (expected >= bound)


def test_components_agree_with_networkx(mode):
    for graph in assorted_graphs():
        labels = component_labels(IndexedGraph.from_networkx(graph))
        number = {v: i for i, part in enumerate(nx.connected_components(graph)) for v in part}
        assert labels.tolist() == [number[v] for v in graph]


def cycle(n):
    return IndexedGraph.from_edges(range(n), np.column_stack([np.arange(n), (np.arange(n) + 1) % n]))


def test_a_long_cycle_needs_one_search():
    calls = []
    assert girth(cycle(300_001), lambda done, total: calls.append(done)) == 300_001
    assert len(calls) <= 3


def test_degrees_past_sixteen_bits():
    leaves = 2**16 + 1
    star = IndexedGraph.from_edges(range(leaves + 1), [(0, v) for v in range(1, leaves + 1)])
    order, k = degeneracy_order(star)
    assert (order[-1], k, girth(star)) == (0, 1, None)


def test_girth_can_be_cancelled():
    def cancel(done, total):
        raise Cancelled

    with pytest.raises(Cancelled):
        girth(cycle(9), cancel)


def test_a_small_graph_does_not_load_numba():
    script = """
import sys
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import component_labels, degeneracy_order, girth
graph = IndexedGraph.from_edges(range(5000), [(v, (v + 1) % 5000) for v in range(5000)])
print(girth(graph), degeneracy_order(graph)[1], component_labels(graph).max(), "numba" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "5000 2 0 False\n"
