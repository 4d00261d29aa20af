"""The mouse and the keys on the drawing."""

from enum import Enum
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QInputDevice,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from domapp.gui.canvas.describing import describe_edge, describe_vertex
from domapp.gui.canvas.drags import Box, Connect, Drag, Move, Pan
from domapp.gui.canvas.look import Style
from domapp.gui.canvas.looks import PAINT
from domapp.gui.canvas.painting import paint_vertex
from domapp.gui.canvas.renaming import RenameBox
from domapp.gui.canvas.view import RIM, GraphView
from domapp.gui.canvas.viewport import GRID
from domapp.gui.model import directions, edits, pins
from domapp.gui.model.drawing import Points
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import CLASS_COLOURS, Theme
from domapp.gui.widgets import plain_tip

Key, Modifier, Cursor = Qt.Key, Qt.KeyboardModifier, Qt.CursorShape
_ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, -1), Key.Key_Down: (0, 1)}
_CORE = 0.7
"""The part of the radius by which a vertex is moved; further out begins an edge."""


class Tool(Enum):
    SELECT = "Double-click to add a vertex. Drag a vertex to move it, or drag from its rim to draw an edge."
    VERTEX = "Click to add a vertex."
    EDGE = "Drag from one vertex to another, or click vertices in turn."
    TRY = "Click vertices to put them in your set or take them out."
    PIN = "Click a vertex to pin it in, again to pin it out, again to free it."
    PAINT = "Click a vertex to give it the next colour."


class Canvas(GraphView):
    menu_requested = Signal(str, QPoint)
    """For a "vertex", an "edge" or the "background", at a point on the screen."""
    space_pressed = Signal()
    escaped = Signal()
    tool_changed = Signal()

    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__(workspace, theme)
        self.tool = Tool.SELECT
        self.pointer: Points | None = None
        """Where the mouse is, while it is over the canvas or its context menu is open."""
        self.rename_box = RenameBox(self)
        self._drag: Drag | None = None
        self._rim_of: int | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        workspace.document.changed.connect(self._end_drag)

    def set_tool(self, tool: Tool) -> None:
        self.tool = tool
        self._end_drag()
        self.tool_changed.emit()

    def add_vertex(self, pixel: Points) -> None:
        document, point = self.workspace.document, self.snapped(self.viewport.to_canvas(pixel))
        if document.drawing.drawn and self.vertex_at(self.viewport.to_pixels(point)) is None:
            document.edit("Add Vertex", edits.add_vertices(document.drawing, point))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel = _pixel(event.position())
        if event.button() == Qt.MouseButton.MiddleButton or event.modifiers() & Modifier.AltModifier:
            self._drag = Pan(self, pixel)
        elif event.button() == Qt.MouseButton.LeftButton:
            adding = bool(event.modifiers() & (Modifier.ShiftModifier | Modifier.ControlModifier))
            self._drag = self._drag_from(pixel, adding)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        pixel = _pixel(event.position())
        if self.tool is not Tool.SELECT or event.button() != Qt.MouseButton.LeftButton:
            self.mousePressEvent(event)
        elif (vertex := self.vertex_at(pixel)) is None:
            self.workspace.selection.set()
            self.add_vertex(pixel)
        else:
            # A quick drag after a click arrives as a double-click, and is still a drag.
            kind = Connect if self._on_rim(vertex, pixel) else Move
            self._drag = kind(self, pixel, vertex, partial(self.rename_box.open, vertex))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointer = _pixel(event.position())
        if self._drag is None:
            self._hover(self.pointer)
        else:
            self._drag.move(self.pointer)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (drag := self._drag) is not None:
            drag.move(_pixel(event.position()))
            drag.release()
            self._end_drag()

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = self._rim_of = None
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        swipe = event.device().type() == QInputDevice.DeviceType.TouchPad and not event.pixelDelta().isNull()
        if swipe and not event.modifiers() & Modifier.ControlModifier:
            self.set_viewport(self.viewport.panned(event.pixelDelta().x(), event.pixelDelta().y()))
        else:
            factor = 1.2 ** (event.angleDelta().y() / 120)
            self.set_viewport(self.viewport.zoomed(factor, event.position().x(), event.position().y()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            far = bool(event.modifiers() & Modifier.ShiftModifier)
            self._nudge(np.array(_ARROWS[Key(event.key())]) * (5 if far else 1))
        elif event.key() == Key.Key_Space:
            self.space_pressed.emit()
        elif event.key() != Key.Key_Escape:
            super().keyPressEvent(event)
        elif self._drag is not None:
            self._end_drag()
        elif self.workspace.selection.vertices or self.workspace.selection.edges:
            self.workspace.selection.set()
        else:
            self.escaped.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        selection, pixel = self.workspace.selection, _pixel(event.pos())
        self.pointer, kind = pixel, "background"
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            kind = "vertex" if selection.vertices else "edge" if selection.edges else kind
        elif (vertex := self.vertex_at(pixel)) is not None:
            kind = "vertex"
            if vertex not in selection.vertices:
                selection.set([vertex])
        elif (edge := self.edge_at(pixel)) is not None:
            kind = "edge"
            selection.set(edges=selection.edges if edge in selection.edges else [edge])
        self.menu_requested.emit(kind, event.globalPos())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            vertex = self.vertex_at(_pixel(event.pos()))
            if vertex is not None:
                text = describe_vertex(self.workspace, vertex)
            else:
                edge = self.edge_at(_pixel(event.pos()))
                text = "" if edge is None else describe_edge(self.workspace.document.drawing, edge)
            QToolTip.showText(event.globalPos(), plain_tip(text), self)
            return True
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.set_viewport(
                self.viewport.zoomed(1 + event.value(), event.position().x(), event.position().y())
            )
            return True
        return super().event(event)

    def paint_gesture(self, painter: QPainter, pixels: Points) -> None:
        if self._drag is not None and self._drag.began:
            self._drag.paint(painter, pixels)
        elif self._rim_of is not None:
            rim = Style(self.theme.colours.accent_soft, self.theme.colours.accent_soft, "")
            paint_vertex(painter, rim, QPointF(*pixels[self._rim_of]), self.radius + RIM - 1)

    def _drag_from(self, pixel: Points, adding: bool) -> Drag:
        vertex, tool = self.vertex_at(pixel), self.tool
        if vertex is not None:
            connecting = tool is Tool.EDGE or (tool is Tool.SELECT and self._on_rim(vertex, pixel))
            return (Connect if connecting else Move)(
                self, pixel, vertex, partial(self._click, vertex, adding)
            )
        if tool is Tool.SELECT:
            return Box(self, pixel, adding, partial(self._click_between, pixel, adding))
        return Pan(
            self,
            pixel,
            partial(self.add_vertex, pixel) if tool is Tool.VERTEX else self.workspace.selection.set,
        )

    def _click(self, vertex: int, adding: bool) -> None:
        document, selection = self.workspace.document, self.workspace.selection
        drawing = document.drawing
        if self.tool is Tool.TRY:
            self.workspace.spotlight.toggle([vertex])
        elif self.tool is Tool.PIN:
            document.edit("Pin", pins.cycle_pin(drawing, vertex))
        elif self.tool is Tool.PAINT:
            attribute = drawing.question.tropical or PAINT
            document.edit("Paint", edits.paint_next(drawing, vertex, attribute, list(CLASS_COLOURS)))
        elif adding or (self.tool is Tool.EDGE and selection.vertices == [vertex]):
            selection.toggle_vertex(vertex)
        else:
            if self.tool is Tool.EDGE and len(selection.vertices) == 1:
                document.edit("Add Edge", directions.join(drawing, [*selection.vertices, vertex]))
            selection.set([vertex])

    def _click_between(self, pixel: Points, adding: bool) -> None:
        edge = self.edge_at(pixel)
        if not adding:
            self.workspace.selection.set(edges=[] if edge is None else [edge])
        elif edge is not None:
            self.workspace.selection.toggle_edge(edge)

    def _on_rim(self, vertex: int, pixel: Points) -> bool:
        radius = self.radius
        return radius >= 6 and np.hypot(*(self.pixels()[vertex] - pixel)) > _CORE * radius

    def _hover(self, pixel: Points) -> None:
        vertex, joining = self.vertex_at(pixel), self.tool in (Tool.SELECT, Tool.EDGE)
        if vertex is None:
            self.setCursor(Cursor.CrossCursor if self.tool is Tool.VERTEX else Cursor.ArrowCursor)
        elif joining and (self.tool is Tool.EDGE or self._on_rim(vertex, pixel)):
            self.setCursor(Cursor.CrossCursor)
        else:
            moves = self.tool in (Tool.SELECT, Tool.VERTEX)
            self.setCursor(Cursor.OpenHandCursor if moves else Cursor.PointingHandCursor)
        if self._rim_of != (rim_of := vertex if joining else None):
            self._rim_of = rim_of
            self.update()

    def _nudge(self, direction: Points) -> None:
        document, vertices = self.workspace.document, self.workspace.selection.vertices
        if vertices and document.drawing.drawn:
            shift = direction * (GRID if self.snap else 4 / min(self.viewport.scale, 1))
            document.edit("Nudge", edits.move(document.drawing, vertices, self.positions[vertices] + shift))
        else:
            self.set_viewport(self.viewport.panned(*(-40 * direction).tolist()))

    def _end_drag(self) -> None:
        self._drag = self.moving = self._rim_of = None
        self.update()


def _pixel(point: QPoint | QPointF) -> Points:
    return np.array([point.x(), point.y()], dtype=np.float64)
