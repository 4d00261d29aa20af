"""Sets by size: those found, over the exact counts. Those are too large for a plot's floats."""

from collections.abc import Sequence
from math import log10

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from domapp.gui.canvas.painting import font_of
from domapp.gui.theme import Theme, blend
from domapp.gui.widgets import named
from domapp.wording import readable

_AXIS = 16
_MOST_BARS = 120


class Histogram(QWidget):
    size_chosen = Signal(int)

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        named(self, "histogram", "Sets by size")
        self.exact: Sequence[int] | None = None
        self.found: NDArray[np.int64] = np.zeros(0, dtype=np.int64)
        self._theme, self._logarithmic = theme, True
        self._exact_logs, self._exact_top = np.zeros(0), 0
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(110)
        self.setMaximumHeight(180)

    def show_counts(self, exact: Sequence[int] | None, found: NDArray[np.int64] | None) -> None:
        if exact is not self.exact:
            self.exact, self._exact_top = exact, max(exact or [0])
            self._exact_logs = np.array([log10(count) if count else -np.inf for count in exact or []])
            self.setCursor(Qt.CursorShape.PointingHandCursor if exact else Qt.CursorShape.ArrowCursor)
        self.found = np.zeros(len(self._exact_logs), dtype=np.int64) if found is None else found
        self.update()

    def set_logarithmic(self, on: bool) -> None:
        self._logarithmic = on
        self.update()

    def sizes(self) -> range:
        """The sizes on the axis."""
        present = np.flatnonzero(np.isfinite(self._exact_logs) if self._exact_top else self.found)
        if not len(present):
            return range(0)
        padding = max(0, 5 - int(present[-1] - present[0])) // 2
        return range(max(0, present[0] - padding), min(len(self.found), present[-1] + padding + 1))

    def bars(self) -> int:
        return int(np.count_nonzero(np.isfinite(self._exact_logs) if self._exact_top else self.found))

    def size_at(self, x: float) -> int | None:
        sizes = self.sizes()
        return sizes[min(max(int(x / self.width() * len(sizes)), 0), len(sizes) - 1)] if sizes else None

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (size := self.size_at(event.position().x())) is not None:
            self.size_chosen.emit(size)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (size := self.size_at(event.x())) is not None:
            whole = f" of {readable(self.exact[size])}" if self.exact else ""
            QToolTip.showText(
                event.globalPos(), f"Size {size:,}: {int(self.found[size]):,} found{whole}", self
            )
            return True
        return super().event(event)

    def sizeHint(self) -> QSize:
        return QSize(0, self.maximumHeight())

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, sizes = self._theme.colours, self.sizes()
        plot = QRectF(0, _AXIS, self.width(), self.height() - 2 * _AXIS)
        with QPainter(self) as painter:
            painter.fillRect(QRectF(0, plot.bottom(), plot.width(), 1), QColor(colours.line))
            if not sizes:
                return
            top = max(self._exact_top, int(self.found.max()))
            with np.errstate(divide="ignore"):
                found_logs = np.log10(self.found)
            for logs, colour in (
                (self._exact_logs, blend(colours.accent, colours.panel, 0.72)),
                (found_logs, colours.accent),
            ):
                self._paint_bars(painter, plot, logs[sizes.start : sizes.stop], log10(top), QColor(colour))
            painter.setFont(font_of(0.85 * self.fontInfo().pixelSize()))
            painter.setPen(QColor(colours.muted))
            painter.drawText(0, _AXIS - 4, f"up to {readable(top, 7)}")
            self._paint_axis(painter, plot, sizes)

    def _paint_bars(
        self, painter: QPainter, plot: QRectF, logs: NDArray[np.float64], top: float, colour: QColor
    ) -> None:
        if len(logs) > _MOST_BARS:
            logs = np.maximum.reduceat(logs, np.arange(_MOST_BARS) * len(logs) // _MOST_BARS)
        shares = (logs + 0.3) / (top + 0.3) if self._logarithmic else 10 ** (logs - top)
        for bar in np.flatnonzero(np.isfinite(logs)).tolist():
            left, right = (round(edge * plot.width() / len(logs)) for edge in (bar, bar + 1))
            height = max(1.0, shares[bar] * plot.height())
            painter.fillRect(
                QRectF(left, plot.bottom() - height, right - left - (len(logs) < 60), height), colour
            )

    def _paint_axis(self, painter: QPainter, plot: QRectF, sizes: range) -> None:
        pitch, metrics = plot.width() / len(sizes), painter.fontMetrics()
        room = metrics.horizontalAdvance(str(sizes[-1])) + 8
        step = next(
            step * 10**power for power in range(9) for step in (1, 2, 5) if step * 10**power * pitch >= room
        )
        for size in range(-(-sizes.start // step) * step, sizes.stop, step):
            width = metrics.horizontalAdvance(str(size))
            x = min(max((size - sizes.start + 0.5) * pitch - width / 2, 0), plot.width() - width)
            painter.drawText(round(x), self.height() - 3, str(size))
