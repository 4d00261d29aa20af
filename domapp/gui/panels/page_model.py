"""The browser's page as a Qt model, and the ways to draw its sets."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QPersistentModelIndex, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from domapp.answers.smallest import ALWAYS
from domapp.graphs.names import natural_ranks
from domapp.gui.canvas.looks import set_look
from domapp.gui.figures.figure import Figure
from domapp.gui.model.browser import Source
from domapp.gui.model.known import value_of
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import Colours, Theme, blend
from domapp.gui.widgets import plain_tip
from domapp.gui.wording import members_text, one_line
from domapp.questions.problem import Problem
from domapp.rows import Numbers, Row, indices_of, row_of, unpack
from domapp.wording import in_full, readable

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
        self.longest_details = ""
        self._count = 0
        self._common: Row = np.empty(0, dtype=np.uint64)
        """The members of every set of the page, if it has several."""
        self._ranked: tuple[Problem | None, Numbers] = None, np.empty(0, dtype=np.int64)

    def reload(self) -> None:
        self.beginResetModel()
        rows = self._workspace.browser.rows
        # What the sets that stand for classes have in common is an accident of their choice.
        say_once = len(rows) > 1 and not self._workspace.document.drawing.question.up_to_symmetry
        self._count, self._common = len(rows), np.bitwise_and.reduce(rows) * say_once
        self.longest_details = max(map(self.details, range(len(rows))), key=len, default="")
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self._count

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole) or self._problem is None:
            return None
        row = self._workspace.browser.rows[index.row()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tip(self._text(row))
        return self._text(row & ~self._common) or ("(no others)" if self._common.any() else "(the empty set)")

    def rest(self, row: int) -> list[tuple[str, bool]]:
        """The names that the sets of the page do not all share, and whether the row above lacks each."""
        problem, rows = self._problem, self._workspace.browser.rows
        if problem is None:
            return []
        new = unpack(rows[row] & ~rows[row - 1] if row else rows[row], problem.n)
        members = self._in_order(rows[row] & ~self._common)[:_MOST_NAMES]
        return [(one_line(problem.names[member]), bool(new[member])) for member in members]

    def shared(self, most: int) -> list[str]:
        """A sentence for the members of every set, and one for those that only this page's sets all have."""
        browser, known = self._workspace.browser, self._workspace.answers.known
        if self._problem is None or not self._common.any():
            return []
        everywhere, roles = self._common * (self._count == browser.length), value_of(known.roles)
        if roles is not None and browser.source is not Source.STARS:
            everywhere = everywhere | self._common & row_of(roles == ALWAYS)
        here = "more " * bool(everywhere.any()) + "in every set on this page"
        groups = ("in every set", everywhere), (here, self._common & ~everywhere)
        return [
            f"{len(indices_of(row)):,} {what}: {self._text(row, most)}" for what, row in groups if row.any()
        ]

    @property
    def _problem(self) -> Problem | None:
        return self._workspace.answers.known.problem

    def _in_order(self, row: Row) -> list[int]:
        if self._ranked[0] is not self._problem and self._problem is not None:
            self._ranked = self._problem, natural_ranks(self._problem.names)
        members = np.flatnonzero(unpack(row, len(self._ranked[1])))
        return members[np.argsort(self._ranked[1][members])].tolist()

    def _text(self, row: Row, most: int = _MOST_NAMES) -> str:
        return members_text(self._problem.names if self._problem else [], self._in_order(row), most)

    def number(self, row: int) -> str:
        """The position; of a very long one, the digits that tell it from its neighbours."""
        position = self._workspace.browser.start + row + 1
        return readable(position) if position < 10**12 else f"…{position % 10**6:06}"

    def measures(self, row: int) -> str:
        """Such as "size 4 · cost 12.5"."""
        problem, chosen = self._problem, self._workspace.browser.rows[row]
        if problem is None:
            return ""
        cost = "" if problem.costs is None else f" · cost {in_full(problem.price(problem.weight_of(chosen)))}"
        return f"size {problem.size_of(chosen):,}{cost}"

    def class_text(self, row: int) -> str:
        sizes = self._workspace.browser.class_sizes
        return f"class of {readable(sizes[row], 7)}" if sizes else ""

    def details(self, row: int) -> str:
        return " · ".join(filter(None, (self.measures(row), self.class_text(row))))

    def starred(self, row: int) -> bool:
        problem, stars = self._workspace.answers.known.problem, self._workspace.document.drawing.stars
        return bool(stars and problem and problem.members_of(self._workspace.browser.rows[row]) in stars)

    def figure(self, row: int, colours: Colours) -> Figure:
        problem, drawing = self._workspace.answers.known.problem, self._workspace.document.drawing
        assert problem is not None
        flags = unpack(self._workspace.browser.rows[row], problem.n)
        return Figure(drawing, set_look(problem, flags, None, colours), colours)


class _Delegate(QStyledItemDelegate):
    def __init__(self, model: PageModel, theme: Theme) -> None:
        super().__init__(model)
        self.model, self.theme = model, theme


class LineDelegate(_Delegate):
    """The names that are new since the row above stand out from the others."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, option.fontMetrics.height() + 6)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, box, metrics, row = self.theme.colours, option.rect, option.fontMetrics, index.row()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, QColor(colours.accent_soft))
        numbers = 24 + metrics.horizontalAdvance(self.model.number(self.model.rowCount() - 1))
        sizes = numbers + metrics.horizontalAdvance(self.model.longest_details) + 34
        painter.setPen(QColor(colours.selection))
        painter.drawText(box.adjusted(6, 0, 0, 0), Align.AlignVCenter, "★" * self.model.starred(row))
        painter.setPen(QColor(colours.muted))
        painter.drawText(
            box.adjusted(0, 0, numbers - box.width(), 0),
            Align.AlignVCenter | Align.AlignRight,
            self.model.number(row),
        )
        painter.drawText(box.adjusted(numbers + 16, 0, 0, 0), Align.AlignVCenter, self.model.details(row))
        names, room = self.model.rest(row) or [(index.data() or "", False)], box.adjusted(sizes, 0, -6, 0)
        painter.setPen(QColor(colours.text))
        for place, (name, new) in enumerate(names):
            text = name + ", " * (place < len(names) - 1)
            if new and row:
                mark = room.adjusted(-2, 2, 0, -2)
                mark.setWidth(min(metrics.horizontalAdvance(name) + 4, mark.width()))
                painter.fillRect(mark, QColor(blend(colours.good, colours.canvas, 0.78)))
            fitted = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room.width())
            painter.drawText(room, Align.AlignVCenter, fitted)
            room.adjust(metrics.horizontalAdvance(text), 0, 0, 0)
            if room.width() <= 0:
                break


class PictureDelegate(_Delegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return PICTURE

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours = self.theme.colours
        box = QRectF(option.rect).adjusted(4.5, 4.5, -4.5, -4.5)
        row = index.row()
        selected = bool(option.state & QStyle.StateFlag.State_Selected)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colours.accent if selected else colours.line), 2 if selected else 1))
        painter.drawRoundedRect(box, 6, 6)
        heading = self.model.class_text(row)
        self.model.figure(row, colours).paint_small(painter, box.adjusted(2, 16 if heading else 2, -2, -18))
        painter.setPen(QColor(colours.muted))
        painter.drawText(box.adjusted(0, 3, 0, 0), Align.AlignHCenter | Align.AlignTop, heading)
        caption = f"{'★ ' * self.model.starred(row)}{self.model.number(row)} · {self.model.measures(row)}"
        caption = option.fontMetrics.elidedText(caption, Qt.TextElideMode.ElideLeft, round(box.width()) - 4)
        painter.drawText(box.adjusted(0, 0, 0, -3), Align.AlignHCenter | Align.AlignBottom, caption)
        painter.restore()
