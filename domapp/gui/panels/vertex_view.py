"""The table of the Vertices tab. Its selection is the canvas's own, so that any number of rows is quick."""

import numpy as np
from PySide6.QtCore import QEvent, QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from domapp.gui.model.vertex_columns import NAME, PIN, TARGET, Column
from domapp.gui.model.vertex_pasting import copied, pasted
from domapp.gui.model.vertex_table import Index, VertexTable
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.vertex_cells import PINS, Cells, pin_boxes
from domapp.gui.theme import Theme
from domapp.gui.widgets import named
from domapp.wording import counted

Key, Standard, Modifier = Qt.Key, QKeySequence.StandardKey, Qt.KeyboardModifier
_OWN_KEYS = (Key.Key_F2, Key.Key_Delete, Key.Key_Backspace, Key.Key_Period, Key.Key_Comma)
_MEASURED_ROWS, _WIDEST = 200, 210


class VertexView(QTableView):
    menu_requested = Signal(str, QPoint)
    chosen = Signal(object, bool)
    """Vertices to bring into view, and whether to zoom in on them."""

    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        named(
            self,
            "vertexTable",
            "Vertices",
            frameShape=QFrame.Shape.NoFrame,
            tabKeyNavigation=False,
            mouseTracking=True,
        )
        self.table, self.selected = VertexTable(workspace, self), np.zeros(0, dtype=np.bool_)
        self.hovered_row = -1
        self._workspace, self._anchor, self._selecting = workspace, 0, False
        self._kept: tuple[int, str, int] = -1, NAME, 0
        """The current vertex and column and the scroll position, while the rows change."""
        self._widths: dict[str, int] = {}
        self.setModel(self.table)
        self.setItemDelegate(Cells(self, theme))
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSortIndicatorShown(True)
        self.horizontalHeader().sectionClicked.connect(self._sort)
        self.table.modelAboutToBeReset.connect(self._remember_place)
        self.table.modelReset.connect(self._restore_place)
        self.table.refreshed.connect(self._repaint)
        workspace.selection.changed.connect(self._follow_canvas)
        workspace.document.replaced.connect(self._widths.clear)

    def event(self, event: QEvent) -> bool:
        """Take the keys that would otherwise be commands on the graph."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            standard = (Standard.Copy, Standard.Cut, Standard.Paste, Standard.SelectAll)
            plain = not event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier)
            typing = plain and event.text().isalnum() and self._takes_typing()
            if typing or (plain and event.key() in _OWN_KEYS) or any(map(event.matches, standard)):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentIndex()
        if event.matches(Standard.Copy) or event.matches(Standard.Cut):
            self.copy()
        elif event.matches(Standard.Paste):
            self.paste()
        elif event.matches(Standard.SelectAll):
            self._select(self.table.vertices.tolist())
        elif event.key() in (Key.Key_Delete, Key.Key_Backspace):
            if before.isValid() and self._column(before).step and self._column(before).key != NAME:
                self.table.fill(self._column(before), self._affected(before), "")
        elif event.key() in (Key.Key_Return, Key.Key_Enter, Key.Key_Space, Key.Key_F2):
            if before.isValid() and self.state() is not QTableView.State.EditingState:
                self._activate(before)
        elif event.key() == Key.Key_Escape:
            self._select([])
        else:
            super().keyPressEvent(event)
            if self.currentIndex().row() != before.row():
                self._select_up_to(self.currentIndex().row(), event.modifiers() & Modifier.ShiftModifier)

    def keyboardSearch(self, search: str) -> None:
        """The search field does that."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel = event.position().toPoint()
        super().mousePressEvent(event)
        if not (index := self.indexAt(pixel)).isValid():
            return
        column = self._column(index)
        vertex = self._vertex(index)
        left = event.button() == Qt.MouseButton.LeftButton
        if not (self.selected[vertex] and (column.key in (PIN, TARGET) or not left)):
            self._select_up_to(index.row(), event.modifiers())
        if left and column.key == PIN:
            for pin, box in zip(PINS, pin_boxes(self.visualRect(index)), strict=True):
                if box.contains(pixel):
                    self.table.fill(column, self._affected(index), "" if column.text(vertex) == pin else pin)
        elif left and column.key == TARGET:
            self._activate(index)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.isValid() and self._column(index).key in (PIN, TARGET):
            self.mousePressEvent(event)
        elif index.isValid():
            self._activate(index)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.row() != self.hovered_row:
            self.hovered_row = index.row()
            self.viewport().update()
            if event.buttons() & Qt.MouseButton.LeftButton and index.isValid():
                self._select_up_to(index.row(), Modifier.ShiftModifier)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered_row = -1
        self.viewport().update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._workspace.selection.vertices:
            self.menu_requested.emit("member", event.globalPos())

    def copy(self) -> None:
        """The selected rows, or else all that show."""
        rows = self.table.vertices
        vertices = rows[self.selected[rows]].tolist() or rows.tolist()
        QGuiApplication.clipboard().setText(copied(self.table.columns, vertices))
        self._workspace.told.emit(f"Copied {counted(len(vertices), 'row')}.")

    def paste(self) -> None:
        index, table, text = self.currentIndex(), self.table, QGuiApplication.clipboard().text()
        place, below = max(index.column(), 0), table.vertices[max(index.row(), 0) :].tolist()
        selected = self._affected(index) if index.isValid() else []
        table.edit("Paste Cells", lambda old: pasted(old, text, table.columns, place, below, selected))

    def _column(self, index: Index) -> Column:
        return self.table.columns[index.column()]

    def _vertex(self, index: Index) -> int:
        return int(self.table.vertices[index.row()])

    def _affected(self, index: Index) -> list[int]:
        """A change to a selected row is made to all the selected rows that show."""
        rows = self.table.vertices
        return (
            rows[self.selected[rows]].tolist()
            if self.selected[self._vertex(index)]
            else [self._vertex(index)]
        )

    def _takes_typing(self) -> bool:
        """In a name, letters stay commands such as Pin Out; F2 edits it."""
        index = self.currentIndex()
        return index.isValid() and self._column(index).typed and self._column(index).key != NAME

    def _activate(self, index: Index) -> None:
        column, vertex = self._column(index), self._vertex(index)
        if column.key in (PIN, TARGET):
            following = {"": "in", "in": "out", "out": "", "yes": "no", "no": "yes"}
            self.table.fill(column, self._affected(index), following[column.text(vertex)])
        elif column.typed:
            self.edit(index)
        else:
            self.chosen.emit([vertex], True)

    def _select_up_to(self, row: int, modifiers: Qt.KeyboardModifier) -> None:
        vertices, selected = self.table.vertices, self._workspace.selection.vertices
        if modifiers & Modifier.ShiftModifier:
            first, last = sorted((self._anchor, row))
            self._select(vertices[first : last + 1].tolist())
            return
        self._anchor, vertex = row, int(vertices[row])
        if not modifiers & Modifier.ControlModifier:
            self._select([vertex])
        else:
            self._select(
                [v for v in selected if v != vertex] if self.selected[vertex] else [*selected, vertex]
            )
        self.chosen.emit([vertex], False)

    def _select(self, vertices: list[int]) -> None:
        self._selecting = True
        self._workspace.selection.set(vertices)
        self._selecting = False

    def _follow_canvas(self) -> None:
        if not self.isVisible():
            return
        self._repaint()
        vertices = self._workspace.selection.vertices
        if vertices and not self._selecting:
            for row in np.flatnonzero(self.table.vertices == vertices[-1]).tolist():
                self._anchor = row
                self.setCurrentIndex(self.table.index(row, max(self.currentIndex().column(), 0)))

    def _repaint(self) -> None:
        structure, table = self._workspace.document.drawing.structure, self.table
        self.selected = structure.flags(v for v in self._workspace.selection.vertices if v < structure.n)
        order = Qt.SortOrder.DescendingOrder if table.descending else Qt.SortOrder.AscendingOrder
        self.horizontalHeader().setSortIndicator(table.place_of(table.sorted_by), order)
        self.viewport().update()

    def _sort(self, place: int) -> None:
        column, table = self.table.columns[place], self.table
        table.sort_by(
            column.key, not table.descending if column.key == table.sorted_by else column.largest_first
        )
        self.scrollToTop()

    def _remember_place(self) -> None:
        index, columns = self.currentIndex(), self.table.columns
        vertex, key = (self._vertex(index), self._column(index).key) if index.isValid() else (-1, NAME)
        self._kept = vertex, key, self.verticalScrollBar().value()
        if self._widths:
            self._widths |= {column.key: self.columnWidth(place) for place, column in enumerate(columns)}

    def _restore_place(self) -> None:
        (vertex, key, scrolled), table = self._kept, self.table
        for place, column in enumerate(table.columns):
            if column.key not in self._widths:
                self._widths[column.key] = self._width_for(column)
            self.setColumnWidth(place, self._widths[column.key])
        rows = np.flatnonzero(table.vertices == vertex).tolist()
        self._anchor = rows[0] if rows else 0
        self.setAutoScroll(False)
        self.setCurrentIndex(table.index(rows[0], max(table.place_of(key), 0)) if rows else QModelIndex())
        self.setAutoScroll(True)
        self.verticalScrollBar().setValue(scrolled)

    def _width_for(self, column: Column) -> int:
        vertices, measure = self.table.vertices, self.fontMetrics().horizontalAdvance
        sample = vertices[:: 1 + len(vertices) // _MEASURED_ROWS].tolist()
        widest = max(measure(text[:60]) for text in (column.widest, *map(column.text, sample)))
        return min(max(widest + 16, measure(column.title) + 34), _WIDEST)
