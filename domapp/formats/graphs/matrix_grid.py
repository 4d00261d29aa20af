"""The rows of a matrix, cut out of their table and, if only one half is written, filled out."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

from domapp.formats.graphs.matrix_frame import find_frame
from domapp.formats.graphs.table import Table
from domapp.formats.values import finite, is_number
from domapp.graphs.numbers import is_numeral, plain

_ABSENT = frozenset(
    ("", "0", "-", "–", "—", ".", "na", "n/a", "nan", "inf", "infinity", "∞", "false", "null")
)
PRESENT = frozenset(("1", "x", "true", "✓"))
_PACKED = re.compile("[01]{3,}")


def is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _ABSENT or cell.lower() in PRESENT or is_numeral(cell)


def weight_of(cell: str) -> float:
    return 1 if cell.lower() in PRESENT else finite(cell) or finite(plain(cell, ",")) or 0


def are_bits(cells: Iterable[str]) -> bool:
    return all(is_entry(cell) and weight_of(cell) in (0, 1) for cell in set(cells))


def is_half(rows: list[list[str]]) -> bool:
    """Whether the entries on one side of the diagonal are all blank, and those on the other are not."""
    below = any(cell for place, row in enumerate(rows) for cell in row[:place])
    return below != any(cell for place, row in enumerate(rows) for cell in row[place + 1 :])


class Triangle(NamedTuple):
    """Rows that grow or shrink by one entry each."""

    upper: bool
    order: int
    headed: bool
    labelled: bool
    lacks_row: bool
    """Without the diagonal and without names, one vertex has no row."""

    def filled(self, rows: Iterator[list[str]]) -> Iterator[list[str]]:
        """The rows of the whole matrix, with blanks for the other half."""
        yield from islice(rows, self.headed)
        missing: list[list[str]] = [[]] * self.lacks_row
        for row in chain(rows, missing) if self.upper else chain(missing, rows):
            blanks = [""] * (self.order - len(row) + self.labelled)
            yield [*row[: self.labelled], *blanks, *row[self.labelled :]] if self.upper else row + blanks


class Grid:
    def __init__(self, table: Table) -> None:
        self._table = table
        starts = [next(place for place, cell in enumerate(row) if cell) for row in table.sample]
        stairs = len(starts) > 1 and all(later == earlier + 1 for earlier, later in pairwise(starts))
        self._margin = 0 if stairs else min(starts, default=0)
        """The empty columns at the left."""
        rows = [row[self._margin :] for row in table.sample]
        self.frame = find_frame(rows)
        self.has_order_line = _has_order_line(rows)
        self.triangle = self._find_triangle(list(self._cut(table.sample)))
        self.sample = list(self._filled(table.sample))

    def rows(self) -> Iterator[list[str]]:
        return self._filled(self._table.rows())

    def _filled(self, rows: Iterable[list[str]]) -> Iterator[list[str]]:
        return self.triangle.filled(self._cut(rows)) if self.triangle else self._cut(rows)

    def _cut(self, rows: Iterable[list[str]]) -> Iterator[list[str]]:
        if self._margin:
            rows = (row[self._margin :] or [""] for row in rows)
        return self.frame.cut(rows) if self.frame else map(_unpacked, islice(rows, self.has_order_line, None))

    def _find_triangle(self, rows: list[list[str]]) -> Triangle | None:
        headed = len(rows) > 3 and not all(map(is_entry, rows[0][1:]))
        body = rows[headed:]
        steps = {len(later) - len(earlier) for earlier, later in pairwise(body)}
        if len(body) < 3 or steps not in ({1}, {-1}):
            return None
        upper, labelled = steps == {-1}, not any(is_entry(row[0]) for row in body)
        entries = [row[labelled:] for row in body]
        if not all(cell and is_entry(cell) for row in entries[:30] for cell in row) or _lists_clique(body):
            return None
        height = self._table.height - len(self._table.sample) + len(body)
        if len(entries[0]) - (height - 1) * upper not in (1 - labelled, 1):
            return None
        lacks_row = not labelled and any(weight_of(row[0 if upper else -1]) for row in entries)
        return Triangle(upper, height + lacks_row, headed, labelled, lacks_row)


def _lists_clique(rows: list[list[str]]) -> bool:
    """Neighbours that are listed once, as networkx writes them, can make a triangle: “1 2 3 / 2 3 / 3”."""
    heads = {row[0] for row in rows}
    return (
        len(heads) == len(rows) and all(len(set(row)) == len(row) for row in rows) and heads >= set(rows[1])
    )


def _unpacked(row: list[str]) -> list[str]:
    return list(row[0]) if len(row) == 1 and _PACKED.fullmatch(row[0]) else row


def _has_order_line(rows: list[list[str]]) -> bool:
    """The order is the length of a row of entries, or the number of rows that have names."""
    if len(rows) > 3 and rows[0] == [str(len(rows) - 1)] and not any(is_entry(row[0]) for row in rows[1:]):
        return True
    return len(rows) > 1 and rows[0] == [str(len(_unpacked(rows[1])))] and len(rows[1]) != 2
