"""One column of the table of graphs as a plot."""

import math
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from domapp.batch.columns import Column, RowNumbers
from domapp.errors import DomappError
from domapp.gui.panels.plots import colour_plot, quiet_plot
from domapp.gui.theme import Colours
from domapp.gui.widgets import column, label, named, row
from domapp.wording import readable, superscript

_BUCKETS = 1_500
"""Of more than twice as many rows, only the least and the greatest value of each bucket are drawn."""

_LINEAR_DIGITS = 30
"""Larger values can only be shown by their logarithms."""


class Curve(NamedTuple):
    across: str
    up: str
    x: NDArray[np.float64]
    logarithms: NDArray[np.float64]
    """Of the values, which may be too large for a float."""
    is_thinned: bool


def curve_of(values: Column, headings: list[Column], rows: RowNumbers) -> Curve:
    """Against the heading if the rows are in its order, and otherwise against their places in the table."""
    x, across = headings[0].keys[rows].astype(np.float64), headings[0].title
    if len(headings) > 1 or (np.diff(x) <= 0).any():
        x, across = np.arange(1.0, len(rows) + 1), "Place in the table"
    places = np.flatnonzero(np.isfinite(values.keys[rows]))
    if not len(places):
        raise DomappError(f"the column “{values.title}” holds no number yet")
    if is_thinned := len(places) > 2 * _BUCKETS:
        buckets = [(bucket, values.keys[rows[bucket]]) for bucket in np.array_split(places, _BUCKETS)]
        places = np.unique([bucket[[keys.argmin(), keys.argmax()]] for bucket, keys in buckets])
    logarithms = [
        math.log10(values[graph]) if values[graph] else -math.inf for graph in rows[places].tolist()
    ]
    return Curve(across, values.title, x[places], np.array(logarithms), is_thinned)


class _Numbers(pg.AxisItem):
    """Ticks at whole numbers where those will do, written as the table writes them."""

    is_logarithmic = False

    def tickSpacing(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, float]]:
        spacing = super().tickSpacing(minVal, maxVal, size)
        return [(max(step, 1), start) for step, start in spacing] if maxVal - minVal > 1 else spacing

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.is_logarithmic:
            return [f"10{superscript(round(v))}" if v >= 0 and not v % 1 else f"{10**v:.3g}" for v in values]
        return [readable(round(v), 9) if spacing >= 1 else f"{v:.6g}" for v in values]


def plot_dialog(parent: QWidget, curve: Curve, caption: str, colours: Colours) -> QDialog:
    dialog = named(QDialog(parent), "plotDialog", windowTitle=f"Plot of {curve.up}")
    axes = {side: _Numbers(side) for side in ("left", "bottom")}
    plot = quiet_plot("columnPlot", curve.up, axes)
    colour_plot(plot, colours)
    for side, title in (("left", curve.up), ("bottom", curve.across)):
        axes[side].enableAutoSIPrefix(False)
        axes[side].setLabel(title, color=colours.muted)
    plot.showGrid(y=True, alpha=0.5)
    few = len(curve.x) <= 200
    line = plot.plot(
        pen=pg.mkPen(colours.accent, width=1.5) if few else None,
        antialias=True,
        symbol="o",
        symbolSize=7 if few else 3,
        symbolPen=None,
        symbolBrush=colours.accent,
    )
    positive = np.isfinite(curve.logarithms)
    scale = named(QCheckBox("&Logarithmic"), "logarithmic")
    scale.setEnabled(bool(positive.any() and curve.logarithms.max() <= _LINEAR_DIGITS))
    scale.setChecked(
        bool(positive.any() and (np.ptp(curve.logarithms[positive]) > 3 or not scale.isEnabled()))
    )

    def draw() -> None:
        axes["left"].is_logarithmic, axes["left"].picture = scale.isChecked(), None
        if scale.isChecked():
            line.setData(curve.x[positive], curve.logarithms[positive])
        else:
            line.setData(curve.x, 10**curve.logarithms)

    scale.toggled.connect(draw)
    draw()
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    thinned = " Of rows that share a spot, the least and the greatest are shown." * curve.is_thinned
    dialog.setLayout(column(label(caption + thinned, wrap=True), plot, row(scale, buttons), spacing=10))
    dialog.setContentsMargins(16, 16, 16, 14)
    dialog.resize(640, 440)
    return dialog
