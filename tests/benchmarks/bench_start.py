"""A new machine: commands and the window's jobs with an empty cache."""

import io
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import networkx as nx

from domapp import read_graph
from domapp.answers.export import discard_sets, export_list
from domapp.answers.family import DEFAULT_MEMORY, Family
from domapp.answers.listing import start_listing
from domapp.answers.small_first import start_small_first
from domapp.bundled import examples, resource_path
from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.benchmarks.harness import Figure, best_seconds, grid

TERMS = ([], ["--minimal"], ["--connected"])
COMMANDS = [[name, *flags] for name in ("list", "count", "sample") for flags in TERMS]
COMMANDS.append(["list", "--algorithm", "eds-d"])


def cold(*arguments):
    with tempfile.TemporaryDirectory() as cache:
        own = {"DOMAPP_CACHE_DIR": cache, "DOMAPP_KERNELS": "auto", "PYTHONDONTWRITEBYTECODE": ""}
        return subprocess.check_output([sys.executable, "-m", *arguments], env=os.environ | own)


def command_seconds(name, *flags):
    return best_seconds(
        partial(cold, "domapp", name, resource_path("examples", "petersen.graphml"), *flags), 1
    )


def figures():
    for command in COMMANDS:  # in turns with info, as the machine's speed drifts
        turns = [(command_seconds("info"), command_seconds(*command)) for _ in range(2)]
        info, seconds = map(min, zip(*turns, strict=True))
        job, detail = f"first domapp {' '.join(command)}, Petersen graph", f"{seconds:.2f} s"
        yield Figure(job, seconds / info, "× info", at_most=3, detail=detail)
    for job, times in json.loads(cold(__name__)).items():
        slowest = max(times, key=times.get)
        yield Figure(f"{job}: slowest of {len(times)}", times[slowest], "s", at_most=1, detail=slowest)


def task_seconds(job):
    """In a thread of its own, as in the window."""
    start = time.perf_counter()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(job).result()
    return time.perf_counter() - start


def first_sets():
    graphs = {example.title: read_graph(example.path) for example in examples()}
    graphs |= {"5×8 grid": grid(5, 8), "cubic graph on 40": nx.random_regular_graph(3, 40, seed=1)}

    def first(graph, engine):
        problem, options = pose(graph, Question()), Options(tally=True)
        if engine == "auto":
            listing = start_small_first(problem, options, no_progress, DEFAULT_MEMORY)
        else:
            listing = start_listing(problem, engine, options)
        assert discard_sets(listing.enumerator, 1) == 1

    return {
        f"{name}, {engine}": task_seconds(partial(first, graph, engine))
        for name, graph in graphs.items()
        for engine in ("auto", *ENGINES)
    }


def small_answers():
    graphs = {"4×5 grid": grid(4, 5), "dodecahedron": nx.dodecahedral_graph(), "K₂₀": nx.complete_graph(20)}
    kinds = {"all": {}} | {kind: {kind: True} for kind in ("minimal", "minimum", "connected")}
    jobs = {
        "counts": lambda problem: Family(problem).by_size(),
        "a page of solutions": lambda problem: Family(problem).sets(0, 100),
        "heat map": lambda problem: Family(problem).shares(),
        "export": lambda problem: export_list(start_listing(problem).enumerator, io.BytesIO(), "txt"),
    }
    return {
        f"{name}, {kind}, {job}": task_seconds(partial(jobs[job], pose(graph, Question(**terms))))
        for name, graph in graphs.items()
        for kind, terms in kinds.items()
        for job in jobs
    }


if __name__ == "__main__":
    print(json.dumps({"first set of a run": first_sets(), "an answer on 20 vertices": small_answers()}))
