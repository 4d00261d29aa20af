"""Text in rows and cells, as people save it: the rows without the titles, units and totals around them."""

import re
from collections.abc import Iterator
from itertools import chain, islice, takewhile

from domapp.caching import cached_property
from domapp.formats import limits
from domapp.formats.graphs.cells import SPACE, commented_header, find_separator, split_rows
from domapp.formats.graphs.table_top import (
    TITLE_ROWS,
    count_titles,
    has_units,
    is_commented_header,
    starts_with_headings,
)
from domapp.formats.source import Malformed, Source, shown
from domapp.formats.values import is_number
from domapp.wording import counted

_SAMPLE_ROWS = 300
_TERMINATOR = re.compile(r"\n[ \t]*+(0|-1|END|EOF|[Ee]nd)(?:[ \t,;]++\1){0,2}\s*+\Z")
_TOTALS = re.compile(r'(?i)\n"?((?:grand )?totals?|sum):?"?[,;\t][-\d.,;\t" ]*+[\s,;]*+\Z')


def table_of(source: Source) -> "Table":
    if "table" not in source.memo:
        source.memo["table"] = Table(source)
    return source.memo["table"]


class Table:
    def __init__(self, source: Source) -> None:
        self._source = source
        head = source.head
        if len(head) < len(source.text):
            head = head[: head.rfind("\n") + 1] or head
        self._head = head
        self.separator = source.separator or find_separator(head)
        self.comments = "\n".join(takewhile(lambda line: line[:1] in "#%", head.split("\n")[:50]))
        lines, rows = _sample(head, self.separator, _SAMPLE_ROWS)
        self._is_short = len(rows) < _SAMPLE_ROWS
        self._titles = count_titles(rows, lines, self.separator)
        del lines[: self._titles], rows[: self._titles]
        self._asides = self._find_asides(rows, lines)
        """The lines of the rows that are no data, each with its note."""
        self._lines = [line for line in lines if line not in self._asides]
        self.sample = [row for line, row in zip(lines, rows, strict=True) if line not in self._asides]
        """The first rows below the title."""
        self._commented: list[list[str]] = []
        """The header, if it stands behind a comment's mark."""
        if self.sample and not self._titles and (cells := commented_header(head, self.separator)):
            spaced = f"{self.separator} " in self.comments and f"{self.separator} " not in self.line(0)
            if is_commented_header(cells, self.sample, self.separator, is_spaced=spaced):
                self._commented = [cells]
                self.sample.insert(0, cells)

    def rows(self) -> Iterator[list[str]]:
        """Every row below the title."""
        if self._source.text.count("\n") > limits.EDGES + TITLE_ROWS:
            self._source.place = None
            raise Malformed(f"there are more lines than the limit of {limits.EDGES:,}")
        rows: Iterator[list[str]] = islice(split_rows(self._source, self.separator), self._titles, None)
        if self._asides:
            rows = (row for row in rows if self._source.place not in self._asides)
        return chain(self._commented, rows) if self._commented else rows

    def first_rows(self, count: int) -> Iterator[list[str]]:
        """More of them than the sample has, without a complaint about any."""
        if self._is_short:
            return iter(self.sample)
        found = islice(zip(*_sample(self._head, self.separator, count), strict=True), self._titles, None)
        return chain(self._commented, (row for line, row in found if line not in self._asides))

    @property
    def header_is_comment(self) -> bool:
        return bool(self._commented)

    @cached_property
    def height(self) -> int:
        """The number of rows. It takes a pass over the text."""
        return sum(1 for _ in self.rows())

    def may_have_height(self, height: int) -> bool:
        return len(self.sample) <= height <= self._source.text.count("\n") + 1

    def notes(self) -> list[str]:
        titles = [f"{counted(self._titles, 'line')} above the table passed over"] * (self._titles > 0)
        return [*titles, *self._asides.values()]

    @cached_property
    def has_header(self) -> bool:
        return self.header_is_comment or starts_with_headings(self.sample, self.separator)

    @cached_property
    def width(self) -> int:
        """The cells of the first row, with the empty ones at its end."""
        as_split = self.separator == SPACE or self._commented
        return len(self.sample[0]) if as_split else self.line(0).count(self.separator) + 1

    def line(self, place: int) -> str:
        """A row of the sample as it is written."""
        if place < len(self._commented):
            return self.separator.join(self.sample[0])
        return self._head.split("\n")[self._lines[place - len(self._commented)] - 1]

    def _find_asides(self, rows: list[list[str]], lines: list[int]) -> dict[int, str]:
        """A row of units; and a last row of totals, or one such as “0 0” or “END” that names no vertex."""
        asides = {lines[1]: "a row of units passed over"} if has_units(rows) else {}
        text, ends = self._source.text, [cell for row in rows[:-1] for cell in row[:2]]
        tail = max(0, len(text) - 2000)
        if last := _TERMINATOR.search(text, tail):
            is_aside = len(ends) > 3 and all(map(is_number, ends[2:]))
        elif last := _TOTALS.search(text, tail):
            is_aside = (
                len(rows) > 2 and len(rows[0]) > 1 and (len(rows[0]) > 3 or not any(map(is_number, rows[0])))
            )
        if last and is_aside and last[1] not in ends:
            elsewhere = re.compile(rf"(?m)^[ \t]*+(?:\d++[ \t,;]++)?{last[1]}(?![\w.])")
            if not elsewhere.search(text, 0, last.start()):
                seen = shown(last[0].strip().partition("\n")[0])
                asides[text.count("\n", 0, last.start()) + 2] = f"the last row, {seen}, passed over"
        return asides


def too_many_cells(width: int, row: list[str]) -> str:
    return f"expected {width} cells, found {len(row)}; a name that holds the separator needs double quotes"


def _sample(head: str, separator: str, count: int) -> tuple[list[int], list[list[str]]]:
    source = Source("", head)
    lines, rows = [], []
    try:
        for row in islice(split_rows(source, separator), count):
            assert isinstance(source.place, int)
            lines.append(source.place)
            rows.append(row)
    except Malformed:
        pass  # the reader will meet the fault, and say where it is
    return lines, rows
