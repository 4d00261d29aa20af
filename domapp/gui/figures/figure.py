"""A drawing with a look, painted whole and as vectors."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPen

from domapp.caching import cached_property
from domapp.graphs.layouts import VERTEX_RADIUS
from domapp.gui.canvas import painting
from domapp.gui.canvas.legend import legend_height, paint_legend
from domapp.gui.canvas.look import Look
from domapp.gui.canvas.names import (
    LEAST_INNER_RADIUS,
    Placed,
    Wanted,
    by_importance,
    paint_names,
    place_names,
)
from domapp.gui.canvas.scene import Scene, arrowheads
from domapp.gui.canvas.viewport import Spacing, Viewport
from domapp.gui.model.drawing import Drawing
from domapp.gui.theme import LIGHT, Colours, blend
from domapp.gui.wording import one_line
from domapp.progress import Progress, no_progress

NAME_SIZE = 12

_USUAL_SIDE, _SIDE_PER_ROOT, _WIDEST_FOR_NAMES = 1_400, 24, 3_000
_LEAST_SHARE = 1 / 600
"""Of the longer side: the least radius of a vertex."""
_ALL_NAMED, _MOST_NAMED = 150, 800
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
    def scale(self) -> float:
        """A sprawling drawing is shrunk as the canvas shrinks it, so that its marks keep a visible size."""
        structure = self.drawing.structure
        side = float(np.ptp(self.drawing.positions, axis=0).max()) + 1 if structure.n else 1
        scale = max(_USUAL_SIDE, _SIDE_PER_ROOT * structure.n**0.5) / side
        for_names = LEAST_INNER_RADIUS / VERTEX_RADIUS + 0.01
        if painting.names_fit_inside(structure.names) and side * for_names <= _WIDEST_FOR_NAMES:
            scale = max(scale, for_names)
        return min(scale, 1)

    @cached_property
    def scene(self) -> Scene:
        """In the figure's own units."""
        positions = self.drawing.positions
        points, radius = positions * self.scale, Spacing.of(positions).radius(self.scale)
        sides = np.ptp(points, axis=0) + 2 * radius if len(points) else np.ones(2)
        radius = max(radius, _LEAST_SHARE * sides.max())
        return Scene(self.look, points, np.arange(len(points)), radius, sides.prod(), self.drawing.arrows)

    @cached_property
    def names_inside(self) -> bool:
        return self.scene.radius >= LEAST_INNER_RADIUS and painting.names_fit_inside(
            self.drawing.structure.names
        )

    @cached_property
    def outer_names(self) -> list[Placed]:
        """Every vertex is named, except in a large figure that is shrunk: there, as many as can be read."""
        if self.names_inside:
            return []
        structure, scene = self.drawing.structure, self.scene
        order, ranks = by_importance(scene, structure.indexed.degrees(), scene.visible)
        whole = self.scale == 1 or structure.n <= _ALL_NAMED
        if structure.n > _MOST_NAMED and not whole:
            order = order[ranks > 0] if np.count_nonzero(ranks) <= _MOST_NAMED // 3 else order[:0]
        wanted = [
            Wanted(v, one_line(structure.names[v]), rank == 2, whole or rank > 0, whole)
            for v, rank in zip(order.tolist(), ranks.tolist(), strict=False)
        ]
        return sorted(place_names(scene, wanted, NAME_SIZE, self.graph_bounds, scene.visible))

    @property
    def edge_width(self) -> float:
        return max(1.5 * self.scene.radius / VERTEX_RADIUS, 1)

    @property
    def edge_colour(self) -> str:
        return (
            blend(self.colours.edge, self.colours.canvas, 0.7) if self.look.faint_edges else self.colours.edge
        )

    def bounds(self) -> QRectF:
        """In the figure's own units."""
        box = self.graph_bounds
        if not self.keyed:
            return box
        zoom, wider = _legend_zoom(box), max(0, _LEGEND_WIDTH - box.width()) / 2
        height = legend_height(self.look.legend, painting.font_of(NAME_SIZE), _LEGEND_WIDTH - 2 * NAME_SIZE)
        return box.adjusted(-wider, 0, wider, zoom * (height + NAME_SIZE))

    @cached_property
    def graph_bounds(self) -> QRectF:
        """With room for names and badges. It does not depend on the look, so that slides do not jump."""
        names, radius = self.drawing.structure.names, self.scene.radius
        points = self.scene.points if names else np.zeros((1, 2))
        reach = np.full(points.shape, radius + 16)
        if names and not self.names_inside:
            metrics = QFontMetricsF(painting.font_of(NAME_SIZE, bold=True))
            widths = np.array([metrics.horizontalAdvance(one_line(name)) for name in names])
            reach = np.column_stack([np.maximum(reach[:, 0], widths / 2 + 8), reach[:, 1] + 14])
        low, high = (points - reach).min(axis=0), (points + reach).max(axis=0)
        return QRectF(*low.tolist(), *(high - low).tolist())

    def paint(self, painter: QPainter, box: QRectF, progress: Progress = no_progress) -> None:
        """Fill ``box``, keeping the proportions."""
        bounds = self.bounds()
        scale = min(box.width() / bounds.width(), box.height() / bounds.height())
        painter.save()
        try:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(box.center())
            painter.scale(scale, scale)
            painter.translate(-bounds.center())
            self._paint_edges(painter, progress)
            painting.paint_strokes(painter, self.scene, self.look)
            self._paint_vertices(painter, progress)
            if self.keyed:
                painter.translate(bounds.left(), self.graph_bounds.bottom())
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
        positions, colour = self.drawing.positions, QColor(self.edge_colour)
        viewport = Viewport.fitting(positions, box.width(), box.height(), 5).panned(box.left(), box.top())
        points, radius = viewport.to_pixels(positions), min(Spacing().radius(viewport.scale), 8)
        scene = Scene(self.look, points, np.arange(len(points)), radius, box.width() * box.height() / 2)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painting.paint_lines(painter, points[self.drawing.structure.edges], QPen(colour, 0))
        painting.paint_arrowheads(
            painter, arrowheads(points[self.drawing.arrows], radius), colour, quickly=True
        )
        painting.paint_vertices(painter, scene, scene.visible, on_screen=True)

    def _paint_edges(self, painter: QPainter, progress: Progress) -> None:
        structure, scene, colour = self.drawing.structure, self.scene, QColor(self.edge_colour)
        # Wide lines are slow to rasterise, and Qt keeps the GIL meanwhile.
        hairline = isinstance(painter.device(), QImage) and structure.m > _MOST_WIDE_EDGES
        pen = QPen(colour, 0 if hairline else self.edge_width)
        for start in range(0, structure.m, _EDGE_SLICE):
            progress(start, structure.m + structure.n)
            painting.paint_lines(painter, scene.points[structure.edges[start : start + _EDGE_SLICE]], pen)
        for start in range(0, len(scene.heads), _SLICE):
            progress(structure.m, structure.m + structure.n)
            painting.paint_arrowheads(
                painter, scene.heads[start : start + _SLICE], QColor(self.colours.muted)
            )

    def _paint_vertices(self, painter: QPainter, progress: Progress) -> None:
        structure, scene = self.drawing.structure, self.scene
        order = np.argsort(np.isin(scene.visible, scene.raised), kind="stable")
        for start in range(0, structure.n, _SLICE):
            progress(structure.m + start, structure.m + structure.n)
            part = order[start : start + _SLICE]
            painting.paint_vertices(painter, scene, part, on_screen=False)
            if self.names_inside:
                painting.paint_inner_names(
                    painter, self.look, structure.names, scene.points, part, scene.radius
                )
        paint_names(painter, self.outer_names, NAME_SIZE, self.colours)
        painting.paint_badges(painter, scene, on_screen=False)
