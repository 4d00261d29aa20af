"""The Vertices tab: every vertex with its part in the answer, its pins and its attributes."""

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QMenu, QWidget

from domapp.answers.smallest import ALWAYS, NEVER, SOMETIMES
from domapp.gui.model import edits, pins
from domapp.gui.model.vertex_columns import LOSS, SHARE
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.vertex_view import VertexView
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, OrMessage, column, link, menu_text, named, row
from domapp.gui.wording import best_word
from domapp.wording import counted

_ROLES = {"All vertices": None, "In every set": ALWAYS, "In some sets": SOMETIMES, "In no set": NEVER}
_LARGE = 5_000
"""Vertices. Past this, changes that come in quick succession are shown together."""


class VerticesPanel(QWidget):
    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__()
        named(self, "verticesPanel")
        self._workspace, self.view = workspace, VertexView(workspace, theme)
        self._table, losses = self.view.table, workspace.losses
        self._search = named(QLineEdit(placeholderText="Filter…"), "vertexSearch")
        self._search.setAccessibleName("Filter")
        self._search.setToolTip("Part of a name or a value, or a condition such as degree > 5")
        self._search.setMaximumWidth(170)
        self._role = named(QComboBox(), "vertexRole", "Which vertices")
        self._role.addItems(list(_ROLES))
        self._count = Line("vertexCount")
        self._best = link("Only the best sets", "onlyBest", self._ask_for_best)
        self._losses = named(QCheckBox("Price of losing each"), "priceLosses")
        self._losses.setToolTip("How much larger or dearer the best set becomes without each vertex")
        bar = row(self._role, self._search, 2, self._count, self._best, 6, self._losses)
        bar.setContentsMargins(8, 4, 10, 4)
        self._body = OrMessage(self.view, "verticesMessage")
        self.setLayout(column(bar, self._body, spacing=0))
        self._soon = QTimer(self, singleShot=True, interval=150)
        self._soon.timeout.connect(self._refresh)
        self._search.textChanged.connect(self._refresh_soon)
        self._role.activated.connect(self._refresh)
        self._losses.clicked.connect(self.show_losses)
        header = self.view.horizontalHeader()
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._offer_column_menu)
        self._menu = named(QMenu(self), "columnMenu")
        for signal in (workspace.document.changed, workspace.answers.changed):
            signal.connect(self._refresh)
        losses.changed.connect(self._refresh_soon)
        workspace.document.replaced.connect(lambda: self.show_role(None))

    def show_role(self, role: int | None) -> None:
        self._search.clear()
        self._role.setCurrentIndex(list(_ROLES.values()).index(role))
        self._refresh()

    def show_needed(self) -> None:
        """Who is in every best set, and who comes close."""
        self._ask_for_best()
        self._workspace.spotlight.clear()
        self.show_role(None)
        self._table.sort_by(SHARE, descending=True)
        self.view.scrollToTop()

    def show_losses(self, wanted: bool) -> None:
        self._workspace.losses.want(wanted)
        self._refresh()
        if wanted:
            self._table.sort_by(LOSS, descending=True)
            self.view.scrollToTop()
            self.view.scrollTo(self._table.index(0, self._table.place_of(LOSS)))

    def showEvent(self, event: QShowEvent) -> None:
        self._workspace.set_vertices_open(True)
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._workspace.set_vertices_open(False)

    def _ask(self, **terms: object) -> None:
        document = self._workspace.document
        document.edit("Change Question", pins.ask(document.drawing, **terms))

    def _ask_for_best(self) -> None:
        if not self._workspace.document.drawing.question.minimum:
            self._ask(minimum=True, minimal=False)

    def _refresh_soon(self) -> None:
        if self._workspace.document.drawing.structure.n <= _LARGE:
            self._refresh()
        elif not self._soon.isActive():
            self._soon.start()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        table, drawing = self._table, self._workspace.document.drawing
        table.search, table.role = self._search.text(), _ROLES[self._role.currentText()]
        table.refresh()
        shown, n = table.rowCount(), drawing.structure.n
        self._count.setText(f"{shown:,} of " * (shown < n) + counted(n, "vertex", "vertices"))
        self._losses.setChecked(self._workspace.losses.wanted)
        self._best.setText(f"Count only the {best_word(drawing.question)} sets")
        self._best.setVisible(bool(n) and not drawing.question.minimum and self.width() > 700)
        self._body.say(
            "" if shown else "No vertex matches." if n else "Draw or open a graph to see its vertices."
        )

    def _offer_column_menu(self, point: QPoint) -> None:
        header, table = self.view.horizontalHeader(), self._table
        self._menu.clear()
        chosen = table.columns[header.logicalIndexAt(point)]
        name, drawing = chosen.key[1:], self._workspace.document.drawing
        if chosen.key.startswith(":") and name in drawing.structure.attribute_names:
            if chosen.numeric and name != drawing.question.cost:
                use = self._menu.addAction(menu_text(f"Use {name} as the Cost"))
                use.triggered.connect(lambda: self._ask(cost=name))
            if name not in (drawing.question.cost, drawing.question.tropical):
                remove = self._menu.addAction(menu_text(f"Remove {name}"))
                everyone = range(drawing.structure.n)
                remove.triggered.connect(
                    lambda: table.edit(
                        "Remove Column", lambda d: edits.set_attribute(d, everyone, name, None)
                    )
                )
        self._menu.addAction("Copy the Rows").triggered.connect(self.view.copy)
        self._menu.addAction("Paste Cells").triggered.connect(self.view.paste)
        self._menu.popup(header.mapToGlobal(point))
