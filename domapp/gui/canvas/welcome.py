"""What the empty canvas says."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from domapp.bundled import examples
from domapp.gui.widgets import column, enlarged, label, named, row

_COLUMNS = 4
_HINT = "Then drag from its rim to draw an edge.\nOr drop a file, or paste graph6 or an edge list."


class Welcome(QWidget):
    """It lies on the canvas, which gets every click that misses a button."""

    example_chosen = Signal(object)

    def __init__(self, generate: QAction) -> None:
        super().__init__()
        named(self, "welcome")
        title = enlarged(label("Double-click to add a vertex"), 1.6)
        hint, offer = label(_HINT, role="muted"), label("Or start from an example", role="heading")
        for text in (title, hint, offer):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        grid = QGridLayout()
        for number, example in enumerate(examples()):
            button = named(QPushButton(example.title), f"example-{example.name}", toolTip=example.description)
            button.clicked.connect(partial(self._choose, example))
            grid.addWidget(button, *divmod(number, _COLUMNS))
        more = named(QPushButton("Generate…"), "generateButton", toolTip=generate.toolTip())
        more.clicked.connect(generate.trigger)
        grid.addWidget(more, *divmod(grid.count(), _COLUMNS))
        self.setLayout(column(None, title, hint, 56, offer, row(None, grid, None), None, spacing=10))

    def _choose(self, example: object, checked: bool = False) -> None:
        self.example_chosen.emit(example)
