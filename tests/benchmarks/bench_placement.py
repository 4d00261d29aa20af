"""Planners' questions on real networks, each as a whole command; and the joining of near places."""

import csv
import subprocess
import sys
import time
import timeit

import numpy as np

from domapp.graphs.places import Distance, Places, near_pairs
from tests.benchmarks.harness import Figure
from tests.oracle import SAMPLES

FOLDER = SAMPLES / "placement"


def gamma(row):
    """The seconds from the start of the command to its end. A wrong answer is an error, not a figure."""
    command = [sys.executable, "-m", "domapp", "gamma", row["file"], *row["flags"].split()]
    start = time.perf_counter()
    result = subprocess.run(command, cwd=FOLDER, capture_output=True, encoding="utf-8")
    seconds = time.perf_counter() - start
    assert result.stdout.split("\n")[0] == row["gamma"], (row, result.stdout[:100], result.stderr)
    return seconds


def joining(count):
    """CPU seconds, for places at one density, with about eight neighbours each."""
    points = np.random.default_rng(1).uniform(0, 0.01 * count**0.5, (count, 2))
    places, within = Places(points, on_globe=True), Distance.parse("1770m")
    return min(
        timeit.repeat(lambda: near_pairs(places, within, 10**8), timer=time.process_time, number=1, repeat=3)
    )


def figures():
    few, many = joining(20_000), joining(200_000)
    yield Figure("Find the near pairs among 200,000 places", many, "s")
    yield Figure("Time per place joined, 200,000 over 20,000", many / few / 10, "×", at_most=2)
    if not FOLDER.exists():
        return
    with open(FOLDER / "expected.tsv", encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            seconds = gamma(row)
            if seconds > 10:  # it may have been the first to need a kernel
                seconds = gamma(row)
            job = f"`gamma {row['file'].rpartition('/')[2]} {row['flags']}".strip() + "`"
            yield Figure(job, seconds, "s", at_most=10, detail=f"proved: {row['gamma']}")
