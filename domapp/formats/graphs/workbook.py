"""The visible sheets of a workbook, each as CSV text with a line for each row.

openpyxl reads xlsx a row at a time, so that it can be cancelled. python-calamine reads xls, xlsb and ods.
"""

import csv
import io
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from domapp.formats.source import Malformed, Source, shown
from domapp.formats.unpacking import check_bytes
from domapp.progress import Cancelled

SEPARATOR = ","

_MOST_ROWS = 1 << 20
"""Excel's own limit."""


def xlsx_sheets(data: bytes, source: Source) -> dict[str, str]:
    import openpyxl

    warnings.filterwarnings("ignore", module=r"openpyxl\.")  # they concern styles and extensions
    texts = {}
    with _damage_reported():
        book = openpyxl.load_workbook(
            _Watched(data, source), read_only=True, data_only=True, keep_links=False
        )
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # the stated ones are often wrong
                texts[sheet.title] = _text(sheet.title, sheet.iter_rows(values_only=True), source)
    return texts


def other_sheets(data: bytes, source: Source) -> dict[str, str]:
    try:
        import python_calamine as calamine
    except ImportError:
        raise Malformed(
            "this workbook needs the package python-calamine; or save it as xlsx or CSV"
        ) from None

    with _damage_reported("this is no workbook, or one that is encrypted or damaged"):
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        texts = {}
        for about in book.sheets_metadata:
            if (about.visible, about.typ) == (
                calamine.SheetVisibleEnum.Visible,
                calamine.SheetTypeEnum.WorkSheet,
            ):
                sheet = book.get_sheet_by_name(about.name)
                texts[about.name] = _text(about.name, sheet.iter_rows() if sheet.height else [], source)
    return texts


@contextmanager
def _damage_reported(cause: str = "the workbook is cut short or damaged") -> Iterator[None]:
    try:
        yield
    except (Malformed, MemoryError, Cancelled, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # whatever openpyxl's parsers raise, or a panic of Rust's
        if "EntitiesForbidden" in repr(error) + repr(error.__cause__):
            raise Malformed("it uses XML entities, and entities are never expanded") from None
        raise Malformed(f"{cause} ({shown(error)})") from None


class _Watched(io.BytesIO):
    """Reports progress from inside openpyxl, which has no callback of its own."""

    def __init__(self, data: bytes, source: Source) -> None:
        super().__init__(data)
        self._source, self._size = source, len(data)

    def read(self, size: int | None = -1, /) -> bytes:
        self._source.progress(self.tell(), self._size)
        return super().read(size)


def _text(title: str, rows: Iterable[Iterable[Any]], source: Source) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for number, row in enumerate(rows):
        if number >= _MOST_ROWS:
            raise Malformed(f"the sheet {shown(title)} has more rows than the limit of {_MOST_ROWS:,}")
        if not number % 256:
            source.tick()
        writer.writerow(map(_cell_text, row))
        check_bytes(text.tell())
    return text.getvalue()


def _cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else " ".join(str(value).splitlines())
