"""Reading is fast, linear in time and memory, and never keeps a cancel waiting."""

import tempfile
import time
import tracemalloc
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np

from domapp.formats.reading import load
from domapp.formats.writing import write_graph
from tests.benchmarks.harness import Figure, best_seconds
from tests.formats.support import load_each


def edge_list(folder, edges):
    """Random edges, five for each vertex."""
    path = folder / f"{edges}.txt"
    ends = np.random.default_rng(1).integers(edges // 5, size=(edges, 2))
    path.write_text("".join(f"{u} {v}\n" for u, v in ends.tolist()))
    return path


def peak_bytes(path):
    tracemalloc.start()
    try:
        load(path)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def longest_silence(path):
    times = [time.perf_counter()]
    loaded = load(path, progress=lambda done, total: times.append(time.perf_counter()))
    times.append(time.perf_counter())
    del loaded  # only now, so that freeing it is not timed
    return max(later - earlier for earlier, later in pairwise(times))


def figures():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small, large = edge_list(folder, 100_000), edge_list(folder, 1_000_000)
        short, long = best_seconds(lambda: load(small)), best_seconds(lambda: load(large), 2)
        theirs = best_seconds(lambda: nx.read_edgelist(large), 1)
        yield Figure("Read 100,000 edges", short, "s")
        yield Figure("Read a million edges", long, "s", at_most=10, detail=f"networkx: {theirs:.2f} s")
        yield Figure("Time per edge read, a million over 100,000", long / short / 10, "×", at_most=2)
        low, high = peak_bytes(small), peak_bytes(large)
        detail = f"peak {high / 1e6:.0f} MB"
        yield Figure(
            "Memory per edge read, a million over 100,000", high / low / 10, "×", at_most=1.2, detail=detail
        )
        yield Figure(
            "Longest wait for a cancel, reading a million edges", 1000 * longest_silence(large), "ms"
        )

        saved = folder / "saved.graphml"
        write_graph(load(small).graph, saved)
        ours, theirs = best_seconds(lambda: load(saved)), best_seconds(lambda: nx.read_graphml(saved))
        yield Figure("Read GraphML of 100,000 edges", ours, "s", detail=f"networkx: {theirs:.2f} s")

        census = folder / "census.g6"
        census.write_bytes(
            b"".join(nx.to_graph6_bytes(graph, header=False) for graph in nx.graph_atlas_g()) * 8
        )
        count = sum(1 for _ in load_each(census))
        yield Figure(
            "Stream small graph6 graphs",
            count / best_seconds(lambda: sum(1 for _ in load_each(census))),
            "graphs/s",
        )
