"""pyqtgraph plots that only show: no mouse, no menu, the theme's colours."""

import pyqtgraph as pg

from domapp.gui.canvas.painting import font_of
from domapp.gui.theme import Colours


def quiet_plot(name: str, title: str, axes: dict[str, pg.AxisItem] | None = None) -> pg.PlotWidget:
    plot = pg.PlotWidget(background=None, enableMenu=False, axisItems=axes)
    plot.setObjectName(name)
    plot.setAccessibleName(title)
    plot.setAntialiasing(True)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    for side in ("left", "bottom"):
        plot.getAxis(side).setStyle(
            tickFont=font_of(0.85 * plot.fontInfo().pixelSize()), maxTickLevel=0, tickLength=3
        )
    return plot


def colour_plot(plot: pg.PlotWidget, colours: Colours) -> None:
    plot.setBackground(colours.panel)
    for side in ("left", "bottom"):
        plot.getAxis(side).setPen(colours.line)
        plot.getAxis(side).setTextPen(colours.muted)
