"""Below the canvas: what the shown set is, its buttons, and the legend."""

from math import inf

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from domapp.engines.narration import narrate
from domapp.gui.actions import Actions
from domapp.gui.canvas.canvas import Canvas
from domapp.gui.canvas.legend import Legend
from domapp.gui.canvas.scene import LEAST_RADIUS_FOR_MINOR
from domapp.gui.model.known import reason_of, value_of
from domapp.gui.model.run import FASTEST_EXPLAINED_PACE
from domapp.gui.model.run_control import can_explain
from domapp.gui.model.workspace import Workspace
from domapp.gui.widgets import GrowingLine, action_button, column, link, named, row
from domapp.gui.wording import best_word, measure_text, one_line, sentence, weight_text

_CAPTION_LINES = range(2, 7)
_NARROW = 560
"""Below this width an explanation takes the place of the shown set's buttons."""


class CaptionStrip(QFrame):
    def __init__(self, workspace: Workspace, canvas: Canvas, actions: Actions) -> None:
        super().__init__()
        named(self, "captionStrip")
        self._workspace, self._canvas = workspace, canvas
        self._caption, self._legend = GrowingLine("caption", _CAPTION_LINES), Legend(canvas.theme)
        self._buttons = [
            action_button(actions[name]) for name in ("star", "copySet", "exportFigure", "hideSet")
        ]
        self._restart = link("Restart with EDS-D", "restartLink", actions["restartExplained"].trigger)
        words = row(self._caption, self._restart, 8, *self._buttons, spacing=2)
        self.setLayout(column(words, self._legend, spacing=2))
        workspace.runs.state_changed.connect(self._refresh)
        canvas.look_changed.connect(self._refresh)
        canvas.view_changed.connect(self._refresh, Qt.ConnectionType.QueuedConnection)
        self._refresh()

    def _refresh(self) -> None:
        drawing, runs = self._workspace.document.drawing, self._workspace.runs
        engine = runs.explained_engine()
        explaining = runs.run is not None and engine is not None
        entries = self._canvas.look.legend if drawing.drawn else []
        if self._canvas.radius < LEAST_RADIUS_FOR_MINOR:
            entries = [entry for entry in entries if not getattr(entry[0], "minor", False)]
        self._legend.show_entries(entries, steady=explaining)
        self._caption.show_text(one_line(self._caption_text(), 600), steady=explaining)
        self._restart.setVisible(drawing.structure.n > 0 and runs.controls.explain and engine is None)
        self._restart.setText(
            "Restart with EDS-D" if can_explain(drawing.question) else "Explain all sets instead"
        )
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

    def _why_unexplained(self) -> str:
        runs = self._workspace.runs
        if not runs.controls.explain or not self._workspace.document.drawing.structure.n:
            return ""
        if not can_explain(self._workspace.document.drawing.question):
            return "Explain follows the paper's algorithms, which do not answer this question."
        if runs.explained_engine() is None:
            return "Explain follows the paper's algorithms: EDS, EDS-D and EDS-G."
        if runs.run is None:
            return "Press Step to see each set found, with the reason."
        too_fast = runs.playing and (runs.controls.pace or inf) > FASTEST_EXPLAINED_PACE
        return f"Explain needs a pace of {FASTEST_EXPLAINED_PACE} sets a second or less." if too_fast else ""
