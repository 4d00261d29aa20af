"""Counts, bytes, times and amounts as people read them. Counts may be far too large for a float."""

from decimal import MAX_EMAX, Context, Decimal

DAY = 24 * 3600
YEAR = 365 * DAY

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_TWO_DIGITS = Context(prec=2, Emax=MAX_EMAX)


def in_full(number: int | Decimal) -> str:
    """Every digit, past Python's limit on printing integers, and no zero at the end of a fraction."""
    text = format(Decimal(number), "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def readable(number: int, digits: int = 13, *, ascii: bool = False) -> str:
    """1,234,567; or for a number of more than ``digits`` digits 4.8 × 10²⁸, which in ASCII is 4.8e+28."""
    if number < 10**digits:
        return f"{number:,}"
    shift = max(0, number.bit_length() - 128)
    precise = Context(prec=30, Emax=MAX_EMAX)
    text = format(_TWO_DIGITS.plus(precise.multiply(number >> shift, precise.power(2, shift))), ".1e")
    mantissa, exponent = text.split("e+")
    return text if ascii else f"{mantissa} × 10{superscript(int(exponent))}"


def superscript(number: int) -> str:
    return str(number).translate(_SUPERSCRIPTS)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{readable(number)} {noun if number == 1 else plural or noun + 's'}"


def file_size(octets: int, step: int = 1000) -> str:
    """Disks count in steps of 1000, and memory in steps of 1024."""
    for power, unit in enumerate(("bytes", "kB", "MB", "GB", "TB", "PB")):
        if octets < 999 * step**power:
            return f"{octets / step**power:.3g} {unit}"
    return f"{readable(octets)} bytes"


def rough_time(seconds: float) -> str:
    """For a forecast, which is good for one digit at best."""
    if seconds >= 2 * YEAR:
        return "years"
    for unit, name in (30 * DAY, "month"), (DAY, "day"), (3600, "hour"), (60, "minute"):
        if seconds >= 2 * unit:
            return f"roughly {float(f'{seconds / unit:.1g}'):.0f} {name}s"
    return "a minute or two" if seconds >= 45 else "less than a minute"
