"""Excel workbooks, read by openpyxl. Each sheet becomes CSV text, with a line for each row."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from domapp.formats.builder import Builder
from domapp.formats.graphs.headings import named_ends
from domapp.formats.graphs.table import Table
from domapp.formats.source import Malformed, Source, shown
from domapp.formats.unpacking import check_bytes
from domapp.formats.values import typed

MARK = b"PK\x03\x04"
SEPARATOR = ","

_MOST_ROWS = 1 << 20
"""Excel's own limit."""

_VERTEX_SHEETS = ("nodes", "node", "vertices", "vertex", "nodelist", "node list")
_ID_HEADINGS = ("id", "vertex", "node", "name", "label")


class Sheet(NamedTuple):
    name: str
    text: str

    def table(self) -> Table:
        return Table(Source(self.name, self.text, separator=SEPARATOR))


@dataclass
class Book:
    graph_sheets: list[Sheet]
    vertex_sheet: Sheet | None

    def complete(self, builder: Builder) -> None:
        """Add what the sheet of vertices holds, taking the ids from the column that matches the edges."""
        if self.vertex_sheet is None:
            return
        rows = list(self.vertex_sheet.table().rows())
        top = next((i for i, row in enumerate(rows[:5]) if any(c.lower() in _ID_HEADINGS for c in row)), None)
        headings, body = ([], []) if top is None else (rows[top], rows[top + 1 :])
        hits = [sum(row[i] in builder for row in body if i < len(row)) for i in range(len(headings))]
        if not any(hits):
            builder.note(
                f"the sheet {shown(self.vertex_sheet.name)} was left out: it has no column of these ids"
            )
            return
        key = hits.index(max(hits))
        names = [name.lower() if name.lower() in ("label", "x", "y") else name for name in headings]
        for row in body:
            if any(row[key : key + 1]):
                cells = {name: cell for name, cell in zip(names, row, strict=False) if name and cell}
                cells.pop(names[key], None)
                builder.vertex(
                    row[key], {n: cell if n == "label" else typed(cell) for n, cell in cells.items()}
                )


def open_book(data: bytes, source: Source) -> Book:
    """Sheets with headings for the two ends hold the graphs; if none has, every sheet is taken for one."""
    try:
        sheets = [sheet for sheet in _sheets(data, source) if sheet.text.strip()]
    except (Malformed, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        if "EntitiesForbidden" in repr(error) + repr(error.__cause__):
            raise Malformed("it uses XML entities, and entities are never expanded") from None
        raise Malformed(f"the workbook is cut short or damaged ({shown(error)})") from None
    vertices = next((sheet for sheet in sheets if sheet.name.strip().lower() in _VERTEX_SHEETS), None)
    others = [sheet for sheet in sheets if sheet is not vertices]
    if not others:
        return Book(sheets, None)
    headed = [sheet for sheet in others if any(map(named_ends, sheet.table().sample[:1]))]
    return Book(headed or others, vertices)


class _Watched(io.BytesIO):
    """Reports progress from inside openpyxl, which has no callback of its own."""

    def __init__(self, data: bytes, source: Source) -> None:
        super().__init__(data)
        self._source, self._size = source, len(data)

    def read(self, size: int | None = -1, /) -> bytes:
        self._source.progress(self.tell(), self._size)
        return super().read(size)


def _sheets(data: bytes, source: Source) -> Iterator[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise Malformed("this zip archive is not an xlsx workbook; unpack it, or save it as xlsx or CSV")
        check_bytes(sum(member.file_size for member in archive.infolist()))

    import openpyxl

    warnings.filterwarnings("ignore", module=r"openpyxl\.")  # they concern styles and extensions
    file = _Watched(data, source)
    book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # the stated ones are often wrong
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        for number, row in enumerate(sheet.iter_rows(values_only=True)):
            if number >= _MOST_ROWS:
                raise Malformed(
                    f"the sheet {shown(sheet.title)} has more rows than the limit of {_MOST_ROWS:,}"
                )
            if not number % 256:
                source.progress(file.tell(), len(data))
            writer.writerow(map(_cell_text, row))
            check_bytes(text.tell())
        yield Sheet(sheet.title, text.getvalue())


def _cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else " ".join(str(value).splitlines())
