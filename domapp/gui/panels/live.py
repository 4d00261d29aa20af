"""The run as it goes."""

import time

import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QWidget

from domapp.graphs.names import natural_ranks
from domapp.gui.model.known import value_of
from domapp.gui.model.run import Snapshot
from domapp.gui.model.run_control import State
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.histogram import Histogram
from domapp.gui.panels.plots import colour_plot, quiet_plot
from domapp.gui.theme import Theme, blend
from domapp.gui.widgets import Bar, GrowingLine, Item, Line, column, enlarged, label, link, named, row, say
from domapp.gui.wording import clock, duration, measure_text, members_text, rate, sentence
from domapp.rows import Row, indices_of
from domapp.wording import counted, readable

_CHART_SECONDS = 0.1
_MOST_NAMES = 80


def _section(*items: Item) -> QWidget:
    section = QWidget()
    section.setLayout(column(*items, spacing=3))
    section.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
    return section


class LivePanel(QWidget):
    """Until there is a run it only says how to start one, and shows what is known without."""

    size_chosen = Signal(int)

    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__()
        named(self, "livePanel")
        self._workspace, self._theme = workspace, theme
        self._state = label(name="state", role="heading")
        self._why = label(name="why", role="muted", wrap=True)
        self._found = enlarged(Line("found"), 1.5)
        self._of, self._time, self._rate = Line("ofTotal"), Line("time"), Line("rate")
        self._bar = Bar("runProgress")
        self._plot = quiet_plot("throughputPlot", "Sets a second over time")
        self._plot.hideAxis("bottom")
        self._plot.getAxis("left").setWidth(46)
        self._plot.setFixedHeight(64)
        self._curve = pg.PlotCurveItem(fillLevel=0)
        self._plot.addItem(self._curve)
        self.histogram = Histogram(theme)
        logarithmic = named(QCheckBox("Log scale"), "logScale", checked=True)
        self._current_size = Line("currentSize")
        self._current = GrowingLine("currentSet", range(1, 11))
        self._smallest = Line("smallestSoFar")
        self._show = link("Show", "showSmallestSoFar", self._show_smallest)
        self._charted, self._plotted = 0.0, [(0.0, 0.0)]
        self._running = _section(self._found, self._of, 2, self._bar, 2, self._time)
        self._throughput = _section(14, label("Throughput", role="heading"), self._rate, self._plot)
        self._sizes = _section(
            14, row(label("Sets by size", role="heading"), None, logarithmic), self.histogram
        )
        self._latest = _section(14, label("Current set", role="heading"), self._current_size, self._current)
        self._best = _section(row(self._smallest, self._show))
        sections = (self._running, self._throughput, self._sizes, self._latest, self._best)
        self.setLayout(column(self._state, *sections, 8, self._why, None, spacing=3))
        logarithmic.toggled.connect(self.histogram.set_logarithmic)
        self.histogram.size_chosen.connect(self.size_chosen)
        workspace.runs.state_changed.connect(self.show_state)
        workspace.runs.advanced.connect(self._show_snapshot)
        workspace.answers.changed.connect(self._show_snapshot)
        workspace.spotlight.changed.connect(self._show_current)
        theme.changed.connect(self._recolour)
        self.show_state()
        self._show_current()
        self._show_snapshot()

    def show_state(self) -> None:
        runs = self._workspace.runs
        for section in (self._running, self._throughput, self._best):
            section.setVisible(runs.run is not None)
        if runs.run is not None:
            listing = runs.run.listing
            self._state.setText(f"{runs.state.value} · {listing.engine.title}")
            say(self._why, " ".join(map(sentence, [listing.reason, *listing.notes])))
        else:
            self._state.setText(runs.state.value)
            why = runs.message or "press Run to list the sets, or Step for one at a time"
            say(self._why, "" if runs.state is State.PREPARING else sentence(why))

    def _show_snapshot(self) -> None:
        runs, known = self._workspace.runs, self._workspace.answers.known
        snapshot = runs.snapshot
        found, seconds = (snapshot.found, snapshot.seconds) if snapshot else (0, 0.0)
        total = found if snapshot is not None and snapshot.done else value_of(known.total)
        if snapshot is None and not self._workspace.document.drawing.structure.n:
            total = None
        speed = found / seconds if seconds else 0
        if runs.rates and runs.state is State.RUNNING:
            speed = runs.rates[-1][1]
        self._found.setText(readable(found, 16))
        self._of.setText("sets found" if total is None else f"of {counted(total, 'set')}")
        self._bar.show_amounts(found, 0 if total is None and not runs.playing else total)
        left = ""
        if total is not None and runs.rates and runs.state is State.RUNNING and speed >= 0.01:
            left = f" · {duration((total - found) * 100 // round(100 * speed))} left"
        self._time.setText(clock(seconds) + left)
        self._rate.setText(
            f"{rate(speed)} sets/s" if runs.rates or runs.state in (State.RUNNING, State.FINISHED) else "—"
        )
        self._show_smallest_size(snapshot)
        if runs.state is not State.RUNNING or time.monotonic() - self._charted > _CHART_SECONDS:
            self._charted = time.monotonic()
            exact = value_of(known.by_size) if self._workspace.document.drawing.structure.n else None
            self.histogram.show_counts(exact, snapshot.sizes if snapshot else None)
            self._sizes.setVisible(self.histogram.bars() > 1)
            self._plot_rates(list(runs.rates))

    def _show_smallest_size(self, snapshot: Snapshot | None) -> None:
        smallest: Row | None = snapshot.smallest if snapshot else None
        self._show.setVisible(smallest is not None)
        run = self._workspace.runs.run
        size = None if smallest is None or run is None else run.problem.size_of(smallest)
        self._smallest.setText("" if size is None else f"Smallest so far: {size:,}")

    def _show_current(self) -> None:
        shown = self._workspace.spotlight.shown
        self._latest.setVisible(shown is not None)
        if shown is None:
            self._current_size.setText("—")
            self._current.setText("")
            return
        problem, members = shown.problem, indices_of(shown.row)
        self._current_size.setText(measure_text(problem, shown.row))
        if len(members) <= _MOST_NAMES:
            ranks = natural_ranks([problem.names[member] for member in members])
            members = [members[place] for place in ranks.argsort()]
        is_running = self._workspace.runs.state is State.RUNNING
        self._current.show_text(members_text(problem.names, members, _MOST_NAMES), steady=is_running)

    def _plot_rates(self, rates: list[tuple[float, float]]) -> None:
        if rates != self._plotted:
            self._plotted = rates
            times, speeds = zip(*rates, strict=True) if rates else ((), ())
            top = max([1.0, *speeds])
            self._curve.setData(list(times), list(speeds))
            self._plot.setYRange(-0.12 * top, 1.15 * top, padding=0)
            self._plot.showAxis("left", bool(rates))
            self._plot.getAxis("left").setTicks([[(0, "0"), (top, rate(top))] if rates else []])

    def _show_smallest(self) -> None:
        snapshot = self._workspace.runs.snapshot
        if snapshot is not None and snapshot.smallest is not None:
            self._workspace.spotlight.show(snapshot.smallest, "The smallest so far")

    def _recolour(self) -> None:
        colours = self._theme.colours
        colour_plot(self._plot, colours)
        self._curve.setPen(colours.accent, width=1.5)
        self._curve.setBrush(blend(colours.accent, colours.panel, 0.85))
