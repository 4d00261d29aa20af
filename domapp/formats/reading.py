"""Reading graphs from files and text. Every failure is a GraphFileError."""

import gc
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from domapp.errors import GraphFileError
from domapp.formats.builder import Builder
from domapp.formats.containers import Part, Parts, open_parts
from domapp.formats.decoding import decode, set_text
from domapp.formats.foreign import refuse_binary
from domapp.formats.graphs import geojson, graph6, npy, vertex_table
from domapp.formats.graphs.graph6 import LineBlock
from domapp.formats.graphs.table import table_of
from domapp.formats.graphs.vertex_table import VertexTable
from domapp.formats.judgement import Verdict, judge, offered
from domapp.formats.loaded import Loaded as Loaded
from domapp.formats.matching import match
from domapp.formats.registry import READERS, Reader
from domapp.formats.source import Malformed, NoGraphError, Source, shown, some
from domapp.formats.unpacking import check_bytes, format_suffix, unpack
from domapp.progress import Progress, no_progress
from domapp.wording import counted

_Pending = Callable[[], Loaded]
"""A graph that has been found. Passing over it can be much cheaper than building it."""

_Found = _Pending | LineBlock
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
        return _pick(_in_file(path, source, format, limited=True), source, index)


def load_in_blocks(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    directed: bool = False,
    progress: Progress = no_progress,
) -> Iterator[Loaded | LineBlock]:
    """Every graph in a file, as it arrives and in constant memory.

    Lines of graph6 or sparse6 are left unread, for a kernel, another core or ``load_block``.
    """
    source = _source(path, directed, progress)
    with _reporting(source):
        for found in _in_file(path, source, format, limited=False):
            yield found if isinstance(found, LineBlock) else found()


def load_block(block: LineBlock, progress: Progress = no_progress) -> Iterator[Loaded]:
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
        return _pick(_in_text(source, reader, []), source, index)


def load_table(path: str | os.PathLike[str], progress: Progress = no_progress) -> VertexTable:
    """A table with a row for each vertex: text or GeoJSON, or the part that says it is one, or the first."""
    source = _source(path, False, progress)
    with _reporting(source):
        with unpack(path, progress) as stream:
            data = stream.whole()
        return _table_in(data, source)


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
        place = source.place_in_words
        raise error.reported(f"{source.name}{f', {place}' if place else ''}: {error}") from None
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


def _pick(found: Iterable[_Found], source: Source, index: int) -> Loaded:
    loaded, count = None, 0
    for count, pending in enumerate(_singly(found, source), 1):
        if count == index + 1:
            loaded = pending()
    if not count:
        raise Malformed("it holds no graph")
    if loaded is None:
        raise Malformed(f"there is no graph {index + 1:,}: it holds {counted(count, 'graph')}")
    notes = list(dict.fromkeys(loaded.notes + source.remarks))
    return replace(loaded, notes=notes, count=count, native=loaded.native and count == 1, parts=source.parts)


def _in_file(
    path: str | os.PathLike[str], source: Source, format: str | None, *, limited: bool
) -> Iterator[_Found]:
    reader, source.columns = parse_format(format)
    with unpack(path, source.progress) as stream:
        refuse_binary(stream.head)
        if (reader is None or reader.read is graph6.read) and graph6.starts_stream(stream.head):
            yield from graph6.blocks(graph6.stream_text(stream.chunks(limited=limited)), source)
            return
        source.data = stream.whole()
    yield from _in_bytes(source, reader)


def _in_bytes(source: Source, reader: Reader | None) -> Iterator[_Found]:
    if parts := open_parts(source.data, source):
        return _in_parts(parts, source, reader)
    if source.data.startswith(npy.MARK):
        return _in_text(source, READERS["npy"], [])
    notes = decode(source.data, source)
    source.data = b""
    return _in_text(source, reader, notes)


def _singly(found: Iterable[_Found], source: Source) -> Iterator[_Pending]:
    def build(code: str, notes: tuple[str, ...]) -> Loaded:
        return _loaded(graph6.decode(code, source), Verdict(READERS["graph6"], iter(()), []), list(notes))

    for each in found:
        if isinstance(each, LineBlock):
            yield from (partial(build, code, each.notes) for code in graph6.codes(each.lines(source)))
        else:
            yield each


def _in_text(source: Source, reader: Reader | None, notes: list[str]) -> Iterator[_Found]:
    verdict = Verdict(reader, reader.read(source), []) if reader else judge(source)
    source.place = None
    if verdict.reader.read is graph6.read:
        text = source.text
        pieces = (text[start : start + _BLOCK_LENGTH] for start in range(0, len(text), _BLOCK_LENGTH))
        yield from graph6.blocks(pieces, source, notes)
    else:
        for builder in verdict.builders:
            yield partial(_loaded, builder, verdict, notes)
    source.place = None


def _in_parts(parts: Parts, whole: Source, reader: Reader | None) -> Iterator[_Pending]:
    """Each part is read like a file. One that is no graph is left out; a damaged one fails if chosen."""

    def given(result: Loaded | GraphFileError) -> Loaded:
        if isinstance(result, GraphFileError):
            raise result
        return replace(result, notes=result.notes + whole.remarks, native=False)

    last: Loaded | GraphFileError | None = None  # held back, so that it can tell of the parts after it
    refusals: dict[str, GraphFileError] = {}
    for part in parts.graphs:
        for result in _in_part(part, parts, whole, reader):
            if isinstance(result, NoGraphError):
                refusals[part.name] = result
                whole.remarks[:] = [f"left out, as no graph was found there: {some(list(refusals))}"]
                continue
            if last is not None:
                yield partial(given, last)
            last = result
            whole.parts.append(part.name)
    if last is not None or refusals:
        yield partial(given, last or next(iter(refusals.values())))


def _in_part(
    part: Part, parts: Parts, whole: Source, reader: Reader | None
) -> Iterator[Loaded | GraphFileError]:
    source = part.source(whole)
    try:
        with _reporting(source):
            if not isinstance(part.content, str):
                source.data = part.content()
                refuse_binary(source.data)
            found = _in_text(source, reader, []) if source.text else _in_bytes(source, reader)
            for pending in _singly(found, source):
                yield _with_table(pending(), part, parts, whole)
    except GraphFileError as error:
        yield error


def _with_table(loaded: Loaded, part: Part, parts: Parts, whole: Source) -> Loaded:
    """Among the several graphs of an archive, a table goes only with those whose vertices it lists."""
    table, labels = parts.table_for(part), dict(loaded.graph.nodes(data="label"))
    if table is None:
        return loaded
    belongs = len(parts.graphs) == 1 or isinstance(table.content, str)
    try:
        matched = match(_table_in_part(table, whole), labels)
    except Malformed as error:
        return replace(loaded, notes=loaded.notes + [f"{shown(table.name)} was left out: {error}"] * belongs)
    if not (
        belongs or (labels.keys() <= matched.attributes.keys() and 2 * len(labels) > len(matched.attributes))
    ):
        return loaded
    matched.add_to(loaded.graph)
    return replace(loaded, notes=loaded.notes + [f"in {shown(table.name)}, {note}" for note in matched.notes])


def _table_in(data: bytes, source: Source) -> VertexTable:
    refuse_binary(data)
    if parts := open_parts(data, source):
        if not parts.graphs:
            raise Malformed("it is empty")
        return _table_in_part(
            [*parts.vertex_tables, *filter(Part.lists_vertices, parts.graphs), *parts.graphs][0], source
        )
    notes = decode(data, source)
    table = (
        geojson.read_table(source)
        if geojson.fit(source)
        else vertex_table.read_table(table_of(source), source)
    )
    return table._replace(notes=notes + table.notes)


def _table_in_part(part: Part, whole: Source) -> VertexTable:
    source = part.source(whole)
    try:
        if isinstance(part.content, str):
            return vertex_table.read_table(table_of(source), source)
        return _table_in(part.content(), source)
    except Malformed as error:
        raise Malformed(f"in {source.place_in_words}, {error}" if source.place else error) from None


def _loaded(builder: Builder, verdict: Verdict, earlier_notes: list[str]) -> Loaded:
    notes, phrase = [*earlier_notes, *builder.notes], verdict.reader.phrase
    if verdict.overruled:
        notes.append(f"read as {phrase}, though the file's name suggests {verdict.overruled.phrase}")
    if verdict.alternatives:
        notes.append(f"read as {phrase}; it could also be {offered(verdict.alternatives)}")
    return Loaded(
        builder.graph,
        notes,
        builder.format or verdict.reader.name,
        alternatives=list(dict.fromkeys(verdict.alternatives + builder.alternatives)),
        native=builder.native and not notes,
        columns=builder.columns,
        ends=builder.ends,
        directed=builder.directed,
        find_links=builder.link_finder(),
    )
