"""The values of a table's cells. Each column is read as a whole, since one cell cannot show its notation."""

from collections.abc import Iterable, Mapping
from itertools import islice
from operator import itemgetter
from typing import Any

from domapp.formats.source import Source, shown
from domapp.formats.values import Value, typed
from domapp.graphs.numbers import choose_mark, is_numeral, plain, shown_marks

BLANKS = frozenset(
    (
        "",
        "-",
        "–",
        "—",
        "?",
        "NA",
        "N/A",
        "n/a",
        "NaN",
        "nan",
        "NULL",
        "null",
        "None",
        "#N/A",
        "#REF!",
        "#VALUE!",
        "#DIV/0!",
    )
)
"""What programs and people write for a value that is missing."""

_CURRENCIES = "$€£¥ \u00a0"
_SAMPLED = 1000


def read_cells(
    columns: Mapping[str, Iterable[str]], separator: str, source: Source
) -> tuple[dict[str, dict[str, Value]], list[str]]:
    """For each column, the value of each text in it; and a note for each that can be read in two ways."""
    texts = {name: list(dict.fromkeys(cells)) for name, cells in columns.items()}
    bare = {name: [cell.strip(_CURRENCIES) for cell in cells] for name, cells in texts.items()}
    marks = {name: shown_marks(cells) for name, cells in bare.items() if _holds_numbers(cells)}
    shown_in_file = set().union(*marks.values())
    usual = next(iter(shown_in_file)) if len(shown_in_file) == 1 else None
    if usual is None and separator == ";" and any("," in cell for name in marks for cell in texts[name]):
        usual = ","  # spreadsheets separate with semicolons where the comma is taken
    wary = separator in (";", "\t", "|") and shown_in_file != {"."}
    values: dict[str, dict[str, Value]] = {}
    notes = []
    for name, cells in texts.items():
        mark, doubt = choose_mark(bare[name], usual, wary=wary) if name in marks else (None, None)
        values[name] = known = {}
        for count, cell in enumerate(cells):
            if not count % 8192:
                source.tick()
            known[cell] = _value(cell, mark)
        if doubt:
            notes.append(f"{f'the column {shown(name)}' if name else 'the matrix'} is ambiguous: {doubt}")
    return values, notes


def read_attributes(
    records: Iterable[dict[str, Any]], keys: Iterable[str], separator: str, source: Source
) -> list[str]:
    """Turn the text under these keys into values, in place, and return the notes."""
    filled = list(filter(None, records))
    holders = {key: [data for data in filled if type(data.get(key)) is str] for key in keys}
    values, notes = read_cells(
        {key: map(itemgetter(key), holders[key]) for key in holders}, separator, source
    )
    for key, known in values.items():
        source.tick()
        for data in holders[key]:
            data[key] = known[data[key]]
    return notes


def _holds_numbers(cells: list[str]) -> bool:
    sample = list(islice((cell for cell in cells if cell not in BLANKS), _SAMPLED))
    return 2 * sum(map(is_numeral, sample)) >= len(sample)


def _value(cell: str, mark: str | None) -> Value:
    value = cell if mark == "," else typed(cell)
    if value is cell and mark and (number := plain(cell.strip(_CURRENCIES), mark)):
        value = typed(number)
        return cell if isinstance(value, str) else value
    return value
