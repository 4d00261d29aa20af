"""What the empty canvas says."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from domapp.bundled import examples
from domapp.gui.recent import recent_files
from domapp.gui.widgets import column, enlarged, label, link, menu_text, named, plain_tip, row
from domapp.gui.wording import one_line

_DEFINITION = "A dominating set is one that every vertex is in, or next to."
_HINT = "Then drag from its rim to draw an edge.\nOr drop a file, or paste graph6 or an edge list."
_IN_A_ROW = 4
_PLACES, _MOST_RECENT = 7, 3
"""Recent files take the places of the last examples, which are all in the File menu too."""


class Welcome(QWidget):
    """It lies on the canvas, which gets every click that misses a button."""

    example_chosen = Signal(object)
    file_chosen = Signal(object)
    lesson_chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        named(self, "welcome")
        title = enlarged(label("Double-click to add a vertex"), 1.6)
        hint, definition = label(_HINT, role="muted"), label(_DEFINITION, "definition", wrap=True)
        for text in (title, hint, definition):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        lesson = named(QPushButton("Take the first lesson"), "firstLesson", role="primary")
        lesson.clicked.connect(self.lesson_chosen)
        self._examples = [
            _offer(
                each.title, f"example-{each.name}", each.description, partial(self.example_chosen.emit, each)
            )
            for each in examples()
        ]
        self._paths: list[Path] = []
        self._files = [
            _offer("Recent file", f"recent-{place}", "", partial(self._open, place))
            for place in range(_MOST_RECENT)
        ]
        self._recent = _shelf("Recent files", self._files)
        learning = column(definition, row(None, lesson, None), spacing=8)
        offers = column(learning, self._recent, _shelf("Examples", self._examples), spacing=18)
        self.setLayout(column(None, title, hint, None, offers, None, spacing=8))
        self.setContentsMargins(12, 0, 12, 0)

    def showEvent(self, event: QShowEvent) -> None:
        self._paths = recent_files()[:_MOST_RECENT]
        self._recent.setVisible(bool(self._paths))
        for place, button in enumerate(self._files):
            button.setVisible(place < len(self._paths))
        for button, path in zip(self._files, self._paths, strict=False):
            button.setText(menu_text(one_line(path.name, 18)))
            button.setToolTip(plain_tip(str(path)))
        for place, button in enumerate(self._examples):
            button.setVisible(place < _PLACES - len(self._paths))

    def _open(self, place: int) -> None:
        self.file_chosen.emit(self._paths[place])


def _offer(text: str, name: str, tip: str, chosen: Callable[[], object]) -> QPushButton:
    return named(link(text, name, chosen), name, toolTip=tip)


def _shelf(heading: str, links: list[QPushButton]) -> QWidget:
    title, shelf = label(heading, role="heading"), QWidget()
    rows = (row(None, *links[i : i + _IN_A_ROW], None, spacing=20) for i in range(0, len(links), _IN_A_ROW))
    shelf.setLayout(column(row(None, title, None), *rows, spacing=4))
    return shelf
