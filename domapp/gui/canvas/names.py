"""The vertices' names on the screen: as many as can be read."""

import numpy as np
from PySide6.QtGui import QPainter

from domapp.gui.canvas.look import Look
from domapp.gui.canvas.painting import font_of, names_fit_inside, paint_inner_names, paint_outer_name
from domapp.gui.model.drawing import Indices, Points, Structure
from domapp.gui.theme import Colours
from domapp.gui.wording import one_line

_MOST_INNER, _MOST_OUTER = 500, 200
_LONGEST = 24


class NameLayer:
    def __init__(self, structure: Structure) -> None:
        self._names = structure.names if structure.small_enough_to_draw else []
        self._inside = names_fit_inside(self._names)
        self._degrees = np.bincount(structure.edges.ravel(), minlength=structure.n)
        self._placed_for: tuple[object, ...] = ()
        self._placed: list[tuple[str, float, float]] = []

    def paint(
        self, painter: QPainter, look: Look, points: Points, visible: Indices, radius: float, colours: Colours
    ) -> None:
        faded = (radius - 5.5) / 2 if self._inside else (radius - 2.75) / 1
        if faded <= 0 or len(visible) > (_MOST_INNER if self._inside else 4 * _MOST_OUTER):
            return
        painter.setOpacity(min(faded, 1))
        if self._inside:
            paint_inner_names(painter, look, self._names, points, visible, radius)
        else:
            painter.setFont(font_of(min(max(0.86 * radius, 10), 16)))
            if (key := (radius, points[visible].tobytes())) != self._placed_for:
                self._placed_for, self._placed = key, self._place(painter, points, visible, radius)
            for name, x, y in self._placed:
                paint_outer_name(painter, name, x, y, colours)
        painter.setOpacity(1)

    def _place(
        self, painter: QPainter, points: Points, visible: Indices, radius: float
    ) -> list[tuple[str, float, float]]:
        """Hubs first; a name that would cover another name, or a vertex, waits for a closer zoom."""
        metrics, placed = painter.fontMetrics(), []
        height = metrics.height() - 2
        boxes = np.empty((len(visible) + _MOST_OUTER, 4))
        boxes[: len(visible)] = np.column_stack([points[visible], np.full((len(visible), 2), 0.5 * radius)])
        count = len(visible)
        for vertex in visible[np.argsort(-self._degrees[visible], kind="stable")][:_MOST_OUTER].tolist():
            name = one_line(self._names[vertex], _LONGEST)
            for side in (1, -1):
                x, y = points[vertex, 0], points[vertex, 1] + side * (radius + height / 2 + 2)
                box = np.array([x, y, metrics.horizontalAdvance(name) / 2 + 2, height / 2])
                if not (np.abs(boxes[:count, :2] - box[:2]) < boxes[:count, 2:] + box[2:]).all(axis=1).any():
                    boxes[count], count = box, count + 1
                    placed.append((name, float(x), float(y)))
                    break
        return placed
