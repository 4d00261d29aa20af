"""Adjacency matrices, with or without names along the top and the side. No library finds those by itself."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

from domapp.formats.builder import Builder
from domapp.formats.columns import read_cells
from domapp.formats.graphs.cells import SPACE
from domapp.formats.graphs.matrix_grid import PRESENT, Grid, are_bits, is_entry, is_half, weight_of
from domapp.formats.graphs.table import table_of
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import Value, counts_up, finite, is_number, is_whole, typed
from domapp.graphs.numbers import is_numeral

_MARKED = re.compile(r"[.'’\"\t;|]| \d+,\d")
"""Without any of these, no number has decimals or thousands, and the cells need not be read twice."""

_SAMPLED_CELLS = 20_000


class _Layout(NamedTuple):
    columns: list[str]
    """The names along the top, if any."""
    labelled: bool
    """Whether each row starts with a name."""


class _Entries(NamedTuple):
    values: Mapping[str, Value]
    """The number that each cell stands for."""
    ordered: bool
    """False if only one half is written, since the other is its mirror image."""


def fit(source: Source) -> Fit:
    table = table_of(source)
    grid = Grid(table)
    rows, half = grid.sample, grid.triangle
    if len(rows) < 2:
        return Fit.NO
    if half:
        sure = not half.lacks_row or len(rows) > 4 or are_bits(chain.from_iterable(rows))
        return Fit.CERTAIN if half.labelled and half.headed else Fit.LIKELY if sure else Fit.POSSIBLE
    columns, labelled = _layout(rows)
    labels = [row[0] for row in rows[bool(columns) :]]
    body = [row[labelled:] for row in rows[bool(columns) :]]
    cells = list(islice(chain.from_iterable(body), _SAMPLED_CELLS))
    strange = sum(not is_entry(cell) for cell in cells)
    if strange == len(cells):
        return Fit.NO
    if (
        rows[0][0]
        and max(map(len, rows)) < 4
        and "x" in cells
        and all(weight_of(cell) or not is_entry(cell) for cell in cells)
    ):
        return Fit.READABLE  # “u v / u x / v x”: nothing is absent, so x is a vertex and no tick
    if columns and labelled:
        if 2 * strange > len(cells) or len(set(labels)) < len(labels) or len(columns) < 2:
            return Fit.NO
        if set(labels) <= set(columns) and len(labels) > 2:
            return Fit.CERTAIN
        if 5 * strange > len(cells):
            return Fit.NO
        if 2 * len(set(labels) & set(columns)) > len(labels) or (len(columns) > 2 and are_bits(cells)):
            return Fit.LIKELY
        square = len(labels) == len(columns) > 2 or len(columns) > len(labels) > 20
        return Fit.LIKELY if square and looks_like_adjacency(body) else Fit.READABLE
    order = len(columns) or max(map(len, body))
    if order < 2 or (strange and (order < 5 or 10 * strange > len(cells))):
        return Fit.NO
    if order > 2 and len(body[0]) > 1 and are_bits([cell for cell in cells if is_entry(cell)]):
        return Fit.LIKELY if order == 3 else Fit.CERTAIN
    height = order + bool(columns) + grid.has_order_line
    if not (table.may_have_height(height) and table.height == height):
        even = len(set(map(len, body))) == 1
        return Fit.LIKELY if even and order > 4 and len(body) > 2 and looks_like_adjacency(body) else Fit.NO
    if len(set(map(len, body))) > 1 and not (columns or "" in cells):
        return Fit.READABLE
    if order == 2 and not (columns or labelled):
        return Fit.POSSIBLE if looks_like_adjacency(body) else Fit.READABLE
    if order > 4 and looks_like_adjacency(body):
        return Fit.CERTAIN
    # A clique's lists of neighbours are square too: “1 2 3 4 5 / 2 1 3 4 5 / …”.
    is_clique = len(set(body[0])) == order and len(set(map(frozenset, body))) == 1
    if looks_like_adjacency(body) or (order > 4 and len(set(map(len, body))) == 1 and not is_clique):
        return Fit.LIKELY
    return Fit.READABLE if columns or labelled or len(set(map(len, body))) > 1 else Fit.POSSIBLE


def looks_like_adjacency(rows: list[list[str]]) -> bool:
    """Whether the diagonal is empty, or the entries are all 0 and 1."""
    diagonal = [cell for place, row in enumerate(rows) for cell in row[place : place + 1]]
    return all(is_entry(cell) and not weight_of(cell) for cell in diagonal) or are_bits(
        rows[0] + rows[1] + diagonal
    )


def read(source: Source) -> Iterator[Builder]:
    table = table_of(source)
    grid = Grid(table)
    if not grid.sample:
        next(grid.rows(), None)  # raises the fault that emptied the sample, if one did
        raise Malformed("it holds no matrix")
    layout = _layout(grid.sample)
    top, side = bool(layout.columns), layout.labelled
    rows = islice(grid.rows(), top, None) if _MARKED.search(source.text) else ()
    cells = dict.fromkeys(chain.from_iterable(row[side:] for row in rows))
    values, notes = read_cells({"": filter(is_numeral, cells)}, table.separator, source)
    entries = _Entries(values[""], ordered=not is_half([row[side:] for row in grid.sample[top:]]))
    if layout.columns or layout.labelled:
        builders: Iterable[Builder] = [_read_named(grid, layout, source, entries)]
    else:
        width = max(map(len, grid.sample)) if table.separator != SPACE else None
        builders = _read_unnamed(grid.rows(), source, width, entries)
    for builder in builders:
        builder.notes += table.notes() + notes
        if grid.triangle and grid.triangle.lacks_row:
            builder.note("read as half of a matrix without its diagonal")
        if (frame := grid.frame) and frame.left_out:
            builder.note(
                f"columns that are not part of the matrix were left out: {shown(', '.join(frame.left_out))}"
            )
        yield builder


def from_rows(rows: list[list[str]], source: Source, names: list[str]) -> Builder:
    """One square matrix from another format. Without names, its vertices are numbered."""
    if names and len(names) != len(rows):
        raise Malformed(f"there are {len(names):,} vertices, and the matrix has {len(rows):,} rows")
    builder = Builder(source, ordered=True)
    names = list(map(builder.vertex, names)) or builder.number_vertices(len(rows))
    for name, row in zip(names, rows, strict=True):
        if len(row) < len(names):
            raise Malformed(f"expected {len(names):,} entries, found {len(row):,}")
        _add_row(builder, name, row, names, {})
    builder.directed = not builder.symmetric
    return builder.finish()


def _read_unnamed(
    rows: Iterator[list[str]], source: Source, width: int | None, entries: _Entries
) -> Iterator[Builder]:
    """Matrices without names, with a blank line between any two. With ``width``, rows may end early."""
    ended = None
    for first in rows:
        if isinstance(ended, int) and source.place == ended + 1:
            raise Malformed(
                "the matrix has more rows than columns; if those are two kinds of vertex, give both names"
            )
        builder, count = Builder(source, ordered=entries.ordered), 0
        names = builder.number_vertices(width or len(first))
        for name, row in zip(names, chain([first], rows), strict=False):
            if width is None and len(row) < len(names):
                raise Malformed(f"expected {len(names):,} entries, found {len(row):,}")
            _add_row(builder, name, row, names, entries.values)
            count, ended = count + 1, source.place
        if count < len(names) - (not entries.ordered):  # the last row of an upper half may be blank
            source.place = ended
            raise Malformed(f"the matrix is cut short or not square: {count:,} rows, {len(names):,} columns")
        builder.directed = entries.ordered and not builder.symmetric
        yield builder.finish()


def _read_named(grid: Grid, layout: _Layout, source: Source, entries: _Entries) -> Builder:
    builder, columns = Builder(source, ordered=entries.ordered), layout.columns
    labels = columns
    if layout.labelled:
        labels = [row[0] for row in grid.rows()][bool(columns) :]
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
    elif _are_staggered(labels, columns):
        builder.ordered = False
    elif set(labels) != set(columns):
        odd = next(name for name in columns + labels if name not in labels or name not in columns)
        raise Malformed(
            f"the matrix is cut short or not square: {shown(odd)} has only a row or only a column"
        )
    for name in labels + columns:
        builder.vertex(name)
    count = 0
    for count, row in enumerate(islice(grid.rows(), bool(layout.columns), None), 1):
        if count > len(labels):
            raise Malformed("the matrix has more rows than columns")
        _add_row(builder, labels[count - 1], row[layout.labelled :], columns, entries.values)
    if count < len(labels):
        raise Malformed(f"the matrix is cut short or not square: {count:,} rows, {len(labels):,} columns")
    builder.ordered |= two_mode
    builder.directed = builder.ordered and not two_mode and not builder.symmetric
    return builder.finish()


def _add_row(
    builder: Builder, name: str, cells: list[str], columns: list[str], values: Mapping[str, Value]
) -> None:
    if len(cells) > len(columns):
        raise Malformed(f"expected {len(columns):,} entries, found {len(cells):,}")
    for column, cell in zip(columns, cells, strict=False):
        if cell != "0":
            if not is_entry(cell):
                raise Malformed(f"expected a number, found {shown(cell)}")
            if weight_of(cell):
                weight = 1 if cell.lower() in PRESENT else values.get(cell) or typed(cell)
                builder.edge(name, column, None if weight == 1 else {"weight": weight}, mirrored=True)


def _layout(rows: list[list[str]]) -> _Layout:
    first, *body = rows
    labels, width = [row[0] for row in body], max(map(len, body), default=0)
    # “a b c / a 0 1 0 / …”
    no_corner = width == len(first) + 1
    # The side repeats the top, so even numbers are names: “,0,1,2 / 0,0,1,0 / …”.
    numbered = (
        len(set(labels) - {""}) == len(labels) > 1
        and set(labels) <= set(first)
        and (not is_number(first[0]) or (no_corner and len(first) > 2))
    )
    worded = not all(map(is_entry, first[1:]))
    labelled = numbered or 2 * sum(not is_entry(label) for label in labels) >= len(labels) > 0
    labelled = labelled or (worded and (no_corner or not first[0]))
    # “1 2 3” above three rows of three.
    counting = len(body) == len(first) > 2 and counts_up(first)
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
    """Whether distinct numbers, as “7,3,9,1”, stand beside a matrix with zeros on its diagonal."""
    return (
        len(set(names)) == len(names)
        and all(map(is_whole, names))
        and 3 < len(entries) <= len(entries[0])
        and all(len(row) == len(entries[0]) and finite(row[place]) == 0 for place, row in enumerate(entries))
    )


def _are_staggered(labels: list[str], columns: list[str]) -> bool:
    """Half of a matrix needs no row for the first vertex and no column for the last, or the other way."""
    return len(labels) > 1 and (labels[:-1] == columns[1:] or labels[1:] == columns[:-1])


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
