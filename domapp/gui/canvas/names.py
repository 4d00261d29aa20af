"""The vertices' names on the screen: inside them where they fit, and otherwise as many as can be read."""

import numpy as np
from PySide6.QtGui import QPainter

from domapp.gui.canvas.look import Look
from domapp.gui.canvas.painting import font_of, names_fit_inside, paint_inner_names, paint_outer_name
from domapp.gui.model.drawing import Indices, Points, Structure
from domapp.gui.model.trial import Flags
from domapp.gui.theme import Colours
from domapp.gui.wording import one_line

_MOST_INNER, _MOST_OUTER, _MOST_IN_VIEW = 500, 200, 800
_LEAST_INNER_RADIUS, _LEAST_OUTER_RADIUS = 7.5, 2.75
_LONGEST = 24

Placed = list[tuple[str, float, float]]


class NameLayer:
    def __init__(self, structure: Structure) -> None:
        self._names = structure.names if structure.small_enough_to_draw else []
        self._short = names_fit_inside(self._names)
        self._degrees = np.bincount(structure.edges.ravel(), minlength=structure.n)
        self._placed_for: tuple[object, ...] = ()
        self._placed: Placed = []

    def inside(self, radius: float) -> bool:
        return self._short and radius >= _LEAST_INNER_RADIUS

    def paint_inside(
        self, painter: QPainter, look: Look, points: Points, visible: Indices, radius: float
    ) -> None:
        if len(visible) <= _MOST_INNER:
            paint_inner_names(painter, look, self._names, points, visible, radius)

    def paint_outside(
        self,
        painter: QPainter,
        points: Points,
        visible: Indices,
        first: list[int],
        radius: float,
        colours: Colours,
    ) -> None:
        """The vertices in ``first`` are named before any other."""
        if radius <= _LEAST_OUTER_RADIUS or len(visible) > _MOST_IN_VIEW:
            return
        painter.setOpacity(min(radius - _LEAST_OUTER_RADIUS, 1))
        painter.setFont(font_of(min(max(0.86 * radius, 10), 16)))
        if (key := (radius, first, points[visible].tobytes())) != self._placed_for:
            self._placed_for, self._placed = key, self._place(painter, points, visible, first, radius)
        for name, x, y in self._placed:
            paint_outer_name(painter, name, x, y, colours)
        painter.setOpacity(1)

    def _place(
        self, painter: QPainter, points: Points, visible: Indices, first: list[int], radius: float
    ) -> Placed:
        """Hubs go next. A name that would cover another, or a vertex, waits for a closer zoom."""
        metrics, urgent = painter.fontMetrics(), np.isin(visible, first)
        order = np.lexsort((-self._degrees[visible], ~urgent))[:_MOST_OUTER]
        names = [one_line(self._names[vertex], _LONGEST) for vertex in visible[order].tolist()]
        half_height = metrics.height() / 2 - 1
        # Two places for each name: below its vertex, then above.
        x, y = points[visible[order]].repeat(2, axis=0).T
        y = y + np.tile([1, -1], len(names)) * (radius + half_height + 2)
        half_widths = np.repeat([metrics.horizontalAdvance(name) / 2 + 2 for name in names], 2)

        def overlaps(xs: Points, ys: Points, reach_x: Points, reach_y: Points | float) -> Flags:
            across = np.abs(x[:, None] - xs) < half_widths[:, None] + reach_x
            return across & (np.abs(y[:, None] - ys) < half_height + reach_y)

        reach = np.where(urgent, 1.2, 0.5) * radius
        on_vertex = overlaps(points[visible, 0], points[visible, 1], reach, reach).any(axis=1)
        blocked, clashes = on_vertex & ~urgent[order].repeat(2), overlaps(x, y, half_widths, half_height)
        placed = []
        for number, name in enumerate(names):
            for place in (2 * number, 2 * number + 1):
                if not blocked[place]:
                    blocked |= clashes[place]
                    placed.append((name, float(x[place]), float(y[place])))
                    break
        return placed
