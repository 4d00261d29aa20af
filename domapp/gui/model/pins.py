"""Changes to the question, its pins and the stars."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from domapp.gui.model.drawing import Drawing, Star, vertex_of


def ask(drawing: Drawing, **terms: Any) -> Drawing:
    """Change terms of the question. Pins that mean nothing under its number of colours are dropped."""
    question = replace(drawing.question, **terms)
    colours = question.rainbow or 0

    if colours == (drawing.question.rainbow or 0):
        return drawing if question == drawing.question else replace(drawing, question=question)

    def fits(pin: Hashable, whole_vertex: bool) -> bool:
        return 1 <= pin[1] <= colours if isinstance(pin, tuple) else whole_vertex

    include = frozenset(pin for pin in question.include if fits(pin, not colours))
    exclude = frozenset(pin for pin in question.exclude if fits(pin, True))
    return replace(drawing, question=replace(question, include=include, exclude=exclude))


def pin(drawing: Drawing, vertices: Iterable[int], inside: bool | None, colour: int = 1) -> Drawing:
    """Pin vertices in or out, or with None release them. ``colour`` counts in a rainbow question."""
    question, ids = drawing.question, {drawing.structure.ids[v] for v in vertices}
    include = {member for member in question.include if vertex_of(member) not in ids}
    exclude = {member for member in question.exclude if vertex_of(member) not in ids}
    if inside:
        include |= {(vertex, colour) for vertex in ids} if question.rainbow else ids
    elif inside is not None:
        exclude |= ids
    return ask(drawing, include=include, exclude=exclude)


def cycle_pin(drawing: Drawing, vertex: int) -> Drawing:
    """Free, in (with each colour in turn), out, free."""
    question, name = drawing.question, drawing.structure.ids[vertex]
    if any(vertex_of(member) == name for member in question.exclude):
        return pin(drawing, [vertex], None)
    held = [member for member in question.include if vertex_of(member) == name]
    colour = max((member[1] if isinstance(member, tuple) else 1 for member in held), default=0)
    return pin(drawing, [vertex], colour < (question.rainbow or 1), colour + 1)


def toggle_star(drawing: Drawing, star: Star) -> Drawing:
    others = tuple(other for other in drawing.stars if other != star)
    return replace(drawing, stars=others if star in drawing.stars else (*others, star))
