"""The block engine against the speed of memory, and its Python sets against Graphillion's."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import networkx as nx
import numpy as np

import domapp
from domapp.answers.export import discard_sets
from domapp.answers.listing import start_listing
from domapp.engines.contract import Options
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.benchmarks.harness import Figure, against_graphillion, against_yardstick, best_seconds, grid

WHOLE_RUNS = {
    "5×6 grid": grid(5, 6),
    "karate club": nx.karate_club_graph(),
    "C₃₂": nx.cycle_graph(32),
    "5-cube": nx.hypercube_graph(5),
    "K₂₉": nx.complete_graph(29),
}
WIDE_RUNS = {
    "10×20 grid": grid(10, 20),
    "G(200, ½)": nx.gnp_random_graph(200, 0.5, seed=1),
    "G(1000, 3000 edges)": nx.gnm_random_graph(1000, 3000, seed=1),
}

DRAIN = "import sys\nspace = bytearray(1 << 20)\nwhile sys.stdin.buffer.raw.readinto(space): pass"

# On Linux a child inherits its parent's ru_maxrss, so the peak is read from /proc where that exists.
PEAK = """
import os, re, resource, sys
from domapp.cli.main import main
assert main(sys.argv[1:]) == 0
if os.path.exists("/proc/self/status"):
    print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
"""


def fill_rate():
    """The bytes a second at which NumPy fills a 512 KiB buffer."""
    buffer, times = np.empty(1 << 16, dtype=np.uint64), 5000

    def fill():
        for value in range(1, times + 1):
            buffer.fill(value)

    return times * buffer.nbytes / best_seconds(fill)


def against_fill(job, graph, most, target):
    def run():
        nonlocal sets
        sets = 0
        for batch in domapp.dominating_set_batches(graph, reuse=True):
            sets += len(batch)
            if sets >= most:
                break

    sets = 0
    seconds, fill = best_seconds(run), fill_rate()
    rate = sets * 8 * -(-len(graph) // 64) / seconds
    detail = f"{sets / seconds / 1e6:,.0f} M sets/s, {rate / 1e9:.0f} GB/s; fill {fill / 1e9:.0f} GB/s"
    return Figure(job, rate / fill, "× NumPy's fill", at_least=target, detail=detail)


def discard_rates(graph, *options):
    """The median rate under each of the options. They take turns, as a core's speed drifts."""
    problem, rates = pose(graph, Question()), [[] for _ in options]
    for _ in range(9):
        for each, measured in zip(options, rates, strict=True):
            enumerator = start_listing(problem, "block", each).enumerator
            start = time.perf_counter()
            measured.append(discard_sets(enumerator) / (time.perf_counter() - start))
    return map(median, rates)


def piped_rate(path):
    """Sets a second from ``domapp list`` into another process, by its own ``--stats``."""
    command = [sys.executable, "-m", "domapp", "list", path, "--stats"]
    with subprocess.Popen([sys.executable, "-c", DRAIN], stdin=subprocess.PIPE) as reader:
        errors = subprocess.run(command, stdout=reader.stdin, stderr=subprocess.PIPE, check=True).stderr
    stats = json.loads(errors.splitlines()[-1])
    return stats["solutions"] / stats["seconds"]


def peak_kibibytes(path, sets, *flags):
    command = [sys.executable, "-c", PEAK, "list", path, "--limit", str(sets), *flags]
    compiled = os.environ | {"DOMAPP_KERNELS": "compiled"}  # or the shorter run would be spared Numba
    return int(subprocess.run(command, stdout=subprocess.PIPE, check=True, env=compiled).stdout)


def figures():
    next(domapp.dominating_set_batches(grid(5, 6)))
    for name, graph in WHOLE_RUNS.items():
        yield against_fill(f"block, batches, {name}, whole run", graph, 10**12, 0.5)
    for name, graph in WIDE_RUNS.items():
        yield against_fill(f"block, batches, {name}, first 10⁸ sets", graph, 10**8, 0.25)

    one, two, tallied = discard_rates(nx.cycle_graph(36), Options(), Options(jobs=2), Options(tally=True))
    detail = f"{two / 1e9:.1f} against {one / 1e9:.1f} G sets/s"
    yield Figure("block, two cores against one, C₃₆", two / one, "×", at_least=1.6, detail=detail)
    yield Figure("block, with the histogram against without, C₃₆", tallied / one, "×", at_least=0.7)

    yield against_graphillion("block, 5×6 grid", 5, 6, at_least=8)

    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "grid.edges"), Path(folder, "karate.edges")
        nx.write_edgelist(grid(5, 6), small, data=False)
        nx.write_edgelist(nx.karate_club_graph(), large, data=False)
        yield against_yardstick("txt into a pipe, 5×6 grid, whole run", piped_rate(small), 100)
        if sys.platform != "win32":
            for what, flags in (("discarded", ["--format", "none"]), ("as txt", ["-o", "/dev/null"])):
                few, many = (peak_kibibytes(large, sets, *flags) for sets in (10**6, 10**9))
                job, detail = f"peak memory, 10⁹ sets against 10⁶, {what}", f"{many / 1024:.0f} MiB"
                yield Figure(job, many / few, "×", at_most=1.1, detail=detail)
