"""Reading graphs from files and text. Every failure is a GraphFileError."""

import gc
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import networkx as nx

from domapp.caching import cached_property
from domapp.errors import GraphFileError
from domapp.formats.builder import Builder
from domapp.formats.decoding import decode, refuse_foreign, set_text
from domapp.formats.detection import Choice, choose_reader
from domapp.formats.graphs import geojson, graph6, vertex_table, workbook
from domapp.formats.graphs.graph6 import Block
from domapp.formats.graphs.table import table_of
from domapp.formats.registry import READERS, Reader
from domapp.formats.source import Malformed, Source, counted, shown
from domapp.formats.unpacking import check_bytes, format_suffix, unpack
from domapp.graphs.links import PARALLEL, Links, note_parallels
from domapp.progress import Progress, no_progress


@dataclass(frozen=True)
class Loaded:
    graph: nx.Graph
    """Simple and undirected. Ids are strings; a vertex may have ``label``, ``x``, ``y`` (down) and more."""
    notes: list[str]
    format: str
    count: int = 1
    """How many graphs the file holds. From ``load_each``, which does not look ahead: how many so far."""
    alternatives: list[str] = field(default_factory=list)
    """The other formats that may be the right reading."""
    native: bool = False
    """Whether domapp saved the file, and saving over it would lose nothing."""
    columns: list[str] = field(default_factory=list)
    """An edge table's headings. The format ``csv:2,3`` takes the ends from the second and third."""
    directed: bool = False
    """Whether the file itself says that it has directions. An edge list's links are one-way regardless."""
    find_links: Callable[[], Links] | None = field(default=None, repr=False, compare=False)

    @property
    def has_places(self) -> bool:
        """Whether the file gives places, and no edges."""
        return self.format in ("places", "geojson")

    @cached_property
    def links(self) -> Links:
        """Every edge as the file gave it. They are put into arrays when first asked for."""
        return self.find_links() if self.find_links else Links.of(self.graph)

    def whole_graph(self, *, directed: bool) -> nx.Graph:
        """A graph from which ``Links.of`` gets back all that a question needs. It may be ``graph`` itself."""
        if directed:
            return self.links.as_digraph(self.graph)
        if len(self.links) > self.graph.number_of_edges():
            names = list(self.graph)
            merged: dict[int, tuple[dict[str, Any], list[Mapping[str, Any]]]] = {}
            for tail, head, _, data in self.links:
                first = self.graph[names[tail]][names[head]]
                if data != first and PARALLEL not in first:
                    merged.setdefault(id(first), (first, []))[1].append(data)
            for first, others in merged.values():
                note_parallels(first, others)
        return self.graph


_Pending = Callable[[], Loaded]
"""A graph that has been found. Passing over it can be much cheaper than building it."""

_Found = _Pending | Block
_BLOCK_LENGTH = 1 << 17


def load(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    index: int = 0,
    directed: bool = False,
    progress: Progress = no_progress,
) -> Loaded:
    """The graph at ``index`` in a file, or in standard input for ``-``.

    ``directed`` says that the directions of the links will be heeded, so that no note says otherwise.
    """
    source = _source(path, directed, progress)
    with _reporting(source), _without_collections():
        return _pick(_singly(_in_file(path, source, format, limited=True), source), index)


def load_each(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    directed: bool = False,
    progress: Progress = no_progress,
) -> Iterator[Loaded]:
    """Every graph in a file. A graph6 or sparse6 stream is read as it arrives, in constant memory."""
    source, count = _source(path, directed, progress), 0
    with _reporting(source):
        for count, pending in enumerate(_singly(_in_file(path, source, format, limited=False), source), 1):
            loaded = pending()
            yield replace(loaded, count=count, native=loaded.native and count == 1)
        if not count:
            raise Malformed("it holds no graph")


def load_in_blocks(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    directed: bool = False,
    progress: Progress = no_progress,
) -> Iterator[Loaded | Block]:
    """As ``load_each``, but lines of graph6 or sparse6 are left unread, for a kernel or another core."""
    source = _source(path, directed, progress)
    with _reporting(source):
        for found in _in_file(path, source, format, limited=False):
            yield found if isinstance(found, Block) else found()


def load_block(block: Block, progress: Progress = no_progress) -> Iterator[Loaded]:
    source = Source(block.name, directed=block.directed, progress=progress)
    with _reporting(source):
        yield from (pending() for pending in _singly([block], source))


def load_text(
    text: str, name: str, *, format: str | None = None, index: int = 0, progress: Progress = no_progress
) -> Loaded:
    """The graph in some text. ``name`` stands for it in messages."""
    source = Source(name, suffix=format_suffix(name), progress=progress)
    with _reporting(source):
        reader, source.columns = parse_format(format)
        check_bytes(len(text))
        set_text(source, text)
        return _pick(_singly(_in_text(source, reader, []), source), index)


def load_table(path: str | os.PathLike[str], progress: Progress = no_progress) -> vertex_table.VertexTable:
    """A table with a row for each vertex: text, a workbook's sheet of vertices or its first, or GeoJSON."""
    source, notes = _source(path, False, progress), []
    with _reporting(source):
        with unpack(path, progress) as stream:
            refuse_foreign(stream.head)
            data = stream.whole()
        if data.startswith(workbook.MARK):
            book = workbook.open_book(data, source)
            if not book.graph_sheets:
                raise Malformed("it is empty")
            source.text, source.separator = (
                (book.vertex_sheet or book.graph_sheets[0]).text,
                workbook.SEPARATOR,
            )
        else:
            notes = decode(data, source)
        table = (
            geojson.read_table(source)
            if geojson.fit(source)
            else vertex_table.read_table(table_of(source), source)
        )
        return table._replace(notes=notes + table.notes)


def parse_format(format: str | None) -> tuple[Reader | None, tuple[str, ...]]:
    """The reader and the chosen columns in ``NAME`` or ``NAME:COLUMN,COLUMN``."""
    if format is None:
        return None, ()
    name, colon, rest = format.partition(":")
    reader = READERS.get(name.lower())
    if reader is None:
        raise GraphFileError(f"there is no format {shown(name)}; choose from {', '.join(READERS)}")
    columns = tuple(column.strip() for column in rest.split(",")) if colon else ()
    if colon and (len(columns) != 2 or not all(columns) or not reader.has_columns):
        raise GraphFileError(f"{shown(format)} must be an edge table and two columns, as in csv:2,3")
    return reader, columns


def _source(path: str | os.PathLike[str], directed: bool, progress: Progress) -> Source:
    name = "standard input" if path == "-" else os.fsdecode(path)
    return Source(name, suffix=format_suffix(name), directed=directed, progress=progress)


@contextmanager
def _reporting(source: Source) -> Iterator[None]:
    try:
        yield
    except Malformed as error:
        place = f"line {source.place}" if isinstance(source.place, int) else source.place
        raise GraphFileError(f"{source.name}{f', {place}' if place else ''}: {error}") from None
    except OSError as error:
        raise GraphFileError(f"{source.name}: {error.strerror or error}") from None
    except MemoryError:
        raise GraphFileError(f"{source.name}: there is not enough memory to read it") from None


@contextmanager
def _without_collections() -> Iterator[None]:
    """A graph is millions of dictionaries and no garbage, and searching them for cycles is slow."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _pick(graphs: Iterable[_Pending], index: int) -> Loaded:
    loaded, count = None, 0
    for count, pending in enumerate(graphs, 1):
        if count == index + 1:
            loaded = pending()
    if not count:
        raise Malformed("it holds no graph")
    if loaded is None:
        raise Malformed(f"there is no graph {index + 1:,}: it holds {counted(count, 'graph')}")
    return replace(loaded, count=count, native=loaded.native and count == 1)


def _in_file(
    path: str | os.PathLike[str], source: Source, format: str | None, *, limited: bool
) -> Iterator[_Found]:
    reader, source.columns = parse_format(format)
    with unpack(path, source.progress) as stream:
        refuse_foreign(stream.head)
        if (reader is None or reader.read is graph6.read) and graph6.starts_stream(stream.head):
            yield from graph6.blocks(graph6.stream_text(stream.chunks(limited=limited)), source)
            return
        data = stream.whole()
    if data.startswith(workbook.MARK):
        yield from _in_workbook(data, source, reader)
    else:
        notes = decode(data, source)
        del data
        yield from _in_text(source, reader, notes)


def _singly(found: Iterable[_Found], source: Source) -> Iterator[_Pending]:
    def build(code: str, notes: tuple[str, ...]) -> Loaded:
        return _loaded(graph6.decode(code, source), Choice(READERS["graph6"], []), list(notes))

    for each in found:
        if isinstance(each, Block):
            yield from (partial(build, code, each.notes) for code in graph6.codes(each.lines(source)))
        else:
            yield each


def _in_text(source: Source, reader: Reader | None, notes: list[str]) -> Iterator[_Found]:
    choice = Choice(reader, []) if reader else choose_reader(source)
    source.place = None
    if choice.reader.read is graph6.read:
        text = source.text
        pieces = (text[start : start + _BLOCK_LENGTH] for start in range(0, len(text), _BLOCK_LENGTH))
        yield from graph6.blocks(pieces, source, notes)
    else:
        for builder in choice.reader.read(source):
            yield partial(_loaded, builder, choice, notes)
    source.place = None


def _in_workbook(data: bytes, source: Source, reader: Reader | None) -> Iterator[_Pending]:
    """Each sheet is read like a text file."""
    book, name = workbook.open_book(data, source), source.name
    for sheet in book.graph_sheets:
        source.name = f"{name}, sheet {shown(sheet.name)}"
        source.text, source.separator, source.suffix, source.memo = sheet.text, workbook.SEPARATOR, "", {}
        choice = Choice(reader, []) if reader else choose_reader(source)
        source.place = None
        for builder in choice.reader.read(source):
            book.complete(builder)
            yield partial(_loaded, builder, choice, [])
    source.name, source.place = name, None


def _loaded(builder: Builder, choice: Choice, earlier_notes: list[str]) -> Loaded:
    name = builder.format or choice.reader.name
    notes = [*earlier_notes, *builder.notes]
    if choice.overruled:
        notes.append(
            f"read as {choice.reader.phrase}, though the file's name suggests {choice.overruled.phrase}"
        )
    if choice.alternatives:
        others = " or ".join(
            f"{READERS[other].phrase} (--input-format {other})" for other in choice.alternatives
        )
        notes.append(f"read as {choice.reader.phrase}; it could also be {others}")
    alternatives = list(dict.fromkeys(choice.alternatives + builder.alternatives))
    native = builder.native and not notes
    return Loaded(
        builder.graph,
        notes,
        name,
        1,
        alternatives,
        native,
        builder.columns,
        builder.directed,
        builder.link_finder(),
    )
