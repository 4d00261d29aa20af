"""How the cells of the Vertices tab are painted."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from domapp.gui.model.vertex_columns import PIN, TARGET
from domapp.gui.model.vertex_table import Index
from domapp.gui.theme import Theme, blend, ink_on

if TYPE_CHECKING:
    from domapp.gui.panels.vertex_view import VertexView

PINS = ("in", "out")


def pin_boxes(cell: QRect) -> list[QRect]:
    inner = cell.adjusted(5, 2, -5, -2)
    half = min(inner.width() // 2, 2 * inner.height())
    return [QRect(inner.left() + side * half, inner.top(), half - 2, inner.height()) for side in (0, 1)]


class Cells(QStyledItemDelegate):
    def __init__(self, view: VertexView, theme: Theme) -> None:
        super().__init__(view)
        self._view, self._theme = view, theme

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, colours, box = self._view, self._theme.colours, option.rect
        column, vertex = view.table.columns[index.column()], int(view.table.vertices[index.row()])
        text, selected, hovered = index.data(), view.selected[vertex], index.row() == view.hovered_row
        painter.save()
        if selected or hovered:
            painter.fillRect(
                box, QColor(blend(colours.selection, colours.canvas, 0.8) if selected else colours.panel)
            )
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QColor(colours.accent))
            painter.drawRect(box.adjusted(0, 0, -1, -1))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if (fill := column.fill(vertex)) > 0:
            bar = QRectF(box.adjusted(4, 4, -4, -4))
            bar.setWidth(max(bar.width() * fill, 1))
            painter.fillRect(bar, QColor(blend(colours.accent, colours.canvas, 0.72)))
        if column.key == PIN:
            for pin, hue, place in zip(PINS, (colours.good, colours.warning), pin_boxes(box), strict=True):
                if text == pin or selected or hovered:
                    self._paint_switch(painter, place, pin, hue if text == pin else None)
        elif column.key == TARGET:
            place = QRect(box.left() + 8, box.center().y() - 6, 14, 14)
            self._paint_switch(painter, place, "✓" * (text == "yes"), None)
        else:
            inner = box.adjusted(7, 0, -7, 0)
            side = Qt.AlignmentFlag.AlignRight if column.numeric else Qt.AlignmentFlag.AlignLeft
            text = option.fontMetrics.elidedText(text, Qt.TextElideMode.ElideRight, inner.width())
            painter.setPen(QColor(colours.muted if column.faint(vertex) else colours.text))
            painter.drawText(inner, Qt.AlignmentFlag.AlignVCenter | side, text)
        painter.restore()

    def _paint_switch(self, painter: QPainter, box: QRect, text: str, hue: str | None) -> None:
        colours = self._theme.colours
        painter.setPen(QPen(QColor(hue or colours.edge), 1))
        painter.setBrush(QColor(hue or colours.canvas))
        painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
        painter.setPen(QColor(ink_on(hue) if hue else colours.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
