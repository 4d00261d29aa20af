"""What the marks on the canvas mean."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QLinearGradient, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from domapp.gui.canvas.look import Badge, Ramp, Stroke, Style
from domapp.gui.canvas.painting import font_of, paint_badge, paint_stroke, paint_vertex
from domapp.gui.theme import Colours, Theme
from domapp.gui.widgets import named

Entry = tuple[Style | Badge | Stroke | Ramp, str]
_LINE, _GAP = 19, 14


class Legend(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        named(self, "legend", "Legend")
        self.entries: list[Entry] = []
        self._theme = theme
        self._lines = 1
        self.setFont(font_of(0.92 * self.fontInfo().pixelSize()))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_entries(self, entries: list[Entry], *, steady: bool = False) -> None:
        """A ``steady`` legend keeps its height as entries go, or the canvas would shake at every set."""
        if entries != self.entries:
            self._lines = self._lines if steady else 1
            self.entries = entries
            self.setAccessibleDescription(", ".join(meaning for _, meaning in entries))
            self._make_room()

    def sizeHint(self) -> QSize:
        return QSize(100, _LINE * self._lines)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def _make_room(self) -> None:
        self._lines = max(self._lines, legend_height(self.entries, self.font(), self.width()) // _LINE)
        self.setFixedHeight(_LINE * self._lines)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_legend(painter, self.entries, self.font(), self.width(), self._theme.colours)


def legend_height(entries: list[Entry], font: QFont, width: float) -> int:
    return _LINE * (1 + max((line for _, line in _places(entries, font, width)), default=0))


def paint_legend(
    painter: QPainter, entries: list[Entry], font: QFont, width: float, colours: Colours
) -> None:
    for (mark, meaning), (x, line) in zip(entries, _places(entries, font, width), strict=True):
        box = QRectF(x, line * _LINE, _width(mark), _LINE)
        _paint_mark(painter, mark, box)
        painter.setFont(font)
        painter.setPen(QColor(colours.muted))
        painter.drawText(
            QPointF(box.right() + 5, box.center().y() + QFontMetrics(font).capHeight() / 2), meaning
        )


def _places(entries: list[Entry], font: QFont, room: float) -> list[tuple[int, int]]:
    """Each entry's x and line."""
    places, x, line = [], 0, 0
    for mark, meaning in entries:
        width = _width(mark) + 5 + QFontMetrics(font).horizontalAdvance(meaning)
        if x and x + width > room:
            x, line = 0, line + 1
        places.append((x, line))
        x += width + _GAP
    return places


def _width(mark: Style | Badge | Stroke | Ramp) -> int:
    if isinstance(mark, Badge):
        return 8 + 6 * len(mark.text)
    return {Style: 14, Stroke: 24, Ramp: 70}[type(mark)]


def _paint_mark(painter: QPainter, mark: Style | Badge | Stroke | Ramp, box: QRectF) -> None:
    left, right = QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y())
    if isinstance(mark, Style):
        paint_vertex(painter, mark, box.center(), 6)
    elif isinstance(mark, Badge):
        paint_badge(painter, mark, box.center(), 6.5)
    elif isinstance(mark, Stroke):
        paint_stroke(painter, mark, left, right, 0, 0.8)
    else:
        gradient = QLinearGradient(left, right)
        for number, colour in enumerate(mark.colours):
            gradient.setColorAt(number / (len(mark.colours) - 1), QColor(colour))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(gradient)
        painter.drawRoundedRect(box.adjusted(0, 4, 0, -4), 3, 3)
