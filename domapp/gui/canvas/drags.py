"""What happens between a press of the mouse and its release."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from domapp.gui.canvas.look import Style
from domapp.gui.canvas.painting import paint_vertex
from domapp.gui.canvas.view import GraphView
from domapp.gui.model import directions, edits
from domapp.gui.model.drawing import Points
from domapp.gui.model.selection import natural_order

_SLOP = 4


class Drag:
    """Until the mouse has gone a few pixels, it is a click."""

    def __init__(self, view: GraphView, start: Points, click: Callable[[], object] | None = None) -> None:
        self.view, self.start, self.pixel = view, start, start
        self.began = False
        self._click = click

    def move(self, pixel: Points) -> None:
        self.began |= bool(np.hypot(*(pixel - self.start)) > _SLOP)
        if self.began:
            previous, self.pixel = self.pixel, pixel
            self.follow(pixel - previous)

    def release(self) -> None:
        if self.began:
            self.finish()
        elif self._click is not None:
            self._click()

    def follow(self, shift: Points) -> None:
        """The mouse has moved by this many pixels."""

    def finish(self) -> None:
        """The drag is over."""

    def paint(self, painter: QPainter, pixels: Points) -> None:
        """Preview the result."""


class Pan(Drag):
    def follow(self, shift: Points) -> None:
        self.view.set_viewport(self.view.viewport.panned(*shift.tolist()))


class Move(Drag):
    def __init__(self, view: GraphView, start: Points, vertex: int, click: Callable[[], object]) -> None:
        super().__init__(view, start, click)
        self._vertex = vertex
        self._grip = view.positions[vertex] - view.viewport.to_canvas(start)

    def follow(self, shift: Points) -> None:
        view, selection = self.view, self.view.workspace.selection
        if self._vertex not in selection.vertices:
            selection.set([self._vertex])
        positions = view.workspace.document.drawing.positions.copy()
        target = view.snapped(view.viewport.to_canvas(self.pixel) + self._grip)
        positions[selection.vertices] += target - positions[self._vertex]
        view.moving = positions

    def finish(self) -> None:
        document, positions = self.view.workspace.document, self.view.positions
        document.edit("Move", edits.move(document.drawing, range(len(positions)), positions))


class Connect(Drag):
    """Draws an edge; into empty space, a vertex too."""

    def __init__(self, view: GraphView, start: Points, vertex: int, click: Callable[[], object]) -> None:
        super().__init__(view, start, click)
        self._vertex = vertex

    def finish(self) -> None:
        view, document = self.view, self.view.workspace.document
        if (other := view.vertex_at(self.pixel)) is not None:
            document.edit("Add Edge", directions.join(document.drawing, [self._vertex, other]))
        elif view.rect().contains(*self.pixel.astype(int).tolist()):
            drawing = edits.add_vertices(document.drawing, self._new_position())
            document.edit(
                "Add Vertex and Edge", directions.join(drawing, [self._vertex, drawing.structure.n - 1])
            )

    def paint(self, painter: QPainter, pixels: Points) -> None:
        colours = self.view.theme.colours
        radius = self.view.radius
        other = self.view.vertex_at(self.pixel)
        end = QPointF(
            *(self.view.viewport.to_pixels(self._new_position()) if other is None else pixels[other])
        )
        painter.setPen(
            QPen(QColor(colours.accent), 2, Qt.PenStyle.DashLine if other is None else Qt.PenStyle.SolidLine)
        )
        painter.drawLine(QPointF(*pixels[self._vertex]), end)
        ghost = Style(colours.accent_soft, colours.accent, "", dashed=other is None)
        paint_vertex(painter, ghost, end, radius if other is None else radius + 5)

    def _new_position(self) -> Points:
        return self.view.snapped(self.view.viewport.to_canvas(self.pixel))


class Box(Drag):
    def __init__(self, view: GraphView, start: Points, adding: bool, click: Callable[[], object]) -> None:
        super().__init__(view, start, click)
        self._before = view.workspace.selection.vertices if adding else []

    def follow(self, shift: Points) -> None:
        pixels = self.view.pixels()
        low = np.minimum(self.start, self.pixel)
        high = np.maximum(self.start, self.pixel)
        inside = np.flatnonzero(((pixels >= low) & (pixels <= high)).all(axis=1))
        self.view.workspace.selection.set([*self._before, *inside[natural_order(pixels[inside])].tolist()])

    def paint(self, painter: QPainter, pixels: Points) -> None:
        colour = QColor(self.view.theme.colours.accent)
        painter.setPen(QPen(colour, 1))
        colour.setAlphaF(0.1)
        painter.setBrush(colour)
        painter.drawRect(QRectF(QPointF(*self.start), QPointF(*self.pixel)).normalized())
