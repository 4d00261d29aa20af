"""A column of numbers as people write them, read as a whole: ``1.200`` is 1200 beside ``2,5``."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import NamedTuple

_SPACERS = "'’ \u00a0\u202f"
_OTHER = {".": ",", ",": "."}


def _notation(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<by>[{_OTHER[mark]}{_SPACERS}])\d{{3}}(?:(?P=by)\d{{3}}){{0,30}}"
    digits = rf"(?:{grouped}|\d{{1,100}})(?:[{mark}]\d{{0,100}})?|[{mark}]\d{{1,100}}"
    return re.compile(rf"[-+−]?(?:{digits})(?:[eE][-+]?\d{{1,3}})?", re.ASCII)


_FITS = {mark: _notation(mark).fullmatch for mark in ".,"}
"""The two notations, by their decimal mark. The other mark, a space or an apostrophe may group thousands."""

_PLAIN = {m: str.maketrans(dict.fromkeys(_OTHER[m] + _SPACERS, "") | {m: ".", "−": "-"}) for m in ".,"}


class Column(NamedTuple):
    numbers: list[Decimal | None]
    """Exact and finite. None where a value is missing or is no number."""
    doubt: str | None
    """If the column can be read in two ways, a clause that says which was taken."""


def read_column(values: Sequence[object], usual_mark: str | None = None) -> Column:
    """The numbers in a column of text or of Python's numbers. For ``usual_mark``, see `choose_mark`."""
    texts = list(dict.fromkeys(value.strip() for value in values if isinstance(value, str)))
    mark, doubt = choose_mark(texts, usual_mark)
    return Column([_number(value, mark) for value in values], doubt)


def is_numeral(text: str) -> bool:
    """Whether the text is a number in either notation."""
    return bool(_FITS["."](text) or _FITS[","](text))


def plain(text: str, mark: str) -> str | None:
    """A number as Python writes it. ``mark`` is its decimal mark, unless it can only be the other."""
    fitting = mark if _FITS[mark](text) else _OTHER[mark] if _FITS[_OTHER[mark]](text) else None
    return text.translate(_PLAIN[fitting]) if fitting else None


def shown_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks of those numbers that can be read in only one way."""
    marked = [text for text in texts if "." in text or "," in text]
    suspects = {".": marked, ",": [text for text in marked if "," in text or text.count(".") > 1]}
    return {m for m in ".," if any(_FITS[m](text) and not _FITS[_OTHER[m]](text) for text in suspects[m])}


def choose_mark(texts: Sequence[str], usual: str | None, *, wary: bool = False) -> tuple[str, str | None]:
    """The decimal mark of a column, and the doubt if there is one.

    ``usual`` is that of the rest of the file, and settles a column that shows none. Numbers that all have
    three decimals after a point raise no doubt, unless the file is of a kind to be ``wary`` of.
    """
    shown = shown_marks(texts)
    if len(shown) == 1:
        return shown.pop(), None
    twofold = [
        text for text in texts if ("." in text or "," in text) and _FITS["."](text) and _FITS[","](text)
    ]
    mark = usual or "."
    if not twofold:
        return mark, "it mixes decimal points and decimal commas" if shown else None
    if not (shown or wary) and mark == "." and not any("," in text for text in twofold):
        # A program writes three decimals always, or drops the zeros at the end; only thousands do neither.
        padded = any(text.endswith("0") for text in twofold)
        if not (padded and any(text.isdecimal() for text in texts)):
            return mark, None
    example = next((text for text in twofold if "," in text), twofold[0])
    taken, other = (f"{Decimal(example.translate(_PLAIN[m])).normalize():f}" for m in (mark, _OTHER[mark]))
    return mark, f"“{example}” was read as {taken}, but could be {other}"


def _number(value: object, mark: str) -> Decimal | None:
    if isinstance(value, str):
        text = plain(value.strip(), mark)
        return Decimal(text) if text else None
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return None
    if isinstance(value, Integral):
        return Decimal(int(value))
    # A float stands for the shortest decimal that prints as it, so that 0.1 + 0.2 ties with 0.3.
    number = Decimal(str(value) if "/" not in str(value) else repr(float(value)))
    return number if number.is_finite() else None
