"""Cells of the Vertices tab as the tab-separated text that spreadsheets put on the clipboard."""

import csv
import io
from collections.abc import Sequence

from domapp.errors import DomappError
from domapp.formats.lists import csv_cell
from domapp.graphs.numbers import is_numeral
from domapp.gui.model.drawing import Drawing, Structure
from domapp.gui.model.vertex_columns import NAME, Column, attribute_column
from domapp.gui.wording import listed
from domapp.wording import counted

Cells = list[list[str]]


def copied(columns: Sequence[Column], vertices: Sequence[int]) -> str:
    """With headings, so that the cells find their way back in any order."""
    rows = [[column.title for column in columns], *([column.text(v) for column in columns] for v in vertices)]
    return "".join(
        "\t".join(text if not text or is_numeral(text) else csv_cell(text) for text in row) + "\n"
        for row in rows
    )


def pasted(
    drawing: Drawing,
    text: str,
    columns: Sequence[Column],
    place: int,
    below: Sequence[int],
    selected: Sequence[int],
) -> Drawing:
    """Paste at the cell in column ``place`` of the first of the vertices ``below``, which are the rows on.

    Rows that begin with vertices' names go to those vertices, and one value to all that are ``selected``.
    """
    cells, structure = _cells(text), drawing.structure
    if not cells:
        return drawing
    targets, vertices = list(columns[place:]), list(below[: len(cells)])
    named = _vertices_named(structure, [row[0].strip() for row in cells])
    keyed = len(cells[0]) > 1
    if (
        keyed
        and named[0] is None
        and len(cells) < 2 * sum(v is not None for v in named) + 1
        and _are_headings(cells[0])
    ):
        targets = [_headed(heading.strip(), columns, structure) for heading in cells[0][1:]]
        vertices, cells = _keyed(named[1:], cells[1:])
    elif keyed and None not in named and not any(is_numeral(row[0]) for row in cells):
        if not targets[0].step or targets[0].key == NAME:
            raise DomappError("choose a cell of the column that these values are for, or paste headings too")
        vertices, cells = _keyed(named, cells)
    else:
        cells = cells[len(cells) > 1 and cells[0][0].strip().casefold() in targets[0].headings :]
        vertices = list(below[: len(cells)])
        if len(cells) == len(cells[0]) == 1 and selected:
            vertices, cells = list(selected), cells * len(selected)
        _require_fit(cells, vertices, targets)
    for number, column in enumerate(targets[: len(cells[0])]):
        if column.step and column.title:
            changes = {v: row[number] for v, row in zip(vertices, cells, strict=True)}
            drawing = column.put(drawing, {v: new for v, new in changes.items() if new != column.text(v)})
    return drawing


def _cells(text: str) -> Cells:
    """All rows are made as long as the longest. The apostrophe that guards a formula is dropped."""
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t", strict=True))
    except csv.Error:  # the quotes are part of the text
        rows = [line.split("\t") for line in text.rstrip("\r\n").splitlines()]
    width = max(map(len, rows), default=0)
    return [[_unguarded(cell) for cell in row] + [""] * (width - len(row)) for row in rows]


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and csv_cell(cell[1:]).lstrip('"').startswith("'") else cell


def _vertices_named(structure: Structure, words: list[str]) -> list[int | None]:
    """By name or by id, whichever finds more."""
    indexes = {name: vertex for vertex, name in enumerate(structure.names)}, structure.index
    index = max(indexes, key=lambda index: sum(word in index for word in words))
    return [index.get(word) for word in words]


def _are_headings(row: list[str]) -> bool:
    return not any(is_numeral(cell.strip()) for cell in row)


def _headed(heading: str, columns: Sequence[Column], structure: Structure) -> Column:
    alike = [column for column in columns if heading.casefold() in column.headings]
    exact = [column for column in alike if column.title == heading]
    return (exact or alike or [attribute_column(structure, heading)])[0]


def _keyed(named: list[int | None], cells: Cells) -> tuple[list[int], Cells]:
    rows = [(vertex, row) for vertex, row in zip(named, cells, strict=True) if any(row)]
    if strangers := [f"“{row[0]}”" for vertex, row in rows if vertex is None]:
        raise DomappError(f"nothing was pasted: the graph has no vertex called {listed(strangers, 3)}")
    return [vertex for vertex, _ in rows if vertex is not None], [row[1:] for _, row in rows]


def _require_fit(cells: Cells, vertices: list[int], columns: list[Column]) -> None:
    if len(cells) > len(vertices) or len(cells[0]) > len(columns):
        raise DomappError(
            f"nothing was pasted: {counted(len(cells), 'row')} of {counted(len(cells[0]), 'cell')} do not "
            "fit from here on. Begin each row with a vertex's name, under headings, to paste anywhere"
        )
    for column in columns[: len(cells[0])]:
        if not column.step:
            raise DomappError(f"nothing was pasted: {column.title} is worked out, and cannot be changed")
