"""Shows the drawing. :class:`~domapp.gui.canvas.canvas.Canvas` adds the mouse and the keys."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from domapp.gui.canvas import painting
from domapp.gui.canvas.edge_layer import EdgeLayer, Sheet
from domapp.gui.canvas.look import Look, Style
from domapp.gui.canvas.looks import look_of
from domapp.gui.canvas.marks import Marks
from domapp.gui.canvas.names import LEAST_INNER_RADIUS, NameLayer
from domapp.gui.canvas.scene import Scene
from domapp.gui.canvas.viewport import GRID, Spacing, Viewport
from domapp.gui.model.drawing import MAX_DRAWN_EDGES, MAX_DRAWN_VERTICES, NO_ARCS, Drawing, Indices, Points
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import Theme, blend
from domapp.gui.widgets import named

RIM = 7
"""How many pixels outside a vertex still count as its rim."""

_FIT_MARGIN = 24
_EDGE_REACH = 5
_READABLE_PACE = 5
_MOST_LIVE_HEADS = 3_000
_CLOSE_SCALE = 1.0
_IN_CLOSE_VIEW = 25


class GraphView(QWidget):
    look_changed = Signal()
    view_changed = Signal()

    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__()
        named(self, "canvas", "Graph canvas")
        self.workspace, self.theme = workspace, theme
        self.viewport = Viewport()
        self.snap = False
        self.moving: Points | None = None
        """The positions while vertices are being dragged."""
        self._look: Look | None = None
        self._fitted, self._must_refit = True, False
        self._spacing: tuple[Points | None, Spacing] = None, Spacing()
        self._edges = EdgeLayer(self)
        self.names = NameLayer(workspace.document.drawing.structure)
        self.marks = Marks(self)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(240, 140)
        # One edit changes several models in a row; the look is worked out once, after the last.
        self._announce = QTimer(self, singleShot=True, interval=0)
        self._announce.timeout.connect(self.look_changed)
        self._edges.ready.connect(self.update)
        workspace.document.graph_changed.connect(self._take_graph)
        workspace.document.changed.connect(self._release_view)
        workspace.document.retracing.connect(self._foresee)
        workspace.document.replaced.connect(self.fit)
        workspace.selection.changed.connect(self.update)
        for signal in (
            workspace.document.changed,
            workspace.spotlight.changed,
            workspace.answers.changed,
            workspace.heat_changed,
            workspace.choices.changed,
            theme.changed,
        ):
            signal.connect(self._drop_look)

    @property
    def look(self) -> Look:
        if self._look is None:
            workspace = self.workspace
            heat = workspace.heat_map
            self._look = look_of(
                workspace.document.drawing, workspace.spotlight.shown, heat, self.theme.colours
            )
            self.marks.adapt(self._look)
        return self._look

    @property
    def positions(self) -> Points:
        """Empty for a graph that is not drawn."""
        drawing = self.workspace.document.drawing
        if not drawing.drawn:
            return drawing.positions[:0]
        return drawing.positions if self.moving is None else self.moving

    @property
    def radius(self) -> float:
        """Of a vertex, in pixels."""
        drawing = self.workspace.document.drawing
        if self._spacing[0] is not drawing.positions:
            self._spacing = drawing.positions, Spacing.of(drawing.positions) if drawing.drawn else Spacing()
        return self._spacing[1].radius(self.viewport.scale)

    def scene(self) -> Scene:
        pixels, radius, size = self.pixels(), self.radius, np.array([self.width(), self.height()])
        visible = np.flatnonzero(((pixels > -3 * radius) & (pixels < size + 3 * radius)).all(axis=1))
        return Scene(self.look, pixels, visible, radius, size.prod(), self.workspace.document.drawing.arrows)

    def pixels(self) -> Points:
        return self.viewport.to_pixels(self.positions)

    def snapped(self, points: Points) -> Points:
        return np.round(points / GRID) * GRID if self.snap else points

    def vertex_at(self, pixel: Points) -> int | None:
        distances = np.hypot(*(self.pixels() - pixel).T)
        near = len(distances) and distances.min() <= self.radius + RIM
        return int(distances.argmin()) if near else None

    def edge_at(self, pixel: Points) -> int | None:
        drawing = self.workspace.document.drawing
        if not drawing.drawn or not drawing.structure.m:
            return None
        ends = self.pixels()[drawing.structure.edges]
        along, offset = ends[:, 1] - ends[:, 0], pixel - ends[:, 0]
        share = np.clip((along * offset).sum(axis=1) / ((along**2).sum(axis=1) + 1e-9), 0, 1)
        distances = np.hypot(*(offset - share[:, None] * along).T)
        return int(distances.argmin()) if distances.min() <= _EDGE_REACH else None

    def set_viewport(self, viewport: Viewport) -> None:
        self.viewport, self._fitted = viewport, False
        self.view_changed.emit()
        self.update()

    def fit(self) -> None:
        self.set_viewport(Viewport.fitting(self.positions, self.width(), self.height(), _FIT_MARGIN))
        self._fitted = True

    def zoom(self, factor: float) -> None:
        self.set_viewport(self.viewport.zoomed(factor, self.width() / 2, self.height() / 2))

    def reveal(self, vertices: list[int]) -> None:
        """Bring vertices into view, if any is outside it."""
        pixels = self.pixels()[vertices] if len(self.positions) else self.positions
        if not _within(pixels, self.size()):
            x, y = np.array([self.width(), self.height()]) / 2 - pixels.mean(axis=0)
            self.set_viewport(self.viewport.panned(float(x), float(y)))

    def zoom_to(self, vertices: list[int]) -> None:
        """Come close enough to see these vertices among the few that are nearest to them."""
        if not len(self.positions):
            return
        own = self.positions[vertices]
        place, half = (own.min(axis=0) + own.max(axis=0)) / 2, np.array([self.width(), self.height()]) / 2
        distances = np.sort(np.hypot(*(self.positions - place).T))
        spread = 1.3 * np.hypot(*(own - place).T).max()
        reach = max(distances[min(_IN_CLOSE_VIEW, len(distances) - 1)], spread)
        scale = min(_CLOSE_SCALE, float(half.min() / max(reach, 1)))
        if spread * self.viewport.scale < half.min():
            scale = max(scale, self.viewport.scale)
        if scale == self.viewport.scale and self.radius >= LEAST_INNER_RADIUS:
            self.reveal(vertices)
        else:
            self.set_viewport(Viewport(scale, *(half - place * scale).tolist()))

    def bring_into_view(self, vertices: list[int], closely: bool) -> None:
        if vertices:
            (self.zoom_to if closely else self.reveal)(vertices)

    def reveal_all(self) -> None:
        if not _within(self.pixels(), self.size()):
            self.fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        old, new = event.oldSize(), event.size()
        was_whole = _within(self.pixels(), old)
        if self._fitted or (was_whole and not _within(self.pixels(), new)):
            self.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.theme.colours.canvas))
            if self.workspace.document.drawing.drawn:
                self._paint_grid(painter)
                self._paint_graph(painter)
            else:
                self._paint_refusal(painter)

    def paint_gesture(self, painter: QPainter, pixels: Points) -> None:
        """Whatever the mouse is doing; it goes below the vertices."""

    def _paint_graph(self, painter: QPainter) -> None:
        colours, scene, runs = self.theme.colours, self.scene(), self.workspace.runs
        edges, ratio = self.workspace.document.drawing.structure.edges, self.devicePixelRatioF()
        colour = blend(colours.edge, colours.canvas, 0.7) if scene.look.faint_edges else colours.edge
        # A few arrowheads follow the sizes of their vertices. Many are kept in the edges' image.
        kept = scene.arrows if len(scene.arrows) > _MOST_LIVE_HEADS else NO_ARCS
        sheet = Sheet(edges, self.positions, self.viewport, self.size(), ratio, colour, kept, scene.radius)
        self.marks.paint_ground(painter, scene)
        self._edges.paint(painter, sheet)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_selection(painter, scene, edges)
        if len(scene.arrows) > len(kept):
            painting.paint_arrowheads(painter, scene.heads, QColor(colours.muted), quickly=True)
        self.marks.paint_below(painter, scene)
        painting.paint_strokes(painter, scene, scene.look)
        self.paint_gesture(painter, scene.points)
        painting.paint_vertices(painter, scene, scene.visible, on_screen=True)
        self.marks.paint_over_crowd(painter, scene)
        calm = not runs.playing or (runs.controls.pace or np.inf) <= _READABLE_PACE
        first = [*self.workspace.selection.vertices, *self.marks.named_first()]
        self.names.paint(painter, scene, first, QRectF(self.rect()), colours, calm=calm)
        painting.paint_badges(painter, scene, on_screen=True)
        self.marks.paint_above(painter, scene)

    def _paint_selection(self, painter: QPainter, scene: Scene, edges: Indices) -> None:
        selection, colours, pixels = self.workspace.selection, self.theme.colours, scene.points
        painting.paint_lines(painter, pixels[edges[selection.edges]], QPen(QColor(colours.selection), 4))
        halo = Style(blend(colours.selection, colours.canvas, 0.55), colours.selection, "", 1)
        many = len(selection.vertices) > 100
        radius = 1.2 * scene.radius + 3 if many else scene.halo_radius
        painting.paint_alike(painter, halo, pixels[selection.vertices], radius, stamped=many)

    def _paint_grid(self, painter: QPainter) -> None:
        step = GRID * self.viewport.scale
        if self.snap and step >= 8:
            columns = np.arange(self.viewport.x % step, self.width(), step).tolist()
            rows = np.arange(self.viewport.y % step, self.height(), step).tolist()
            painter.setPen(QPen(QColor(self.theme.colours.line), 2))
            painter.drawPoints([QPointF(x, y) for x in columns for y in rows])

    def _paint_refusal(self, painter: QPainter) -> None:
        painter.setPen(QColor(self.theme.colours.muted))
        limits = f"{MAX_DRAWN_VERTICES:,} vertices and {MAX_DRAWN_EDGES:,} edges"
        text = f"This graph is not drawn: the canvas stops at {limits}.\nEverything else works."
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(self.rect().adjusted(20, 0, -20, 0), flags, text)

    def _take_graph(self) -> None:
        self.names = NameLayer(self.workspace.document.drawing.structure)

    def _foresee(self, drawing: Drawing) -> None:
        """A view that was fitted to a step, such as a layout or a paste, does not outlive that step."""
        before, after = self.positions, drawing.positions
        if before is not after:
            # A drag shifts some vertices alike and leaves the others; a layout shifts each its own way.
            laid_out = before.shape == after.shape and len(np.unique(np.round(after - before), axis=0)) > 2
            self._must_refit = self._fitted or laid_out

    def _release_view(self) -> None:
        if self._must_refit:
            self._must_refit = False
            self.fit()
        self._fitted &= self.viewport == Viewport.fitting(
            self.positions, self.width(), self.height(), _FIT_MARGIN
        )

    def _drop_look(self) -> None:
        self._look = None
        self._announce.start()
        self.update()


def _within(pixels: Points, size: QSize) -> bool:
    return bool(((pixels >= 10) & (pixels <= (size.width() - 10, size.height() - 10))).all())
