"""The rows of the Vertices tab: which vertices show, and in what order."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal

from domapp.batch.columns import CLAUSE, COMPARISONS
from domapp.errors import DomappError
from domapp.graphs.numbers import read_column
from domapp.gui.model.drawing import Drawing, Indices, Structure
from domapp.gui.model.vertex_columns import NAME, ROLE, Column, Columns
from domapp.gui.model.workspace import Workspace
from domapp.gui.widgets import plain_tip
from domapp.gui.wording import one_line, sentence
from domapp.rows import Flags

Index = QModelIndex | QPersistentModelIndex
Item, Align = Qt.ItemDataRole, Qt.AlignmentFlag
_TOP = QModelIndex()


class VertexTable(QAbstractTableModel):
    """As in a spreadsheet, editing cells does not move the rows, whatever they are sorted by."""

    refreshed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: list[Column] = []
        self.vertices: Indices = np.empty(0, dtype=np.int64)
        """The vertex in each row."""
        self.sorted_by, self.descending = NAME, False
        self.role: int | None = None
        """Only the vertices with this role show."""
        self.search = ""
        self.source = Columns(workspace)
        self._workspace = workspace
        self._structure: Structure | None = None
        self._order = self.vertices
        self._edited: Drawing | None = None
        """What the last edit of cells left. While that is the drawing, the rows stay where they are."""
        self._of_role: Flags | np.bool_ = np.True_

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.vertices)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Item.DisplayRole) -> Any:
        if orientation is not Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Item.TextAlignmentRole:
            return Align.AlignVCenter | (Align.AlignRight if column.numeric else Align.AlignLeft)
        if role == Item.ToolTipRole:
            return plain_tip(column.tip)
        arrow_room = "\N{EM SPACE}" * (column.key == self.sorted_by)
        return f" {one_line(column.title, 30)} {arrow_room}" if role == Item.DisplayRole else None

    def data(self, index: Index, role: int = Item.DisplayRole) -> Any:
        if role not in (Item.DisplayRole, Item.EditRole, Item.ToolTipRole):
            return None
        column, vertex = self.columns[index.column()], int(self.vertices[index.row()])
        if role == Item.ToolTipRole:
            return plain_tip(column.detail(vertex))
        return column.text(vertex) if role == Item.EditRole else one_line(column.text(vertex))

    def flags(self, index: Index) -> Qt.ItemFlag:
        typed = index.isValid() and self.columns[index.column()].typed
        return Qt.ItemFlag.ItemIsEnabled | (Qt.ItemFlag.ItemIsEditable if typed else Qt.ItemFlag.NoItemFlags)

    def setData(self, index: Index, value: Any, role: int = Item.EditRole) -> bool:
        if self._structure is None or self._structure.ids != self._workspace.document.drawing.structure.ids:
            return False  # an editor was open while the vertices changed, so its row means another now
        column, vertex = self.columns[index.column()], int(self.vertices[index.row()])
        return value == column.text(vertex) or self.fill(column, [vertex], value)

    def fill(self, column: Column, vertices: list[int], text: str) -> bool:
        return self.edit(column.step, lambda drawing: column.put(drawing, dict.fromkeys(vertices, text)))

    def edit(self, step: str, change: Callable[[Drawing], Drawing]) -> bool:
        """Make one undoable step, or say why not."""
        document = self._workspace.document
        try:
            self._edited = change(document.drawing)
            document.edit(step, self._edited)
        except DomappError as error:
            self._workspace.noted.emit(sentence(error))
            return False
        return True

    def place_of(self, key: str) -> int:
        return next((place for place, column in enumerate(self.columns) if column.key == key), -1)

    def sort_by(self, key: str, descending: bool) -> None:
        self.sorted_by, self.descending, self._edited = key, descending, None
        self.refresh(sort=True)

    def refresh(self, *, sort: bool = False) -> None:
        """While answers are being worked out, the rows that depend on them stay as they are."""
        structure, columns = self._workspace.document.drawing.structure, self.source.current()
        by_key = {column.key: column for column in columns}
        if self._structure is None or structure.ids is not self._structure.ids:
            sort, self._order, self._of_role = True, np.arange(structure.n), np.True_
        if self.sorted_by not in by_key:
            sort, self.sorted_by, self.descending = True, NAME, False
        self._structure, sorter = structure, by_key[self.sorted_by]
        follows = not sorter.step and self._workspace.document.drawing is not self._edited
        if (sort or follows) and (keys := sorter.keys()) is not None:
            by_name = by_key[NAME].keys()
            assert by_name is not None
            self._order = np.lexsort((by_name, -keys if self.descending else keys))
        if self.role is None:
            self._of_role = np.True_
        elif (roles := by_key[ROLE].keys()) is not None:
            self._of_role = roles == self.role
        kept = np.broadcast_to(self._of_role & self._found(columns), structure.n)
        self._show(columns, self._order[kept[self._order]])

    def _found(self, columns: list[Column]) -> Flags | np.bool_:
        """The vertices that a search such as "park" or "zone > 2" finds."""
        search = self.search.strip().casefold()
        if not search:
            return np.True_
        if condition := CLAUSE.fullmatch(search):
            title, sign, value = condition.groups()
            for column in (column for column in columns if title in column.headings):
                [number] = read_column([value.removesuffix("%")]).numbers
                if column.numeric and number is not None and (keys := column.keys()) is not None:
                    return COMPARISONS[sign](keys, float(number))
                texts = map(column.text, range(len(self._order)))
                return np.array([COMPARISONS[sign](text.casefold(), value) for text in texts], dtype=np.bool_)
        return np.array([search in text for text in self.source.searchable()], dtype=np.bool_)

    def _show(self, columns: list[Column], vertices: Indices) -> None:
        same_columns = [(c.key, c.title) for c in columns] == [(c.key, c.title) for c in self.columns]
        if same_columns and np.array_equal(vertices, self.vertices):
            self.columns = columns
        else:
            self.beginResetModel()
            self.columns, self.vertices = columns, vertices
            self.endResetModel()
        self.refreshed.emit()
