"""The family tree fitted into a box, for the panel and for slides."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from domapp.gui.canvas.painting import font_of, paint_lines
from domapp.gui.model.drawing import Indices, Points
from domapp.gui.model.family_tree import Tree
from domapp.gui.theme import Colours, ink_on
from domapp.gui.wording import one_line

_ROOMY_ROW, _ROOMY_RADIUS, _ROOMY_COLUMN = 52.0, 11.0, 32.0
_LEAST_NAMED_RADIUS = 6.5
_MOST_SPELLED_OUT = 6
"""A root of up to this many members lets each node show its whole set."""
_TIGHT_ROW, _TRUNK_SHARE = 22, 0.15
_RECENT_SHARE = 0.65
"""The part of the width that the latest columns keep when the tree is too wide. The older are squeezed."""


class TreePicture:
    def __init__(self, tree: Tree, names: Sequence[str], box: QRectF) -> None:
        self._tree, self._names = tree, names
        columns, depths = np.array(tree.cells).T
        count = columns.max() + 1
        rows = _row_heights(depths, box.height() - 2 * _ROOMY_RADIUS)
        self._radius = min(_ROOMY_RADIUS, 0.45 * rows[-1]) if len(rows) > 1 else _ROOMY_RADIUS
        self._pill = self._pill_width(box.width() / count)
        widths = _column_widths(count, box.width(), self._pill + 26 if self._pill else _ROOMY_COLUMN)
        edge = max(_ROOMY_RADIUS, self._pill / 2)
        lefts = (np.cumsum(widths) - widths)[columns]
        self.centres: Points = np.column_stack(
            [box.left() + edge + lefts, box.top() + _ROOMY_RADIUS + np.cumsum(rows)[depths]]
        )
        room = widths[columns]
        room[tree.current] = np.inf
        self._radii = np.minimum(np.minimum(0.42 * room, 0.45 * rows[depths]), self._radius)
        self._radii[tree.current[-1]] = max(self._radius, 4)
        self._radii[0] = max(self._radius, 8)

    def node_at(self, x: float, y: float) -> int | None:
        offsets = np.abs(self.centres - (x, y))
        offsets[:, 0] = np.maximum(offsets[:, 0] - max(self._pill / 2 - self._radius, 0), 0)
        distances = np.hypot(*offsets.T) - self._radii
        return int(distances.argmin()) if distances.min() <= 4 else None

    def paint(self, painter: QPainter, colours: Colours, marked: int | None = None) -> None:
        tree, on_path = self._tree, np.zeros(len(self.centres), dtype=np.bool_)
        on_path[tree.current] = True
        above = self.centres[np.maximum(tree.parents, 0)]
        bend = (self.centres[:, 1] + above[:, 1]) / 2
        corners = [above, np.column_stack([above[:, 0], bend]), np.column_stack([self.centres[:, 0], bend])]
        elbows = np.stack([np.stack(corners, 1), np.stack([*corners[1:], self.centres], 1)], 2)
        paint_lines(painter, elbows[~on_path].reshape(-1, 2, 2), QPen(QColor(colours.edge), 0))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        heavy = QPen(QColor(colours.accent), 2.5, c=Qt.PenCapStyle.RoundCap)
        # A path may be thousands of nodes deep, but it has only so many pixels.
        paint_lines(painter, np.unique(elbows[on_path].reshape(-1, 2, 2).round(), axis=0), heavy)
        # A node too small to see is left to its line.
        others = np.flatnonzero(~on_path & (self._radii >= 2)).tolist()
        for node in others:
            self._paint_node(painter, node, colours.canvas, QPen(QColor(colours.edge), 1.2))
        for node in (node for node in reversed(tree.current) if self._radii[node] >= 2):
            fill = colours.accent if node == tree.current[-1] else colours.accent_soft
            self._paint_node(painter, node, fill, QPen(QColor(colours.accent), 1.5))
        if marked is not None:
            painter.setPen(QPen(QColor(colours.selection), 3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            box = self._box(marked).adjusted(-2, -2, 2, 2)
            painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)

    def _pill_width(self, room: float) -> float:
        """How wide a node that spells out its set is; 0 if there is no room for such nodes."""
        if len(self._tree.root) > _MOST_SPELLED_OUT or self._radius < _LEAST_NAMED_RADIUS:
            return 0
        width = QFontMetricsF(font_of(self._radius + 1)).horizontalAdvance(self._set_text(0)) + 14
        return width if width + 4 <= room else 0

    def _set_text(self, node: int) -> str:
        return " ".join(one_line(self._names[member], 12) for member in self._tree.members(node))

    def _box(self, node: int) -> QRectF:
        (x, y), radius = self.centres[node].tolist(), float(self._radii[node])
        half_width = self._pill / 2 or radius
        return QRectF(x - half_width, y - radius, 2 * half_width, 2 * radius)

    def _paint_node(self, painter: QPainter, node: int, fill: str, ring: QPen) -> None:
        box, radius = self._box(node), float(self._radii[node])
        painter.setPen(ring)
        painter.setBrush(QColor(fill))
        painter.drawRoundedRect(box, radius, radius)
        if radius < _LEAST_NAMED_RADIUS:
            return
        name = one_line(self._names[self._tree.removed[node]], 3) if node else "all"
        text = self._set_text(node) if self._pill else name
        painter.setFont(font_of(radius + 1 if self._pill or len(text) < 3 else 0.85 * radius + 0.5))
        painter.setPen(QColor(ink_on(fill)))
        metrics = painter.fontMetrics()
        painter.drawText(
            box.center() + QPointF(-metrics.horizontalAdvance(text), metrics.capHeight()) / 2, text
        )


def _row_heights(depths: Indices, room: float) -> Points:
    """How far each depth is below the one before. The trunk, where nothing branches, gives way first."""
    deepest = int(depths.max())
    heights = np.full(deepest + 1, min(_ROOMY_ROW, room / max(deepest, 1)))
    branching = np.flatnonzero(np.bincount(depths) > 1)
    trunk = min(
        int(branching.min(initial=deepest)) - 2, deepest - int(room * (1 - _TRUNK_SHARE) / _TIGHT_ROW)
    )
    if heights[0] < _TIGHT_ROW and trunk > _TRUNK_SHARE * deepest:
        heights[:] = room * (1 - _TRUNK_SHARE) / (deepest - trunk)
        heights[: trunk + 1] = room * _TRUNK_SHARE / trunk
    heights[0] = 0
    return heights


def _column_widths(count: int, room: float, roomy: float) -> Points:
    if count * roomy * 0.6 <= room or roomy > _ROOMY_COLUMN:
        return np.full(count, min(roomy, room / count))
    recent = max(1, int(_RECENT_SHARE * room / (0.75 * roomy)))
    widths = np.full(count, (room - recent * 0.75 * roomy) / max(count - recent, 1))
    widths[-recent:] = 0.75 * roomy
    return widths
