"""The search engine: minimal sets beside their peers, and the known counts that need a search."""

import subprocess
import sys
from importlib.util import find_spec

from domapp.answers.listing import start_listing
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.benchmarks.harness import Figure, best_seconds, graphillion_rate, grid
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
    job, peer = "minimal sets of the 6×7 grid", graphillion_rate(5, 6)
    detail = f"{own / 1e6:.1f} M sets/s against {peer / 1e3:.0f} k of any kind on the 5×6 grid"
    yield Figure(job, own / peer, "× Graphillion", at_least=60, detail=detail)
    if find_spec("passagemath_graphs"):
        script = SAGE_RATE.format(edges=list(grid(6, 7).edges))
        sage = float(subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout)
        yield Figure(job, own / sage, "× SageMath", detail=f"{sage:.0f} sets/s over its first 1,000")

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
