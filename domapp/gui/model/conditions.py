"""Putting a term of the question in force, and taking it away. All is read from the table of terms."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Context, Decimal
from statistics import median
from typing import Any

from domapp.graphs.numbers import read_column
from domapp.gui.model import edits, pins
from domapp.gui.model.drawing import Drawing, Structure
from domapp.questions.kinds import Amount, Attribute, Kind, Switch, Vertices, Whole
from domapp.questions.question import TERMS, Question
from domapp.questions.term import Term

CONDITIONS = {name: term for name, term in TERMS.items() if name not in ("minimal", "minimum")}
"""Those two are a choice of their own, which is always in view."""

_SAMPLE = 200
_LIKELY = ("cost", "price", "length", "time", "distance", "weight")
_UNLIKELY = ("id", "osmid", "x", "y", "lat", "lon", "lng", "latitude", "longitude", "name")
_TWO_DIGITS = Context(prec=2)


def parts_of(term: Term) -> list[Term]:
    return [part for part in TERMS.values() if part.part_of == term.name]


def is_required(term: Term) -> bool:
    """Whether the term that it is part of is refused without it."""
    if not term.part_of:
        return False
    return Question(**{term.part_of: _any_value(TERMS[term.part_of].kind)}).refusal() is not None


def why_not(question: Question, term: Term) -> str | None:
    """Why the term has no meaning beside those in force."""
    added = {each.name: _any_value(each.kind) for each in _to_add(question, term)}
    return None if question.refusal() else replace(question, **added).refusal()


def add(drawing: Drawing, term: Term) -> tuple[Drawing, str]:
    """The drawing with a likely value for the term and for those that it needs, and perhaps a hint.

    Where the graph has no numbers to price or measure by, every vertex or edge is given a 1 to start from.
    """
    adding, hint = _to_add(drawing.question, term), ""
    for each in adding:
        if isinstance(kind := each.kind, Attribute):
            name = next(iter(attribute_choices(drawing.structure, kind)), None)
            if name is None:
                name = _unused(drawing.structure, kind)
                drawing, hint = _provided(drawing, kind, name)
            drawing = pins.ask(drawing, **{each.name: name})
    for each in adding:
        if not isinstance(each.kind, Attribute):
            value = _likely_amount(drawing, each) if isinstance(each.kind, Amount) else _any_value(each.kind)
            drawing = pins.ask(drawing, **{each.name: value})
    return drawing, hint


def remove(drawing: Drawing, term: Term) -> Drawing:
    gone = [term, *parts_of(term), *([TERMS[term.part_of]] if is_required(term) else [])]
    return pins.ask(drawing, **{each.name: each.kind.default for each in gone})


def for_any_graph(question: Question) -> Question:
    """Without the terms that speak of one graph's vertices, attributes or units."""
    general = [term.name for term in question.in_force() if isinstance(term.kind, Switch | Whole)]
    return Question(**{name: getattr(question, name) for name in general})


def attribute_choices(structure: Structure, kind: Attribute) -> list[str]:
    """The attributes that could serve, the likeliest first."""
    names = _names(structure, kind)
    if kind.numeric:
        names = [name for name in names if _sampled_numbers(structure, kind, name)]
    likely = (kind.example, *_LIKELY) if kind.numeric else (kind.example,)

    def rank(name: str) -> tuple[int, bool, bool]:
        word, has_zeros = name.lower(), kind.numeric and not all(_sampled_numbers(structure, kind, name))
        place = next((i for i, each in enumerate(likely) if each in word), len(likely))
        return place, word in _UNLIKELY, has_zeros

    return sorted(names, key=rank)


def _to_add(question: Question, term: Term) -> list[Term]:
    wanted = [*([TERMS[term.part_of]] if term.part_of else []), term, *filter(is_required, parts_of(term))]
    return [each for each in wanted if each not in question.in_force()]


def _any_value(kind: Kind) -> Any:
    match kind:
        case Whole():
            return kind.usual
        case Amount():
            return Decimal(1)
        case Attribute():
            return kind.example
        case Vertices():
            return frozenset(["any"])
    return True


def _names(structure: Structure, kind: Attribute) -> list[str]:
    return structure.attribute_names if kind.of == "vertex" else structure.edge_attribute_names


def _unused(structure: Structure, kind: Attribute) -> str:
    name = kind.example
    while name in _names(structure, kind):
        name += "_"
    return name


def _provided(drawing: Drawing, kind: Attribute, name: str) -> tuple[Drawing, str]:
    structure = drawing.structure
    if not kind.numeric:
        return drawing, f"No vertex has a {name} yet. Paint some (C), or fill in the Vertices tab."
    if kind.of == "vertex":
        hint = f"Each vertex now has the {name} 1. Change them in the Vertices tab."
        return edits.set_attribute(drawing, range(structure.n), name, 1), hint
    hint = f"Each edge now has the {name} 1. To change one, right-click it."
    return edits.set_edge_attribute(drawing, range(structure.m), name, 1), hint


def _sampled_numbers(structure: Structure, kind: Attribute, name: str) -> list[Decimal]:
    """Empty unless most of the attribute's values are numbers."""
    owners: Sequence[Mapping[str, Any] | None]
    owners = structure.attributes if kind.of == "vertex" else structure.edge_attributes  # type: ignore[assignment]
    values = [data[name] for data in owners[:: 1 + len(owners) // _SAMPLE] if data and name in data]
    numbers = [abs(number) for number in read_column(values).numbers if number is not None]
    return numbers if 2 * len(numbers) > len(values) else []


def _likely_amount(drawing: Drawing, term: Term) -> Decimal:
    """Two usual edges, or half of all the vertices, in the attribute that the amount is measured in."""
    structure = drawing.structure
    for other in [*parts_of(term), *([TERMS[term.part_of]] if term.part_of else [])]:
        name = getattr(drawing.question, other.name)
        if isinstance(kind := other.kind, Attribute) and (numbers := _sampled_numbers(structure, kind, name)):
            return _TWO_DIGITS.multiply(median(numbers), 2 if kind.of == "edge" else (structure.n + 1) // 2)
    return Decimal(1)
