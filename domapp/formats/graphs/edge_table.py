"""Edge lists and edge tables: a row for each edge, in any separator, with or without a header.

networkx takes a header for an edge, splits quoted names, and refuses a bare weight.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice, product
from typing import Any

from domapp.formats.builder import Builder
from domapp.formats.columns import BLANKS, read_attributes
from domapp.formats.graphs import edge_list
from domapp.formats.graphs.cells import DASH, SPACE, Linked
from domapp.formats.graphs.edge_columns import Columns, find_columns
from domapp.formats.graphs.edge_rows import find_zeros, is_absent, list_mark, split_ends
from domapp.formats.graphs.headings import TOTALS, are_paired, has_named_ends, named_ends
from domapp.formats.graphs.table import Table, table_of, too_many_cells
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import finite, is_number, literal_attributes
from domapp.graphs.numbers import is_numeral
from domapp.wording import counted

_DIRECTED = re.compile(r"^% *asym\b|^# *Directed\b", re.MULTILINE)
_UNDIRECTED = re.compile(r"^% *(sym|bip)\b|^# *Undirected\b", re.MULTILINE)
_TYPES = {"directed": True, "undirected": False, "mutual": False}
_BIPARTITE = re.compile(r"\s*% *bip\b")
_STATED_EDGES = re.compile(r"^# *Nodes: *\d+,? +Edges: *(\d{1,12})|^% *(\d{1,12}) +\d+ +\d+ *$", re.MULTILINE)
_COMPARED_ROWS = 2000
_PLAIN_NAME = re.compile(r"[\w.-]+")
_FLOAT_MARK = re.compile(r"\.|[eE]\+")
_COMMA_NUMBER = re.compile(r"-?\d+,\d+")


def fit(source: Source) -> Fit:
    table = table_of(source)
    rows = table.sample
    if rows and table.has_header and has_named_ends(rows[0]):
        return Fit.CERTAIN
    if rows and all(len(row) == 1 for row in rows) and table.height == len(rows):
        return Fit.READABLE
    if len(rows) == 1 and not all(is_number(cell) or cell.startswith("{") for cell in rows[0][2:]):
        return Fit.NO  # a sentence, more likely than an edge: “see the attachment”
    if len(rows) == 1 and (len(rows[0]) > 4 or all(map(_COMMA_NUMBER.fullmatch, rows[0]))):
        return Fit.NO  # several edges, more likely than one: “1 2 2 3 3 1” or “1,2;2,3”
    plain = all(_PLAIN_NAME.fullmatch(cell) for row in rows for cell in row[:2])
    even = len(set(map(len, rows))) == 1 and all(is_number(cell) for row in rows[1:] for cell in row[2:])
    return Fit.TIDY if len(rows) > 1 and plain and even else Fit.FALLBACK


def read(source: Source, header: bool | None = None) -> Iterator[Builder]:
    """``header`` says whether the first row holds headings; None leaves that to be found."""
    if header is None and not source.columns and edge_list.is_written(source):
        return edge_list.read(source)
    return iter([_Reading(source, table_of(source), header).run()])


class _Reading:
    def __init__(self, source: Source, table: Table, header: bool | None) -> None:
        self._source, self._table, self._guessing = source, table, header is None
        by_heading = any(not word.isdecimal() for word in source.columns)
        self._header = bool(table.sample) and (table.has_header or by_heading if header is None else header)
        self._aligned = table.separator == "\t" and not self._header and not source.columns
        self._skipped = int(self._header or table.header_is_comment)
        self._body = list(islice(self._rows(table.first_rows(_COMPARED_ROWS)), _COMPARED_ROWS))
        self._columns: Columns = find_columns(table, self._body, self._header, source.columns)
        self._builder = Builder(source, ordered=not _UNDIRECTED.search(table.comments))
        self._keys = self._attribute_names()
        self._type_heading = next((name for name in self._keys.values() if name.lower() == "type"), None)
        self._odd_lines: dict[str, list[Any]] = {}
        """For each kind of odd row: how many there are, and the line of the first."""

    def run(self) -> Builder:
        builder, table, (first, second) = self._builder, self._table, self._columns.ends
        tails, heads = (
            [row[end] for row in self._body if len(row) > max(first, second)] for end in (first, second)
        )
        blanks = _blanks(tails + heads) if self._guessing else frozenset([""])
        marks, valued = self._list_marks(tails, heads), self._value_column()
        two_mode = self._guessing and _BIPARTITE.match(table.comments) is not None
        whole_floats = _are_whole_floats([name for name in tails + heads if name not in blanks])
        needed, zeros = max(first, second) + 1, 0
        for row in self._rows(table.rows()):
            if len(row) < needed or row[first] in blanks or row[second] in blanks:
                self._add_short(row, blanks, whole_floats)
                continue
            u, v = row[first], row[second]
            if whole_floats:
                u, v = _as_whole(u), _as_whole(v)
            if two_mode:
                u, v = f"L{u}", f"R{v}"
            one_way = row.one_way if isinstance(row, Linked) else None
            data = self._attributes(row, first, second) if len(row) > 2 else None
            if data and self._type_heading:
                one_way = _TYPES.get(data.get(self._type_heading, "").lower())
            if valued is not None and is_absent(row, valued):
                builder.vertex(u)
                builder.vertex(v)
                zeros += 1
            elif marks:
                self._add_lists(split_ends(u, marks[0]), split_ends(v, marks[1]), data, one_way)
            else:
                builder.edge(u, v, data, mirrored=valued is not None, one_way=one_way)
        if not builder.graph and not self._header:
            raise Malformed("it holds only comments, and no edges")
        edges, keys = builder.edge_attributes(), self._keys.values()
        builder.notes += read_attributes(edges, keys, table.separator, self._source)
        if zeros:
            reading = f"{counted(zeros, 'row')} with the value 0, or none, read as no edge"
            self._offer_literal(reading)
        if whole_floats:
            builder.note("ids such as 12.0 were read as whole numbers")
        if two_mode:
            self._offer(
                "table-no-header", "each column of a bipartite KONECT list has its own vertices (L1, R1, …)"
            )
        self._describe()
        return builder.finish()

    def _rows(self, rows: Iterator[list[str]]) -> Iterator[list[str]]:
        """Those below the header, which joined files repeat. Tabs that only align the names part no cells."""
        if self._skipped:
            headings = next(rows, None)
            rows = (row for row in rows if row != headings)
        if self._aligned:
            rows = (list(filter(None, row)) if "" in row[:2] else row for row in rows)
        return rows

    def _attribute_names(self) -> dict[int, str]:
        if self._header:
            named = enumerate(self._columns.headings)
            return {place: "weight" if name.lower() == "weight" else name for place, name in named if name}
        place = max(self._columns.ends) + 1
        cells = [cell for row in self._body for cell in row[place : place + 1] if cell and cell[0] != "{"]
        return {place: "weight"} if 2 * sum(map(is_numeral, cells)) >= len(cells) else {}

    def _list_marks(self, tails: list[str], heads: list[str]) -> tuple[str | None, str | None] | None:
        """For each end, what parts several vertices in its cells."""
        if not self._guessing or self._table.separator in (SPACE, DASH):
            return None
        first, second = (self._columns.headings[end] for end in self._columns.ends)
        marks = list_mark(tails, heads, first), list_mark(heads, tails, second)
        for cells, mark in zip((tails, heads), marks, strict=True):
            if several := next((cell for cell in cells if mark and mark in cell), None):
                reading = f"cells such as {shown(several)} were read as several vertices"
                self._offer_literal(reading)
        return marks if any(marks) else None

    def _value_column(self) -> int | None:
        """The column in which 0 means that there is no edge."""
        if not self._guessing:
            return None
        zeros = find_zeros(self._columns, self._body, self._rows(self._table.rows()), self._header)
        if zeros and not zeros.absent and len(self._body) > 3:
            self._builder.note("rows with the value 0 were read as edges too; delete them if they are none")
        return zeros.place if zeros and zeros.absent else None

    def _add_lists(
        self, tails: list[str], heads: list[str], data: dict[str, Any] | None, one_way: bool | None
    ) -> None:
        for name in tails + heads:
            self._builder.vertex(name)
        for u, v in product(tails, heads):
            self._builder.edge(u, v, data, mirrored=True, one_way=one_way)

    def _add_short(self, row: list[str], blanks: frozenset[str], whole_floats: bool) -> None:
        name = "".join(row[end] for end in self._columns.ends if end < len(row) and row[end] not in blanks)
        if self._table.separator == SPACE and self._guessing and re.search("[,;].", name):
            raise Malformed(f"{shown(name)} is not separated by spaces, as the other lines are")
        if len(row) == 1 and row[0] not in blanks and not name and not self._header:
            raise Malformed(f"expected {self._columns.width} cells, found only {shown(row[0])}")
        if not name or (len(row) > 2 and name.lower().rstrip(":") in TOTALS):
            kind = "passed over for naming no vertex"
        else:
            kind = "with one name read as a vertex, not an edge"
            self._builder.vertex(_as_whole(name) if whole_floats else name)
        self._odd_lines.setdefault(kind, [0, self._source.place])[0] += 1

    def _attributes(self, row: list[str], first: int, second: int) -> dict[str, Any]:
        """The other cells, still as text."""
        if not self._header and row[-1].startswith("{"):
            return literal_attributes(row[-1])
        if len(row) > self._columns.width and self._source.separator is None:
            self._check_long(row)
        keys = self._keys
        return {
            keys.get(place) or keys.setdefault(place, f"column{place + 1}"): cell
            for place, cell in enumerate(row)
            if cell and place != first and place != second
        }

    def _check_long(self, row: list[str]) -> None:
        """Too many cells most often mean a name that needed quotes, as in “Doe, J,Ann”."""
        if not self._guessing or self._source.columns:
            return
        if self._header or not all(map(is_number, row[self._columns.width :])):
            raise Malformed(too_many_cells(self._columns.width, row))
        if len(row) > len(self._columns.headings):  # wider than any row that detection saw
            self._offer(
                "adjlist", "some lines are longer than others, and only their first two names were joined"
            )

    def _offer(self, format: str, reading: str) -> None:
        if format not in self._builder.alternatives:
            self._builder.alternatives.append(format)
            self._builder.note(f"{reading}; --input-format {format} reads it the other way")

    def _offer_literal(self, reading: str) -> None:
        """Offer the reader that takes each row for one edge, whatever its cells hold."""
        self._offer("table-header" if self._header else "table-no-header", reading)

    def _describe(self) -> None:
        builder, table, columns = self._builder, self._table, self._columns
        delimited = table.separator not in (SPACE, DASH, "\t") or self._source.suffix in (".csv", ".tsv")
        if self._source.separator:  # only a sheet comes with one
            builder.format = "xlsx"
        elif delimited or (self._header and not table.header_is_comment):
            builder.format = "csv"
        else:
            builder.format = "edgelist"
        builder.columns, builder.ends = columns.headings, columns.ends
        builder.directed |= _DIRECTED.search(table.comments) is not None
        builder.notes += table.notes()
        for kind, (count, line) in self._odd_lines.items():
            builder.note(f"{counted(count, 'row')} {kind} ({'first on ' if count > 1 else ''}line {line})")
        if self._guessing and table.sample:
            self._describe_first_row(table.sample[0])
        if columns.guessed:
            first, second = (shown(columns.headings[end]) for end in columns.ends)
            builder.note(
                f"the ends were taken from {first} and {second}; choose others as in --input-format csv:2,3"
            )
        stated = _STATED_EDGES.search(table.comments)
        promised = int(stated[1] or stated[2]) if stated else 0
        if builder.listed < promised != 2 * builder.listed:
            builder.note(
                f"a comment promises {promised:,} edges, and {builder.listed:,} follow; is it cut short?"
            )
        self._describe_lookalikes()
        if self._header and not builder.graph:
            builder.note("there are no rows below the header")

    def _describe_lookalikes(self) -> None:
        """Two spellings of one name, as “Oslo” and “oslo”, are the commonest slip in a typed table."""
        spellings: dict[str, str] = {}
        for number, name in enumerate(self._builder.graph):
            if not number % 8192:
                self._source.tick()
            plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
            letter = len(name) == 1 and name.isalpha()  # a and A are often meant to differ
            if not letter and spellings.setdefault(plain, name) != name:
                self._builder.note(
                    f"{shown(spellings[plain])} and {shown(name)} look alike, but are two vertices"
                )
                return

    def _describe_first_row(self, row: list[str]) -> None:
        graph, text = self._builder.graph, shown(", ".join(row))
        apart = all(name in graph and len(graph[name]) == 1 and len(name) > 1 for name in row[:2])
        if self._header:
            ends = [self._columns.headings[end] for end in self._columns.ends]
            plain = named_ends(row) or (len(row) > 2 and are_paired(*ends)) or self._table.header_is_comment
            if not plain and not self._source.columns:
                self._offer("table-no-header", f"the first row, {text}, was read as a header")
        elif len(row) > 1 and len(graph) > 2 and apart and not any(map(is_number, row)):
            self._offer("table-header", f"the first row, {text}, was read as an edge, not as a header")
        elif row == ["0", "1"] and self._table.separator == "," and len(graph) > 3 and len(graph["0"]) == 1:
            self._offer("table-header", "the first row, “0, 1”, was read as an edge, not as pandas' header")


def _blanks(ends: list[str]) -> frozenset[str]:
    """What stands for a missing end. Among other codes of two capitals, NA is Namibia or sodium."""
    words = {name for name in set(ends) - BLANKS if not is_number(name)}
    codes = any(len(word) == 2 and word.isupper() and word.isalpha() for word in words)
    return BLANKS - ({"None", "null"} if words else set()) - ({"NA"} if codes else set())


def _are_whole_floats(ends: list[str]) -> bool:
    """Whether the ids are whole numbers, of which a spreadsheet or NumPy wrote some with a point."""
    numbers = [finite(end) for end in ends if end]
    whole = all(number is not None and number.is_integer() and abs(number) < 1e15 for number in numbers)
    return whole and any(map(_FLOAT_MARK.search, ends))


def _as_whole(name: str) -> str:
    number = finite(name) if _FLOAT_MARK.search(name) else None
    return str(int(number)) if number is not None and number.is_integer() and abs(number) < 1e15 else name
