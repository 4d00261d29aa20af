"""The canvas, with notes above it and the caption below."""

from PySide6.QtWidgets import QFrame, QLayout, QWidget

from domapp.gui.actions import Actions
from domapp.gui.canvas.canvas import Canvas
from domapp.gui.canvas.caption import CaptionStrip
from domapp.gui.canvas.welcome import Welcome
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import Theme
from domapp.gui.widgets import column, icon_button, label, named, row
from domapp.gui.wording import one_line


class Stage(QWidget):
    def __init__(self, workspace: Workspace, theme: Theme, actions: Actions) -> None:
        super().__init__()
        self.canvas = Canvas(workspace, theme)
        self.welcome = Welcome()
        self._document = workspace.document
        self._note = label(name="note", wrap=True)
        self._banner = named(QFrame(), "banner", visible=False)
        self._banner.setLayout(
            row(self._note, icon_button("close", "Dismiss", "dismissNote", self._banner.hide))
        )
        strip = CaptionStrip(workspace, self.canvas, actions)
        for frame in (self._banner, strip):
            frame.setContentsMargins(12, 4, 8, 4)
        self.canvas.setLayout(layout := column(self.welcome))
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(column(self._banner, self.canvas, strip, spacing=0))
        workspace.noted.connect(self._show_note)
        self._document.replaced.connect(self._banner.hide)
        self._document.outdated.connect(self._banner.hide)
        self._document.graph_changed.connect(self._welcome_if_empty)

    def _show_note(self, text: str) -> None:
        self._note.setText(one_line(text, 600))
        self._banner.show()

    def _welcome_if_empty(self) -> None:
        self.welcome.setVisible(not self._document.drawing.structure.n)
