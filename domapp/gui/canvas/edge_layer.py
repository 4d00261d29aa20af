"""The edges, kept as an image, since the highlight changes far more often than they do."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QObject, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from domapp.graphs.layouts import VERTEX_RADIUS
from domapp.gui.background import Task, Worker
from domapp.gui.canvas.painting import paint_arrowheads, paint_lines
from domapp.gui.canvas.scene import arrowheads
from domapp.gui.canvas.viewport import Viewport
from domapp.gui.model.drawing import Indices, Points
from domapp.progress import Progress, no_progress

_WIDE_PEN_EDGES = 500
"""Qt draws lines wider than a pixel many times more slowly."""
_PROMPT_EDGES, _PROMPT_INK = 30_000, 1_000_000
"""More edges, or more pixels of line, than a frame has time for."""
_SLICE = 1_000


@dataclass(frozen=True, eq=False)
class Sheet:
    """Everything that the image depends on."""

    edges: Indices
    positions: Points
    viewport: Viewport
    size: QSize
    ratio: float
    colour: str
    arrows: Indices
    """The edges that are drawn one-way, tail first."""
    radius: float

    def same_as(self, other: "Sheet") -> bool:
        view = (self.viewport, self.size, self.ratio, self.colour)
        same_view = view == (other.viewport, other.size, other.ratio, other.colour)
        same_graph = self.edges is other.edges and self.arrows is other.arrows
        return same_view and same_graph and self.positions is other.positions

    def visible_ends(self) -> Points:
        points = self.viewport.to_pixels(self.positions)
        beyond = np.column_stack([points < 0, points > (self.size.width(), self.size.height())])
        sides = np.packbits(beyond, axis=1).ravel()
        return points[self.edges[sides[self.edges[:, 0]] & sides[self.edges[:, 1]] == 0]]

    def visible_heads(self) -> Points:
        ends = self.viewport.to_pixels(self.positions)[self.arrows]
        size, margin = np.array([self.size.width(), self.size.height()]), 2 * self.radius
        return arrowheads(
            ends[((ends[:, 1] > -margin) & (ends[:, 1] < size + margin)).all(axis=1)], self.radius
        )

    def ink(self, ends: Points) -> float:
        inside = np.clip(ends, 0, (self.size.width(), self.size.height()))
        return float(np.abs(inside[:, 0] - inside[:, 1]).max(axis=1).sum()) * self.ratio


class EdgeLayer(QObject):
    """A heavy image is drawn in the background, and the last one is moved and scaled in the meantime."""

    ready = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = Worker(self)
        self._sheet: Sheet | None = None
        self._image = QImage()

    def paint(self, painter: QPainter, sheet: Sheet) -> None:
        if self._sheet is None or not sheet.same_as(self._sheet):
            self._redraw(sheet)
        if self._sheet is not None and self._sheet.edges is sheet.edges:
            old = self._sheet
            x, y = sheet.viewport.to_pixels(old.viewport.to_canvas((0, 0))).round(3).tolist()
            zoom = sheet.viewport.scale / old.viewport.scale
            painter.drawImage(QRectF(x, y, old.size.width() * zoom, old.size.height() * zoom), self._image)

    def _redraw(self, sheet: Sheet) -> None:
        def in_background(task: Task) -> tuple[Sheet, QImage]:
            return sheet, _render(sheet, sheet.visible_ends(), task.progress)

        if len(sheet.edges) <= _PROMPT_EDGES and sheet.ink(ends := sheet.visible_ends()) <= _PROMPT_INK:
            if self._worker.busy:
                self._worker.cancel()
            self._sheet, self._image = sheet, _render(sheet, ends, no_progress)
        elif self._worker.task is None:
            self._worker.start(Task(in_background, self._take))

    def _take(self, result: tuple[Sheet, QImage]) -> None:
        self._sheet, self._image = result
        self.ready.emit()


def _render(sheet: Sheet, ends: Points, progress: Progress) -> QImage:
    image = QImage(sheet.size * sheet.ratio, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(sheet.ratio)
    image.fill(Qt.GlobalColor.transparent)
    colour, area = QColor(sheet.colour), sheet.size.width() * sheet.size.height() * sheet.ratio
    # The more of the view the lines would cover, the fainter each is.
    colour.setAlphaF(min(max(0.12 * area / (sheet.ink(ends) + 1), 0.06), 1))
    width = min(1.5 * sheet.radius / VERTEX_RADIUS, 3)
    pen = QPen(colour, width if len(ends) <= _WIDE_PEN_EDGES and width * sheet.ratio > 1 else 0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for start in range(0, len(ends), _SLICE):
            progress(start, len(ends))
            paint_lines(painter, ends[start : start + _SLICE], pen)
        heads = sheet.visible_heads()
        for start in range(0, len(heads), 10 * _SLICE):
            progress(start, len(heads))
            paint_arrowheads(painter, heads[start : start + 10 * _SLICE], colour, quickly=True)
    return image
