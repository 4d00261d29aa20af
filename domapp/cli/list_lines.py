"""``domapp list --each``: the sets of each graph as one line of JSON."""

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial

import numpy as np

from domapp.answers.export import discard_sets
from domapp.answers.listing import start_listing
from domapp.batch.survey import within
from domapp.cli.each import answer_each
from domapp.engines.contract import UNLIMITED, Enumerator, Options
from domapp.executors.contract import Executor
from domapp.formats.lists.text import json_string
from domapp.progress import Progress, no_progress
from domapp.questions.problem import Problem
from domapp.rows import indices_of

_BATCH = 1024
_HELD_SETS = 20_000
"""The rest of a longer line is listed while it is printed, unless a time limit might yet withdraw it."""


@dataclass
class Stats:
    """What ``--stats`` prints."""

    algorithm: str
    solutions: int = 0
    seconds: float = 0.0
    steps: int | None = None

    def add(self, algorithm: str, solutions: int, seconds: float, steps: int | None) -> None:
        self.algorithm = algorithm
        self.solutions += solutions
        self.seconds += seconds
        self.steps = self.steps if steps is None else (self.steps or 0) + steps


@dataclass
class _Line:
    """The beginning of a line, and where it goes on."""

    algorithm: str
    found: int
    seconds: float
    steps: int | None
    pieces: list[str]
    rest: Enumerator | None


def list_each(arguments: argparse.Namespace, executor: Executor | None, stats: Stats) -> None:
    limit = UNLIMITED if arguments.limit is None else arguments.limit

    def show(line: _Line) -> None:
        start, last = time.perf_counter(), line.rest or line
        if arguments.format != "none":
            sys.stdout.writelines(["[", *line.pieces])
            if line.rest is not None:
                sys.stdout.writelines(_pieces(line.rest, limit, no_progress))
            sys.stdout.write("]\n")
        stats.add(line.algorithm, last.found, line.seconds + time.perf_counter() - start, last.steps)

    answer_each(arguments, executor, _answer, show=show, mark="null")


def _answer(problem: Problem, arguments: argparse.Namespace, progress: Progress) -> _Line:
    return within(arguments.time_limit, partial(_begin, problem, arguments), progress)


def _begin(problem: Problem, arguments: argparse.Namespace, progress: Progress) -> _Line:
    options = Options(order=arguments.order, shard=arguments.shard)
    enumerator, engine, *_ = start_listing(problem, arguments.algorithm, options, progress)
    start, pieces, rest = time.perf_counter(), [], None
    if arguments.format == "none":
        discard_sets(enumerator, arguments.limit, progress)
    else:
        limit = UNLIMITED if arguments.limit is None else arguments.limit
        held = _HELD_SETS // max(problem.words, 1) if arguments.time_limit is None else UNLIMITED
        pieces = list(_pieces(enumerator, min(limit, held), progress))
        rest = None if enumerator.done or enumerator.found == limit else enumerator.fork()
    return _Line(engine.name, enumerator.found, time.perf_counter() - start, enumerator.steps, pieces, rest)


def _pieces(enumerator: Enumerator, limit: int, progress: Progress) -> Iterator[str]:
    """The sets until ``limit`` have been found, each but the very first after a comma."""
    names = [json_string(name) for name in enumerator.problem.names]
    rows = np.empty((_BATCH, enumerator.problem.words), dtype=np.uint64)
    with closing(enumerator):
        while not enumerator.done and (before := enumerator.found) < limit:
            progress(before, None)
            sets = rows[: enumerator.advance(min(_BATCH, limit - before), rows)]
            text = "".join(f",[{','.join(names[member] for member in indices_of(row))}]" for row in sets)
            yield text[not before :]
