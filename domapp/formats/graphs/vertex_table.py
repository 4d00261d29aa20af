"""Tables with a row for each vertex: places, and the attributes that go with a table of edges."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from domapp.formats.builder import Builder, check_size
from domapp.formats.columns import BLANKS, read_cells
from domapp.formats.graphs.cells import SPACE
from domapp.formats.graphs.headings import Axes, coordinate_columns, id_rank, is_name, named_ends
from domapp.formats.graphs.table import Table, table_of, too_many_cells
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import finite, is_number
from domapp.graphs.places import LATITUDES, LONGITUDES, PLANE
from domapp.wording import counted

_PART = r"([\d.,]{1,30}+) *+"
_ANGLE = re.compile(
    rf"(?i)([NSEW])? *+(-?){_PART}[°º]? *+(?:{_PART}['′’])? *+(?:{_PART}(?:[\"″”]|''))? *+([NSEW])?"
)
_POINT = re.compile(r"(?i)point(?: z)? *\( *(\S+) +([^\s)]+)[^)]*\)")


class VertexTable(NamedTuple):
    texts: dict[str, list[str]]
    """The cells of each column as they are written, since any column may hold the ids."""
    rows: list[dict[str, Any]]
    """The attributes, under the same headings."""
    notes: list[str]

    def attributes(self, row: int, key: str | None) -> dict[str, Any]:
        """Those of a row whose id is in the column ``key``. A name beside the id is the label too."""
        data = {name: value for name, value in self.rows[row].items() if name != key}
        if "label" not in self.texts:
            label = next((name for name in data if name in self.texts and is_name(name)), None)
            data |= {"label": self.texts[label][row]} if label else {}
        return data

    def as_places(self, source: Source) -> Builder:
        """The rows as vertices without edges, known by an id or a name if those differ, else by number."""
        builder = Builder(source)
        ranked = sorted((name for name in self.texts if id_rank(name)), key=id_rank, reverse=True)
        first = [name for name in list(self.texts)[:1] if name not in (*LATITUDES, *LONGITUDES, "x", "y")]
        worded = [name for name in first if not all(map(is_number, self.texts[name]))]
        key = next((name for name in ranked + worded if _tells_apart(self.texts[name])), None)
        if key is None and ranked:
            builder.note(f"the column {shown(ranked[0])} repeats or has gaps, so the places are numbered")
        for row, name in enumerate(self.texts[key] if key else map(str, range(1, len(self.rows) + 1))):
            builder.vertex(name, self.attributes(row, key))
        if any("x" in data and "y" in data for data in self.rows):
            builder.graph.graph["crs"] = PLANE
        builder.notes += self.notes
        return builder.finish()


def fit(source: Source) -> Fit:
    rows = table_of(source).sample
    axes = coordinate_columns(rows[0]) if len(rows) > 1 else None
    if axes is None or named_ends(rows[0]) or rows[1][0] in rows[0][1:]:  # the last, in a matrix
        return Fit.NO
    cells = [cell for row in rows[1:] for cell in _coordinates(row, axes) if cell not in BLANKS]
    if 2 * sum(_ANGLE.fullmatch(cell) is not None or is_number(cell) for cell in cells) <= len(cells):
        return Fit.NO
    # Under a bare “x,y”, whole numbers are as likely the ends of edges.
    whole = len(rows[0]) == 2 and not axes.on_globe and all(map(str.isdecimal, cells))
    return Fit.POSSIBLE if whole else Fit.CERTAIN


def read(source: Source) -> Iterator[Builder]:
    table = table_of(source)
    if not any(map(coordinate_columns, table.sample[:1])):
        raise Malformed("a table of places needs columns headed latitude and longitude, or x and y")
    yield read_table(table, source).as_places(source)


def read_table(table: Table, source: Source) -> VertexTable:
    rows = table.rows()
    header = next(rows, [])
    if not header or all(map(is_number, header[1:] or header)):
        raise Malformed("a table of vertices needs a first row of headings, such as “id,cost”")
    body, lines = [], []
    for row in rows:
        if row != header:
            body.append([SPACE.join(row)] if len(header) == 1 and table.separator == SPACE else row)
            lines.append(source.place)
            check_size(len(body))
    if body and all(len(row) == len(header) + 1 for row in body) and table.width == len(header):
        header = ["", *header]  # R gives the names of the rows no heading
    width = max(len(header), table.width)
    for row, source.place in zip(body, lines, strict=True):
        if len(row) > width:
            raise Malformed(too_many_cells(width, row))
        row += [""] * (width - len(row))
    source.place = None
    axes = coordinate_columns(header)
    names = _attribute_names(header + [""] * (width - len(header)), axes)
    texts = {name: [row[place] for row in body] for place, name in enumerate(names)}
    if axes and axes.east == axes.north:
        pairs = [_coordinates(row, axes) for row in body]
        texts |= {"x": [x for x, _ in pairs], "y": [y for _, y in pairs]}
        if all(abs(finite(x) or 0) <= 180 and abs(finite(y) or 0) <= 90 for x, y in pairs):
            texts["longitude"], texts["latitude"] = texts.pop("x"), texts.pop("y")
    degrees = {name: texts[name] for name in texts if name in LATITUDES + LONGITUDES} if axes else {}
    values, notes = read_cells({n: texts[n] for n in texts if n not in degrees}, table.separator, source)
    values |= {name: {cell: _degrees(cell) for cell in cells} for name, cells in degrees.items()}
    if "label" in texts:
        values["label"] = {cell: cell for cell in texts["label"]}
    records = [
        {name: values[name][cells[row]] for name, cells in texts.items() if cells[row]}
        for row in range(len(body))
    ]
    if axes:
        notes += _check_coordinates(records, list(degrees) or ["x", "y"], lines, source)
    return VertexTable(texts, records, table.notes() + notes)


def _attribute_names(header: list[str], axes: Axes | None) -> list[str]:
    """The headings, each different, with those that have a meaning in one spelling."""
    names = [cell.lower() if cell.lower() in ("label", "weight") else cell for cell in header]
    if axes and axes.east != axes.north:
        spellings = (LONGITUDES, LATITUDES) if axes.on_globe else (("x",), ("y",))
        for place, known in zip((axes.east, axes.north), spellings, strict=True):
            names[place] = names[place].lower() if names[place].lower() in known else known[0]
    return [
        name if name and name not in names[:place] else f"column{place + 1}"
        for place, name in enumerate(names)
    ]


def _coordinates(row: list[str], axes: Axes) -> tuple[str, str]:
    east, north = (row[place] if place < len(row) else "" for place in (axes.east, axes.north))
    point = _POINT.fullmatch(east) if axes.east == axes.north else None
    return (point[1], point[2]) if point else (east, north)


def _degrees(cell: str) -> float | str:
    """From ``53.08``, ``53,08`` or ``53°04′48″N``. No angle has thousands, so either mark is decimal."""
    text = cell.replace(",", ".").replace("−", "-")
    if (number := finite(text)) is not None:
        return number
    match = _ANGLE.fullmatch(text)
    parts = [finite(part or 0) for part in match.group(3, 4, 5)] if match else [None]
    if match is None or None in parts:
        return cell
    angle = sum((part or 0) / 60**place for place, part in enumerate(parts))
    return -angle if match[2] or (match[1] or match[6] or "N").upper() in "SW" else angle


def _check_coordinates(
    records: list[dict[str, Any]], keys: list[str], lines: list[Any], source: Source
) -> list[str]:
    """Refuse what is no coordinate, and note the rows that have none."""
    unplaced = []
    for data, source.place in zip(records, lines, strict=True):
        for key in keys:
            if data.get(key, "") in BLANKS:
                data.pop(key, None)
            else:
                check_coordinate(key, data[key])
        if not all(key in data for key in keys):
            unplaced.append(source.place)
    source.place = None
    where = "first on " * (len(unplaced) > 1)
    return [
        f"{counted(len(unplaced), 'row')} without a position ({where}line {line})" for line in unplaced[:1]
    ]


def check_coordinate(key: str, value: object) -> None:
    limit = 90 if key in LATITUDES else 360 if key in LONGITUDES else None
    number = None if isinstance(value, str | bool) else finite(value)
    if number is None:
        raise Malformed(f"expected a number for {shown(key)}, found {shown(value)}")
    if limit and abs(number) > limit:
        hint = "; are latitude and longitude swapped?" * (abs(number) <= 180)
        raise Malformed(f"{shown(key)} is {number:g}, which is beyond ±{limit} degrees{hint}")


def _tells_apart(cells: list[str]) -> bool:
    return "" not in cells and len(set(cells)) == len(cells)
