"""Which columns of an edge table hold the ends, and what the others are called."""

from collections import Counter
from typing import NamedTuple

from domapp.formats.graphs.cells import SPACE
from domapp.formats.graphs.headings import candidate_ends, named_ends
from domapp.formats.graphs.table import Table
from domapp.formats.source import Malformed, shown
from domapp.formats.values import is_number, is_whole


class Columns(NamedTuple):
    headings: list[str]
    """From the header, or else "column 1" and so on."""
    ends: tuple[int, int]
    width: int
    """The most cells that a row is expected to have."""
    guessed: bool
    """Whether other columns could as well be the ends."""


def find_columns(table: Table, header: bool, chosen: tuple[str, ...]) -> Columns:
    body = table.sample[header:]
    widths = Counter(len(row) for row in body if len(row) > 1)
    usual = min(widths, key=lambda width: (-widths[width], width), default=2)
    if header and table.sample:
        headings = table.sample[0]
        width = max(table.width, min(widths, default=0))
        unheaded = set(widths) == {len(headings) + 1} and table.separator in (SPACE, "\t")
        if unheaded and headings[0] and _has_row_numbers(body, table):
            headings, unheaded = ["", *headings], False  # R and pandas give them no heading
        ends, candidates = named_ends(headings), candidate_ends(headings)
    else:
        unheaded = False
        headings, width, ends = [f"column {i + 1}" for i in range(max(widths, default=2))], usual, None
        candidates = [
            i for i in range(len(headings)) if i >= usual or any(any(row[i : i + 1]) for row in body)
        ]
        candidates = candidates if len(candidates) > 1 else [0, 1]
    if chosen:
        first, second = (_column(word, headings) for word in chosen)
        if first == second:
            raise Malformed("the two ends must come from different columns")
        return Columns(headings, (first, second), width, False)
    if ends:
        return Columns(headings, ends, width, unheaded)
    if len(candidates) < 2:
        raise Malformed(f"two columns must hold the ends, and the header is {shown(', '.join(headings))}")
    worded = [i for i in candidates if not all(is_number(cell) for row in body for cell in row[i : i + 1])]
    if len(worded) > 1 and candidates[0] not in worded and _share_names(body, *worded[:2]):
        return Columns(headings, (worded[0], worded[1]), width, True)
    return Columns(
        headings, (candidates[0], candidates[1]), width, len(candidates) > 2 and (header or len(worded) > 2)
    )


def _has_row_numbers(body: list[list[str]], table: Table) -> bool:
    """A path 1–2, 2–3, … with weights counts up too, so there must be quotes, names or an indented header."""
    firsts = [row[0] for row in body]
    if not all(map(is_whole, firsts)) or len(set(firsts)) < len(firsts):
        return False
    if table.line(0).startswith(" ") and not table.line(1).startswith(" "):
        return True
    counts_up = any(firsts == [str(start + i) for i in range(len(body))] for start in (0, 1))
    return counts_up and (table.line(0).startswith('"') or not all(map(is_number, body[0][1:3])))


def _share_names(body: list[list[str]], first: int, second: int) -> bool:
    rows = [row for row in body if len(row) > second]
    return not {row[first] for row in rows}.isdisjoint(row[second] for row in rows)


def _column(word: str, headings: list[str]) -> int:
    folded = [heading.casefold() for heading in headings]
    if is_whole(word) and 1 <= int(word) <= len(headings):
        return int(word) - 1
    if word.casefold() in folded:
        return folded.index(word.casefold())
    raise Malformed(
        f"there is no column {shown(word)}; the columns are {', '.join(map(shown, headings[:20]))}"
    )
