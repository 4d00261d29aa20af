"""The search engine: minimal sets beside their peers, and the known counts that need a search."""

import subprocess
import sys
from functools import partial
from importlib.util import find_spec

import networkx as nx

import domapp
from domapp import count_dominating_sets
from domapp.answers.listing import start_listing
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.benchmarks.harness import (
    Figure,
    against_graphillion,
    against_yardstick,
    best_seconds,
    grid,
    python_rate,
)
from tests.engines.driving import count
from tests.known_values import KNOWN, named_graph

MINIMAL_SETS = 3_118_754

# SageMath takes over the signal handlers, so it gets a process of its own.
SAGE_RATE = """
import itertools, time
from passagemath_graphs import Graph
sets, start = Graph({edges}).minimal_dominating_sets(), time.perf_counter()
print(sum(1 for _ in itertools.islice(sets, 1000)) / (time.perf_counter() - start))
"""


def seconds_to_list(graph, question, expected, repeats=1):
    def run():
        assert count(start_listing(pose(graph, question)).enumerator) == expected

    return best_seconds(run, repeats)


def figures():
    seconds_to_list(grid(4, 4), Question(connected=True), 5617)  # compiles
    own = MINIMAL_SETS / seconds_to_list(grid(6, 7), Question(minimal=True), MINIMAL_SETS, repeats=7)
    job = "minimal sets of the 6×7 grid"
    yield against_yardstick(f"{job}, discarded", own, 60)
    yield against_graphillion(job, 6, 7, minimal=True)
    if find_spec("passagemath_graphs"):
        script = SAGE_RATE.format(edges=list(grid(6, 7).edges))
        sage = float(subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout)
        own = python_rate(lambda: domapp.dominating_sets(grid(6, 7), minimal=True), 1000)
        detail = f"{own:,.0f} against {sage:,.0f} sets/s"
        yield Figure(f"the first 1,000 {job}, as Python sets", own / sage, "× SageMath", detail=detail)

    seconds = seconds_to_list(named_graph("queen 8 8"), Question(max_size=5), 4860)
    yield Figure("list the sets of at most 5 of the 8×8 queen graph", seconds, "s", at_most=30)

    times = {
        f"{name}, {kind}": seconds_to_list(
            named_graph(name), Question(**dict.fromkeys(kind.split(), True)), sets
        )
        for name, kind, sets, _ in KNOWN
        if kind not in ("all", "by-size")
    }
    slowest = max(times, key=times.get)
    job = f"list every set of a known count with a variant: slowest of {len(times)}"
    yield Figure(job, times[slowest], "s", at_most=30, detail=slowest)

    wide, narrow = (minimal_rate(grid(*shape)) for shape in ((5, 13), (8, 8)))
    detail = f"{wide / 1e6:.1f} M against {narrow / 1e6:.1f} M sets/s"
    yield Figure("minimal sets, 5×13 grid against 8×8", wide / narrow, "×", at_least=1 / 3, detail=detail)
    yield Figure("minimal sets, 30×30 grid", minimal_rate(grid(30, 30)) / 1e6, "M sets/s")

    for name, graph in (("K₃₀", nx.complete_graph(30)), ("a star on 1,000", nx.star_graph(999))):
        seconds = best_seconds(partial(count_dominating_sets, graph, up_to_symmetry=True))
        yield Figure(f"count {name} up to symmetry", 1000 * seconds, "ms", at_most=100)


def minimal_rate(graph, sets=20_000_000):
    start = start_listing(pose(graph, Question(minimal=True))).enumerator
    return sets / best_seconds(lambda: count(start.fork(), sets), repeats=5)
