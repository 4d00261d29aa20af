"""Generated graphs by name, such as ``cycle:12``, and series of them, such as ``grid:3,1..10``."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

import networkx as nx

from domapp.errors import DomappError
from domapp.graphs.generators import GENERATORS, Parameter, generate
from domapp.progress import Progress, no_progress

_NUMBER = r"([0-9]{0,12}\.[0-9]{1,12}|[0-9]{1,12})"
_SPAN = re.compile(rf"{_NUMBER}(?:\.\.{_NUMBER}(?:\.\.{_NUMBER})?)?")


@dataclass(frozen=True)
class Span:
    """The values that one parameter runs through. Decimals keep 0.1 + 0.2 at 0.3."""

    first: Decimal
    step: Decimal = Decimal(1)
    count: int = 1
    is_range: bool = False


@dataclass(frozen=True)
class Series:
    """Every combination of the spans' values, with the last parameter changing fastest."""

    family: str
    spans: Mapping[str, Span]
    """In the generator's order. A parameter that is missing follows another, or has its default."""

    @property
    def count(self) -> int:
        return math.prod(span.count for span in self.spans.values())

    @property
    def ranging(self) -> list[Parameter]:
        """The parameters that were given a range, even one of a single value."""
        parameters = GENERATORS[self.family].parameters
        return [each for each in parameters if each.name in self.spans and self.spans[each.name].is_range]

    def values(self, index: int) -> dict[str, float]:
        given = {}
        for name, span in reversed(list(self.spans.items())):
            index, place = divmod(index, span.count)
            given[name] = float(span.first + place * span.step)
        return {
            each.name: each.checked(given.get(each.name, given.get(each.follows or "", each.default)))
            for each in GENERATORS[self.family].parameters
        }

    def title(self, index: int) -> str:
        values = ", ".join(f"{value:.12g}" for value in self.values(index).values())
        return f"{GENERATORS[self.family].title} ({values})"

    def graph(self, index: int, progress: Progress = no_progress) -> nx.Graph:
        return generate(self.family, progress, **self.values(index))


def parse_series(text: str) -> Series | None:
    """``FAMILY:VALUE,…``, where a value may be ``NAME=VALUE``. None unless it begins with a family."""
    family, colon, rest = text.partition(":")
    if not colon or family not in GENERATORS:
        return None
    parameters = {each.name: each for each in GENERATORS[family].parameters}
    spans: dict[str, Span] = {}
    try:
        for word in rest.split(",") if rest.strip() else []:
            name, _, value = (part.strip() for part in word.rpartition("="))
            name = name or next((other for other in parameters if other not in spans), "")
            if name not in parameters or name in spans:
                raise DomappError(f"{family} takes {', '.join(parameters)}, each at most once")
            spans[name] = parse_span(parameters[name], value)
    except DomappError as error:
        raise DomappError(f"{text}: {error}") from None
    return Series(family, {name: spans[name] for name in parameters if name in spans})


def parse_span(parameter: Parameter, text: str) -> Span:
    """``VALUE``, ``FIRST..LAST`` or ``FIRST..LAST..STEP``, as in the shell's braces."""
    if not (match := _SPAN.fullmatch(text)):
        raise DomappError(f"“{text}” is neither a number nor a range such as 1..20 or 2..20..2")
    first, last, step = Decimal(match[1]), Decimal(match[2] or match[1]), Decimal(match[3] or 1)
    if last < first or not step:
        raise DomappError(f"the range {text} must run upwards")
    count = int((last - first) // step) + 1
    for value in (first, first + step * (count > 1), last):
        parameter.checked(float(value) if value % 1 else int(value))
    return Span(first, step, count, match[2] is not None)
