"""The look of a set, a heat map, the pins and the colour classes."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from domapp.answers.smallest import ALWAYS, NEVER
from domapp.gui.canvas.explained import explained_look
from domapp.gui.canvas.look import Badge, Look, Ramp, Stroke, Style
from domapp.gui.model.drawing import Drawing, vertex_of
from domapp.gui.model.known import Known, value_of
from domapp.gui.model.spotlight import Shown
from domapp.gui.model.trial import Flags, Trial
from domapp.gui.theme import CLASS_COLOURS, Colours, heat_colour, ink_on
from domapp.gui.wording import one_line

PAINT = "colour"
"""The attribute that painting sets, unless the question is tropical in another."""

_HEAT_LEVELS = 32
_MOST_CLASSES = 26
_MOST_CLASSES_IN_LEGEND = 8
_HUES = list(CLASS_COLOURS.values())


def look_of(drawing: Drawing, shown: Shown | None, heat: Known | None, colours: Colours) -> Look:
    if heat is not None and value_of(heat.roles) is not None:
        look = heat_look(drawing, heat, shown, colours)
    elif shown is None:
        look = plain_look(drawing.structure.n, colours)
    elif shown.explanation is not None and not drawing.question.rainbow:
        return explained_look(shown.explanation, shown.problem, colours)
    else:
        look = set_look(shown.flags, drawing.question.rainbow, shown.trial, colours)
    _mark_pins(look, drawing, colours)
    _mark_classes(look, drawing)
    return look


def plain_look(vertices: int, colours: Colours) -> Look:
    return Look([Style(colours.control, colours.muted, colours.text)], np.zeros(vertices, dtype=np.int64))


def set_look(flags: Flags, rainbow: int | None, trial: Trial | None, colours: Colours) -> Look:
    k = rainbow or 1
    held = flags.reshape(-1, k)
    dominated = Style(colours.canvas, colours.accent, colours.text, 2)
    look = Look([dominated], np.zeros(len(held), dtype=np.int64))
    if rainbow:
        hues = [_HUES[colour % len(_HUES)] for colour in range(k)]
        for kind in np.unique(held[held.any(axis=1)], axis=0):
            sectors = tuple(hue if on else None for hue, on in zip(hues, kind, strict=True))
            style = Style(colours.canvas, colours.text, colours.text, sectors=sectors, raised=True)
            look.restyle((held == kind).all(axis=1), style)
        for colour in range(min(k, _MOST_CLASSES_IN_LEGEND)):
            sectors = tuple(hue if other == colour else None for other, hue in enumerate(hues))
            look.legend.append(
                (Style(colours.canvas, colours.text, "", sectors=sectors), f"colour {colour + 1}")
            )
    else:
        look.restyle(
            flags, Style(colours.accent, colours.accent, ink_on(colours.accent), 2, raised=True), "in the set"
        )
    look.legend.append((dominated, "dominated"))
    if trial is not None:
        _mark_trial(look, trial, held, colours)
    return look


def _mark_trial(look: Look, trial: Trial, held: Flags, colours: Colours) -> None:
    k = held.shape[1]
    undominated = trial.undominated.reshape(-1, k).any(axis=1)
    warning = Style(colours.warning_soft, colours.warning, colours.text, 2, dashed=True)
    look.restyle(undominated & ~held.any(axis=1), warning)
    look.mark(undominated, Badge("!", colours.warning), "not dominated")
    look.mark(trial.redundant.reshape(-1, k).any(axis=1), Badge("~", colours.muted), "redundant")
    links = trial.links // k
    apart = links[:, 0] != links[:, 1]
    look.join(links[apart & ~trial.sole], Stroke(colours.accent, 1.5, dashed=True), "dominates")
    look.join(links[apart & trial.sole], Stroke(colours.accent, 2.5), "dominates alone")


def heat_look(drawing: Drawing, known: Known, shown: Shown | None, colours: Colours) -> Look:
    assert isinstance(known.roles, np.ndarray)
    k = drawing.question.rainbow or 1
    roles = known.roles.reshape(-1, k)
    look = plain_look(len(roles), colours)
    levels: NDArray[np.int64] = roles.astype(np.int64) * (_HEAT_LEVELS // 2)
    if known.shares and known.total:
        exact = [(2 * _HEAT_LEVELS * share + known.total) // (2 * known.total) for share in known.shares]
        levels = np.array(exact, dtype=np.int64).reshape(-1, k)
        look.legend.append((Ramp(colours.heat), "share of the sets, 0 to 100%"))
    else:
        look.legend.append((Style(heat_colour(colours, 0.5), colours.muted, ""), "in some sets"))
    kinds, look.style_of = np.unique(levels, axis=0, return_inverse=True)
    look.style_of, look.styles = look.style_of.ravel(), []
    for kind in kinds.tolist():
        fills = tuple(heat_colour(colours, level / _HEAT_LEVELS) for level in kind)
        fill, sectors = (colours.canvas, fills) if k > 1 else (fills[0], ())
        look.styles.append(Style(fill, colours.muted, ink_on(fill), sectors=sectors))
    if shown is not None:
        look.style_of += len(look.styles) * shown.flags.reshape(-1, k).any(axis=1)
        look.styles += [
            replace(style, ring=colours.accent, ring_width=4.5, raised=True) for style in look.styles
        ]
        look.legend.append((Style(colours.canvas, colours.accent, "", 4.5), "in the shown set"))
    look.mark((roles == ALWAYS).any(axis=1), Badge("✓", colours.good), "in every set")
    look.mark((roles == NEVER).all(axis=1), Badge("×", colours.muted), "in none")
    return look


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
