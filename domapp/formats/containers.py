"""Files that hold several parts: the sheets of a workbook, and the members of a zip archive."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from difflib import SequenceMatcher
from functools import partial
from pathlib import PurePosixPath
from typing import NamedTuple

from domapp.formats.graphs import workbook
from domapp.formats.graphs.headings import coordinate_columns, id_rank, named_ends
from domapp.formats.graphs.table import Table
from domapp.formats.source import Malformed, NoGraph, Source, shown
from domapp.formats.unpacking import check_bytes, format_suffix, unpacked
from domapp.graphs.names import natural_key

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".geojson", ".json")

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_DOCUMENTS = (
    ("word/document.xml", "a Word document; copy the edges out of it"),
    ("ppt/presentation.xml", "a PowerPoint presentation, not a graph file"),
    ("indptr.npy", "a sparse matrix of SciPy's; save it with scipy.io.mmwrite"),
    ("format.npy", "a sparse matrix of SciPy's; save it with scipy.io.mmwrite"),
    ("Project_xml", "a Gephi project; export the graph as GraphML or GEXF"),
    ("doc.kml", "KMZ, which is not read; export its points from a GIS as GeoJSON"),
)
_CLUTTER = re.compile(
    r"(?i)(.*/)?(\..*|__MACOSX/.*|(read_?me|licen[cs]e|copying|citation|changelog|thumbs|desktop)\b[^/]*)"
    r"|.*\.(md|rst|html?|pdf|png|jpe?g|svg|gif|bib|py|r|ipynb|sh|docx?)"
)
_VERTICES = re.compile(
    r"(?i)(?<![a-z])(nodes?|vertices|vertex|node ?list|stations|places|attributes)(?![a-z])"
)


class Part(NamedTuple):
    name: str
    content: Callable[[], bytes] | str
    """A member's bytes, or a sheet as CSV text."""

    def first_row(self) -> list[str]:
        """Below any title. A member's text is not decoded with care, since only plain headings matter."""
        if isinstance(self.content, str):
            source = Source(self.name, self.content, separator=workbook.SEPARATOR)
        else:
            source = Source(self.name, "\n".join(self.content()[:4000].decode("latin-1").splitlines()))
        return next(iter(Table(source).sample), [])

    def lists_vertices(self) -> bool:
        row = self.first_row()
        return not named_ends(row) and bool(any(map(id_rank, row)) or coordinate_columns(row))

    def source(self, whole: Source) -> Source:
        is_sheet = isinstance(self.content, str)
        return Source(
            f"{whole.name}, {'sheet ' * is_sheet}{shown(self.name)}",
            text=self.content if isinstance(self.content, str) else "",
            suffix="" if is_sheet else format_suffix(self.name),
            progress=whole.progress,
            columns=whole.columns,
            separator=workbook.SEPARATOR if is_sheet else None,
            directed=whole.directed,
            inside_archive=True,
        )


class Parts(NamedTuple):
    graphs: list[Part]
    vertex_tables: list[Part]

    def table_for(self, graph: Part) -> Part | None:
        """Of several tables of vertices, the one whose name is most like that of the graph."""
        return max(
            self.vertex_tables,
            key=lambda table: SequenceMatcher(None, table.name, graph.name).ratio(),
            default=None,
        )


def open_parts(data: bytes, source: Source) -> Parts | None:
    """None for a file that has no parts."""
    if data.startswith(_OLD_OFFICE):
        return _sheets(workbook.other_sheets(data, source))
    if not data.startswith(_ZIP):
        return None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise Malformed(f"the zip archive or workbook is cut short or damaged ({shown(error)})") from None
    names = set(archive.namelist())
    check_bytes(sum(member.file_size for member in archive.infolist()))
    if "xl/workbook.xml" in names:
        return _sheets(workbook.xlsx_sheets(data, source))
    if "xl/workbook.bin" in names or {"mimetype", "content.xml"} <= names:
        return _sheets(workbook.other_sheets(data, source))
    for name, what in _DOCUMENTS:
        if name in names:
            raise NoGraph(f"this is {what}")
    if source.inside_archive:
        raise NoGraph("an archive inside an archive is not opened; unpack it first")
    unpacked_sizes: dict[str, int] = {}
    members = [
        Part(member.filename, partial(_member, archive, member, unpacked_sizes, source))
        for member in sorted(archive.infolist(), key=lambda member: natural_key(member.filename))
        if not member.filename.endswith("/") and not _CLUTTER.fullmatch(member.filename)
    ]
    return _sorted_out(members)


def _sheets(texts: dict[str, str]) -> Parts:
    """Sheets with headings for the two ends hold the graphs; if none has, every sheet is taken for one."""
    parts = _sorted_out([Part(name, text) for name, text in texts.items() if text.strip()])
    return parts._replace(
        graphs=[sheet for sheet in parts.graphs if named_ends(sheet.first_row())] or parts.graphs
    )


def _sorted_out(parts: list[Part]) -> Parts:
    """A table whose name says that it lists vertices goes with the other parts, if there are any."""
    tables = [
        part for part in parts if _VERTICES.search(PurePosixPath(part.name).name) and part.lists_vertices()
    ]
    graphs = [part for part in parts if part not in tables]
    return Parts(graphs, tables) if graphs else Parts(parts, [])


def _member(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, sizes: dict[str, int], source: Source
) -> bytes:
    """Its bytes, with any compression of its own taken off. The limit is on all the members together."""
    if member.flag_bits & 1:
        raise Malformed("it is encrypted; unpack it with its password first")
    try:
        with archive.open(member) as file, unpacked(file, member.file_size, source.progress) as stream:
            data = stream.whole()
    except NotImplementedError:
        raise Malformed("it is packed by a method that is not read; unpack it first") from None
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, ValueError) as error:
        raise Malformed(f"the archive is damaged ({shown(error)})") from None
    sizes[member.filename] = len(data)
    check_bytes(sum(sizes.values()))
    return data
