"""The GRAPH argument that the commands share, and the flags that say how to read it."""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import replace

from domapp.cli.question import whole_number
from domapp.cli.terminal import note, progress_bar
from domapp.errors import GraphFileError, QuestionError
from domapp.formats.additions import completed
from domapp.formats.reading import Loaded, load, load_each, parse_format
from domapp.formats.registry import READERS
from domapp.graphs.places import Distance


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="GRAPH", help="a graph file, or - for standard input")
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


def graphs_from(arguments: argparse.Namespace) -> Iterator[Loaded]:
    """The graphs that were asked for. Their notes go to standard error."""
    if arguments.each:
        yield from _every_graph(arguments)
        return
    with progress_bar("reading") as progress:
        index = (arguments.graph or 1) - 1
        loaded = load(
            arguments.source,
            format=arguments.input_format,
            index=index,
            directed=_directed(arguments),
            progress=progress,
        )
        loaded = completed(loaded, arguments.vertices, arguments.join_within, progress)
    if loaded.count > 1 and arguments.graph is None:
        choice = f"this is the first of {loaded.count:,} graphs; choose another with --graph N"
        loaded = replace(loaded, notes=[*loaded.notes, choice])
    for text in loaded.notes:
        note(text)
    yield loaded


def _every_graph(arguments: argparse.Namespace) -> Iterator[Loaded]:
    said = set()  # a census would otherwise repeat one note a million times
    graphs = load_each(arguments.source, format=arguments.input_format, directed=_directed(arguments))
    for number, loaded in enumerate(graphs, 1):
        loaded = completed(loaded, arguments.vertices, arguments.join_within)
        for text in loaded.notes:
            if text not in said:
                said.add(text)
                note(f"graph {number}: {text}")
        arguments.graph = number  # for the message, should this one fail
        yield loaded
        sys.stdout.flush()  # the next graph may be long in coming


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
