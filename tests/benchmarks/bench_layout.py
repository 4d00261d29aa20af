"""How long layouts take, and how long a cancelled one can run on."""

import time
from itertools import pairwise

import networkx as nx

from domapp.graphs.generators import generate
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import component_labels
from domapp.graphs.layouts import LAYOUTS, lay_out
from tests.benchmarks.harness import Figure


def timed(label, graph, name="auto", at_most=None):
    graph = IndexedGraph.from_networkx(graph)
    component_labels(graph)  # loads the kernel that a large graph needs
    moments = [time.perf_counter()]
    lay_out(graph, name, lambda done, total: moments.append(time.perf_counter()))
    moments.append(time.perf_counter())
    silence = max(later - earlier for earlier, later in pairwise(moments))
    detail = f"{graph.n:,} vertices, {graph.m:,} edges; progress every {1000 * silence:.0f} ms or sooner"
    job = f"{LAYOUTS[name]} layout, {label}"
    return Figure(job, moments[-1] - moments[0], "s", at_most=at_most, detail=detail)


def figures():
    yield timed("karate club", nx.karate_club_graph())
    yield timed("random graph", nx.gnm_random_graph(5000, 10_000, seed=1), at_most=10)
    yield timed("random tree", generate("random-tree", n=5000), at_most=10)
    yield timed("star", nx.star_graph(4999), at_most=10)
    yield timed("many components", nx.gnm_random_graph(5000, 2300, seed=1), at_most=10)
    for name in LAYOUTS:
        yield timed("cylinder", nx.grid_2d_graph(50, 100, periodic=(True, False)), name, at_most=10)
    yield timed("dense network", nx.barabasi_albert_graph(7000, 14, seed=1))
    yield timed("large network", nx.barabasi_albert_graph(20_000, 2, seed=1))
