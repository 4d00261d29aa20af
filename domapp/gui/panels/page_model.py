"""The browser's page as a Qt model, and the ways to draw its sets."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QPersistentModelIndex, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from domapp.gui.canvas.looks import set_look
from domapp.gui.figures.figure import Figure
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import Colours, Theme
from domapp.gui.widgets import plain_tip
from domapp.gui.wording import members_text, readable
from domapp.rows import indices_of, unpack

Index = QModelIndex | QPersistentModelIndex
Align = Qt.AlignmentFlag
MOST_PICTURED = 3_000
"""Vertices and edges together: a thumbnail of more is a blot, and slow."""

PICTURE = QSize(154, 140)

_MOST_NAMES = 300
_TOP = QModelIndex()


class PageModel(QAbstractListModel):
    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._count = 0

    def reload(self) -> None:
        self.beginResetModel()
        self._count = len(self._workspace.browser.rows)
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self._count

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        problem = self._workspace.answers.known.problem
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole) or problem is None:
            return None
        members = indices_of(self._workspace.browser.rows[index.row()])
        text = members_text(problem.names, members, _MOST_NAMES) or "(the empty set)"
        return text if role == Qt.ItemDataRole.DisplayRole else plain_tip(text)

    def number(self, row: int) -> str:
        """The position; of a very long one, the digits that tell it from its neighbours."""
        position = self._workspace.browser.start + row + 1
        return readable(position) if position < 10**12 else f"…{position % 10**6:06}"

    def size(self, row: int) -> int:
        return len(indices_of(self._workspace.browser.rows[row]))

    def words(self) -> int:
        return self._workspace.browser.rows.shape[1]

    def starred(self, row: int) -> bool:
        problem, stars = self._workspace.answers.known.problem, self._workspace.document.drawing.stars
        return bool(stars and problem and problem.members_of(self._workspace.browser.rows[row]) in stars)

    def figure(self, row: int, colours: Colours) -> Figure:
        drawing = self._workspace.document.drawing
        flags = unpack(
            self._workspace.browser.rows[row], drawing.structure.n * (drawing.question.rainbow or 1)
        )
        return Figure(drawing, set_look(flags, drawing.question.rainbow, None, colours), colours)


class _Delegate(QStyledItemDelegate):
    def __init__(self, model: PageModel, theme: Theme) -> None:
        super().__init__(model)
        self.model, self.theme = model, theme


class LineDelegate(_Delegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, option.fontMetrics.height() + 6)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, box, metrics, row = self.theme.colours, option.rect, option.fontMetrics, index.row()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, QColor(colours.accent_soft))
        numbers = 24 + metrics.horizontalAdvance(self.model.number(self.model.rowCount() - 1))
        sizes = numbers + metrics.horizontalAdvance(f"size {64 * self.model.words()}") + 34
        painter.setPen(QColor(colours.selection))
        painter.drawText(box.adjusted(6, 0, 0, 0), Align.AlignVCenter, "★" * self.model.starred(row))
        painter.setPen(QColor(colours.muted))
        painter.drawText(
            box.adjusted(0, 0, numbers - box.width(), 0),
            Align.AlignVCenter | Align.AlignRight,
            self.model.number(row),
        )
        painter.drawText(
            box.adjusted(numbers + 16, 0, 0, 0), Align.AlignVCenter, f"size {self.model.size(row)}"
        )
        painter.setPen(QColor(colours.text))
        text = metrics.elidedText(index.data() or "", Qt.TextElideMode.ElideRight, box.width() - sizes - 6)
        painter.drawText(box.adjusted(sizes, 0, 0, 0), Align.AlignVCenter, text)


class PictureDelegate(_Delegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return PICTURE

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, box, row = (
            self.theme.colours,
            QRectF(option.rect).adjusted(4.5, 4.5, -4.5, -4.5),
            index.row(),
        )
        selected = bool(option.state & QStyle.StateFlag.State_Selected)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colours.accent if selected else colours.line), 2 if selected else 1))
        painter.drawRoundedRect(box, 6, 6)
        self.model.figure(row, colours).paint_small(painter, box.adjusted(2, 2, -2, -18))
        painter.setPen(QColor(colours.muted))
        caption = f"{'★ ' * self.model.starred(row)}{self.model.number(row)} · size {self.model.size(row)}"
        painter.drawText(box.adjusted(0, 0, 0, -3), Align.AlignHCenter | Align.AlignBottom, caption)
        painter.restore()
