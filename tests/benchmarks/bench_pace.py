"""Hard graphs: PACE 2025's instances and a connected power network. It takes up to ten minutes."""

import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import highspy
import networkx as nx
import numpy as np

from domapp.answers.smallest import smallest_set
from domapp.formats.reading import load
from domapp.formats.words import split_words
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.benchmarks.harness import Figure, best_seconds
from tests.oracle import SAMPLES

PACE = SAMPLES / "pace"
SECONDS = 30
BEST_KNOWN = 75_806


class Run(NamedTuple):
    lower: int
    size: int
    seconds: float
    megabytes: float
    """The peak of the command's own process, where the system tells it."""


def gamma(path, *flags):
    """Run the command, and check its set with networkx."""
    command = [sys.executable, "-m", "domapp", "gamma", path, "--time-limit", str(SECONDS), *flags]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        began = time.perf_counter()
        process, kilobytes = subprocess.Popen(command, stdout=out, stderr=err), 0
        while (status := process.poll()) is None:
            with suppress(OSError, TypeError):
                kilobytes = int(
                    re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]
                )
            time.sleep(0.02)
        seconds = time.perf_counter() - began
        out.seek(0), err.seek(0)
        (size, members), notes = out.read().splitlines(), err.read()
    graph, chosen = nx.relabel_nodes(load(path).graph, str), set(split_words(members))
    assert len(chosen) == int(size) and nx.is_dominating_set(graph, chosen), path
    assert "--connected" not in flags or nx.is_connected(graph.subgraph(chosen))
    lower = int(size) if status == 0 else int(re.search(r"is from (\d+) to", notes)[1])
    return Run(lower, int(size), seconds, kilobytes / 1024)


def plain_highs(problem):
    highs, n, needs = highspy.Highs(), problem.n, problem.needs
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    ones = np.ones(len(needs.items))
    highs.addCols(n, np.ones(n), np.zeros(n), np.ones(n), 0, [], [], [])
    highs.changeColsIntegrality(n, np.arange(n), np.ones(n, dtype=np.uint8))
    highs.addRows(n, np.ones(n), np.full(n, np.inf), len(ones), needs.starts[:-1], needs.items, ones)
    highs.run()
    return round(highs.getObjectiveValue())


def figures():
    if not PACE.is_dir():
        return
    grid = pose(load(PACE / "power_grid.gr").graph, Question())
    assert grid.size_of(smallest_set(grid)) == plain_highs(grid) == 1481
    ours, theirs = best_seconds(lambda: smallest_set(grid)), best_seconds(lambda: plain_highs(grid))
    detail = f"{ours:.3f} s against {theirs:.3f} s"
    yield Figure(
        "smallest set of power_grid.gr", ours / theirs, "× plain HiGHS's time", at_most=1, detail=detail
    )

    # These compile the kernels of the race, should the cache be cold.
    for graph in nx.grid_2d_graph(14, 14), nx.gnp_random_graph(200, 0.3, seed=1):
        smallest_set(pose(graph, Question()))

    run = gamma(SAMPLES / "placement" / "pglib_opf_case300_ieee.m", "--connected")
    assert run.lower <= 129 <= run.size
    seconds, detail = run.seconds if run.lower == run.size else float("inf"), f"{run.lower} to {run.size}"
    yield Figure("connected domination of case300, proved", seconds, "s", at_most=SECONDS, detail=detail)

    run = gamma(PACE / "heuristic_087.gr.xz")
    excess, detail = (
        100 * (run.size / BEST_KNOWN - 1),
        f"{run.lower:,} to {run.size:,}; {run.megabytes:.0f} MB",
    )
    yield Figure("heuristic_087 after 30 s", excess, "% above the best known", at_most=0.3, detail=detail)

    runs = {path.name[6:9]: gamma(path) for path in sorted(PACE.glob("exact_*"))}
    proved = [f"{name} ({run.seconds:.0f} s)" for name, run in runs.items() if run.lower == run.size]
    left = [f"{name} ({run.lower}–{run.size})" for name, run in runs.items() if run.lower < run.size]
    detail = f"proved: {', '.join(proved)}; left: {', '.join(left) or 'none'}"
    yield Figure(
        f"PACE 2025 exact instances proved, of {len(runs)}", len(proved), "", at_least=11, detail=detail
    )
