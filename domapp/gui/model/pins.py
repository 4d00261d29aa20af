"""Changes to the question, its pins and targets, and the stars."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from domapp.gui.model.drawing import Drawing, Star, vertex_of
from domapp.questions.question import Question

_OPPOSITE = {"include": "exclude", "exclude": "include"}


def label_count(question: Question) -> int:
    """How many labels, such as colours, a vertex can take; 0 if the members are just the vertices."""
    return question.labels.number if question.labels else 0


def is_member(member: Hashable, labels: int) -> bool:
    """Whether a pin, or a member of a star, means anything with so many labels."""
    return 1 <= member[1] <= labels if isinstance(member, tuple) else not labels


def ask(drawing: Drawing, **terms: Any) -> Drawing:
    """Change terms of the question. Pins that mean nothing under its labels are dropped."""
    question = replace(drawing.question, **terms)
    if (labels := label_count(question)) != label_count(drawing.question):
        include = frozenset(pin for pin in question.include if is_member(pin, labels))
        exclude = frozenset(
            pin for pin in question.exclude if is_member(pin, labels) or pin == vertex_of(pin)
        )
        question = replace(question, include=include, exclude=exclude)
    return drawing if question == drawing.question else replace(drawing, question=question)


def pin(drawing: Drawing, vertices: Iterable[int], inside: bool | None, label: int = 1) -> Drawing:
    """Pin vertices in or out, or with None release them. ``label`` counts where members have one."""
    question, ids = drawing.question, {drawing.structure.ids[v] for v in vertices}
    include = {member for member in question.include if vertex_of(member) not in ids}
    exclude = {member for member in question.exclude if vertex_of(member) not in ids}
    if inside:
        include |= {(vertex, label) for vertex in ids} if question.labels else ids
    elif inside is not None:
        exclude |= ids
    return ask(drawing, include=include, exclude=exclude)


def cycle_pin(drawing: Drawing, vertex: int) -> Drawing:
    """Free, in (with each label in turn), out, free."""
    question, name = drawing.question, drawing.structure.ids[vertex]
    if any(vertex_of(member) == name for member in question.exclude):
        return pin(drawing, [vertex], None)
    held = [member for member in question.include if vertex_of(member) == name]
    label = max((member[1] if isinstance(member, tuple) else 1 for member in held), default=0)
    return pin(drawing, [vertex], label < max(label_count(question), 1), label + 1)


def choose(drawing: Drawing, term: str, members: Iterable[Hashable], *, keeping: bool) -> Drawing:
    """Give a term these vertices, perhaps beside those that it has. A new pin overrules its opposite."""
    question, changes = drawing.question, {}
    chosen = set(members)
    if term == "include" and question.labels:
        chosen = {member if isinstance(member, tuple) else (member, 1) for member in chosen}
    if opposite := _OPPOSITE.get(term):
        overruled = chosen | set(map(vertex_of, chosen))
        changes[opposite] = {
            old
            for old in getattr(question, opposite)
            if old not in overruled and vertex_of(old) not in chosen
        }
    changes[term] = chosen.union(getattr(question, term) or () if keeping else ())
    return ask(drawing, **changes)


def target(drawing: Drawing, vertices: Iterable[int], on: bool) -> Drawing:
    """The first vertices to be made targets are the only ones. With the last gone, all are targets again."""
    ids, old = {drawing.structure.ids[v] for v in vertices}, drawing.question.targets
    targets = ids.union(old or ()) if on else set(drawing.structure.ids if old is None else old) - ids
    return ask(drawing, targets=targets or None)


def toggle_star(drawing: Drawing, star: Star) -> Drawing:
    others = tuple(other for other in drawing.stars if other != star)
    return replace(drawing, stars=others if star in drawing.stars else (*others, star))
