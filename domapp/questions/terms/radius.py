"""Domination within a radius, along edges that have lengths."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from domapp.questions import features
from domapp.questions.amounts import in_units, read_amounts, whole_units
from domapp.questions.kinds import Amount, Attribute
from domapp.questions.reach import Reach
from domapp.questions.term import Term
from domapp.wording import in_full

if TYPE_CHECKING:
    from domapp.questions.question import Question


def _refusal(question: Question) -> str | None:
    if question.length is None:
        return "radius needs length, the edge attribute that it is measured in; distance counts edges instead"
    if question.distance > 1:
        return "radius does not combine with distance: each says how far a member reaches"
    return None


def _within_radius(reach: Reach, question: Question) -> Reach:
    assert question.length is not None and question.radius is not None
    links, names = reach.network.links, reach.network.names

    def edge(link: int) -> str:
        return f"the edge from {names[links.tails[link]]} to {names[links.heads[link]]}"

    numbers, doubts = read_amounts(links.values(question.length), question.length, edge)
    lengths, unit = in_units(numbers)
    return replace(reach, lengths=lengths, radius=whole_units(question.radius, unit), notes=doubts)


RADIUS = Term(
    name="radius",
    kind=Amount("R"),
    title="Radius",
    help="members dominate all within R along the edges; it needs --length",
    explanation="A member covers everything within this length or time, along the edges.",
    variant=True,
    clause=lambda question: (
        f"reaching up to {in_full(question.radius or 0)} in {question.length or 'length'}"
    ),
    features=lambda question: {features.OTHER_NEEDS},
    task="dominate within a radius",
    refusal=_refusal,
    reach=_within_radius,
)

LENGTH = Term(
    name="length",
    kind=Attribute("edge", example="length", numeric=True),
    title="Length",
    help="the edge attribute that --radius is measured in",
    explanation="The edge attribute that the radius is measured in.",
    part_of="radius",
)
