"""The text formats. In each, a line is one piece per member, which depends only on that member's bit."""

import json
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from domapp.caching import cached_property
from domapp.errors import ExportError
from domapp.formats.lists.encoder import Encoder, Octets
from domapp.formats.words import quote
from domapp.rows import Row, Rows, indices_of

if TYPE_CHECKING:
    from domapp.formats.lists.lines import LineTable

_NEEDS_GUARD = re.compile(r"['\t\r\n]|[\s\x00-\x1f]*[-=+@－＝＋＠]")
_NEEDS_QUOTES = re.compile(r'[",;\s]|\A\Z|\AID|\Asep=')  # Excel reads the last two as other kinds of file


def set_text(names: Sequence[str], row: Row) -> str:
    """One set as a line of the txt format, without its line end."""
    return " ".join(quote(names[member]) for member in indices_of(row))


def pace_solution(names: Sequence[str], row: Row) -> str:
    """One set as a PACE solution: its size, then a vertex on each line.

    Vertices that are named 1 to n keep their numbers. Any others are numbered from 1 in the graph's order.
    """
    numbers: Sequence[str] = [str(member + 1) for member in range(len(names))]
    if set(names) == set(numbers):
        numbers = names
    members = indices_of(row)
    return "".join(f"{line}\n" for line in [len(members), *(numbers[member] for member in members)])


def json_string(name: str) -> str:
    """Unprintables are escaped too, as some readers end a line at U+2028 or U+0085."""
    return json.dumps(name, ensure_ascii=not name.isprintable())


def csv_cell(text: str) -> str:
    """A cell that no spreadsheet runs as a formula. To read it back, drop one leading apostrophe, if any."""
    if _NEEDS_GUARD.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


class _Lines(Encoder):
    """Every piece ends in a one-byte separator, and ``closing`` replaces the last of a line."""

    def __init__(self, present: list[bytes], absent: bytes, opening: bytes, closing: bytes) -> None:
        self._present, self._absent, self._opening, self._closing = present, absent, opening, closing
        self._mean_piece = sum(map(len, present)) / max(len(present), 1)

    def header(self, rows: int) -> list[bytes]:
        return []

    def row_bytes(self, size: float) -> float:
        pieces = size * self._mean_piece + (len(self._present) - size) * len(self._absent)
        return len(self._opening) + max(pieces - 1, 0) + len(self._closing)

    def encode(self, rows: Rows, space: Octets) -> memoryview:
        return self._table.encode(rows, space)

    @cached_property
    def _table(self) -> "LineTable":
        from domapp.formats.lists.lines import LineTable

        return LineTable(self._present, self._absent, self._opening, self._closing)


class Txt(_Lines):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__([f"{quote(name)} ".encode() for name in names], b"", b"", b"\n")


class Jsonl(_Lines):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__([f"{json_string(name)},".encode() for name in names], b"", b"[", b"]\n")


class Csv(_Lines):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__([b"1,"] * len(names), b"0,", b"", b"\n")
        self._names = names

    def header(self, rows: int) -> list[bytes]:
        line = ",".join(map(csv_cell, self._names)) + "\n"
        try:
            # Excel takes a file for UTF-8 only by its byte-order mark; other readers prefer none.
            return [line.encode("ascii" if line.isascii() else "utf-8-sig")]
        except UnicodeEncodeError:
            raise ExportError(
                "a vertex name is not valid Unicode, which csv cannot hold; use jsonl"
            ) from None
