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
from itertools import chain, islice
from typing import Any

from domapp.answers.export import discard_sets, export_list
from domapp.answers.listing import Listing, start_listing
from domapp.answers.report import Report
from domapp.answers.streams import batches
from domapp.cli.enormous import SizeWatch, is_redirected_to_file
from domapp.cli.question import add_question_arguments, problem_from, whole_number
from domapp.cli.source import add_source_arguments, graphs_from
from domapp.cli.terminal import note, progress_bar
from domapp.counting.budget import DEFAULT_MEMORY
from domapp.engines.contract import Enumerator, Options
from domapp.engines.registry import ENGINES
from domapp.errors import ExportError
from domapp.formats.lists import LIST_FORMATS, format_for, load_encoder
from domapp.formats.lists.output import misnamed
from domapp.formats.lists.text import json_string
from domapp.formats.lists.workbook import most_sets, too_many
from domapp.jit import Mode, running
from domapp.progress import Progress, no_progress
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem
from domapp.rows import indices_of
from domapp.wording import counted

_MISLEADING = (".json", ".tsv", ".parquet")
"""Suffixes that promise a format in which no list is written, and that the export does not refuse."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    add_question_arguments(parser)
    add = parser.add_argument_group("listing").add_argument
    add("--algorithm", choices=["auto", *ENGINES], default="auto", help="auto picks the fastest that serves")
    add("--order", choices=["degeneracy", "given"], help="the vertex order of the paper's algorithms")
    add("--limit", type=whole_number(0), metavar="N", help="stop after N sets")
    add("--shard", type=_shard, metavar="K/N", help="list only the K-th of N disjoint parts, from 1")
    add("--jobs", type=whole_number(1), default=1, metavar="N", help="use N cores; the output is the same")
    add = parser.add_argument_group("output").add_argument
    add("-o", "--output", metavar="FILE", help="write to FILE; .gz, .bz2 or .xz compresses it")
    add("--format", choices=[*LIST_FORMATS, "none"], help="by default FILE's suffix, or else txt")
    add("--stats", action="store_true", help="end standard error with a JSON line of figures")


def _shard(text: str) -> tuple[int, int]:
    with suppress(ValueError):
        part, parts = map(int, text.split("/"))
        if 1 <= part <= parts:
            return part, parts
    raise argparse.ArgumentTypeError(f"expected K/N with K from 1 to N, such as 2/8, not {text!r}")


def run(arguments: argparse.Namespace) -> None:
    _settle_output(arguments)
    with running(Mode.COMPILED) if arguments.stats else nullcontext():  # the figures are of machine code
        _list(arguments)


def _list(arguments: argparse.Namespace) -> None:
    options = Options(order=arguments.order, shard=arguments.shard, jobs=arguments.jobs)
    stats: dict[str, Any] = {"algorithm": arguments.algorithm, "solutions": 0, "seconds": 0.0, "steps": None}
    for loaded in graphs_from(arguments):
        problem = problem_from(loaded, arguments)
        with progress_bar("preparing") as progress:
            listing = start_listing(problem, arguments.algorithm, options, progress)
        report = _report(problem, arguments) if arguments.format == "xlsx" else None
        solutions, seconds = _answer(listing, arguments, report)
        if not solutions and listing.enumerator.done and not arguments.each:
            _say_why_empty(problem, listing)
        stats["algorithm"] = listing.engine.name
        stats["solutions"] += solutions
        stats["seconds"] += seconds
        if (steps := listing.enumerator.steps) is not None:
            stats["steps"] = (stats["steps"] or 0) + steps
    if arguments.stats:
        print(json.dumps(stats), file=sys.stderr)


def _settle_output(arguments: argparse.Namespace) -> None:
    """Fill in the format, make ``output`` None for standard output, and refuse what makes no sense."""
    if arguments.output in ("-", "/dev/stdout"):
        arguments.output = None
    path = arguments.output
    if arguments.each and (path is not None or arguments.format not in (None, "jsonl", "none")):
        arguments.usage_error("--each writes a JSON line for each graph to standard output")
    if arguments.format == "none" and path is not None:
        arguments.usage_error("--format none writes nothing, so it takes no -o")
    if path and not arguments.format and path.lower().endswith(_MISLEADING):
        note(f"{path} is written as txt; --format chooses among {', '.join(LIST_FORMATS)}")
    arguments.format = arguments.format or format_for(path or "") or "txt"
    if arguments.format in ("npy", "xlsx") and path is None and sys.stdout.isatty():
        arguments.usage_error(
            f"{arguments.format} is a binary format: name a file with -o, or redirect the output"
        )
    if path and (fault := misnamed(path, arguments.format)):
        raise ExportError(f"{path}: {fault}")
    with suppress(OSError):
        if (
            path
            and arguments.source != "-"
            and os.path.isfile(path)
            and os.path.samefile(path, arguments.source)
        ):
            raise ExportError(f"{path}: the list would overwrite its own graph; choose another file")


def _report(problem: Problem, arguments: argparse.Namespace) -> Report:
    """What a workbook says beside the sets. A list that is known to be too long for one is refused."""
    with progress_bar("counting") as progress:
        report = Report.counted(problem, os.path.basename(arguments.source), DEFAULT_MEMORY, progress)
    limited = arguments.shard is not None or (arguments.limit is not None and arguments.limit <= most_sets(0))
    if report.total and report.total > most_sets(0) and not limited:
        raise ExportError(f"there are {counted(report.total, 'set')}, and {too_many(0)}")
    return report


def _answer(listing: Listing, arguments: argparse.Namespace, report: Report | None) -> tuple[int, float]:
    """Produce the list. Return how many sets, and the seconds that it took."""
    for text in [] if arguments.each else listing.notes:
        note(text)
    if arguments.format != "none" and not arguments.each:
        return _export(listing.enumerator, arguments.output, arguments.format, arguments.limit, report)
    start = time.perf_counter()
    if arguments.format == "none":
        with progress_bar("listing") as progress:
            count = discard_sets(listing.enumerator, arguments.limit, progress)
    else:
        count = _print_on_one_line(listing.enumerator, arguments.limit)
    return count, time.perf_counter() - start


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


def _print_on_one_line(enumerator: Enumerator, limit: int | None) -> int:
    names = [json_string(name) for name in enumerator.problem.names]
    rows = islice(chain.from_iterable(batches(enumerator, reuse=True)), limit and min(limit, sys.maxsize))
    count = 0
    sys.stdout.write("[")
    for count, row in enumerate(rows, 1):
        sys.stdout.write(f"{',' * (count > 1)}[{','.join(names[member] for member in indices_of(row))}]")
    sys.stdout.write("]\n")
    return count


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
