"""The enumerators' speeds, side by side."""

from math import log10

import pyqtgraph as pg
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from domapp.engines.registry import ENGINES
from domapp.errors import DomappError
from domapp.gui.actions import Actions
from domapp.gui.background import Task, Worker
from domapp.gui.model import comparison
from domapp.gui.model.comparison import Score
from domapp.gui.model.verdict import verdict
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.plots import colour_plot, quiet_plot
from domapp.gui.panels.scrolling import ScrollingColumn
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, column, label, named, plain_tip, row, say
from domapp.gui.wording import rate, sentence


def _speed_text(score: Score) -> str:
    if score.refusal:
        return score.refusal.removeprefix(score.engine).strip()
    return rate(score.sets_per_second) if score.sets_per_second else "no set in that time"


def _steps_text(score: Score) -> str:
    if score.refusal:
        return ""
    return f"{score.steps_per_set:,.1f}" if score.steps_per_set else "not counted"


class ComparePanel(QWidget):
    def __init__(self, workspace: Workspace, theme: Theme, actions: Actions) -> None:
        super().__init__()
        named(self, "comparePanel")
        self.scores: list[Score] = []
        self.worker = Worker(self)
        self._workspace, self._theme = workspace, theme
        self._facts, self._verdict = Line("compareFacts"), label(name="verdict", wrap=True)
        self._verdict.hide()
        self._speeds = quiet_plot("speedPlot", "Sets a second")
        self._steps = quiet_plot("stepsPlot", "Steps per set")
        for plot in (self._speeds, self._steps):
            plot.setToolTip(
                plain_tip("\n".join(f"{each.title}: {each.summary}" for each in ENGINES.values()))
            )
            plot.setMinimumHeight(6 * self.fontMetrics().lineSpacing())
            plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            plot.invertY(True)
            plot.getAxis("left").setWidth(54)
        start = named(QPushButton("Compare Now"), "compareButton", toolTip=actions["compare"].toolTip())
        start.clicked.connect(actions["compare"].trigger)
        speeds = column(label("Sets a second (log scale)", role="heading"), self._speeds)
        steps = column(label("Steps per set", role="heading"), self._steps)
        content = QWidget()
        content.setLayout(
            layout := column(row(start, 8, self._facts), self._verdict, row(speeds, steps), spacing=4)
        )
        for box, place in ((speeds, 1), (steps, 1), (layout, 2)):
            box.setStretch(place, 1)
        content.setContentsMargins(8, 4, 8, 4)
        self.setLayout(column(ScrollingColumn(content)))
        workspace.document.problem_changed.connect(self._void)
        actions["givenOrder"].toggled.connect(self._void)
        workspace.statistics.changed.connect(self._describe)
        theme.changed.connect(self._draw)
        self._describe()

    def start(self) -> None:
        drawing, seconds = self._workspace.document.drawing, comparison.SECONDS_EACH
        memory, given_order = self._workspace.answers.memory, self._workspace.runs.given_order
        self._workspace.runs.pause()
        self._take([])
        self.worker.start(
            Task(
                lambda task: comparison.compare(drawing, task, seconds, memory, given_order),
                self._conclude,
                self._fail,
                self._take,
                "Comparing",
            )
        )

    def _void(self) -> None:
        self.worker.cancel()
        if self.scores:
            self._take([])

    def _fail(self, error: DomappError) -> None:
        self._workspace.noted.emit(sentence(error))

    def _take(self, scores: list[Score]) -> None:
        self.scores = scores
        self._verdict.hide()
        self._draw()

    def _conclude(self, scores: list[Score]) -> None:
        self._take(scores)
        facts, runs = self._workspace.statistics.values, self._workspace.runs
        say(self._verdict, verdict(scores, facts, given_order=runs.given_order))

    def _describe(self) -> None:
        values = self._workspace.statistics.values
        names = [name for name in ("degeneracy", "maximum degree", "girth") if name in values]
        self._facts.setText(
            " · ".join(f"{name} {'∞' if values[name] is None else values[name]}" for name in names)
        )

    def _draw(self) -> None:
        speeds = [(log10(max(score.sets_per_second, 1)), _speed_text(score)) for score in self.scores]
        steps = [(score.steps_per_set or 0, _steps_text(score)) for score in self.scores]
        self._draw_bars(
            self._speeds, speeds, max(0, int(min((value for value, _ in speeds if value), default=0) - 0.5))
        )
        self._draw_bars(self._steps, steps, 0)
        self._speeds.getAxis("bottom").setTicks([[(power, rate(10**power)) for power in range(12)]])

    def _draw_bars(self, plot: pg.PlotWidget, bars: list[tuple[float, str]], start: float) -> None:
        colours = self._theme.colours
        plot.clear()
        colour_plot(plot, colours)
        for place, (value, text) in enumerate(bars):
            plot.addItem(
                pg.BarGraphItem(
                    x0=[start],
                    x1=[max(value, start)],
                    y=[place],
                    height=0.62,
                    brush=colours.accent,
                    pen=pg.mkPen(None),
                )
            )
            caption = pg.TextItem(text, colours.text, anchor=(0, 0.5))
            caption.setPos(max(value, start), place)
            plot.addItem(caption)
        end = max([start + 1, *(value for value, _ in bars)])
        plot.setRange(
            xRange=(start, end + 0.55 * (end - start)), yRange=(-0.6, max(len(bars), 5) - 0.4), padding=0
        )
        plot.getAxis("left").setTicks([[(place, score.engine) for place, score in enumerate(self.scores)]])
        plot.showAxis("bottom", any(value for value, _ in bars))
