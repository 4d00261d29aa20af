"""Costs and lengths as exact decimals, and as whole numbers of a common unit."""

import math
from collections.abc import Callable, Sequence
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction

from domapp.errors import QuestionError
from domapp.graphs.numbers import read_column

EXACT = Context(prec=MAX_PREC)
"""For sums and products, which it never rounds."""

_MOST_DIGITS = 400


def amount(value: object) -> Decimal | None:
    """The number that a value or its text stands for, or None. Text has a decimal point, if any."""
    if isinstance(value, str) and "," in value:
        return None
    return _within_reason(read_column([value]).numbers[0])


def read_amounts(
    values: Sequence[object], attribute: str, owner: Callable[[int], str]
) -> tuple[list[Decimal], tuple[str, ...]]:
    """Each value as a number of zero or more, and a note if they could also be read otherwise.

    ``owner`` names the vertex or the edge of a value that is no such number.
    """
    column, numbers = read_column(values), []
    for place, (value, number) in enumerate(zip(values, map(_within_reason, column.numbers), strict=True)):
        if number is None or number < 0:
            text = "" if value is None else str(value).strip()
            if text.lower() in ("", "nan"):
                raise QuestionError(f"{owner(place)} has no “{attribute}”")
            fault = "not a number" if number is None else "negative"
            raise QuestionError(f"the “{attribute}” of {owner(place)} is {fault}: {text[:40]}")
        numbers.append(number)
    return numbers, (f"in “{attribute}”, {column.doubt}",) if column.doubt else ()


def _within_reason(number: Decimal | None) -> Decimal | None:
    if number is None or abs(number.adjusted()) > _MOST_DIGITS:
        return None
    return number or Decimal(0)  # never −0


def in_units(numbers: Sequence[Decimal]) -> tuple[list[int], Decimal]:
    """The numbers as multiples of their greatest common divisor, and that unit."""
    places = max((decimals(number) for number in numbers), default=0)
    whole = [int(number.scaleb(places, EXACT)) for number in numbers]
    divisor = math.gcd(*whole) or 1
    return [number // divisor for number in whole], Decimal(divisor).scaleb(-places, EXACT)


def whole_units(limit: Decimal, unit: Decimal) -> int:
    """How many units fit within a limit."""
    return Fraction(limit) // Fraction(unit)


def decimals(number: Decimal) -> int:
    return max(0, -int(number.normalize(EXACT).as_tuple().exponent))
