"""The vertices' names on the screen: inside them where they fit, and otherwise as many as can be read."""

import numpy as np
from PySide6.QtGui import QPainter

from domapp.gui.canvas.look import Look
from domapp.gui.canvas.painting import font_of, names_fit_inside, paint_inner_names, paint_outer_name
from domapp.gui.model.drawing import Indices, Points, Structure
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
        metrics, placed, urgent = painter.fontMetrics(), [], np.isin(visible, first)
        height, count = metrics.height() - 2, len(visible)
        boxes = np.empty((count + _MOST_OUTER, 4))
        boxes[:count] = np.column_stack(
            [points[visible], np.where(urgent, 1.2, 0.5).repeat(2).reshape(-1, 2) * radius]
        )
        for place in np.lexsort((-self._degrees[visible], ~urgent))[:_MOST_OUTER].tolist():
            name, (x, middle) = (
                one_line(self._names[visible[place]], _LONGEST),
                points[visible[place]].tolist(),
            )
            half_width, others = metrics.horizontalAdvance(name) / 2 + 2, len(visible) * bool(urgent[place])
            for y in (middle + side * (radius + height / 2 + 2) for side in (1, -1)):
                box, taken = np.array([x, y, half_width, height / 2]), boxes[others:count]
                if not (np.abs(taken[:, :2] - box[:2]) < taken[:, 2:] + box[2:]).all(axis=1).any():
                    boxes[count], count = box, count + 1
                    placed.append((name, x, y))
                    break
        return placed
