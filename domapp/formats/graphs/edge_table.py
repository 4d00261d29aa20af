"""Edge lists and edge tables: a row for each edge, in any separator, with or without a header.

networkx takes a header for an edge, splits quoted names, and refuses a bare weight.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from domapp.formats.builder import Builder
from domapp.formats.graphs import edge_list
from domapp.formats.graphs.cells import DASH, SPACE, Linked
from domapp.formats.graphs.edge_columns import Columns, find_columns
from domapp.formats.graphs.headings import has_named_ends, lists_vertices, named_ends
from domapp.formats.graphs.table import Table, table_of
from domapp.formats.source import Fit, Malformed, Source, counted, shown
from domapp.formats.values import finite, is_number, literal_attributes, typed

_DIRECTED = re.compile(r"^% *asym\b|^# *Directed\b", re.MULTILINE)
_UNDIRECTED = re.compile(r"^% *(sym|bip)\b|^# *Undirected\b", re.MULTILINE)
_TYPES = {"directed": True, "undirected": False, "mutual": False}
_BIPARTITE = re.compile(r"\s*% *bip\b")
_STATED_EDGES = re.compile(r"^# *Nodes: *\d+,? +Edges: *(\d{1,12})|^% *(\d{1,12}) +\d+ +\d+ *$", re.MULTILINE)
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
        return Fit.NO  # a sentence, more likely than an edge
    if len(rows) == 1 and (len(rows[0]) > 4 or all(map(_COMMA_NUMBER.fullmatch, rows[0]))):
        return Fit.NO  # several edges, more likely than one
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
        if self._guessing and not source.columns and any(map(lists_vertices, table.sample[:1])):
            raise Malformed("this table lists vertices, not edges; open the table that has source and target")
        by_heading = any(not word.isdecimal() for word in source.columns)
        self._header = bool(table.sample) and (table.has_header or by_heading if header is None else header)
        self._columns: Columns = find_columns(table, self._header, source.columns)
        self._builder = Builder(source, ordered=not _UNDIRECTED.search(table.comments))
        self._body = table.sample[self._header :]
        self._others = {
            place: "weight" if heading.lower() == "weight" else heading
            for place, heading in enumerate(self._columns.headings)
            if self._header and heading
        }
        self._type_heading = next((name for name in self._others.values() if name.lower() == "type"), None)
        self._odd_lines: dict[str, list[Any]] = {}
        """For each kind of odd row: how many there are, and the line of the first."""

    def run(self) -> Builder:
        builder, table, (first, second) = self._builder, self._table, self._columns.ends
        rows = table.rows()
        headings = next(rows, None) if self._header else None
        two_mode = self._guessing and _BIPARTITE.match(table.comments) is not None
        whole_floats = _are_whole_floats([cell for row in self._body for cell in row[first : second + 1]])
        aligned = table.separator == "\t" and not self._header and not self._source.columns
        if aligned:
            first, second = self._columns.ends if self._columns.guessed else (0, 1)
        needed = max(first, second) + 1
        for row in rows:
            if aligned and "" in row[:needed]:
                row = [cell for cell in row if cell]
            if len(row) < needed or not row[first] or not row[second]:
                self._add_short(row, first, second)
            elif row != headings:
                u, v = row[first], row[second]
                if whole_floats:
                    u, v = _as_whole(u), _as_whole(v)
                if two_mode:
                    u, v = f"L{u}", f"R{v}"
                one_way = row.one_way if isinstance(row, Linked) else None
                if len(row) == 2:
                    builder.edge(u, v, one_way=one_way)
                else:
                    data = self._attributes(row, first, second)
                    kind = self._type_heading and str(data.get(self._type_heading)).lower()
                    builder.edge(u, v, data, one_way=_TYPES.get(kind) if kind else one_way)
        if not builder.graph and not headings:
            raise Malformed("it holds only comments, and no edges")
        if whole_floats:
            builder.note("ids such as 12.0 were read as whole numbers")
        if two_mode:
            self._offer(
                "table-no-header", "each column of a bipartite KONECT list has its own vertices (L1, R1, …)"
            )
        self._describe()
        return builder.finish()

    def _add_short(self, row: list[str], first: int, second: int) -> None:
        name = "".join(row[first : first + 1] + row[second : second + 1])
        if self._table.separator == SPACE and self._guessing and re.search("[,;].", name):
            raise Malformed(f"{shown(name)} is not separated by spaces, as the other lines are")
        if not name or (len(row) > 2 and name.lower().rstrip(":") in ("total", "totals", "sum")):
            kind = "passed over for naming no vertex"
        else:
            kind = "with one name read as a vertex, not an edge"
            self._builder.vertex(name)
        self._odd_lines.setdefault(kind, [0, self._source.place])[0] += 1

    def _attributes(self, row: list[str], first: int, second: int) -> dict[str, Any]:
        if not self._header and row[-1].startswith("{"):
            return literal_attributes(row[-1])
        if len(row) > self._columns.width and self._source.separator is None:
            self._check_long(row)
        attributes = {}
        for place, cell in enumerate(row):
            if cell and place != first and place != second:
                value = typed(cell)
                if value is cell and self._table.separator == ";" and _COMMA_NUMBER.fullmatch(cell):
                    value = typed(cell.replace(",", "."))
                key = self._others.get(place) or (
                    "weight" if place == 2 and value is not cell else f"column{place + 1}"
                )
                attributes[key] = value
        return attributes

    def _check_long(self, row: list[str]) -> None:
        """Too many cells most often mean a name that needed quotes, and then the ends are wrong."""
        if not self._guessing or self._source.columns:
            return
        if self._header or not all(map(is_number, row[self._columns.width :])):
            hint = "" if self._header else "; for an adjacency list, use --input-format adjlist"
            raise Malformed(
                f"expected {self._columns.width} cells, found {len(row)}; "
                f"a name that holds the separator needs double quotes{hint}"
            )
        if len(row) > len(self._columns.headings):  # wider than any row that detection saw
            self._offer(
                "adjlist", "some lines are longer than others, and only their first two names were joined"
            )

    def _offer(self, format: str, reading: str) -> None:
        if format not in self._builder.alternatives:
            self._builder.alternatives.append(format)
            self._builder.note(f"{reading}; --input-format {format} reads it the other way")

    def _describe(self) -> None:
        builder, table, columns = self._builder, self._table, self._columns
        delimited = table.separator not in (SPACE, DASH, "\t") or self._source.suffix in (".csv", ".tsv")
        builder.format = (
            "xlsx" if self._source.separator else "csv" if delimited or self._header else "edgelist"
        )
        builder.columns = columns.headings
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
        builder.note_odd_names()
        if self._header and not builder.graph:
            builder.note("there are no rows below the header")

    def _describe_lookalikes(self) -> None:
        """Two spellings of one name are the commonest slip in a typed table."""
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
            if not named_ends(row) and not self._source.columns:
                self._offer("table-no-header", f"the first row, {text}, was read as a header")
        elif len(row) > 1 and len(graph) > 2 and apart and not any(map(is_number, row)):
            self._offer("table-header", f"the first row, {text}, was read as an edge, not as a header")


def _are_whole_floats(ends: list[str]) -> bool:
    """Whether the ids are whole numbers, of which a spreadsheet or NumPy wrote some with a point."""
    numbers = [finite(end) for end in ends if end]
    whole = all(number is not None and number.is_integer() and abs(number) < 1e15 for number in numbers)
    return whole and any(map(_FLOAT_MARK.search, ends))


def _as_whole(name: str) -> str:
    number = finite(name) if _FLOAT_MARK.search(name) else None
    return str(int(number)) if number is not None and number.is_integer() and abs(number) < 1e15 else name
