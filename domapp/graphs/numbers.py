"""A column of numbers as people write them, read as a whole: ``1.200`` is 1200 beside ``2,5``."""

import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import NamedTuple


def _notation(mark: str, grouper: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<by>[{grouper}'’ \u00a0\u202f])\d{{3}}(?:(?P=by)\d{{3}}){{0,30}}"
    digits = rf"(?:{grouped}|\d{{1,100}})(?:[{mark}]\d{{0,100}})?|[{mark}]\d{{1,100}}"
    return re.compile(rf"[-+−]?(?:{digits})(?:[eE][-+]?\d{{1,3}})?", re.ASCII)


_NOTATIONS = {".": _notation(".", ","), ",": _notation(",", ".")}
"""By their decimal mark. The other mark, a space or an apostrophe may group the thousands."""

_PLAIN = {
    mark: str.maketrans(dict.fromkeys(f"{grouper}'’ \u00a0\u202f", "") | {mark: ".", "−": "-"})
    for mark, grouper in (".,", ",.")
}


class Column(NamedTuple):
    numbers: list[Decimal | None]
    """Exact and finite. None where a value is missing or is no number."""
    doubt: str | None
    """If the column can be read in two ways, a clause that says which was taken."""


def read_column(values: Sequence[object], usual_mark: str | None = None) -> Column:
    """The numbers in a column of text or of Python's numbers.

    ``usual_mark`` is the decimal mark of the rest of the file. It settles a column that shows none.
    """
    texts = list(dict.fromkeys(value.strip() for value in values if isinstance(value, str)))
    mark, doubt = _choose_mark(texts, usual_mark)
    return Column([_number(value, mark) for value in values], doubt)


def is_numeral(text: str) -> bool:
    """Whether the text is a number in either notation."""
    return any(notation.fullmatch(text) for notation in _NOTATIONS.values())


def shown_marks(texts: Sequence[str]) -> set[str]:
    """The decimal marks of those numbers that can be read in only one way."""
    fits = ([mark for mark, notation in _NOTATIONS.items() if notation.fullmatch(text)] for text in texts)
    return {marks[0] for marks in fits if len(marks) == 1}


def _choose_mark(texts: list[str], usual: str | None) -> tuple[str, str | None]:
    marked = [text for text in texts if "." in text or "," in text]
    shown = shown_marks(marked)
    if len(shown) == 1:
        return shown.pop(), None
    twofold = [text for text in marked if all(notation.fullmatch(text) for notation in _NOTATIONS.values())]
    mark = usual or "."
    if not twofold:
        return mark, "it mixes decimal points and decimal commas" if shown else None
    if not shown and mark == "." and not any("," in text for text in twofold):
        # A program writes three decimals always, or drops the zeros at the end; only thousands do neither.
        padded = any(text.endswith("0") for text in twofold)
        if not (padded and any(text.isdecimal() for text in texts)):
            return mark, None
    example = next((text for text in twofold if "," in text), twofold[0])
    taken, other = (f"{Decimal(example.translate(_PLAIN[m])).normalize():f}" for m in (mark, _other(mark)))
    return mark, f"“{example}” was read as {taken}, but could be {other}"


def _other(mark: str) -> str:
    return "," if mark == "." else "."


def _number(value: object, mark: str) -> Decimal | None:
    if isinstance(value, str):
        text = value.strip()
        fitting = next((m for m in (mark, _other(mark)) if _NOTATIONS[m].fullmatch(text)), None)
        return Decimal(text.translate(_PLAIN[fitting])) if fitting else None
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return None
    if isinstance(value, Integral):
        return Decimal(int(value))
    # A float stands for the shortest decimal that prints as it, so that 0.1 + 0.2 ties with 0.3.
    number = Decimal(str(value) if "/" not in str(value) else repr(float(value)))
    return number if number.is_finite() else None
