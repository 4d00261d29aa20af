"""Finding a matrix with names inside a larger table, among titles, remarks and totals."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from domapp.formats.graphs.headings import TOTALS
from domapp.formats.values import is_number


class Frame(NamedTuple):
    top: int
    """The row that has the names."""
    columns: list[int]
    """The column that has the names, then those of the entries."""
    left_out: list[str]
    """The headings of the other columns."""

    def cut(self, rows: Iterable[list[str]]) -> Iterator[list[str]]:
        """The matrix alone, with its names along the top and the left."""
        for place, row in enumerate(islice(rows, self.top, None)):
            name, *cells = (row[column] if column < len(row) else "" for column in self.columns)
            if place == 0 or (name.lower() not in TOTALS and (name or any(map(is_number, cells)))):
                yield ["" if place == 0 else name, *cells]


def find_frame(rows: list[list[str]]) -> Frame | None:
    """The frame in these first rows, if a row and a column share names and there is anything else."""
    for top, header in enumerate(rows[:3]):
        body = rows[top + 1 :]
        width = max(map(len, rows[top:]))
        header = header + [""] * (width - len(header))
        for side in dict.fromkeys((0, 1, width - 1)):
            names = {row[side] for row in body if side < len(row) and row[side].lower() not in ("", *TOTALS)}
            headings = {cell for column, cell in enumerate(header) if column != side and not is_number(cell)}
            if len(names) > 2 and names <= headings:
                frame = _frame(top, side, header, body, names)
                plain = frame == Frame(0, list(range(width)), []) and len(list(frame.cut(rows))) == len(rows)
                entries = [cell for row in islice(frame.cut(rows), 1, 30) for cell in row[1:] if cell]
                return frame if not plain and 2 * sum(map(is_number, entries)) > len(entries) else None
    return None


def _frame(top: int, side: int, header: list[str], body: list[list[str]], names: set[str]) -> Frame:
    frame = Frame(top, [side], [])
    for column, heading in enumerate(header):
        # A column of numbers without a row stays in, since the rows may have been cut short.
        numeric = (is_number(cell) for row in body for cell in row[column : column + 1])
        if column != side and (heading in names or (any(numeric) and heading.lower() not in TOTALS)):
            frame.columns.append(column)
        elif column != side and heading:
            frame.left_out.append(heading)
    return frame
