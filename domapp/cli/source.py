"""The GRAPH argument that the commands share, and the flags that say how to read it."""

import argparse
import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace

from domapp.batch.entries import Entry, Generated, generated, graphs_in
from domapp.cli.question import whole_number
from domapp.cli.terminal import note, progress_bar
from domapp.errors import DomappError, GraphFileError, QuestionError
from domapp.formats.additions import completed
from domapp.formats.reading import Loaded, load, load_in_blocks, parse_format
from domapp.formats.registry import READERS
from domapp.graphs.places import Distance
from domapp.graphs.series import parse_series
from domapp.progress import no_progress

_MOST_REMARKS = 1000


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        metavar="GRAPH",
        help="a graph file, - for standard input, or a family such as cycle:12 or path:1..20",
    )
    parser.set_defaults(settle_source=_settle)
    group = parser.add_argument_group("input")
    group.add_argument(
        "--input-format",
        type=_format,
        metavar="NAME",
        help=f"one of {', '.join(READERS)}; csv:A,B names or numbers the columns that hold the ends",
    )
    group.add_argument(
        "--vertices", metavar="FILE", help="a table of vertices and their attributes, matched by id"
    )
    group.add_argument(
        "--join-within",
        type=_distance,
        metavar="D",
        help="join the places within this distance: 2km, 500m, or a plain number for x and y",
    )
    which = group.add_mutually_exclusive_group()
    which.add_argument("--graph", type=whole_number(1), metavar="N", help="the N-th graph of a file of many")
    which.add_argument("--each", action="store_true", help="answer for every graph, a line each")


def _settle(arguments: argparse.Namespace) -> None:
    """A file comes before a family of the same name. A family with a range implies --each."""
    try:
        series = None if os.path.lexists(arguments.source) else parse_series(arguments.source)
    except DomappError as error:
        arguments.usage_error(str(error))
    arguments.series = series
    arguments.each |= series is not None and bool(series.ranging) and arguments.graph is None


class Remarks:
    """Says each note once: a census would otherwise repeat it a million times."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def add(self, number: int, notes: Iterable[str]) -> None:
        for text in notes:
            if text not in self._said and len(self._said) < _MOST_REMARKS:
                self._said.add(text)
                note(f"graph {number}: {text}")


def graphs_from(arguments: argparse.Namespace) -> Iterator[Loaded]:
    """The graphs that were asked for. Their notes go to standard error."""
    return _every_graph(arguments) if arguments.each else iter([graph_from(arguments)])


def graph_from(arguments: argparse.Namespace) -> Loaded:
    """The one graph that was asked for, without --each."""
    index, series = (arguments.graph or 1) - 1, arguments.series
    with progress_bar("reading") as progress:
        if series is None:
            format, directed = arguments.input_format, _directed(arguments)
            loaded = load(arguments.source, format=format, index=index, directed=directed, progress=progress)
        elif index < series.count:
            loaded = next(graphs_in(Generated(series, index), progress))
        else:
            raise DomappError(f"{arguments.source}: there is no graph {index + 1:,}, only {series.count:,}")
        loaded = completed(loaded, arguments.vertices, arguments.join_within, progress)
    if loaded.count > 1 and arguments.graph is None:
        choice = f"this is the first of {loaded.count:,} graphs; choose another with --graph N"
        loaded = replace(loaded, notes=[*loaded.notes, choice])
    for text in loaded.notes:
        note(text)
    return loaded


def entries_from(arguments: argparse.Namespace) -> Iterator[Entry]:
    """All the graphs. Where nothing is to be added to them, they are left for whoever answers to build."""
    entries: Iterator[Entry]
    if arguments.series is None:
        entries = load_in_blocks(
            arguments.source, format=arguments.input_format, directed=_directed(arguments)
        )
    else:
        entries = generated(arguments.series)
    for entry in entries:
        if isinstance(entry, Loaded) or arguments.vertices is not None or arguments.join_within is not None:
            for loaded in graphs_in(entry, no_progress):
                yield completed(loaded, arguments.vertices, arguments.join_within)
        else:
            yield entry


def require_graphs(count: int, arguments: argparse.Namespace) -> None:
    if not count:
        name = "standard input" if arguments.source == "-" else arguments.source
        raise GraphFileError(f"{name}: it holds no graph")


def _every_graph(arguments: argparse.Namespace) -> Iterator[Loaded]:
    remarks, number = Remarks(), 0
    for entry in entries_from(arguments):
        for loaded in graphs_in(entry, no_progress):
            arguments.graph = number = number + 1  # for the message, should this one fail
            remarks.add(number, loaded.notes)
            yield loaded
            sys.stdout.flush()  # the next graph may be long in coming
    require_graphs(number, arguments)


def _directed(arguments: argparse.Namespace) -> bool:
    return bool(getattr(arguments, "directed", False))  # not every command asks a question


def _distance(text: str) -> Distance:
    try:
        return Distance.parse(text)
    except QuestionError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _format(text: str) -> str:
    try:
        parse_format(text)
    except GraphFileError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text
