"""Which columns of an edge table hold the ends, and what the others are called."""

import re
from collections import Counter
from itertools import combinations
from typing import NamedTuple

from domapp.formats.columns import BLANKS
from domapp.formats.graphs.cells import SPACE
from domapp.formats.graphs.headings import TAGS, are_nouns, are_paired, is_measure, is_row_number, named_ends
from domapp.formats.graphs.table import Table
from domapp.formats.source import Malformed, shown
from domapp.formats.values import counts_up, is_number, is_whole

_MOST_COMPARED = 30
_MEASUREMENT = re.compile(
    r"[-+]?\d*[.,]\d*[1-9]\d*(?:[eE]-?0+|[eE]-\d+)?|\d{4}-\d\d-\d\d.*|\d\d?([./])\d\d?\1\d{4}.*"
)
"""A fraction or a date."""


class Columns(NamedTuple):
    headings: list[str]
    """From the header, or else "column 1" and so on."""
    ends: tuple[int, int]
    width: int
    """The most cells that a row is expected to have."""
    guessed: bool
    """Whether other columns could as well be the ends."""


def find_columns(table: Table, body: list[list[str]], header: bool, chosen: tuple[str, ...]) -> Columns:
    widths = Counter(len(row) for row in body if len(row) > 1)
    width = min(widths, key=lambda width: (-widths[width], width), default=2)
    headings, ends, unheaded = [f"column {i + 1}" for i in range(max(widths, default=2))], None, False
    if header:
        headings, width = table.sample[0], max(table.width, min(widths, default=0))
        unheaded = set(widths) == {len(headings) + 1} and table.separator in (SPACE, "\t")
        if unheaded and headings[0] and _has_row_numbers(body, table):
            headings, unheaded = ["", *headings], False  # R and pandas give them no heading
        ends = named_ends(headings)
    if chosen:
        first, second = (_column(word, headings) for word in chosen)
        if first == second:
            raise Malformed("the two ends must come from different columns")
        return Columns(headings, (first, second), width, False)
    if ends:
        return Columns(headings, ends, width, unheaded)
    if header and (len(headings) < 2 or [heading.lower() for heading in headings[1:]] == ["weight"]):
        raise Malformed(f"two columns must hold the ends, and the header is {shown(', '.join(headings))}")
    count = len(headings) if header else width
    if count == 2:
        return Columns(headings, (0, 1), width, False)
    columns = [_Column.of(place, headings[place] if header else None, body) for place in range(count)]
    ends, guessed = _overlapping(columns)
    return Columns(headings, ends, width, guessed)


def are_measurements(cells: list[str]) -> bool:
    return 2 * sum(_MEASUREMENT.fullmatch(cell[:40]) is not None for cell in cells[:200]) > len(cells[:200])


class _Column(NamedTuple):
    place: int
    heading: str | None
    cells: list[str]
    names: set[str]
    numeric: bool

    @classmethod
    def of(cls, place: int, heading: str | None, body: list[list[str]]) -> "_Column":
        cells = [row[place] if place < len(row) else "" for row in body if len(row) > 1]
        names = set(cells) - BLANKS
        return cls(place, heading, cells, names, all(map(is_number, names)))

    @property
    def may_hold_ends(self) -> bool:
        if self.heading is not None and (
            is_measure(self.heading) or (is_row_number(self.heading) and self.numeric)
        ):
            return False
        # The “edge” of “edge 1 2 / edge 2 3”.
        is_tag = (
            self.place == 0
            and self.heading is None
            and {name.lower() for name in self.names} <= TAGS - {"a", "n", "v"}
        )
        return bool(self.names or not self.cells) and not is_tag and not are_measurements(self.cells)


def _overlapping(columns: list[_Column]) -> tuple[tuple[int, int], bool]:
    """The two columns whose values overlap, and whether others might be meant.

    The first pair is taken that has at least half the evidence of the best. With no evidence at all, they are
    the first two, unless one is a relation or numbers the rows.
    """
    usable = [column for column in columns if column.may_hold_ends][:_MOST_COMPARED]
    if len(usable) < 2:
        usable = [column for column in columns if column.heading != ""][:2]
        usable = usable if len(usable) == 2 else columns[:2]
    pairs = sorted(combinations(usable, 2), key=lambda pair: pair[1].place)
    evidence = [_evidence(first, second, usable) for first, second in pairs]
    first, second = next(pair for pair, own in zip(pairs, evidence, strict=True) if 2 * own >= max(evidence))
    if not any(evidence) and len(usable) > 2 and _is_relation(*usable[:3]):
        second = usable[2]
    elif (
        not any(evidence)
        and len(usable) > 2
        and counts_up(first.cells)
        and not (second.numeric or usable[2].numeric)
    ):
        first, second = usable[1:3]
    ends = first.place, second.place
    if first.heading is None:
        rivals = [column for column in usable[2:] if not column.numeric or not second.numeric]
        return ends, ends != (0, 1) or any(column.numeric == first.numeric for column in rivals)
    return ends, len(usable) > 2 and [pair for pair in pairs if _are_paired(*pair)] != [(first, second)]


def _is_relation(before: _Column, between: _Column, after: _Column) -> bool:
    """Whether a few words stand between two columns of many names, or of numbers: “Ann likes Bob”."""
    if (
        between.numeric
        or before.numeric != after.numeric
        or are_nouns([before.heading or "", between.heading or ""])
    ):
        return False
    if after.numeric:
        return len(between.names) <= len(after.names) and between.heading is None
    return 2 * len(between.names) <= len(after.names) and 2 * len(after.names) > len(after.cells) > 2


def _evidence(first: _Column, second: _Column, usable: list[_Column]) -> float:
    """Many shared names and few others count for a pair, as do headings like bus0 and bus1; not loops."""
    shared, every = len(first.names & second.names), len(first.names | second.names)
    loops = _loops(first, second) if shared else 0
    overlap = shared**2 / every * (1 - loops) ** 2 if 20 * shared >= every > 0 else 0
    if _are_paired(first, second) and loops < 0.5:
        return 3 * (overlap + 1)
    passed = [column for column in usable if column.place < second.place and column is not first]
    if not (first.numeric and second.numeric and passed):
        return overlap
    # Weights overlap with ids and with each other by chance, so numbers must do more to displace a column.
    key, headed = passed[0], first.heading is not None
    strong = not loops and 2 * shared >= every
    if len(passed) > 1:
        return overlap if strong and headed and shared > 3 and not any(c.numeric for c in passed[1:]) else 0
    if not key.numeric:
        return overlap
    if key.place > first.place or len(key.names) < len(key.cells) or loops:
        return 0
    # The column passed over may number the rows, as in “101 1 2 / 102 2 3 / 103 3 1”.
    unrelated = 5 * len(key.names & first.names) < len(first.names)
    if headed:
        numbers_rows = (
            _loops(key, first) or (unrelated and shared > 1) or (strong and len(key.cells) > max(every, 7))
        )
    else:
        numbers_rows = strong and (_loops(key, first) or unrelated)
    return 3 * (overlap + 1) + len(key.cells) if numbers_rows else 0


def _loops(first: _Column, second: _Column) -> float:
    """The share of the rows in which the two are equal."""
    return sum(map(str.__eq__, first.cells, second.cells)) / max(len(first.cells), 1)


def _are_paired(first: _Column, second: _Column) -> bool:
    return are_paired(first.heading or "", second.heading or "")


def _has_row_numbers(body: list[list[str]], table: Table) -> bool:
    """A path 1–2, 2–3, … with weights counts up too, so there must be quotes, names or an indented header."""
    firsts = [row[0] for row in body]
    if not all(map(is_whole, firsts)) or len(set(firsts)) < len(firsts):
        return False
    if table.line(0).startswith(" ") and not table.line(1).startswith(" "):
        return True
    return counts_up(firsts) and (table.line(0).startswith('"') or not all(map(is_number, body[0][1:3])))


def _column(word: str, headings: list[str]) -> int:
    folded = [heading.casefold() for heading in headings]
    if is_whole(word) and 1 <= int(word) <= len(headings):
        return int(word) - 1
    if word.casefold() in folded:
        return folded.index(word.casefold())
    raise Malformed(
        f"there is no column {shown(word)}; the columns are {', '.join(map(shown, headings[:20]))}"
    )
