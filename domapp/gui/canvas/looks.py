"""The look of a set, a heat map, the targets, the pins and the colour classes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.answers.smallest import ALWAYS, NEVER
from domapp.gui.canvas.explained import explained_look
from domapp.gui.canvas.look import Badge, Look, Ramp, Stroke, Style
from domapp.gui.model.drawing import Drawing, vertex_of
from domapp.gui.model.known import Known, value_of
from domapp.gui.model.spotlight import Shown
from domapp.gui.model.trial import Trial, vertices_with
from domapp.gui.theme import CLASS_COLOURS, Colours, blend, heat_colour, ink_on
from domapp.gui.wording import best_word, one_line
from domapp.questions.problem import Problem
from domapp.questions.term import Labels
from domapp.rows import Flags

PAINT = "colour"
"""The attribute that painting sets, unless the question is tropical in another."""

_HEAT_LEVELS = 32
_MOST_RINGED = 500
"""The second rings of more targets would hide the drawing, so the other vertices fade instead."""
_MOST_CLASSES = 26
_MOST_CLASSES_IN_LEGEND = 8
_HUES = list(CLASS_COLOURS.values())


def look_of(drawing: Drawing, shown: Shown | None, heat: Known | None, colours: Colours) -> Look:
    if heat is not None and value_of(heat.roles) is not None:
        look = heat_look(heat, shown, colours)
    elif shown is None:
        look = plain_look(drawing.structure.n, colours)
    elif shown.explanation is not None and shown.problem.n == drawing.structure.n:
        return explained_look(shown.explanation, shown.problem, colours)
    else:
        look = set_look(shown.problem, shown.flags, shown.trial, colours)
    _mark_targets(look, drawing, colours)
    _mark_pins(look, drawing, colours)
    _mark_classes(look, drawing)
    if drawing.question.directed:
        for arrow, meaning in ((True, "one way"), (False, "both ways")):
            if len(drawing.arrows) != (0 if arrow else drawing.structure.m):
                look.legend.append((Stroke(colours.edge, 1.5, arrow=arrow), meaning))
    return look


def plain_look(vertices: int, colours: Colours) -> Look:
    return Look([Style(colours.control, colours.muted, colours.text)], np.zeros(vertices, dtype=np.int64))


def set_look(problem: Problem, flags: Flags, trial: Trial | None, colours: Colours) -> Look:
    """A vertex that need not be dominated keeps the plain look, unless it is in the set."""
    look, labels = plain_look(problem.vertices.n, colours), problem.question.labels
    dominated = Style(colours.canvas, colours.accent, colours.text, 2)
    look.restyle(vertices_with(problem, problem.subjects), dominated)
    if labels is None or labels.number == 1:
        look.restyle(flags, _member_style(colours.accent, colours), "in the set")
    else:
        (_show_grades if labels.exclusive else _show_sectors)(
            look, _by_vertex(problem, flags), labels, colours
        )
    look.legend.append((dominated, "dominated"))
    if trial is not None:
        _mark_trial(look, trial, vertices_with(problem, flags), colours)
    return look


def _by_vertex(problem: Problem, values: NDArray[Any]) -> NDArray[Any]:
    """A row for each vertex, with a column for each of its members."""
    labels = problem.question.labels
    return values.reshape(problem.vertices.n, labels.number if labels else 1)


def _member_style(fill: str, colours: Colours) -> Style:
    return Style(fill, colours.accent, ink_on(fill), 2, raised=True)


def _show_grades(look: Look, held: Flags, labels: Labels, colours: Colours) -> None:
    """A vertex has one label at most: the higher, the deeper its fill."""
    for label in range(1, labels.number + 1):
        style = _member_style(blend(colours.canvas, colours.accent, (label / labels.number) ** 1.5), colours)
        look.restyle(held[:, label - 1], style, f"{labels.noun} {label}")
        look.mark(held[:, label - 1], Badge(str(label), colours.text, (1, 1)))


def _show_sectors(look: Look, held: Flags, labels: Labels, colours: Colours) -> None:
    """Each label has its own slice of a vertex."""
    hues = [_HUES[label % len(_HUES)] for label in range(labels.number)]

    def style(on: list[bool]) -> Style:
        sectors = tuple(hue if is_on else None for hue, is_on in zip(hues, on, strict=True))
        return Style(colours.canvas, colours.text, colours.text, sectors=sectors, raised=True)

    for kind in np.unique(held[held.any(axis=1)], axis=0):
        look.restyle((held == kind).all(axis=1), style(kind.tolist()))
    for label in range(min(labels.number, _MOST_CLASSES_IN_LEGEND)):
        alone = [other == label for other in range(labels.number)]
        look.legend.append((style(alone), f"{labels.noun} {label + 1}"))


def _mark_trial(look: Look, trial: Trial, held: Flags, colours: Colours) -> None:
    warning = Style(colours.warning_soft, colours.warning, colours.text, 2, dashed=True)
    look.restyle((trial.undominated | trial.short) & ~held, warning)
    look.mark(trial.undominated, Badge("!", colours.warning), "not dominated")
    look.mark(trial.short, Badge("<", colours.warning), "too few dominators")
    look.mark(trial.redundant, Badge("~", colours.muted), "redundant")
    look.join(trial.links[~trial.sole], Stroke(colours.accent, 1.5, dashed=True), "dominates")
    look.join(trial.links[trial.sole], Stroke(colours.accent, 2.5), "dominates alone")


def heat_look(known: Known, shown: Shown | None, colours: Colours) -> Look:
    problem = known.problem
    assert problem is not None and isinstance(known.roles, np.ndarray)
    roles = _by_vertex(problem, known.roles)
    look = plain_look(len(roles), colours)
    levels: NDArray[np.int64] = roles.astype(np.int64) * (_HEAT_LEVELS // 2)
    sets = f"{best_word(problem.question)} set" if problem.minimum else "set"
    if known.shares and known.total:
        exact = [(2 * _HEAT_LEVELS * share + known.total) // (2 * known.total) for share in known.shares]
        levels = _by_vertex(problem, np.array(exact, dtype=np.int64))
        look.legend.append((Ramp(colours.heat), "share of the sets, 0 to 100%"))
    else:
        look.legend.append((Style(heat_colour(colours, 0.5), colours.muted, ""), "in some sets"))
    kinds, look.style_of = np.unique(levels, axis=0, return_inverse=True)
    look.style_of, look.styles = look.style_of.ravel(), []
    for kind in kinds.tolist():
        fills = tuple(heat_colour(colours, level / _HEAT_LEVELS) for level in kind)
        fill, sectors = (colours.canvas, fills) if len(kind) > 1 else (fills[0], ())
        look.styles.append(Style(fill, colours.muted, ink_on(fill), sectors=sectors))
    if (never := (roles == NEVER).all(axis=1)).any():  # usually most, so they step back and wear no badge
        look.restyle(never, Style(colours.canvas, colours.edge, colours.muted, dashed=True), "in none")
    if shown is not None:
        look.vary(vertices_with(problem, shown.flags), ring=colours.accent, ring_width=4.5, raised=True)
        look.legend.append((Style(colours.canvas, colours.accent, "", 4.5), "in the shown set"))
    look.mark((roles == ALWAYS).any(axis=1), Badge("✓", colours.good), f"in every {sets}")
    return look


def _mark_targets(look: Look, drawing: Drawing, colours: Colours) -> None:
    if not (targets := drawing.question.targets):
        return
    structure = drawing.structure
    flags = structure.flags(structure.index[str(target)] for target in targets)
    if len(targets) <= _MOST_RINGED:
        look.vary(flags, outer=colours.text)
        look.legend.append((Style(colours.canvas, colours.muted, "", outer=colours.text), "target"))
    elif not flags.all():
        raised = np.array([style.raised for style in look.styles])[look.style_of]
        look.vary(~flags & ~raised, ring=colours.line)
        look.legend.append((Style(colours.canvas, colours.line, ""), "not a target"))


def _mark_pins(look: Look, drawing: Drawing, colours: Colours) -> None:
    structure, question = drawing.structure, drawing.question
    for pins, badge, meaning in (
        (question.include, Badge("+", colours.good, (-1, -1)), "pinned in"),
        (question.exclude, Badge("−", colours.warning, (-1, -1)), "pinned out"),
    ):
        look.mark(structure.flags(structure.index[str(vertex_of(pin))] for pin in pins), badge, meaning)


def _mark_classes(look: Look, drawing: Drawing) -> None:
    attribute = drawing.question.tropical or PAINT
    if attribute not in drawing.structure.attribute_names:
        return
    values, class_of = drawing.structure.classes(attribute)
    for number, value in enumerate(values[:_MOST_CLASSES]):
        badge = Badge(chr(ord("A") + number), CLASS_COLOURS.get(value, _HUES[number % len(_HUES)]), (-1, 1))
        look.mark(class_of == number, badge, one_line(value, 20) if number < _MOST_CLASSES_IN_LEGEND else "")
