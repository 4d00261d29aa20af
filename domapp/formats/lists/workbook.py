"""A list for people: a workbook with a row for each set, and further sheets that describe them."""

import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import compress
from typing import IO, Any, Protocol, cast

import numpy as np
from numpy.typing import NDArray

from domapp.errors import ExportError
from domapp.formats.lists import spreadsheet
from domapp.formats.lists.spreadsheet import MOST_COLUMNS, MOST_ROWS, Sheet, Style, Value
from domapp.progress import Progress
from domapp.rows import Rows, unpack, words_for

OPENING = 60

_MOST_CELLS = 50_000_000
"""More would pass the 2 GB that a sheet can have in a plain ZIP file."""
_OWN_COLUMNS = 3
_CHUNK_FLAGS = 1 << 17
_WIDEST_NAME = 16


class Report(Protocol):
    """What a workbook says of the sets, beside their members."""

    names: Sequence[str]
    shared: NDArray[np.bool_]
    """The members that are known to be in every set, which are written in grey."""
    headings: list[str]

    def order(self, first: NDArray[np.bool_]) -> NDArray[np.int64]:
        """The members in the order in which every row names them, given the first ``OPENING`` sets."""

    def measures(self, flags: NDArray[np.bool_]) -> list[list[Value]]:
        """For these sets, the column under each heading."""

    def sheets(self, listed: int, tally: list[int]) -> list[Sheet]:
        """The other sheets, given how many sets were written and how many of those hold each member."""


def most_sets(size: int) -> int:
    """How many sets of so many members a workbook holds."""
    cells = size + _OWN_COLUMNS
    return 0 if cells > MOST_COLUMNS else min(MOST_ROWS - 1, _MOST_CELLS // cells)


def too_many(size: int) -> str:
    """Why a workbook holds no more than :func:`most_sets`."""
    if not most_sets(size):
        return f"a set of {size:,} members passes Excel's {MOST_COLUMNS:,} columns; write txt or jsonl"
    if most_sets(size) < MOST_ROWS - 1:
        return f"a workbook holds at most {most_sets(size):,} sets of this size; set a limit, or write txt"
    return f"the list passes Excel's {MOST_ROWS:,} rows; set a limit, or write txt"


def workbook_bytes(members: int, sets: int, mean_size: float) -> int:
    """About how long the file is. A row compresses well while the one above it is within ZIP's 32 kB."""
    return 4_000 + 40 * members + sets * round(10 + mean_size * (0.4 if mean_size < 1_000 else 3.5))


class _Outlet:
    """The stream that ZipFile writes to. Once it is shut, a discarded archive ends without a trace."""

    def __init__(self, write: Callable[[bytes | memoryview], None]) -> None:
        self._write, self.shut = write, False

    def write(self, octets: bytes) -> int:
        if not self.shut:
            self._write(octets)
        return len(octets)

    def flush(self) -> None:
        """The sink does that at each write."""


class WorkbookWriter:
    """Used like a :class:`~domapp.formats.lists.writer.ListWriter`, and then told to :meth:`finish`."""

    def __init__(self, write: Callable[[bytes | memoryview], None], report: Report, name: str) -> None:
        members = len(report.names)
        if members >= MOST_ROWS:
            raise ExportError(f"{name}: {members:,} vertices pass Excel's {MOST_ROWS:,} rows; write txt")
        self.rows = 0
        self._report, self._name, self._outlet = report, name, _Outlet(write)
        room = min(max(_CHUNK_FLAGS // (members + 1), OPENING), 2000)
        self._room, self._filled = np.empty((room, words_for(members)), dtype=np.uint64), 0
        self._tally, self._cell_count = np.zeros(members, dtype=np.int64), 0
        self._order = np.empty(0, dtype=np.int64)
        self._cells: list[str] = []
        self._archive = zipfile.ZipFile(cast(Any, self._outlet), "w", zipfile.ZIP_DEFLATED, compresslevel=3)
        self._sheet: IO[bytes] = self._archive.open(spreadsheet.sheet_path(0), "w")
        members_heading = "Members" + " (in grey: those in every set)" * bool(report.shared.any())
        widths = [9] * (1 + len(report.headings)) + [spreadsheet.width_for(report.names, _WIDEST_NAME)]
        start = spreadsheet.sheet_start(["Set", *report.headings, members_heading], widths)
        self._sheet.write(start.encode())

    def room(self) -> Rows:
        return self._room[self._filled :]

    def add(self, count: int, progress: Progress) -> None:
        self.rows, self._filled = self.rows + count, self._filled + count
        if self._filled == len(self._room):
            self.flush(progress)
        progress(self.rows, None)

    def flush(self, progress: Progress) -> None:
        count, self._filled, report = self._filled, 0, self._report
        flags = unpack(self._room[:count], len(self._tally))
        if count == self.rows:
            self._order = report.order(flags[:OPENING])
            styles = np.where(report.shared, Style.FAINT, Style.TEXT)
            self._cells = [spreadsheet.shared_cell(member, styles[member]) for member in self._order.tolist()]
        sizes = flags.sum(axis=1)
        self._cell_count += int(sizes.sum()) + _OWN_COLUMNS * count
        largest = int(sizes.max(initial=0))
        if self.rows >= MOST_ROWS or self._cell_count > _MOST_CELLS or not most_sets(largest):
            size = self._cell_count // self.rows - _OWN_COLUMNS if most_sets(largest) else largest
            raise ExportError(f"{self._name}: {too_many(size)}")
        numbers = range(self.rows - count + 1, self.rows + 1)
        lines = (
            f'<row r="{values[0] + 1}">{"".join(map(spreadsheet.cell, values))}'
            f"{''.join(compress(self._cells, held))}</row>"
            for held, *values in zip(
                flags[:, self._order].tolist(), numbers, *self._report.measures(flags), strict=True
            )
        )
        self._sheet.write("".join(lines).encode())
        self._tally += flags.sum(axis=0)

    def finish(self) -> None:
        """Write the other sheets, which depend on the sets that were listed."""
        self._sheet.write(spreadsheet.SHEET_END.encode())
        self._sheet.close()
        sheets = self._report.sheets(self.rows, self._tally.tolist())
        contents = spreadsheet.fixed_parts(["Sets", *(sheet.title for sheet in sheets)], self._report.names)
        for number, sheet in enumerate(sheets, 1):
            contents[spreadsheet.sheet_path(number)] = "".join(spreadsheet.sheet_pieces(sheet))
        for path, content in contents.items():
            with self._archive.open(path, "w") as part:
                part.write(content.encode())
        self._archive.close()

    def close(self) -> None:
        self._outlet.shut = True
        with suppress(ValueError):  # a write that failed may have left a part open
            self._sheet.close()
            self._archive.close()
