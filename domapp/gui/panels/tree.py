"""The family tree, as the run walks it."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from domapp.gui.canvas.look import Style
from domapp.gui.canvas.painting import font_of, paint_vertex
from domapp.gui.model.drawing import Indices
from domapp.gui.model.family_tree import Tree, grow
from domapp.gui.model.run import FASTEST_EXPLAINED_PACE, Path
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import Theme, ink_on
from domapp.gui.widgets import named
from domapp.gui.wording import one_line
from domapp.rows import indices_of, pack

_COLUMN, _ROW, _MARGIN, _RADIUS = 32, 29, 22, 11
_HINT = (
    "Run or step EDS, EDS-D or EDS-G with Explain on, at up to "
    f"{FASTEST_EXPLAINED_PACE} sets a second, to watch the tree grow.\n"
    "The root is the set of all vertices, and each other node removes the vertex that it names."
)


class TreeView(QAbstractScrollArea):
    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__()
        named(self, "familyTree", "Family tree")
        self.tree: Tree | None = None
        self._workspace, self._theme = workspace, theme
        self._trail: tuple[Path, ...] = ()
        self._picked: int | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        for bar, step in ((self.horizontalScrollBar(), _COLUMN), (self.verticalScrollBar(), _ROW)):
            bar.setSingleStep(step)
        workspace.runs.advanced.connect(self._refresh)

    def centres(self) -> Indices:
        assert self.tree is not None
        scrolled = np.array([self.horizontalScrollBar().value(), self.verticalScrollBar().value()])
        centres = np.array(self.tree.cells) * (_COLUMN, _ROW) + _MARGIN - scrolled
        # The current set's ancestors wait at the left edge instead of scrolling away.
        centres[self.tree.current, 0] = np.maximum(centres[self.tree.current, 0], _MARGIN)
        return centres

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._scroll_to_current()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        runs = self._workspace.runs
        if self.tree is None or runs.run is None or runs.snapshot is None or runs.snapshot.current is None:
            return
        distances = np.hypot(*(self.centres() - (event.position().x(), event.position().y())).T)
        if distances.min() <= _RADIUS + 4:
            self._picked = int(distances.argmin())
            members = {*indices_of(runs.snapshot.current), *self._trail[-1]} - set(
                self.tree.path(self._picked)
            )
            self._workspace.spotlight.show(
                pack(members, runs.run.listing.enumerator.problem.n), "A node of the family tree"
            )
            self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, view = self._theme.colours, self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            if self.tree is None:
                painter.setPen(QColor(colours.muted))
                painter.drawText(
                    view.adjusted(20, 0, -20, 0),
                    Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap,
                    _HINT,
                )
                return
            centres, path = self.centres(), set(self.tree.current)
            above = centres[np.maximum(self.tree.parents, 0)]
            seen = (centres > -_COLUMN).all(axis=1) & (
                above < np.array([view.width(), view.height()]) + _ROW
            ).all(axis=1)
            nodes = sorted(np.flatnonzero(seen).tolist(), key=path.__contains__)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for node in nodes:
                (x, y), (parent_x, parent_y) = centres[node].tolist(), above[node].tolist()
                painter.setPen(
                    QPen(QColor(colours.accent), 2.5) if node in path else QPen(QColor(colours.edge), 1)
                )
                bend = (y + parent_y) / 2
                painter.drawPolyline(
                    [QPointF(parent_x, parent_y), QPointF(parent_x, bend), QPointF(x, bend), QPointF(x, y)]
                )
            for node in nodes:
                self._paint_node(painter, node, QPointF(*centres[node].tolist()), node in path)

    def _paint_node(self, painter: QPainter, node: int, centre: QPointF, on_path: bool) -> None:
        colours, run = self._theme.colours, self._workspace.runs.run
        assert self.tree is not None and run is not None
        fill = (
            colours.accent
            if node == self.tree.current[-1]
            else colours.accent_soft
            if on_path
            else colours.canvas
        )
        ring = colours.selection if node == self._picked else colours.accent if on_path else colours.edge
        paint_vertex(painter, Style(fill, ring, "", 4 if node == self._picked else 1.5), centre, _RADIUS)
        name = one_line(run.listing.enumerator.problem.names[self.tree.removed[node]], 4) if node else "V"
        painter.setPen(QColor(ink_on(fill)))
        painter.setFont(font_of(10 if len(name) < 4 else 8))
        metrics = painter.fontMetrics()
        painter.drawText(
            centre + QPointF(-metrics.horizontalAdvance(name) / 2, metrics.capHeight() / 2), name
        )

    def _refresh(self) -> None:
        snapshot = self._workspace.runs.snapshot
        trail = snapshot.trail if snapshot is not None and self.isVisible() else ()
        if trail != self._trail:
            self._trail, self.tree, self._picked = trail, grow(trail) if trail else None, None
            self._scroll_to_current()
            self.viewport().update()

    def _scroll_to_current(self) -> None:
        cells = np.array(self.tree.cells if self.tree else [(0, 0)]) * (_COLUMN, _ROW)
        current, room = cells[self.tree.current[-1] if self.tree else 0], self.viewport().size().toTuple()
        for axis, bar in enumerate((self.horizontalScrollBar(), self.verticalScrollBar())):
            bar.setRange(0, max(0, int(cells[:, axis].max()) + 2 * _MARGIN - room[axis]))
            bar.setPageStep(room[axis])
            bar.setValue(int(min(max(bar.value(), current[axis] + 2 * _MARGIN - room[axis]), current[axis])))
