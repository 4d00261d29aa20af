"""A drawing with a look, painted whole and as vectors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPen

from domapp.graphs.layouts import VERTEX_RADIUS
from domapp.gui.canvas import painting
from domapp.gui.canvas.legend import legend_height, paint_legend
from domapp.gui.canvas.look import Look
from domapp.gui.canvas.viewport import Viewport
from domapp.gui.model.drawing import Drawing
from domapp.gui.theme import LIGHT, Colours, blend
from domapp.gui.wording import one_line
from domapp.progress import Progress, no_progress

NAME_SIZE = 12
NAME_DROP = VERTEX_RADIUS + 10
"""How far below its vertex's centre a long name goes."""

_SLICE, _EDGE_SLICE = 500, 20
_MOST_WIDE_EDGES = 5_000
_LEGEND_WIDTH = 520


def _legend_zoom(box: QRectF) -> float:
    """The legend spans the figure, so that it can be read whatever the graph's size."""
    return max(1, box.width() / _LEGEND_WIDTH)


@dataclass(frozen=True)
class Figure:
    drawing: Drawing
    look: Look
    colours: Colours = LIGHT
    keyed: bool = False
    """Whether a legend goes below it."""

    @cached_property
    def names_inside(self) -> bool:
        return painting.names_fit_inside(self.drawing.structure.names)

    @property
    def edge_colour(self) -> str:
        return (
            blend(self.colours.edge, self.colours.canvas, 0.7) if self.look.faint_edges else self.colours.edge
        )

    def bounds(self) -> QRectF:
        """In canvas units."""
        box = self._graph_bounds()
        if not self.keyed:
            return box
        zoom, wider = _legend_zoom(box), max(0, _LEGEND_WIDTH - box.width()) / 2
        height = legend_height(self.look.legend, painting.font_of(NAME_SIZE), _LEGEND_WIDTH - 2 * NAME_SIZE)
        return box.adjusted(-wider, 0, wider, zoom * (height + NAME_SIZE))

    def _graph_bounds(self) -> QRectF:
        """With room for names and badges."""
        positions = self.drawing.positions if self.drawing.structure.n else np.zeros((1, 2))
        reach = np.full(positions.shape, VERTEX_RADIUS + 12)
        if not self.names_inside:
            metrics = QFontMetricsF(painting.font_of(NAME_SIZE))
            widths = np.array(
                [metrics.horizontalAdvance(one_line(name)) for name in self.drawing.structure.names]
            )
            reach = np.column_stack([np.maximum(reach[:, 0], widths / 2 + 8), reach[:, 1] + 10])
        low, high = (positions - reach).min(axis=0), (positions + reach).max(axis=0)
        return QRectF(*low.tolist(), *(high - low).tolist())

    def paint(self, painter: QPainter, box: QRectF, progress: Progress = no_progress) -> None:
        """Fill ``box``, keeping the proportions."""
        structure, points, bounds = self.drawing.structure, self.drawing.positions, self.bounds()
        scale = min(box.width() / bounds.width(), box.height() / bounds.height())
        painter.save()
        try:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(box.center())
            painter.scale(scale, scale)
            painter.translate(-bounds.center())
            # Wide lines are slow to rasterise, and Qt keeps the GIL meanwhile.
            hairline = isinstance(painter.device(), QImage) and structure.m > _MOST_WIDE_EDGES
            pen = QPen(QColor(self.edge_colour), 0 if hairline else 1.5)
            for start in range(0, structure.m, _EDGE_SLICE):
                progress(start, structure.m + structure.n)
                ends = points[structure.edges[start : start + _EDGE_SLICE]]
                painting.paint_lines(painter, ends, pen)
            painting.paint_strokes(painter, self.look, points, VERTEX_RADIUS)
            self._paint_vertices(painter, progress)
            if self.keyed:
                painter.translate(bounds.left(), self._graph_bounds().bottom())
                painter.scale(_legend_zoom(bounds), _legend_zoom(bounds))
                painter.translate(NAME_SIZE, NAME_SIZE / 2)
                paint_legend(
                    painter,
                    self.look.legend,
                    painting.font_of(NAME_SIZE),
                    _LEGEND_WIDTH - 2 * NAME_SIZE,
                    self.colours,
                )
        finally:
            painter.restore()

    def paint_small(self, painter: QPainter, box: QRectF) -> None:
        """A thumbnail: no names or badges."""
        positions = self.drawing.positions
        viewport = Viewport.fitting(positions, box.width(), box.height(), 5).panned(box.left(), box.top())
        points = viewport.to_pixels(positions)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painting.paint_lines(painter, points[self.drawing.structure.edges], QPen(QColor(self.edge_colour), 0))
        radius = min(viewport.radius, 8)
        painting.paint_vertices(painter, self.look, points, np.arange(len(points)), radius, on_screen=True)

    def _paint_vertices(self, painter: QPainter, progress: Progress) -> None:
        structure, points, look = self.drawing.structure, self.drawing.positions, self.look
        everything = np.arange(structure.n)
        for start in range(0, structure.n, _SLICE):
            progress(structure.m + start, structure.m + structure.n)
            part = everything[start : start + _SLICE]
            painting.paint_vertices(painter, look, points, part, VERTEX_RADIUS, on_screen=False)
            if self.names_inside:
                painting.paint_inner_names(painter, look, structure.names, points, part, VERTEX_RADIUS)
        if not self.names_inside:
            painter.setFont(painting.font_of(NAME_SIZE))
            for name, (x, y) in zip(structure.names, points.tolist(), strict=True):
                painting.paint_outer_name(painter, one_line(name), x, y + NAME_DROP, self.colours)
        painting.paint_badges(painter, look, points, everything, VERTEX_RADIUS, on_screen=False)
