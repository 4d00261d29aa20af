"""The family tree, as the run walks it."""

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QHideEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from domapp.gui.canvas.tree_picture import TreePicture
from domapp.gui.model.family_tree import Tree
from domapp.gui.model.run import FASTEST_EXPLAINED_PACE
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import Theme
from domapp.gui.widgets import named
from domapp.rows import Row, pack

_MARGIN = 10
_TITLE = "A node of the family tree"
_HINT = (
    f"Step, or run at up to {FASTEST_EXPLAINED_PACE} sets a second, with Explain on to watch the tree grow.\n"
    "The root is the set of all vertices, and each child is its parent with one vertex fewer."
)


class TreeView(QWidget):
    """Hovering over a node shows its set on the canvas for the time being, and a click keeps it there."""

    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__()
        named(self, "familyTree", "Family tree", mouseTracking=True)
        self.tree: Tree | None = None
        self.picture: TreePicture | None = None
        self._runs, self._spotlight, self._theme = workspace.runs, workspace.spotlight, theme
        self._hovered: int | None = None
        self.setMinimumHeight(90)
        workspace.runs.advanced.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._hover(None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self._node_under(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (node := self._node_under(event)) is not None:
            self._spotlight.show(self._row(node), _TITLE)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.picture is None:
                painter.setPen(QColor(self._theme.colours.muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(20, 0, -20, 0), flags, _HINT)
            else:
                self.picture.paint(painter, self._theme.colours, self._hovered)

    def _node_under(self, event: QMouseEvent) -> int | None:
        return (
            None if self.picture is None else self.picture.node_at(event.position().x(), event.position().y())
        )

    def _row(self, node: int) -> Row:
        assert self.tree is not None and self._runs.run is not None
        return pack(self.tree.members(node), self._runs.run.problem.n)

    def _hover(self, node: int | None) -> None:
        if node != self._hovered:
            self._hovered = node
            self._spotlight.preview(None if node is None else self._row(node), _TITLE)
            self.setCursor(Qt.CursorShape.ArrowCursor if node is None else Qt.CursorShape.PointingHandCursor)
            self.update()

    def _refresh(self) -> None:
        run, snapshot = self._runs.run, self._runs.snapshot
        self._hover(None)
        self.tree = self.picture = None
        if self.isVisible() and run is not None and snapshot is not None and snapshot.explanation is not None:
            self.tree = Tree.walked(snapshot.trail, snapshot.explanation)
            box = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
            self.picture = TreePicture(self.tree, run.problem.names, box)
        self.update()
