"""The table of graphs as a Qt model, and the way its cells are drawn."""

import math
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QLineF, QModelIndex, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from domapp.batch.columns import MISSED, Value, is_number
from domapp.batch.sequences import exact_text
from domapp.gui.model.graph_table import GraphTable
from domapp.gui.model.thumbnails import Thumbnail, Thumbnails
from domapp.gui.panels.page_model import Align, Index
from domapp.gui.theme import Theme, blend
from domapp.gui.widgets import plain_tip
from domapp.gui.wording import one_line, sentence
from domapp.wording import readable

Role = Qt.ItemDataRole
PICTURE_WIDTH, ROW_HEIGHT, MARGIN = 68, 42, 16

_TOP = QModelIndex()
_MEANINGS = {
    "Sets": "How many sets answer the question",
    "Minimum": "The least size among them, or the least cost if there are costs",
    "Minimum sets": "How many of them have it",
}


def cell_text(value: Value) -> str:
    if isinstance(value, int):
        return readable(value)
    return "…" if isinstance(value, float) and math.isnan(value) else exact_text(value)


class GraphCells(QAbstractTableModel):
    """The first column is the picture's. Rows come and go only at the end, so the view stays put."""

    def __init__(self, table: GraphTable, parent: QObject) -> None:
        super().__init__(parent)
        self.table = table
        self._places, self._titles = 0, [""]

    def reload(self) -> None:
        self.beginResetModel()
        self._places = len(self.table.shown)
        self._titles = ["", *(column.title for column in self.table.columns)]
        self.endResetModel()

    def fit(self) -> None:
        places = len(self.table.shown)
        if places > self._places:
            self.beginInsertRows(_TOP, self._places, places - 1)
            self._places = places
            self.endInsertRows()
        elif places < self._places:
            self.beginRemoveRows(_TOP, places, self._places - 1)
            self._places = places
            self.endRemoveRows()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self._places

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self._titles):
            return None
        title = self._titles[section]
        if role == Role.TextAlignmentRole:
            return Align.AlignRight | Align.AlignVCenter
        return {Role.DisplayRole: title, Role.ToolTipRole: _MEANINGS.get(title)}.get(Role(role))

    def row_at(self, index: Index) -> int | None:
        return int(self.table.shown[index.row()]) if 0 <= index.row() < len(self.table.shown) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        rows, row = self.table.rows, self.row_at(index)
        if rows is None or row is None or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        if not index.column():
            title = f"{rows.catalogue.row_title(row)}\n{one_line(rows.catalogue.name(row), 80)}".strip()
            return title if role == Role.DisplayRole else plain_tip(title)
        value = rows.columns[index.column() - 1][row]
        if role == Role.DisplayRole:
            return cell_text(value)
        if value == MISSED:
            return plain_tip(sentence(rows.reasons.get(row, "Out of reach")))
        return plain_tip(one_line(exact_text(value))) if is_number(value) and value >= 10**13 else None


class GraphDelegate(QStyledItemDelegate):
    def __init__(self, cells: GraphCells, thumbnails: Thumbnails, theme: Theme) -> None:
        super().__init__(cells)
        self._cells, self._thumbnails, self._theme = cells, thumbnails, theme
        self.cursor: tuple[int, int] | None = None
        """The place and the column of the cell that has the keyboard."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, box, row = self._theme.colours, option.rect, self._cells.row_at(index)
        if row is None:
            return
        painter.save()
        if row == self._cells.table.current:
            painter.fillRect(box, QColor(colours.accent_soft))
        painter.setPen(QColor(blend(colours.line, colours.canvas, 0.5)))
        painter.drawLine(box.bottomLeft(), box.bottomRight())
        if index.column():
            text = index.data()
            painter.setPen(QColor(colours.text if text[0].isdigit() else colours.muted))
            painter.drawText(box.adjusted(0, 0, -MARGIN, 0), Align.AlignRight | Align.AlignVCenter, text)
        else:
            self._paint_picture(painter, QRectF(box).adjusted(9, 7, -5, -8), self._thumbnails.get(row))
        if self.cursor == (index.row(), index.column()):
            painter.setPen(QColor(colours.accent))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(box.adjusted(0, 0, -1, -1))
        painter.restore()

    def _paint_picture(self, painter: QPainter, box: QRectF, thumbnail: Thumbnail) -> None:
        points, edges = thumbnail
        if not len(points):
            return
        scale = (np.array([box.width(), box.height()]) / np.maximum(np.ptp(points, axis=0), 1e-9)).min()
        points = points * min(scale, 0.3) + [box.center().x(), box.center().y()]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(self._theme.colours.edge), 0.8 if len(edges) < 60 else 0.4))
        painter.drawLines([QLineF(*ends) for ends in points[edges].reshape(-1, 4).tolist()])
        dot = max(1.0, min(3.6, 13 / math.sqrt(len(points))))
        painter.setPen(QPen(QColor(self._theme.colours.accent), dot, c=Qt.PenCapStyle.RoundCap))
        painter.drawPoints([QPointF(x, y) for x, y in points.tolist()])
