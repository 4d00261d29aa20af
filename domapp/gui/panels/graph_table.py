"""The Graphs tab: a row for each graph of a file or a series."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QPaintEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QLineEdit, QMenu, QTableView, QWidget

from domapp.errors import DomappError
from domapp.gui.actions import Actions
from domapp.gui.model.graph_table import GraphTable
from domapp.gui.model.thumbnails import Thumbnails
from domapp.gui.panels.graph_cells import (
    MARGIN,
    PICTURE_WIDTH,
    ROW_HEIGHT,
    GraphCells,
    GraphDelegate,
    cell_text,
)
from domapp.gui.panels.page_model import Index
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, column, label, link, named, row, say
from domapp.gui.wording import sentence
from domapp.wording import counted, readable

_TYPING_MS = 500
_OWN_KEYS = (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)


class _View(QTableView):
    def __init__(self, table: GraphTable, theme: Theme) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        named(self, "graphTable", "Graphs", frameShape=QFrame.Shape.NoFrame, tabKeyNavigation=False)
        self._table, self._thumbnails, self.cells = table, Thumbnails(self), GraphCells(table, self)
        self._delegate = GraphDelegate(self.cells, self._thumbnails, theme)
        self._in_view: list[int] = []
        self._looking = QTimer(self, singleShot=True, interval=0)
        self.setModel(self.cells)
        self.setItemDelegate(self._delegate)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(max(ROW_HEIGHT, self.fontMetrics().height() + 8))
        self.horizontalHeader().setSortIndicatorShown(True)
        self.horizontalHeader().setStyleSheet(f"QHeaderView::section {{ padding: 3px {MARGIN}px 3px 0; }}")
        self.horizontalHeader().sectionClicked.connect(self._sort)
        self.pressed.connect(self._choose)
        self._looking.timeout.connect(self._look)
        self._thumbnails.arrived.connect(self.viewport().update)
        table.replaced.connect(self._reload)
        table.changed.connect(self._refresh)

    def event(self, event: QEvent) -> bool:
        """Delete is not meant for the vertices that are selected on the canvas."""
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and event.key() in _OWN_KEYS:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentIndex()
        if event.key() == Qt.Key.Key_Space:
            self._sort(before.column())
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose(before)
        else:
            super().keyPressEvent(event)
            if self.currentIndex() != before:
                self._choose(self.currentIndex())

    def keyboardSearch(self, search: str) -> None:
        """Qt would go through every row."""

    def paintEvent(self, event: QPaintEvent) -> None:
        cursor = self.currentIndex()
        self._delegate.cursor = (cursor.row(), cursor.column()) if self.hasFocus() else None
        super().paintEvent(event)
        self._looking.start()

    def choose_column(self, section: int) -> None:
        if section > 0:
            self._table.choose_column(self._table.columns[section - 1].title)

    def _choose(self, index: Index) -> None:
        self.choose_column(index.column())
        if (graph := self.cells.row_at(index)) is not None and graph != self._table.current:
            self._table.chosen.emit(graph)

    def _sort(self, section: int) -> None:
        if section > 0:
            self._table.sort(self._table.columns[section - 1].title)
            self.choose_column(section)
            self.scrollToTop()
        self._refresh()

    def _reload(self) -> None:
        self._thumbnails.clear()
        self._in_view = []
        self.cells.reload()
        self.setColumnWidth(0, PICTURE_WIDTH)
        for section in range(1, self.cells.columnCount()):
            self.setColumnWidth(section, self.horizontalHeader().sectionSizeHint(section))
        if self._table.rows is not None:
            self.setCurrentIndex(self.cells.index(self._table.current, 0))
        self._refresh()

    def _refresh(self) -> None:
        self.cells.fit()
        titles = [each.title for each in self._table.columns]
        title, descending = self._table.sorting or ("", 0)
        self.horizontalHeader().setSortIndicator(
            titles.index(title) + 1 if title else -1,
            Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder,
        )
        self.viewport().update()

    def _look(self) -> None:
        """The rows in view get their pictures, their answers first, and room for their numbers."""
        if (rows := self._table.rows) is None:
            return
        first = max(self.rowAt(0), 0)
        count = self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        rows.in_view = self._table.shown[first : first + count].tolist()
        if rows.in_view != self._in_view:
            self._in_view = rows.in_view
            self._thumbnails.want(rows.catalogue, rows.in_view)
        measure = self.fontMetrics().horizontalAdvance
        for section, each in enumerate(rows.columns, 1):
            width = np.max([0, *(measure(cell_text(each[graph])) for graph in rows.in_view)]) + MARGIN + 8
            self.setColumnWidth(section, max(int(width), self.columnWidth(section)))


class GraphTablePanel(QWidget):
    def __init__(self, table: GraphTable, theme: Theme, actions: Actions) -> None:
        super().__init__()
        named(self, "graphTablePanel")
        self._table, self.view = table, _View(table, theme)
        self._filter = named(QLineEdit(), "graphFilter", "Filter")
        self._filter.setPlaceholderText("Filter: girth > 4, sets = max")
        self._filter.setToolTip("Compare columns with numbers, min, max, none or unknown")
        self._filter.setMaximumWidth(260)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self._mistake = label(name="graphFilterMistake", role="warning", wrap=True)
        self._summary = Line("graphCount")
        self._mistake.setContentsMargins(10, 0, 8, 4)
        self._mistake.hide()
        self._go_on = link("Go on", "graphsGoOn", table.go_on)
        self._menu = named(QMenu(self), "columnMenu")
        self._menu.addActions([actions[name] for name in ("plotColumn", "copySequence", "exportSequence")])
        self._menu.addSeparator()
        self._menu.addAction(actions["exportTable"])
        self._use = link("Plot or export…", "columnButton", self._drop_menu)
        bar = row(self._filter, 4, self._summary, self._go_on, 8, self._use)
        bar.setContentsMargins(8, 4, 8, 4)
        self.setLayout(column(bar, self._mistake, self.view, spacing=0))
        self.setFocusProxy(self.view)
        for part in (self.view, self.view.horizontalHeader()):
            part.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            part.customContextMenuRequested.connect(
                lambda point, part=part: self._pop_up(part.viewport(), point)
            )
        self._filter.textEdited.connect(lambda text: self._typing.start())
        self._filter.returnPressed.connect(self._apply_filter)
        self._typing.timeout.connect(self._apply_filter)
        table.replaced.connect(self._clear)
        table.changed.connect(self._describe)

    def _drop_menu(self) -> None:
        self._menu.popup(self._use.mapToGlobal(self._use.rect().bottomLeft()))

    def _pop_up(self, viewport: QWidget, point: QPoint) -> None:
        self.view.choose_column(self.view.columnAt(point.x()))
        self._menu.popup(viewport.mapToGlobal(point))

    def _apply_filter(self) -> None:
        self._typing.stop()
        try:
            self._table.filter(self._filter.text())
            say(self._mistake, "")
        except DomappError as error:
            say(self._mistake, sentence(error))

    def _clear(self) -> None:
        self._typing.stop()
        self._filter.clear()
        say(self._mistake, "")
        self._describe()

    def _describe(self) -> None:
        table = self._table
        total, shown = table.rows.catalogue.rows if table.rows else 0, len(table.shown)
        self._summary.setText(f"{readable(shown)} of " * (shown < total) + counted(total, "graph"))
        self._go_on.setText(f"Try {readable(table.missed)} for longer" if table.is_complete else "Go on")
        self._go_on.setVisible(not table.worker.busy and bool(table.missed or not table.is_complete))
