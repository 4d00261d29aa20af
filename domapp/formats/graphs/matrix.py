"""Adjacency matrices, with or without names along the top and the side. No library finds those by itself."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from domapp.formats.builder import Builder
from domapp.formats.graphs.cells import SPACE
from domapp.formats.graphs.matrix_frame import find_frame
from domapp.formats.graphs.table import Table, table_of
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import finite, is_number, is_whole, typed

_ABSENT = frozenset(
    ("", "0", "-", "–", "—", ".", "na", "n/a", "nan", "inf", "infinity", "∞", "false", "null")
)
_PRESENT = frozenset(("1", "x", "true", "✓"))
_PACKED = re.compile("[01]{3,}")
_SAMPLED_CELLS = 20_000


class _Layout(NamedTuple):
    columns: list[str]
    """The names along the top, if any."""
    labelled: bool
    """Whether each row starts with a name."""


def fit(source: Source) -> Fit:
    table = table_of(source)
    rows = _sample(table)
    if len(rows) < 2:
        return Fit.NO
    columns, labelled = _layout(rows)
    labels = [row[0] for row in rows[bool(columns) :]]
    body = [row[labelled:] for row in rows[bool(columns) :]]
    cells = list(islice(chain.from_iterable(body), _SAMPLED_CELLS))
    strange = sum(not _is_entry(cell) for cell in cells)
    if strange == len(cells):
        return Fit.NO
    if (
        rows[0][0]
        and max(map(len, rows)) < 4
        and "x" in cells
        and all(_weight(cell) or not _is_entry(cell) for cell in cells)
    ):
        return Fit.READABLE  # nothing is absent, so these are edges, and x is a vertex
    if columns and labelled:
        if 2 * strange > len(cells) or len(set(labels)) < len(labels) or len(columns) < 2:
            return Fit.NO
        if set(labels) <= set(columns) and len(labels) > 2:
            return Fit.CERTAIN
        if 5 * strange > len(cells):
            return Fit.NO
        if 2 * len(set(labels) & set(columns)) > len(labels) or (len(columns) > 2 and _are_bits(cells)):
            return Fit.LIKELY
        square = len(labels) == len(columns) > 2 or len(columns) > len(labels) > 20
        return Fit.LIKELY if square and looks_like_adjacency(body) else Fit.READABLE
    order = len(columns) or max(map(len, body))
    if order < 2 or (strange and (order < 5 or 10 * strange > len(cells))):
        return Fit.NO
    if order > 2 and len(body[0]) > 1 and _are_bits([cell for cell in cells if _is_entry(cell)]):
        return Fit.LIKELY if order == 3 else Fit.CERTAIN
    height = order + bool(columns) + _has_order_line(table.sample)
    if not (table.may_have_height(height) and table.height == height):
        even = len(set(map(len, body))) == 1
        return Fit.LIKELY if even and order > 4 and len(body) > 2 and looks_like_adjacency(body) else Fit.NO
    if len(set(map(len, body))) > 1 and not (columns or "" in cells):
        return Fit.READABLE
    if order == 2 and not (columns or labelled):
        return Fit.POSSIBLE if looks_like_adjacency(body) else Fit.READABLE
    if order > 4 and looks_like_adjacency(body):
        return Fit.CERTAIN
    if looks_like_adjacency(body) or (order > 4 and len(set(map(len, body))) == 1):
        return Fit.LIKELY
    return Fit.READABLE if columns or labelled or len(set(map(len, body))) > 1 else Fit.POSSIBLE


def looks_like_adjacency(rows: list[list[str]]) -> bool:
    """Whether the diagonal is empty, or the entries are all 0 and 1."""
    diagonal = [cell for place, row in enumerate(rows) for cell in row[place : place + 1]]
    return all(_is_entry(cell) and not _weight(cell) for cell in diagonal) or _are_bits(
        rows[0] + rows[1] + diagonal
    )


def read(source: Source) -> Iterator[Builder]:
    table = table_of(source)
    rows, sample = _rows(table, table.rows()), _sample(table)
    if not sample:
        next(rows, None)  # raises the fault that emptied the sample, if one did
        raise Malformed("it holds no matrix")
    layout = _layout(sample)
    if layout.columns or layout.labelled:
        builders: Iterator[Builder] = iter(
            [_read_named(islice(rows, bool(layout.columns), None), layout, source)]
        )
    else:
        builders = from_rows(rows, source, max(map(len, sample)) if table.separator != SPACE else None)
    frame = find_frame(table.sample)
    for builder in builders:
        builder.notes += table.notes()
        if frame and frame.left_out:
            builder.note(
                f"columns that are not part of the matrix were left out: {shown(', '.join(frame.left_out))}"
            )
        yield builder


def from_rows(rows: Iterator[list[str]], source: Source, width: int | None = None) -> Iterator[Builder]:
    """Matrices without names, with a blank line between any two. With ``width``, rows may end early."""
    ended = None
    for first in rows:
        if isinstance(ended, int) and source.place == ended + 1:
            raise Malformed("the matrix has more rows than columns")
        builder, count = Builder(source, ordered=True), 0
        names = builder.number_vertices(width or len(first))
        for name, row in zip(names, chain([first], rows), strict=False):
            if width is None and len(row) < len(names):
                raise Malformed(f"expected {len(names):,} entries, found {len(row):,}")
            _add_row(builder, name, row, names)
            count, ended = count + 1, source.place
        if count < len(names):
            source.place = ended
            raise Malformed(f"the matrix is cut short or not square: {count:,} rows, {len(names):,} columns")
        builder.directed = not builder.symmetric
        yield builder.finish()


def _read_named(rows: Iterator[list[str]], layout: _Layout, source: Source) -> Builder:
    builder, columns = Builder(source, ordered=True), layout.columns
    labels = columns
    if layout.labelled:
        table = table_of(source)
        labels = [row[0] for row in _rows(table, table.rows())][bool(columns) :]
        if len(labels) == len(columns) and _are_renamed(labels, columns):
            builder.note("the names along the top differ from those down the side, which were used")
            columns = labels
        columns = columns or labels
    if "" in labels and "" in columns:
        builder.note("the row and column without a name are the vertex “unnamed”")
        labels, columns = ([name or "unnamed" for name in names] for names in (labels, columns))
    for names in (labels, columns):
        if "" in names or len(set(names)) < len(names):
            raise Malformed("each row and each column of the matrix needs a name of its own")
    two_mode = set(labels).isdisjoint(columns)
    if two_mode:
        builder.note("the rows and columns have different names, so both are vertices")
    elif set(labels) != set(columns):
        odd = next(name for name in columns + labels if name not in labels or name not in columns)
        raise Malformed(
            f"the matrix is cut short or not square: {shown(odd)} has only a row or only a column"
        )
    for name in labels + columns:
        builder.vertex(name)
    count = 0
    for count, row in enumerate(rows, 1):
        if count > len(labels):
            raise Malformed("the matrix has more rows than columns")
        _add_row(builder, labels[count - 1], row[layout.labelled :], columns)
    if count < len(labels):
        raise Malformed(f"the matrix is cut short or not square: {count:,} rows, {len(labels):,} columns")
    builder.directed = not two_mode and not builder.symmetric
    return builder.finish()


def _add_row(builder: Builder, name: str, cells: list[str], columns: list[str]) -> None:
    if len(cells) > len(columns):
        raise Malformed(f"expected {len(columns):,} entries, found {len(cells):,}")
    for column, cell in zip(columns, cells, strict=False):
        if cell != "0":
            if not _is_entry(cell):
                raise Malformed(f"expected a number, found {shown(cell)}")
            weight = _weight(cell)
            if weight:
                attributes = None if weight == 1 else {"weight": typed(cell.replace(",", "."))}
                builder.edge(name, column, attributes, mirrored=True)


def _sample(table: Table) -> list[list[str]]:
    return list(_rows(table, iter(table.sample)))


def _rows(table: Table, rows: Iterator[list[str]]) -> Iterator[list[str]]:
    """Those of the table's rows, and of their cells, that make up the matrix."""
    frame = find_frame(table.sample)
    return frame.cut(rows) if frame else map(_unpacked, islice(rows, _has_order_line(table.sample), None))


def _unpacked(row: list[str]) -> list[str]:
    return list(row[0]) if len(row) == 1 and _PACKED.fullmatch(row[0]) else row


def _has_order_line(rows: list[list[str]]) -> bool:
    return len(rows) > 1 and rows[0] == [str(len(_unpacked(rows[1])))] and len(rows[1]) != 2


def _layout(rows: list[list[str]]) -> _Layout:
    first, *body = rows
    labels, width = [row[0] for row in body], max(map(len, body), default=0)
    no_corner = width == len(first) + 1
    numbered = (
        len(set(labels) - {""}) == len(labels) > 1
        and set(labels) <= set(first)
        and (not is_number(first[0]) or (no_corner and len(first) > 2))
    )
    worded = not all(map(_is_entry, first[1:]))
    labelled = numbered or 2 * sum(not _is_entry(label) for label in labels) >= len(labels) > 0
    labelled = labelled or (worded and (no_corner or not first[0]))
    counting = len(body) == len(first) > 2 and first in (
        [str(i + start) for i in range(len(first))] for start in (0, 1)
    )
    if not (worded or labelled or counting):
        if _numbers_vertices(first, body):
            return _Layout(first, False)
        if _numbers_vertices([first[0], *labels], [row[1:] for row in rows]):
            return _Layout([], True)
    if not (worded or numbered or counting or (labelled and not first[0])):
        return _Layout([], labelled)
    return _Layout(
        first[1:] if labelled and not no_corner and (not first[0] or first[0] not in labels) else first,
        labelled,
    )


def _numbers_vertices(names: list[str], entries: list[list[str]]) -> bool:
    """Whether a row or column of distinct numbers stands beside a matrix with zeros on its diagonal."""
    return (
        len(set(names)) == len(names)
        and all(map(is_whole, names))
        and 3 < len(entries) <= len(entries[0])
        and all(len(row) == len(entries[0]) and finite(row[place]) == 0 for place, row in enumerate(entries))
    )


def _are_renamed(labels: list[str], columns: list[str]) -> bool:
    """Whether the columns are the rows in order, some spelled otherwise, or as R renames them: V1, X1."""
    if set(labels) == set(columns):
        return False
    spellings = [
        [re.sub(r"^[xv](?=\d)|[\W_]", "", name.lower()) for name in names] for names in (labels, columns)
    ]
    numbers = [str(i + 1) for i in range(len(labels))]
    alike = sum(label == column for label, column in zip(*spellings, strict=True))
    return 2 * alike > len(labels) or (spellings[1] == numbers and columns[0] == "V1")


def _is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _ABSENT or cell.lower() in _PRESENT


def _weight(cell: str) -> float:
    return 1 if cell.lower() in _PRESENT else finite(cell.replace(",", ".")) or 0


def _are_bits(cells: list[str]) -> bool:
    return all(_is_entry(cell) and _weight(cell) in (0, 1) for cell in set(cells))
