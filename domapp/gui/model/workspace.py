"""All the models of one window."""

from PySide6.QtCore import QObject, Signal

from domapp.gui.model.answers import Answers
from domapp.gui.model.browser import Browser
from domapp.gui.model.choices import Choices
from domapp.gui.model.document import Document
from domapp.gui.model.graph_table import GraphTable
from domapp.gui.model.known import Known
from domapp.gui.model.losses import Losses
from domapp.gui.model.recovery import Recovery
from domapp.gui.model.run_control import RunControl
from domapp.gui.model.selection import Selection
from domapp.gui.model.spotlight import Spotlight
from domapp.gui.model.statistics import Statistics
from domapp.gui.model.tutor import Tutor


class Workspace(QObject):
    noted = Signal(str)
    """Something to keep in view until it is dismissed."""
    told = Signal(str)
    """Something to mention in passing."""
    heat_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.document = Document(self)
        self.selection = Selection(self.document)
        self.statistics = Statistics(self.document)
        self.answers = Answers(self.document)
        self.runs = RunControl(self.document, self.answers)
        self.spotlight = Spotlight(self.document, self.answers, self.runs)
        self.browser = Browser(self.document, self.answers, self.runs, self.spotlight)
        self.choices = Choices(self.document, self.answers, self.spotlight, self.selection)
        self.losses = Losses(self.document, self.answers)
        self.tutor = Tutor(self.document, self.selection, self.runs, self.spotlight)
        self.table = GraphTable(self.document, self.answers, self.runs)
        self.recovery = Recovery(self.document)
        self.heat = self._vertices_open = False
        for model in (self.recovery, self.choices, self.losses):
            model.failed.connect(self.noted)

    @property
    def heat_map(self) -> Known | None:
        """What shades the canvas: on request, and beside the table of vertices while no set is shown."""
        idle = self._vertices_open and self.spotlight.shown is None and self.document.drawing.question.minimum
        return self.answers.known if self.heat or idle else None

    def set_vertices_open(self, is_open: bool) -> None:
        self._vertices_open = is_open
        self.losses.set_watched(is_open)
        self.set_heat(self.heat)

    def set_heat(self, on: bool) -> None:
        self.heat = on
        self.answers.want_shares(self, on or self._vertices_open)
        self.heat_changed.emit()

    def close(self) -> None:
        """Let go of everything, once the workers have ended."""
        self.runs.close()
        self.recovery.close()
