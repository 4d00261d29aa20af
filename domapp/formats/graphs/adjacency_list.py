"""Adjacency lists: a vertex, perhaps a colon, and its neighbours.

networkx needs to be told the separator and the form, and reads neither quotes nor colons.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from domapp.formats import limits
from domapp.formats.builder import Builder
from domapp.formats.graphs.cells import SPACE
from domapp.formats.graphs.headings import lists_neighbours
from domapp.formats.graphs.table import Table, table_of
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_number, is_whole, whole

_WITH_COLON = re.compile(
    r"\s*+(?:([^:\t{\",;]{1,200}?) *+:(?=\s|$)|(\d++):(?!.*:)|(\w++)\s++(?:-> *+)?(?=\[[^\[]*\]\s*+$))(.*)"
)
"""A list in square brackets needs no colon."""

_WEIGHTED = re.compile(r"\(([^(),]++), *+[-\d.]++\)|\b(\d++)\([-\d.]++\)")
"""A neighbour with its weight: ``(b, 5)`` or ``2(5)``."""

_SHOWG_TITLE = re.compile(r"Graph \d+, order \d+\.\s*$")


_SAMPLED_ROWS = 300


class _Form(NamedTuple):
    """What the rows hold besides a vertex and its neighbours, or lack."""

    counts: bool
    """Whether the first row gives the number of vertices."""
    terminator: str | None
    """The 0 or -1 that ends or pads the rows, and is no vertex."""
    degrees: bool
    """Whether the number of neighbours precedes them."""
    first: int | None
    """If the rows do not start with their vertex: the number of the first."""

    @classmethod
    def of(cls, rows: list[list[str]], *, headed: bool = False) -> "_Form":
        # “3 / 1 2 3 / 2 1 / 3 1”
        if not headed and len(rows) > 3 and len(rows[0]) < 3 and rows[0][0] == str(len(rows) - 1):
            below = cls._below_counts(rows[1:], headed)
            lists = list(below.plain(rows[1:]))
            if max(map(len, lists)) > 2 and _is_symmetric(lists):
                return below._replace(counts=True)
        return cls._below_counts(rows, headed)

    @classmethod
    def _below_counts(cls, rows: list[list[str]], headed: bool) -> "_Form":
        terminator = next((mark for mark in ("0", "-1") if _ends_rows(mark, rows)), None)
        form = cls(False, terminator, False, None)
        rows = list(form.plain(rows))
        if len(rows) < 3:
            return form
        # As in “a 2 b c / b 1 a / c 1 a”. Only among numbered vertices could those be neighbours.
        degrees = all(row[1:2] == [str(len(row) - 2)] for row in rows)
        if _is_symmetric(rows) and (not degrees or any(is_whole(row[0]) for row in rows)):
            return form
        if degrees and (_is_symmetric([row[:1] + row[2:] for row in rows]) or len(set(map(len, rows))) > 2):
            return form._replace(degrees=True)
        return form if headed else form._replace(first=numbered_from(rows))

    def plain(self, rows: Iterable[list[str]]) -> Iterator[list[str]]:
        for number, row in enumerate(islice(rows, self.counts, None), self.first or 0):
            while len(row) > 1 and row[-1] == self.terminator:
                row = row[:-1]
            if self.first is not None:
                row = [str(number), *row]
            yield row[:1] + row[2:] if self.degrees else row

    def notes(self) -> list[str]:
        notes = [
            self.counts and "the first row was read as counts",
            self.terminator and f"the {self.terminator} that ends the rows was read as no vertex",
            self.degrees and "the number after each vertex was read as its count of neighbours",
            self.first is not None
            and f"each row was read as the neighbours of one vertex, from {self.first}",
        ]
        return [note for note in notes if note]


def _ends_rows(mark: str, rows: list[list[str]]) -> bool:
    """Whether the mark only ends or pads the rows, as the 0 of “1 2 3 0 / 2 1 0 / 3 1 0”.

    A vertex 0 would have a row of its own, or be missing from some, or be the only neighbour of all.
    """
    ended = [row for row in rows if row[-1] == mark]
    if not ended or any(mark in row[: len(row) - row.count(mark) or 1] for row in rows):
        return False
    padded = len(set(map(len, rows))) == 1 and len(rows[0]) > 3
    others = any(len(row) - row.count(mark) > 1 for row in rows)
    return others and (len(ended) == len(rows) or padded or any(row.count(mark) > 1 for row in rows))


def numbered_from(lists: list[list[str]]) -> int | None:
    """0 or 1, if these are the neighbours of vertices that are numbered from there, each listed both ways."""
    for first in (0, 1) if set(map(len, lists)) != {2} and len(lists) > 2 else ():
        rows = [[str(number), *row] for number, row in enumerate(lists, first)]
        known = {row[0] for row in rows}
        if all(known.issuperset(row) and len(set(row)) == len(row) for row in rows) and _is_symmetric(rows):
            return first
    return None


def fit(source: Source) -> Fit:
    if _has_colons(source):
        return Fit.CERTAIN
    table = table_of(source)
    if _is_multiline(table) or _is_headed(table):
        return Fit.CERTAIN
    rows = [[cell for cell in row if cell] for row in table.sample[table.header_is_comment :]]
    form = _Form.of(rows)
    if form.first is not None or form.counts:
        return Fit.CERTAIN if form.first is None and len(rows[0]) == 1 else Fit.LIKELY
    rows = list(form.plain(rows))
    heads, extras = {row[0] for row in rows}, {cell for row in rows for cell in row[2:]}
    if not extras or (table.has_header and not table.header_is_comment) or len(rows) < 2:
        return Fit.READABLE
    names = {cell for row in rows for cell in row[:2]}
    numbered = all(map(is_whole, names))
    if any(
        cell.startswith("{") or (is_number(cell) and not (numbered and is_whole(cell)))
        for cell in extras - names
    ):
        return Fit.READABLE  # weights
    widths = set(map(len, rows))
    # A vertex starts two rows, as in “1 2 3 / 1 3 2”, or is its own neighbour.
    if len(heads) < len(rows) or (rows[0][0] in rows[0][1:] and len(widths) < 3):
        return Fit.POSSIBLE if len(widths - {1}) > 1 and len(set(rows[0])) == len(rows[0]) else Fit.READABLE
    # “5 6 7 / 6 5 8 / 7 5 8 / 8 6 7”
    if _is_symmetric(rows):
        return Fit.LIKELY
    # “1 2 5 / 2 3 1 / 3 1 4” is sooner three weighted edges.
    if numbered and len(widths) == 1:
        return (
            Fit.POSSIBLE
            if extras <= names and all(len(set(row)) == len(row) for row in rows)
            else Fit.READABLE
        )
    # Lists that give each edge once, as networkx writes them: “a b c / b c / c”.
    long_lists = len(widths) > 1 and max(widths) > 3 and (numbered or table.separator != SPACE)
    mostly_heads = len(widths) > 1 and 2 * len(extras & heads) >= len(extras)
    return Fit.LIKELY if extras <= names or long_lists or mostly_heads else Fit.POSSIBLE


def read(source: Source) -> Iterator[Builder]:
    """With colons, a blank line and the first vertex again start another graph, as in the House of Graphs."""
    builder, colons = Builder(source, ordered=True), _has_colons(source)
    first, previous = None, 0

    def rows() -> Iterator[list[str]]:
        found = _colon_rows(source) if colons else _table_rows(table_of(source))
        return (list(filter(None, row)) for row in found)

    form = _Form.of(list(islice(rows(), _SAMPLED_ROWS)), headed=colons)
    if form.terminator and any(row[0] == form.terminator for row in rows()):
        form = form._replace(terminator=None)
    for head, *neighbours in form.plain(rows()):
        assert isinstance(source.place, int)
        if colons and head == first and source.place > previous + 1:
            yield builder.finish()
            builder = Builder(source, ordered=True)
        first, previous = first or head, source.place
        builder.vertex(head)
        for neighbour in neighbours:
            builder.edge(head, neighbour, mirrored=True)
    builder.notes += form.notes()
    if not colons:
        builder.notes += table_of(source).notes()
    elif _has_title(source):
        builder.note("1 line above the lists passed over")
    yield builder.finish()


def _lines(source: Source) -> Iterator[str]:
    lines = (line for line in source.lines() if line.strip() and not line.lstrip().startswith(("#", "%")))
    return (line for line in lines if not _SHOWG_TITLE.match(line))


def _table_rows(table: Table) -> Iterator[list[str]]:
    if _is_multiline(table):
        return _multiline_rows(table.rows())
    return _headed_rows(table) if _is_headed(table) else islice(table.rows(), table.header_is_comment, None)


def _is_multiline(table: Table) -> bool:
    """networkx writes a vertex and its degree, then a line for each neighbour with a dictionary."""
    seconds = [row[1] if len(row) > 1 else "" for row in table.sample]
    neighbours = [cell for cell in seconds if not is_whole(cell)]
    return bool(neighbours) and is_whole(seconds[0]) and all(cell.startswith("{") for cell in neighbours)


def _multiline_rows(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    for row in rows:
        degree = whole(row[-1], "the number of neighbours")
        neighbours = [other[0] for other in islice(rows, min(degree, limits.EDGES))]
        if len(neighbours) < degree:
            raise Malformed(f"the file is cut short among the neighbours of {shown(row[0])}")
        yield [row[0], *neighbours]


def _is_headed(table: Table) -> bool:
    return len(table.sample) > 1 and lists_neighbours(table.sample[0])


def _headed_rows(table: Table) -> Iterator[list[str]]:
    """One cell may hold all the neighbours. Spaces part them unless some vertex's name has one."""
    spaced = any(SPACE in row[0] for row in table.sample[1:])
    for head, *cells in islice(table.rows(), 1, None):
        names = re.split("[,;|]" if spaced else r"[,;|\s]", ",".join(cells))
        yield [head, *(name.strip(" []{}'") for name in names)]


def _has_colons(source: Source) -> bool:
    """What precedes the colons must look like vertices: single words, or names that also follow a colon."""
    found = [
        _WITH_COLON.match(line) for line in islice(_lines(Source("", source.head)), _has_title(source), 20)
    ]
    matches = [match for match in found if match]
    if len(found) < 2 or len(matches) < len(found):
        return False
    heads, neighbours = list(map(_head, matches)), "\n".join(match[4] for match in matches)
    # “Vertices: a b c / Edges: a-b, b-c”
    if "edges" in map(str.lower, heads[:2]):
        return False
    if _has_title(source) and (
        len(set(heads)) < len(heads) or (table_of(source).separator != SPACE and table_of(source).has_header)
    ):
        return False  # a table whose names hold colons: “source,target / Rogue: One,Ann”
    return not any(SPACE in head for head in heads) or any(head in neighbours for head in heads)


def _has_title(source: Source) -> bool:
    """Whether the first line lacks a colon, as a title or a count above the lists does."""
    return not _WITH_COLON.match(next(_lines(Source("", source.head)), ""))


def _colon_rows(source: Source) -> Iterator[list[str]]:
    """Spaces part the neighbours too, unless a vertex's name has one. Weights are passed over."""
    sample = [match for line in _lines(Source("", source.head)) if (match := _WITH_COLON.match(line))]
    heads, lists = set(map(_head, sample)), "\n".join(match[4] for match in sample)
    spaced = any(SPACE in head for head in heads)
    separator = next((mark for mark in ",;" if re.search(rf"{mark} *['\"\w(]", lists)), None)
    for line in islice(_lines(source), _has_title(source), None):
        match = _WITH_COLON.match(line)
        if match is None:
            raise Malformed(f"expected a vertex, a colon and its neighbours, found {shown(line.strip())}")
        row = [_head(match)]
        listed = match[4].strip().rstrip(";").strip("[]{}")
        if "(" in listed and "(" not in row[0]:
            listed = _WEIGHTED.sub(r"\1\2", listed)
        for name in [listed] if spaced and listed in heads else listed.split(separator):
            words = name.split()
            apart = not spaced and all(word in heads or is_whole(word) for word in words)
            row += words if apart else [_unquoted(name.strip())]
        yield row


def _head(match: re.Match[str]) -> str:
    return _unquoted(match[1] or match[2] or match[3])


def _unquoted(name: str) -> str:
    return name[1:-1] if len(name) > 2 and name[0] == name[-1] and name[0] in "'\"" else name


def _is_symmetric(rows: list[list[str]]) -> bool:
    lists = {row[0]: set(row[1:]) for row in rows}
    arcs = [(u, v) for u, neighbours in lists.items() for v in neighbours if v in lists]
    return bool(arcs) and all(u != v and u in lists[v] for u, v in arcs)
