"""Paints a graph with a QPainter, in pixels."""

import functools
from math import atan2, ceil, cos, sin

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPixmap

from domapp.graphs.layouts import VERTEX_RADIUS
from domapp.gui.canvas.look import Badge, Look, Stroke, Style
from domapp.gui.canvas.scene import MOST_ARROWS, Scene, badge_width, head_length, line_zoom, outer_radius
from domapp.gui.model.drawing import Indices, Points
from domapp.gui.theme import Colours, blend, ink_on
from domapp.gui.wording import one_line

HUB = 0.56
"""The part of the radius that sectors leave for the name."""
LONGEST_INNER_NAME = 3
_DRAWN_SINGLY = 20
"""Past this many vertices the screen gets stamps of each style, which are far quicker."""
_MOST_STROKES, _MOST_FILLED_HEADS = 4_500, 600


def paint_lines(painter: QPainter, ends: Points, pen: QPen) -> None:
    """``ends`` has shape (lines, 2, 2). They go to Qt in one call."""
    if len(ends):
        lines = PrimitiveArray(QLineF, 4)
        lines.resize(len(ends))
        lines.ndarray()[:] = ends.reshape(-1, 4)
        painter.setPen(pen)
        painter.drawLines(*lines.drawargs())


def paint_strokes(painter: QPainter, scene: Scene, look: Look) -> None:
    points, zoom = scene.points, line_zoom(scene.radius)
    for stroke, pairs in look.strokes:
        if len(pairs) > MOST_ARROWS:
            paint_lines(painter, points[pairs[:_MOST_STROKES]], QPen(QColor(stroke.colour), 0))
        else:
            for (start, end), rim in zip(
                points[pairs].tolist(), scene.rims[pairs[:, 1]].tolist(), strict=True
            ):
                paint_stroke(painter, stroke, QPointF(*start), QPointF(*end), rim, zoom)


def paint_stroke(
    painter: QPainter, stroke: Stroke, start: QPointF, end: QPointF, gap: float, zoom: float
) -> None:
    """A line or arrow that stops ``gap`` short of its end."""
    angle = atan2(end.y() - start.y(), end.x() - start.x())
    along, across = QPointF(cos(angle), sin(angle)), QPointF(-sin(angle), cos(angle))
    tip, head = end - along * (gap + zoom), head_length(stroke, zoom)
    pen = QPen(QColor(stroke.colour), stroke.width * zoom)
    pen.setStyle(Qt.PenStyle.DashLine if stroke.dashed else Qt.PenStyle.SolidLine)
    painter.setPen(pen)
    painter.drawLine(start, tip - along * head)
    if head:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(stroke.colour))
        painter.drawPolygon([tip, *(tip - along * head + across * (side * head) for side in (-0.45, 0.45))])


def paint_arrowheads(painter: QPainter, heads: Points, colour: QColor, *, quickly: bool = False) -> None:
    """Where time is short, many are drawn open, as lines."""
    if quickly and len(heads) > _MOST_FILLED_HEADS:
        paint_lines(painter, heads[:, [0, 1, 1, 2]].reshape(-1, 2, 2), QPen(colour, 0))
        return
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    for corners in heads.tolist():
        painter.drawPolygon([QPointF(*corner) for corner in corners])


def ring_width(style: Style, radius: float) -> float:
    """A small vertex's ring is thicker than to scale, or it could not be seen."""
    return style.ring_width * max(radius / VERTEX_RADIUS, min(0.5, radius / 6))


def paint_vertex(painter: QPainter, style: Style, centre: QPointF, radius: float) -> None:
    if style.outer:
        painter.setPen(QPen(QColor(style.outer), max(radius / 11, 0.9)))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(centre, outer_radius(radius), outer_radius(radius))
    pen = QPen(QColor(style.ring), ring_width(style, radius))
    if style.dashed:
        pen.setDashPattern([2, 1.5])
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    painter.setBrush(QColor(style.fill))
    if style.sectors:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.drawEllipse(centre, radius, radius)
        box = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
        span = 360 * 16 / len(style.sectors)
        for number, colour in enumerate(style.sectors):
            if colour is not None:
                painter.setBrush(QColor(colour))
                painter.drawPie(box, round(90 * 16 - number * span), -round(span))
        painter.setBrush(QColor(style.fill))
        painter.drawEllipse(centre, HUB * radius, HUB * radius)
        painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(pen)
    painter.drawEllipse(centre, radius, radius)


def paint_vertices(painter: QPainter, scene: Scene, vertices: Indices, *, on_screen: bool) -> None:
    look, stamped = scene.look, on_screen and len(vertices) > _DRAWN_SINGLY
    numbers = np.flatnonzero(np.bincount(look.style_of[vertices])).tolist()
    for number in sorted(numbers, key=lambda number: look.styles[number].raised):
        style, centres = look.styles[number], scene.points[vertices[look.style_of[vertices] == number]]
        radius = scene.raised_radius if style.raised else scene.radius
        paint_alike(painter, style, centres, radius, stamped=stamped)


def paint_alike(
    painter: QPainter, mark: Style | Badge, centres: Points, radius: float, *, stamped: bool
) -> None:
    if not stamped:
        for x, y in centres.tolist():
            _paint_mark(painter, mark, QPointF(x, y), radius)
    elif len(centres):
        ratio = painter.device().devicePixelRatioF()
        stamp = _stamp(mark, round(radius * ratio * 4) / 4)
        side = stamp.width()
        fragments = PrimitiveArray(QPainter.PixmapFragment, 10)
        fragments.resize(len(centres))
        fragments.ndarray()[:] = 0, 0, 0, 0, side, side, 1 / ratio, 1 / ratio, 0, 1
        fragments.ndarray()[:, :2] = np.round(centres * ratio) / ratio
        first, count = fragments.drawargs()
        painter.drawPixmapFragments(first, count, stamp)


@functools.lru_cache(maxsize=256)
def _stamp(mark: Style | Badge, radius: float) -> QPixmap:
    half = ceil(radius * 1.3 + 3)
    stamp = QPixmap(2 * half, 2 * half)
    stamp.fill(Qt.GlobalColor.transparent)
    with QPainter(stamp) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _paint_mark(painter, mark, QPointF(half, half), radius)
    return stamp


def _paint_mark(painter: QPainter, mark: Style | Badge, centre: QPointF, radius: float) -> None:
    if isinstance(mark, Style):
        paint_vertex(painter, mark, centre, radius)
    else:
        paint_badge(painter, mark, centre, radius)


def paint_badge(painter: QPainter, badge: Badge, centre: QPointF, radius: float) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(badge.colour))
    half_width = radius * badge_width(badge)
    box = QRectF(centre.x() - half_width, centre.y() - radius, 2 * half_width, 2 * radius)
    painter.drawRoundedRect(box, radius, radius)
    if radius >= 3.5:
        painter.setFont(font_of(1.45 * radius, bold=not badge.minor))
        painter.setPen(QColor(blend(ink_on(badge.colour), badge.colour, 0.3 * badge.minor)))
        _write(painter, badge.text, centre.x(), centre.y())


def paint_badges(painter: QPainter, scene: Scene, *, on_screen: bool) -> None:
    for badge, _, centres, radius in scene.badges:
        stamped = on_screen and len(centres) > _DRAWN_SINGLY and len(badge.text) == 1
        paint_alike(painter, badge, centres, radius, stamped=stamped)


def names_fit_inside(names: list[str]) -> bool:
    return max(map(len, names), default=0) <= LONGEST_INNER_NAME


def paint_inner_names(
    painter: QPainter, look: Look, names: list[str], points: Points, visible: Indices, radius: float
) -> None:
    longest = max((len(names[v]) for v in visible.tolist()), default=0)
    painter.setFont(font_of(radius * (0.92 if longest < LONGEST_INNER_NAME else 0.74)))
    metrics = painter.fontMetrics()
    drop = metrics.capHeight() / 2
    for number in np.flatnonzero(np.bincount(look.style_of[visible])).tolist():
        painter.setPen(QColor(look.styles[number].ink))
        alike = visible[look.style_of[visible] == number]
        for vertex, (x, y) in zip(alike.tolist(), points[alike].tolist(), strict=True):
            name = one_line(names[vertex])
            painter.drawText(QPointF(x - metrics.horizontalAdvance(name) / 2, y + drop), name)


def paint_outer_name(painter: QPainter, name: str, x: float, y: float, colours: Colours) -> None:
    """Write a name centred on a point, over a plate that keeps the edges out of it."""
    metrics, plate = painter.fontMetrics(), QColor(colours.canvas)
    width, height = metrics.horizontalAdvance(name) + 4, metrics.height() - 2
    plate.setAlphaF(0.8)
    painter.fillRect(QRectF(x - width / 2, y - height / 2, width, height), plate)
    painter.setPen(QColor(colours.text))
    _write(painter, name, x, y)


def _write(painter: QPainter, text: str, x: float, y: float) -> None:
    metrics = painter.fontMetrics()
    painter.drawText(QPointF(x - metrics.horizontalAdvance(text) / 2, y + metrics.capHeight() / 2), text)


def font_of(pixels: float, *, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(max(1, round(pixels)))
    font.setBold(bold)
    return font
