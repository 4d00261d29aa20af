"""``domapp list``: writes the sets."""

import argparse
import json
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import asdict
from pathlib import Path

from domapp.answers.export import discard_sets, export_list
from domapp.answers.folder import export_folder
from domapp.answers.listing import Listing, start_listing
from domapp.answers.parallel import SharedSearch
from domapp.answers.report import Report
from domapp.cli.each import add_time_limit_argument
from domapp.cli.enormous import SizeWatch, is_redirected_to_file
from domapp.cli.list_lines import Stats, list_each
from domapp.cli.list_output import settle_output
from domapp.cli.question import add_question_arguments, problem_from, whole_number
from domapp.cli.source import add_source_arguments, graph_from
from domapp.cli.terminal import note, progress_bar
from domapp.cli.workers import add_worker_arguments, executor_from
from domapp.counting.budget import DEFAULT_MEMORY
from domapp.engines.contract import Enumerator, Options
from domapp.engines.registry import ENGINES
from domapp.errors import ExportError
from domapp.executors.contract import Executor
from domapp.formats.lists import LIST_FORMATS, load_encoder
from domapp.formats.lists.workbook import most_sets, too_many
from domapp.jit import Mode, running
from domapp.progress import Progress, no_progress
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem
from domapp.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    add_question_arguments(parser)
    add = parser.add_argument_group("listing").add_argument
    add("--algorithm", choices=["auto", *ENGINES], default="auto", help="auto picks the fastest that serves")
    add("--order", choices=["degeneracy", "given"], help="the vertex order of the paper's algorithms")
    add("--limit", type=whole_number(0), metavar="N", help="stop after N sets")
    add("--shard", type=_shard, metavar="K/N", help="list only the K-th of N disjoint parts, from 1")
    add_time_limit_argument(parser, "not for a single list")
    add_worker_arguments(parser)
    add = parser.add_argument_group("output").add_argument
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="write to FILE, or in parts to FOLDER/; .gz, .bz2 or .xz compresses",
    )
    add("--format", choices=[*LIST_FORMATS, "none"], help="by default FILE's suffix, or else txt")
    add("--stats", action="store_true", help="end standard error with a JSON line of figures")


def _shard(text: str) -> tuple[int, int]:
    with suppress(ValueError):
        part, parts = map(int, text.split("/"))
        if 1 <= part <= parts:
            return part, parts
    raise argparse.ArgumentTypeError(f"expected K/N with K from 1 to N, such as 2/8, not {text!r}")


def run(arguments: argparse.Namespace) -> None:
    settle_output(arguments)
    stats = Stats(arguments.algorithm)
    mode = running(Mode.COMPILED) if arguments.stats else nullcontext()  # the figures are of machine code
    with mode, executor_from(arguments) as executor:
        if arguments.each:
            list_each(arguments, executor, stats)
        else:
            write = _write_folder if arguments.in_parts else _write_list
            write(problem_from(graph_from(arguments), arguments), arguments, executor, stats)
    if arguments.stats:
        print(json.dumps(asdict(stats)), file=sys.stderr)


def _report(problem: Problem, arguments: argparse.Namespace) -> Report:
    """What a workbook says beside the sets. A list that is known to be too long for one is refused."""
    with progress_bar("counting") as progress:
        report = Report.counted(problem, os.path.basename(arguments.source), DEFAULT_MEMORY, progress)
    limited = arguments.shard is not None or (arguments.limit is not None and arguments.limit <= most_sets(0))
    if report.total and report.total > most_sets(0) and not limited:
        raise ExportError(f"there are {counted(report.total, 'set')}, and {too_many(0)}")
    return report


def _start(problem: Problem, arguments: argparse.Namespace, shard: tuple[int, int] | None) -> Listing:
    options = Options(order=arguments.order, shard=shard, jobs=arguments.jobs)
    with progress_bar("preparing") as progress:
        listing = start_listing(problem, arguments.algorithm, options, progress)
    for text in listing.notes:
        note(text)
    return listing


def _write_list(
    problem: Problem, arguments: argparse.Namespace, executor: Executor | None, stats: Stats
) -> None:
    listing = _start(problem, arguments, arguments.shard)
    enumerator = listing.enumerator
    if executor is not None and enumerator.can_split:
        enumerator = SharedSearch(enumerator, executor)
    elif arguments.scheduler is not None:
        note("this list is made on this machine; with -o FOLDER/ the cluster would write it, in parts")
    if arguments.format == "none":
        start = time.perf_counter()
        with progress_bar("listing") as progress:
            solutions = discard_sets(enumerator, arguments.limit, progress)
        seconds = time.perf_counter() - start
    else:
        report = _report(problem, arguments) if arguments.format == "xlsx" else None
        solutions, seconds = _export(enumerator, arguments.output, arguments.format, arguments.limit, report)
    if not solutions and enumerator.done:
        _say_why_empty(problem, listing)
    stats.add(listing.engine.name, solutions, seconds, enumerator.steps)


def _write_folder(
    problem: Problem, arguments: argparse.Namespace, executor: Executor | None, stats: Stats
) -> None:
    listing = _start(problem, arguments, (1, 2))  # so that the engine is one that lists shards
    engine, problem, start = listing.engine, listing.enumerator.problem, time.perf_counter()
    SizeWatch(engine.create(problem, Options()), arguments.output, arguments.format).warn()
    with progress_bar("writing parts") as progress, _tidy_termination():
        folder = Path(arguments.output)
        solutions = export_folder(problem, engine.name, folder, arguments.format, executor, note, progress)
    stats.add(engine.name, solutions, time.perf_counter() - start, None)


def _export(
    enumerator: Enumerator, path: str | None, format: str, limit: int | None, report: Report | None
) -> tuple[int, float]:
    with ExitStack() as stack:
        progress: Progress = no_progress
        # A bar would garble the sets, which may reach the terminal even through a pipe.
        if path is not None or is_redirected_to_file():
            progress = stack.enter_context(progress_bar("listing"))
        if limit is None and report is None:
            watch = SizeWatch(enumerator, path, format)
            limit, progress = watch.choose_limit(), watch.around(progress)
        if path is not None:
            stack.enter_context(_tidy_termination())
        load_encoder(format)
        start = time.perf_counter()
        destination = sys.stdout.buffer if path is None else path
        count = export_list(enumerator, destination, format, limit=limit, progress=progress, report=report)
        return count, time.perf_counter() - start


def _say_why_empty(problem: Problem, listing: Listing) -> None:
    reason = no_solution(problem)
    if reason not in listing.notes:
        shard = listing.enumerator.options.shard
        note(reason if shard in (None, (1, 1)) else "this shard holds no set")


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """Let SIGTERM, as from a batch system's time limit, unwind and so remove the temporary file."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
