"""Writing a graph to a file or to text."""

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import islice
from pathlib import PurePath

import networkx as nx

from domapp.errors import GraphFileError
from domapp.formats.atomic import atomic_write
from domapp.formats.losses import Losses, Unwritable
from domapp.formats.registry import WRITERS, Writer
from domapp.formats.source import shown
from domapp.formats.unpacking import COMPRESSIONS, format_suffix
from domapp.progress import Progress, no_progress

_PIECES = 512


def write_graph(
    graph: nx.Graph, path: str | os.PathLike[str], format: str | None = None, progress: Progress = no_progress
) -> list[str]:
    """Write a graph, all or nothing, and return notes on what the format could not hold.

    Without ``format`` the suffix decides. A further ``.gz``, ``.bz2`` or ``.xz`` compresses the file.
    """
    name, losses = os.fspath(path), Losses()
    compression = COMPRESSIONS.get(PurePath(name).suffix.lower())
    try:
        pieces = _pieces(graph, _writer(format or format_for(name)), losses)
        with (
            atomic_write(path) as file,
            compression.open(file, "wb") if compression else nullcontext(file) as out,
        ):
            done, total = 0, len(graph) + graph.number_of_edges()
            while batch := list(islice(pieces, _PIECES)):
                progress(min(done, total), total)
                out.write("".join(batch).encode())
                done += len(batch)
    except Unwritable as error:
        raise GraphFileError(f"{name}: {error}") from None
    except OSError as error:
        raise GraphFileError(f"{name}: cannot be written: {error.strerror or error}") from None
    return losses.notes()


def graph_text(graph: nx.Graph, format: str) -> str:
    try:
        return "".join(_pieces(graph, _writer(format), Losses()))
    except Unwritable as error:
        raise GraphFileError(str(error)) from None


def format_for(path: str | os.PathLike[str]) -> str | None:
    """The writer that a file's name asks for."""
    suffix = format_suffix(os.fspath(path))
    return next((writer.name for writer in WRITERS.values() if suffix in writer.suffixes), None)


def _writer(format: str | None) -> Writer:
    if format is None:
        suffixes = ", ".join(writer.suffixes[0] for writer in WRITERS.values())
        raise Unwritable(f"the name does not tell the format; end it in one of {suffixes}")
    if format not in WRITERS:
        raise Unwritable(f"graphs cannot be written as {shown(format)}; choose from {', '.join(WRITERS)}")
    return WRITERS[format]


def _pieces(graph: nx.Graph, writer: Writer, losses: Losses) -> Iterator[str]:
    if graph.is_directed() or graph.is_multigraph() or nx.number_of_selfloops(graph):
        graph = nx.Graph(graph)
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        losses.note("written as a simple undirected graph, without directions, loops or repeated edges")
    if not all(isinstance(vertex, str) for vertex in graph):
        name, uses = Counter(map(str, graph)).most_common(1)[0]
        if uses > 1:
            raise Unwritable(f"{uses} vertices would have the same id, {shown(name)}")
    return writer.write(graph, losses)
