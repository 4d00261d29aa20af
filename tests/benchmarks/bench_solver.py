"""Smallest sets of the real networks: ``domapp gamma``, the list of them, and who is in them."""

import csv
import subprocess
import sys
from functools import partial

import networkx as nx

from domapp.answers.smallest import classify
from domapp.formats.reading import load
from domapp.formats.words import split_words
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.benchmarks.bench_search import seconds_to_list
from tests.benchmarks.harness import Figure, best_seconds
from tests.oracle import SAMPLES

REAL = SAMPLES / "real"


def seconds_for_gamma(name, gamma):
    graph = load(REAL / name).graph

    def run():
        command = [sys.executable, "-m", "domapp", "gamma", REAL / name]
        size, members = subprocess.run(command, capture_output=True, check=True).stdout.decode().splitlines()
        chosen = split_words(members)
        assert int(size) == len(set(chosen)) == gamma and nx.is_dominating_set(graph, chosen), name

    return best_seconds(run, repeats=1)


def figures():
    if not REAL.is_dir():
        return
    with (REAL / "expected.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    times = {row["file"]: seconds_for_gamma(row["file"], int(row["gamma"])) for row in rows}
    name = max(times, key=times.get)
    yield Figure(
        f"domapp gamma on real files: slowest of {len(times)}", times[name], "s", at_most=30, detail=name
    )

    seconds = seconds_to_list(load(REAL / "got-edges.csv").graph, Question(minimum=True), 3040, repeats=2)
    yield Figure("list the 3,040 minimum sets of got-edges.csv", seconds, "s")
    votes = pose(load(REAL / "wiki-Vote.txt").graph, Question(minimum=True))
    seconds = best_seconds(partial(classify, votes), repeats=1)
    yield Figure(
        "classify wiki-Vote.txt as always, sometimes or never", seconds, "s", detail="7,115 vertices"
    )
