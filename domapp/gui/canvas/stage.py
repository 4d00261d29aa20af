"""The canvas, with notes above it and the shown set's caption and the legend below."""

from PySide6.QtWidgets import QFrame, QLayout, QWidget

from domapp.gui.actions import Actions
from domapp.gui.canvas.canvas import Canvas
from domapp.gui.canvas.legend import Legend
from domapp.gui.canvas.welcome import Welcome
from domapp.gui.model.known import reason_of, value_of
from domapp.gui.model.run import FASTEST_EXPLAINED_PACE
from domapp.gui.model.workspace import Workspace
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, action_button, column, icon_button, label, link, named, row
from domapp.gui.wording import one_line, sentence, size_text


class Stage(QWidget):
    def __init__(self, workspace: Workspace, theme: Theme, actions: Actions) -> None:
        super().__init__()
        self.canvas = Canvas(workspace, theme)
        self.welcome = Welcome(actions["generate"])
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
        actions["restartExplained"].enabledChanged.connect(self._restart.setEnabled)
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
        self._refresh()

    def _show_note(self, text: str) -> None:
        self._note.setText(one_line(text, 600))
        self._banner.show()

    def _refresh(self) -> None:
        drawing = self._workspace.document.drawing
        self.welcome.setVisible(not drawing.structure.n)
        self._legend.show_entries(self.canvas.look.legend if drawing.drawn else [])
        self._caption.setText(one_line(self._caption_text(), 600))
        runs = self._workspace.runs
        self._restart.setVisible(runs.controls.explain and runs.run is not None and not runs.run.explainable)
        for button in self._buttons:
            button.setVisible(self._workspace.spotlight.shown is not None)

    def _caption_text(self) -> str:
        workspace = self._workspace
        shown, known = workspace.spotlight.shown, workspace.answers.known
        if workspace.heat and value_of(known.roles) is None and known.total != 0:
            reason = reason_of(known.roles) or known.declined
            return sentence(f"No heat map: {reason}") if reason else "Working out the heat map…"
        if shown is None:
            return ""
        if shown.explanation is not None:
            return shown.explanation.sentence(shown.problem.names)
        text = f"{shown.title}: {size_text(int(shown.flags.sum()), shown.problem.question)}."
        return f"{text} {shown.trial.verdict if shown.trial else self._why_unexplained()}".strip()

    def _why_unexplained(self) -> str:
        runs = self._workspace.runs
        if not runs.controls.explain or runs.run is None or not runs.active:
            return ""
        if not runs.run.explainable:
            return "Explain mode needs a run of EDS, EDS-D or EDS-G."
        return (
            f"Explain mode needs a pace of {FASTEST_EXPLAINED_PACE} sets a second or less."
            if runs.playing
            else ""
        )
