"""The canvas, with notes above it and the shown set's caption and the legend below."""

from math import inf

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLayout, QWidget

from domapp.engines.contract import Options
from domapp.engines.narration import narrate
from domapp.engines.registry import ENGINES
from domapp.gui.actions import Actions
from domapp.gui.canvas.canvas import Canvas
from domapp.gui.canvas.legend import Legend
from domapp.gui.canvas.scene import LEAST_RADIUS_FOR_MINOR
from domapp.gui.canvas.welcome import Welcome
from domapp.gui.model.known import reason_of, value_of
from domapp.gui.model.run import FASTEST_EXPLAINED_PACE
from domapp.gui.model.run_control import EXPLAINED_BY_DEFAULT
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, action_button, column, icon_button, label, link, named, row
from domapp.gui.wording import best_word, measure_text, one_line, sentence, weight_text

_CAPTION_LINES = range(2, 7)
_NARROW = 560
"""Below this width an explanation takes the place of the shown set's buttons."""


class Stage(QWidget):
    def __init__(self, workspace: Workspace, theme: Theme, actions: Actions) -> None:
        super().__init__()
        self.canvas = Canvas(workspace, theme)
        self.welcome = Welcome()
        self._workspace = workspace
        self._note, self._caption, self._legend = (
            label(name="note", wrap=True),
            Line("caption", 2),
            Legend(theme),
        )
        self._banner = named(QFrame(), "banner", visible=False)
        self._banner.setLayout(
            row(self._note, icon_button("close", "Dismiss", "dismissNote", self._banner.hide))
        )
        self._buttons = [
            action_button(actions[name]) for name in ("star", "copySet", "exportFigure", "hideSet")
        ]
        self._restart = link("Restart with EDS-D", "restartLink", actions["restartExplained"].trigger)
        strip = named(QFrame(), "captionStrip")
        strip.setLayout(
            column(row(self._caption, self._restart, 8, *self._buttons, spacing=2), self._legend, spacing=2)
        )
        for frame in (self._banner, strip):
            frame.setContentsMargins(12, 4, 8, 4)
        self.canvas.setLayout(layout := column(self.welcome))
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(column(self._banner, self.canvas, strip, spacing=0))
        workspace.noted.connect(self._show_note)
        workspace.document.replaced.connect(self._banner.hide)
        workspace.document.outdated.connect(self._banner.hide)
        workspace.runs.state_changed.connect(self._refresh)
        self.canvas.look_changed.connect(self._refresh)
        self.canvas.view_changed.connect(self._refresh, Qt.ConnectionType.QueuedConnection)
        self._refresh()

    def _show_note(self, text: str) -> None:
        self._note.setText(one_line(text, 600))
        self._banner.show()

    def _refresh(self) -> None:
        drawing = self._workspace.document.drawing
        self.welcome.setVisible(not drawing.structure.n)
        runs = self._workspace.runs
        explaining = runs.run is not None and runs.explained_engine() is not None
        entries = self.canvas.look.legend if drawing.drawn else []
        if self.canvas.radius < LEAST_RADIUS_FOR_MINOR:
            entries = [entry for entry in entries if not getattr(entry[0], "minor", False)]
        self._legend.show_entries(entries, steady=explaining)
        self._caption.setText(one_line(self._caption_text(), 600))
        self._caption.make_room(_CAPTION_LINES, steady=explaining)
        self._restart.setVisible(
            bool(drawing.structure.n and runs.controls.explain and not runs.explained_engine())
        )
        self._restart.setText("Explain all sets instead" if self._refusal() else "Restart with EDS-D")
        crowded = explaining and self.width() < _NARROW
        for button in self._buttons:
            button.setVisible(self._workspace.spotlight.shown is not None and not crowded)

    def _caption_text(self) -> str:
        workspace = self._workspace
        shown, known = workspace.spotlight.shown, workspace.answers.known
        if workspace.heat and value_of(known.roles) is None and known.total != 0:
            reason = reason_of(known.roles) or known.declined
            return sentence(f"No heat map: {reason}") if reason else "Working out the heat map…"
        if shown is None:
            return self._why_unexplained()
        if shown.explanation is not None:
            return narrate(shown.explanation, shown.problem.graph, shown.problem.names)
        text = f"{shown.title}: {measure_text(shown.problem, shown.row)}."
        if shown.trial is None:
            return f"{text} {self._why_unexplained()}".strip()
        problem, best, text = shown.problem, value_of(known.smallest), f"{text} {shown.trial.verdict}"
        if problem.minimum and best is not None and problem.weight_of(shown.row) > best:
            verb = "have size" if problem.costs is None else "cost"
            text += f" The {best_word(problem.question)} sets {verb} {weight_text(problem, best)}."
        return text

    def _refusal(self) -> str | None:
        return ENGINES[EXPLAINED_BY_DEFAULT].declines(self._workspace.document.drawing.question, Options())

    def _why_unexplained(self) -> str:
        runs = self._workspace.runs
        if not runs.controls.explain or not self._workspace.document.drawing.structure.n:
            return ""
        if self._refusal():
            return "Explain follows the paper's algorithms, which do not answer this question."
        if runs.explained_engine() is None:
            return "Explain follows the paper's algorithms: EDS, EDS-D and EDS-G."
        if runs.run is None:
            return "Press Step to see each set found, with the reason."
        too_fast = runs.playing and (runs.controls.pace or inf) > FASTEST_EXPLAINED_PACE
        return f"Explain needs a pace of {FASTEST_EXPLAINED_PACE} sets a second or less." if too_fast else ""
