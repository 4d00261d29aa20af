"""A table's columns as text: a sequence, an OEIS b-file, or CSV."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

import numpy as np

from domapp.batch.columns import NONE, Column, RowNumbers, Value, is_number
from domapp.errors import ExportError
from domapp.formats.lists import csv_cell
from domapp.progress import Progress
from domapp.wording import in_full

_STRIDE = 2048


def exact_text(value: Value) -> str:
    if not is_number(value):
        return "none" if value == NONE else "unknown"
    return str(value) if isinstance(value, int) and value < 10**100 else in_full(Decimal(value))


def _strides(rows: RowNumbers, progress: Progress) -> Iterator[list[int]]:
    for start in range(0, len(rows), _STRIDE):
        progress(start, len(rows))
        yield rows[start : start + _STRIDE].tolist()


def sequence_text(column: Column, rows: RowNumbers, progress: Progress) -> str:
    """As the OEIS is searched: 1, 3, 5, 9."""
    return ", ".join(", ".join(exact_text(column[row]) for row in part) for part in _strides(rows, progress))


def b_file(
    column: Column, headings: Sequence[Column], rows: RowNumbers, progress: Progress
) -> tuple[Iterator[str], list[str]]:
    """Lines of "n a(n)", and notes on what was left out.

    The format has no gaps, so it is the first unbroken run of terms. n is the heading if that counts up by
    ones, and otherwise the position from 1.
    """
    known = np.isfinite(column.keys[rows])
    if not known.any():
        raise ExportError(f"the column “{column.title}” holds no number")
    first = int(np.argmax(known))
    run = rows[first : first + int(np.argmin(np.append(known[first:], False)))]
    offset = headings[0][int(run[0])]
    counts_up = len(headings) == 1 and not offset % 1 and (np.diff(headings[0].keys[run]) == 1).all()
    start = int(offset) if counts_up else first + 1

    def lines() -> Iterator[str]:
        n = start
        for part in _strides(run, progress):
            terms = [column[row] for row in part]
            if any(not isinstance(term, int) and term != int(term) for term in terms):
                raise ExportError(f"a b-file holds whole numbers, and the column “{column.title}” has others")
            yield "".join(f"{n + i} {exact_text(int(term))}\n" for i, term in enumerate(terms))
            n += len(part)

    left_out = f"a b-file has no gaps, so it holds only n = {start:,} to {start + len(run) - 1:,}"
    return lines(), [left_out] * (len(run) < len(rows))


def csv_lines(
    columns: Sequence[Column], name: Callable[[int], str], rows: RowNumbers, progress: Progress
) -> Iterator[str]:
    """The table, with a last column of the graphs' names if the first has one."""
    is_named = bool(name(0))
    yield ",".join([column.title.lower() for column in columns] + ["name"] * is_named) + "\r\n"
    for part in _strides(rows, progress):
        cells = [[exact_text(column[row]) for row in part] for column in columns]
        cells += [[csv_cell(name(row)) for row in part]] if is_named else []
        yield "".join(",".join(line) + "\r\n" for line in zip(*cells, strict=True))
