"""While the smallest size is unproved: a plot of its bounds, and what to do with the best set so far."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from domapp.gui.actions import Actions
from domapp.gui.model.known import value_of
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.plots import colour_plot, quiet_plot
from domapp.gui.theme import Theme, blend
from domapp.gui.widgets import column, label, link, named, plain_tip, row
from domapp.gui.wording import duration

_QUIET_SECONDS = 1.0
"""Most proofs come sooner, and the panel should not jump for those."""

_SETTLING = 0.15
"""The bounds of this first share of the time may lie off the plot, as they would dwarf all that follows."""


class ClosingBounds(QWidget):
    def __init__(self, workspace: Workspace, theme: Theme, actions: Actions) -> None:
        super().__init__()
        named(self, "closingBounds")
        self._workspace, self._theme, self._actions = workspace, theme, actions
        self._answers = workspace.answers
        self._state = label(name="unproved", role="muted", wrap=True)
        self._plot = quiet_plot("boundsPlot", "The bounds over time")
        self._plot.setToolTip(plain_tip("Solid: the best set found. Dashed: proved that no set does better."))
        self._plot.hideAxis("bottom")
        self._plot.setFixedHeight(64)
        self._upper, self._lower = pg.PlotCurveItem(connect="finite"), pg.PlotCurveItem()
        self._gap = pg.FillBetweenItem(self._lower, self._upper)
        for item in self._gap, self._lower, self._upper:
            self._plot.addItem(item)
        self._star = link("Star it", "starBestLink", self._show_and_star)
        self._export = link("Export it…", "exportBestLink", actions["exportBest"].trigger)
        self.uses = QWidget()
        """The links, which belong below the one that shows the set."""
        self.uses.setLayout(row(self._star, self._export, None, spacing=12))
        self.setLayout(column(self._plot, self._state, spacing=2))
        self._ticker = QTimer(self, interval=250)
        self._ticker.timeout.connect(self._refresh)
        self._answers.changed.connect(self._follow)
        actions["exportBest"].enabledChanged.connect(self._export.setEnabled)
        theme.changed.connect(self._recolour)
        self._recolour()
        self._refresh()

    def _follow(self) -> None:
        """While the solver runs, the timer paces the plot."""
        if not self._answers.known.closing.is_running:
            self._ticker.stop()
        elif self._ticker.isActive():
            return
        else:
            self._ticker.start()
        self._refresh()

    def _refresh(self) -> None:
        known = self._answers.known
        bound, closing = known.bound, known.closing
        is_open = value_of(known.smallest) is None and known.total != 0 and bound is not None
        is_due = is_open and (closing.seconds > _QUIET_SECONDS or not closing.is_running)
        self.setVisible(is_due)
        self.uses.setVisible(is_due and known.has_best)
        if not is_due or bound is None:
            return
        state = "No set found" if bound.best is None else "Not proved"
        self._state.setText(f"{state} after {duration(round(closing.seconds))}")
        times, lower, upper = closing.steps()
        self._lower.setData(times, lower)
        self._upper.setData(times[np.isfinite(upper)], upper[np.isfinite(upper)])
        recent = np.append(lower, upper)[np.tile(times >= _SETTLING * times[-1], 2)]
        low, high = np.nanmin(recent), np.nanmax(recent)
        margin = 0.15 * (high - low) or 1
        self._plot.setRange(xRange=(0, times[-1]), yRange=(low - margin, high + margin), padding=0)
        ticks = [(value, f"{value:,.6g}" if value < 1e6 else f"{value:.4g}") for value in (low, high)]
        self._plot.getAxis("left").setTicks([ticks])

    def _show_and_star(self) -> None:
        self._actions["showSmallest"].trigger()
        shown = self._workspace.spotlight.shown
        if shown is not None and shown.star not in self._workspace.document.drawing.stars:
            self._actions["star"].trigger()

    def _recolour(self) -> None:
        colours = self._theme.colours
        colour_plot(self._plot, colours)
        self._upper.setPen(colours.accent, width=1.5)
        self._lower.setPen(colours.text, width=1.5, style=Qt.PenStyle.DashLine)
        self._gap.setBrush(blend(colours.accent, colours.panel, 0.85))
