"""Columns of exact numbers that are small enough to hold, sort and filter by the million."""

import math
import operator
import re
from collections.abc import Callable, Sequence
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.errors import DomappError

Value = int | Decimal | float
"""A number of at least 0, or one of the three floats below."""

PENDING = math.nan
MISSED = -math.inf
NONE = math.inf
"""There is no such set, or no cycle."""

RowNumbers = NDArray[np.int64]

_LARGEST_KEY = int(np.finfo(np.float32).max)
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    **dict.fromkeys(("<=", "≤"), operator.le),
    **dict.fromkeys((">=", "≥"), operator.ge),
    **dict.fromkeys(("!=", "≠"), operator.ne),
    **dict.fromkeys(("==", "="), operator.eq),
    "<": operator.lt,
    ">": operator.gt,
}
CLAUSE = re.compile(rf"(.+?)\s*({'|'.join(COMPARISONS)})\s*(.+)")
_WORDS: dict[str, Value] = {"none": NONE, "unknown": MISSED}


def is_number(value: Value) -> bool:
    return not isinstance(value, float)


def _key(value: Value) -> np.float32:
    return np.float32(float(min(value, _LARGEST_KEY)) if is_number(value) else value)


class Column:
    """Four bytes a row. A value that they cannot hold exactly is also kept whole.

    One thread may write while others read.
    """

    def __init__(self, title: str, rows: int) -> None:
        self.title = title
        self.keys = np.full(rows, PENDING, dtype=np.float32)
        """The values, rounded. Small whole numbers may be written here directly."""
        self._exact: dict[int, Value] = {}

    def __getitem__(self, row: int) -> Value:
        key = float(self.keys[row])
        return self._exact.get(row, int(key)) if math.isfinite(key) else key

    def __setitem__(self, row: int, value: Value) -> None:
        key = _key(value)
        if is_number(value) and int(key) != value:
            self._exact[row] = value
        self.keys[row] = key

    def sorted(self, rows: RowNumbers, descending: bool) -> RowNumbers:
        """Equal values keep their order. Rows without a value come last, in either direction."""
        keys, sign = self.keys[rows], -1 if descending else 1
        keys[keys == MISSED] = PENDING
        order = np.argsort(sign * keys, kind="stable")
        rows, keys = rows[order], keys[order]
        rounded = np.flatnonzero(np.isin(keys, self.keys[list(self._exact)]))
        rows[rounded] = sorted(rows[rounded].tolist(), key=self.__getitem__, reverse=descending)
        return rows

    def extreme(self, rows: RowNumbers, pick: Callable[..., Any]) -> Value:
        """The least or greatest number among these rows, for ``min`` or ``max``."""
        rows = rows[np.isfinite(self.keys[rows])]
        if not len(rows):
            return PENDING
        keys = self.keys[rows]
        rows = rows[keys == pick(keys.min(), keys.max())]
        return pick(map(self.__getitem__, rows.tolist() if self._exact else [int(rows[0])]))

    def passing(self, rows: RowNumbers, test: Callable[[Any, Any], Any], value: Value) -> RowNumbers:
        keys, key = self.keys[rows], _key(value)
        passes = test(keys, key) & ~np.isnan(keys) & ((keys != MISSED) | (key == MISSED))
        if is_number(value) and (self._exact or int(key) != value):
            ties = np.flatnonzero(keys == key)
            passes[ties] = [test(self[row], value) for row in rows[ties].tolist()]
        return rows[passes]


class Condition(NamedTuple):
    title: str
    test: Callable[[Any, Any], Any]
    value: Value | Callable[..., Any]
    """A value, or ``min`` or ``max``."""


def parse_filter(text: str, titles: Sequence[str]) -> list[Condition]:
    """Conditions such as ``girth >= 5, sets = max``. A comma between digits belongs to its number."""
    columns, conditions = {title.lower(): title for title in titles}, []
    for clause in re.split(r",(?!\d)|;|&+|\band\b", text.lower()):
        if not clause.strip():
            continue
        if not (match := CLAUSE.fullmatch(clause.strip())):
            raise DomappError(f"“{clause.strip()}” is no condition; write one such as edges <= 12")
        if (name := " ".join(match[1].replace("_", " ").split())) not in columns:
            raise DomappError(f"there is no column “{name}”; there are {', '.join(columns)}")
        conditions.append(Condition(columns[name], COMPARISONS[match[2]], _parse_value(match[3])))
    return conditions


def _parse_value(text: str) -> Value | Callable[..., Any]:
    if text in ("min", "max"):
        return min if text == "min" else max
    try:
        number = Decimal(re.sub(r",(?=\d{3}(?!\d))", "", text))
        if number.is_finite() and number >= 0:
            return number
    except InvalidOperation:
        if text in _WORDS:
            return _WORDS[text]
    raise DomappError(f"“{text}” is not a number of at least 0, nor min, max, none or unknown")


def filtered(columns: Sequence[Column], conditions: Sequence[Condition]) -> RowNumbers:
    """The rows that meet every condition. ``min`` and ``max`` are taken among those that meet the others."""
    by_title, rows = {column.title: column for column in columns}, np.arange(len(columns[0].keys))
    for title, test, value in sorted(conditions, key=lambda condition: callable(condition.value)):
        if (column := by_title.get(title)) is not None:
            rows = column.passing(rows, test, column.extreme(rows, value) if callable(value) else value)
    return rows
