"""Rows of an edge table that are not one edge: those that list several ends, and a matrix's zeros."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from domapp.formats.columns import BLANKS
from domapp.formats.graphs.edge_columns import Columns
from domapp.formats.graphs.headings import is_length, is_plural, is_presence, is_row_number
from domapp.formats.values import is_number

_NO = frozenset(("false", "no", "n", "f"))
_YES = frozenset(("1", "1.0", "true", "yes", "y", "t"))
_ZERO = re.compile(r"[-+]?(0++[.,]?0*+|[.,]0+)([eE][-+]?\d+)?")


def list_mark(cells: list[str], others: list[str], heading: str) -> str | None:
    """What parts several vertices in one cell of an end's column, if anything does.

    “Doe, J” is one name, and “ash, elm” is two if those are vertices. ``others`` is the other end's column.
    """
    if cells and all(map(_is_bracketed, cells)) and not any(map(_is_bracketed, others)):
        return ","
    alone = {*cells, *others}
    for mark in (";", "|", ",", " "):
        lists = {cell for cell in cells if mark in cell and not cell.startswith(("(", "["))}
        if not lists or not lists.isdisjoint(others):
            continue
        parts = [name for cell in lists for name in split_ends(cell, mark)]
        known = sum(name in alone for name in parts)
        if len(parts) <= len(lists):
            continue
        if any(mark in cell for cell in others):  # then it is likely a part of names, as in “Doe, J”
            sure = mark != " " and 2 * known > len(parts)
        elif mark == " ":
            sure = known == len(parts) or all(map(str.isdecimal, parts + others))
        else:
            hinted = known > 0 and (mark == "|" or len(parts) > 2 * len(lists))
            sure = mark == ";" or is_plural(heading) or hinted or 2 * known > len(parts)
        if sure:
            return mark
    return None


def split_ends(cell: str, mark: str | None) -> list[str]:
    if mark is None:
        return [cell]
    listed, padding = (cell[1:-1], " '\"") if _is_bracketed(cell) else (cell, " ")
    return [name for part in listed.split(mark) if (name := part.strip(padding))]


def _is_bracketed(cell: str) -> bool:
    return cell[:1] + cell[-1:] in ("[]", "{}")


def is_absent(row: list[str], place: int) -> bool:
    cell = row[place] if place < len(row) else ""
    return cell in BLANKS or cell.lower() in _NO or _ZERO.fullmatch(cell) is not None


class Zeros(NamedTuple):
    place: int
    """The column that holds them."""
    absent: bool
    """Whether they surely mean that there is no edge. If not, they may."""


def find_zeros(
    columns: Columns, body: list[list[str]], rows: Iterable[list[str]], header: bool
) -> Zeros | None:
    """The column in which 0 may mean that there is no edge. ``body`` is the start of ``rows``.

    An edge can have length 0. So the heading must say otherwise, or the table be a matrix that was melted
    into a row for every pair.
    """
    (first, second), headings = columns.ends, columns.headings
    others = [i for i in range(min(first, second), len(headings)) if i not in columns.ends]
    named = [
        i for i, heading in enumerate(headings) if header and i not in columns.ends and is_presence(heading)
    ]
    named = [i for i in named if i in others or not is_row_number(headings[i])]
    if not named and len(others) != 1:
        return None
    place, body = (named or others)[0], [row for row in body if len(row) > max(first, second)]
    present = [row[place] for row in body if not is_absent(row, place)]
    zeros = [row for row in body if is_absent(row, place) and row[first] != row[second]]
    bits = all(cell.lower() in _YES for cell in present)
    if not zeros or not present or not (bits or 2 * sum(map(is_number, present)) > len(present)):
        return None
    written = any(any(row[place : place + 1]) for row in zeros)
    # “from,to,connected / a,b,yes / a,c,no”
    if named and bits and written:
        return Zeros(place, True)
    listed = _pairs_listed((row[first], row[second]) for row in rows if len(row) > max(first, second))
    if listed is None or (listed == "once" and not written):
        return None
    if listed == "twice":
        return Zeros(place, not (header and is_length(headings[place]) and 5 * len(zeros) < len(body)))
    return Zeros(place, bool(named) or (len(body) > 4 and (bits or 2 * len(zeros) > len(body))))


def _pairs_listed(rows: Iterable[tuple[str, str]]) -> Literal["once", "twice"] | None:
    """None unless there is a row for every pair. “twice” if that goes beyond what a complete graph needs."""
    tails, heads, pairs = set[str](), set[str](), set[tuple[str, str]]()
    for u, v in filter(all, rows):
        tails.add(u)
        heads.add(v)
        pairs.add((u, v))
        if len(tails) * len(heads) > 4 * len(pairs) + 1_000_000:
            return None
    if tails.isdisjoint(heads):
        return "once" if len(pairs) == len(tails) * len(heads) and min(len(tails), len(heads)) > 1 else None
    order, loops = len(tails | heads), sum(u == v for u, v in pairs)
    if order < 3 or len(set(map(frozenset, pairs))) - loops < order * (order - 1) // 2:
        return None
    return "twice" if loops == order or len(pairs) - loops == order * (order - 1) else "once"
