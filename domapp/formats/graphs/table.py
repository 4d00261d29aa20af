"""Text in rows and cells, as people save it: where the title ends, and whether a header follows."""

import re
from collections.abc import Iterator
from itertools import chain, combinations, dropwhile, islice, takewhile

from domapp.caching import cached_property
from domapp.formats import limits
from domapp.formats.graphs.cells import SPACE, commented_header, find_separator, split_rows
from domapp.formats.graphs.headings import (
    are_nouns,
    are_paired,
    are_symbols,
    coordinate_columns,
    id_rank,
    is_measure,
    named_ends,
)
from domapp.formats.source import Malformed, Source, counted, shown
from domapp.formats.values import is_number

_SAMPLE_ROWS = 300
_TITLE_ROWS = 30
_KNOWN_TITLE = re.compile(r"\d+ x \d+ sparse Matrix of class .*|0 \d+ [^\d\s]\S* [^\d\s]\S*")
"""Titles that start with a number: that of a matrix as R prints it, and that of GeoDa's weights."""

_TERMINATOR = re.compile(r"\n[ \t]*+(0|-1|END|EOF|[Ee]nd)(?:[ \t,;]++\1){0,2}\s*+\Z")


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
        self._lines, self.sample = _sample(head, self.separator)
        """The first rows below the title."""
        self._titles = self._count_titles()
        self.comments = "\n".join(takewhile(lambda line: line[:1] in "#%", head.split("\n")[:50]))
        del self._lines[: self._titles], self.sample[: self._titles]
        self._terminator = self._find_terminator()
        if self._terminator and len(self.sample) < _SAMPLE_ROWS - self._titles and head == source.text:
            del self._lines[-1], self.sample[-1]
        self._commented: list[list[str]] = []
        """The header, if it stands behind a comment's mark."""
        if not self._titles:
            self._commented = self._find_commented_header()
        self.sample[:0] = self._commented

    def rows(self) -> Iterator[list[str]]:
        """Every row below the title."""
        if self._source.text.count("\n") > limits.EDGES + _TITLE_ROWS:
            self._source.place = None
            raise Malformed(f"there are more lines than the limit of {limits.EDGES:,}")
        rows: Iterator[list[str]] = islice(split_rows(self._source, self.separator), self._titles, None)
        if self._terminator:
            last = self._source.text.count("\n", 0, self._terminator.start()) + 2
            rows = (row for row in rows if self._source.place != last)
        return chain(self._commented, rows) if self._commented else rows

    def first_rows(self, count: int) -> Iterator[list[str]]:
        """More of them than the sample has, without a complaint about any."""
        if len(self.sample) + self._titles < _SAMPLE_ROWS:
            return iter(self.sample)
        return chain(self._commented, _sample(self._head, self.separator, count)[1][self._titles : -1])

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
        notes = [f"{counted(self._titles, 'line')} above the table passed over"] if self._titles else []
        if self._terminator:
            notes.append(
                f"the last line, {shown(self._terminator[0].strip())}, was read as the end of the list"
            )
        return notes

    @cached_property
    def has_header(self) -> bool:
        """Whether the first row, taken as that of an edge table, holds headings."""
        return self.header_is_comment or self._starts_with_headings()

    def _starts_with_headings(self) -> bool:
        if not self.sample:
            return False
        first, *rest = self.sample
        if _heads(first, rest) or _numbers_columns(first, rest, self.separator):
            return True
        names = [cell for cell in first if cell][:2]
        if len(names) < 2 or not rest or any(map(is_number, first)) or _recurs(names, rest):
            return False
        columns = ([row[i] for row in rest if i < len(row) and row[i]] for i in range(len(first)))
        numeric = [bool(column) and all(map(is_number, column)) for column in columns]
        return (
            are_nouns(first)
            or _are_headings(first, rest, self.separator)
            or are_symbols(first, rest)
            or (not first[0] and bool(rest[0][0]))
            or all(numeric[:2])
            or any(numeric[(len(first) == 2) if len(rest) > 1 else 2 :])
        )

    @property
    def width(self) -> int:
        """The cells of the first row, with the empty ones at its end."""
        as_split = self.separator == SPACE or self._commented
        return len(self.sample[0]) if as_split else self.line(0).count(self.separator) + 1

    def line(self, place: int) -> str:
        """A row of the sample as it is written."""
        if place < len(self._commented):
            return self.separator.join(self.sample[0])
        return self._head.split("\n")[self._lines[place - len(self._commented)] - 1]

    def _find_terminator(self) -> re.Match[str] | None:
        """A last line such as “0 0” or “END”, below rows of numbers in which it is no vertex."""
        text = self._source.text
        match = _TERMINATOR.search(text, max(0, len(text) - 200))
        ends = [cell for row in self.sample[:-1] for cell in row[:2]]
        if match is None or len(ends) < 4 or match[1] in ends or not all(map(is_number, ends[2:])):
            return None
        elsewhere = re.compile(rf"(?m)^[ \t]*+(?:\d++[ \t,;]++)?{match[1]}(?![\w.])")
        return None if elsewhere.search(text, 0, match.start()) else match

    def _find_commented_header(self) -> list[list[str]]:
        """A comment is the header if it has a cell for each column, and is more than a remark with commas."""
        cells, rows = commented_header(self._head, self.separator), self.sample
        if len(cells) < 2 or not rows or not len(cells) // 2 < max(map(len, rows)) <= len(cells):
            return []
        if self._starts_with_headings() or any(map(is_number, cells)) or _recurs(cells, rows):
            return []
        placed, ends = coordinate_columns(cells) is not None, named_ends(cells)
        if len(cells) == 2:
            known = ends == (1, 0) or placed or id_rank(cells[0]) == 3
            return [cells] if known and cells != ["x", "y"] else []
        if self.separator == SPACE:
            known = ends is not None or placed or are_paired(*cells[:2])
            return [cells] if known and len(cells) == max(map(len, rows)) else []
        remark = f"{self.separator} {cells[1]}" in self.comments and f"{self.separator} " not in self.line(0)
        return [] if remark and not ends else [cells]

    def _count_titles(self) -> int:
        rows = self.sample
        if rows and _KNOWN_TITLE.fullmatch(" ".join(rows[0])):
            return 1
        for place, row in enumerate(rows[:_TITLE_ROWS]):
            below = rows[place + 1 :]
            if _heads(row, below) and (place == 0 or (below and not _is_data(rows[:place], below))):
                return place
            if below and coordinate_columns(row) and not _recurs([cell for cell in row if cell], below):
                return place
            sparse = place > 0 and all(len(other) == 1 or "" in other for other in rows[:place])
            if (
                sparse
                and below
                and (are_nouns(row) or (len(row) > 1 and 3 in map(id_rank, row)))
                and not _recurs(row[:2], below)
            ):
                return place
        return self._titles_above_numbers() or self._titles_set_apart()

    def _titles_above_numbers(self) -> int:
        numbers = list(dropwhile(lambda row: not is_number(row[0]), self.sample))
        count = len(self.sample) - len(numbers)
        if (
            not 0 < count <= 5
            or len(numbers) < 2
            or not all(is_number(c) for row in numbers for c in row[:2])
        ):
            return 0
        last = self.sample[count - 1]
        if self._lines[count] > self._lines[count - 1] + 1 and self.separator == SPACE:
            return count
        if any(
            is_number(row[1]) for row in self.sample[:count] if len(row) > 1
        ):  # “hub 1”, but not “Edges: 9”
            return count if all(row[0].endswith(":") for row in self.sample[:count]) else 0
        return count - (len(last) > 1 and len(last) - len(numbers[0]) in (0, -1))

    def _titles_set_apart(self) -> int:
        """Leading rows of another shape than the table's, above a blank line or made of several words."""
        gaps = (
            place
            for place in range(1, len(self.sample[:4]))
            if self._lines[place] > self._lines[place - 1] + 1
        )
        even = len({len(row) for row in self.sample[1:]}) == 1
        count = next(gaps, 0) or int(even and SPACE in self.sample[0][0])
        above, below = self.sample[:count], self.sample[count:]
        if (
            not above
            or len(below) < 2
            or any(is_number(row[0]) for row in above)
            or _recurs([row[0] for row in above], below)
        ):
            return 0
        widths = set(map(len, below))
        if 1 in widths and not (SPACE in above[0][0] and not any(SPACE in row[0] for row in below)):
            return 0  # there are other lone names like these, so they are vertices too
        if self.separator == SPACE:
            return count if len(widths) == 1 and all(len(row) not in widths for row in above) else 0
        return count if all(len(row) == 1 for row in above) else 0


def too_many_cells(width: int, row: list[str]) -> str:
    return f"expected {width} cells, found {len(row)}; a name that holds the separator needs double quotes"


def _sample(head: str, separator: str, count: int = _SAMPLE_ROWS) -> tuple[list[int], list[list[str]]]:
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


def _heads(row: list[str], below: list[list[str]]) -> bool:
    """Whether the row names the two ends, in words that are not themselves vertices."""
    ends = named_ends(row)
    if ends is None:
        return False
    others = [other for other in below if other != row]  # joined files repeat their header
    stem = row[ends[0]][:-1]
    numbered = stem == row[ends[1]][:-1] and any(other[0].startswith(stem) for other in others)
    recurring = [_recurs([row[end]], others) for end in ends]
    return not numbered and not (all(recurring) or (any(recurring) and len(row) == 2 and row[0].islower()))


def _are_headings(row: list[str], below: list[list[str]], separator: str) -> bool:
    """Whether words that head columns, such as cost or bus0 and bus1, stand above names unlike them."""
    stems = {re.sub(r"[\d_ ]+$", "", cell) for other in below for cell in other}
    fresh = [cell for cell in row[:60] if re.sub(r"[\d_ ]+$", "", cell) not in stems and len(cell) > 1]
    if len(fresh) < len([cell for cell in row[:60] if len(cell) > 1]):
        return False
    if separator == SPACE and len(row) != len(below[0]):
        return False
    known = any(id_rank(cell) or is_measure(cell) for cell in fresh) and (len(row) > 2 or separator != SPACE)
    return known or any(are_paired(*pair) for pair in combinations(fresh, 2))


def _numbers_columns(row: list[str], below: list[list[str]], separator: str) -> bool:
    """Whether the row is pandas' 0, 1, …, which shows beside row numbers or above ids that are unlike it."""
    numbers = row[not row[0] :]
    if len(numbers) < 2 or numbers != [str(place) for place in range(len(numbers))] or not below:
        return False
    if not row[0]:
        return all(other[0] == str(place) for place, other in enumerate(below))
    ends = {cell for other in below for cell in other[:2]}
    if len(below) < 2 or not any(map(is_number, ends)):
        return len(below) > 1
    if separator not in ",;" or any(len(other) != len(row) for other in below):
        return False
    if len(row) > 2:
        return "0" not in ends or not any(other[2].isdecimal() for other in below)
    return row in below or (
        ends.isdisjoint(row) and ("2" not in ends or (len(ends) < 2 * len(below) and "3" not in ends))
    )


def _is_data(above: list[list[str]], below: list[list[str]]) -> bool:
    return all(len(row) == len(below[0]) for row in above) and _recurs(
        [c for row in above for c in row[:2]], below
    )


def _recurs(cells: list[str], rows: list[list[str]]) -> bool:
    wanted = set(cells) - {""}
    return any(not wanted.isdisjoint(row) for row in rows)
