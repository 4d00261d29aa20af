"""Paints the pseudocode, for the panel and for slides."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from domapp.engines.explanation import Explanation
from domapp.engines.pseudocode import PSEUDOCODE, current_line
from domapp.gui.theme import Colours

_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap
_GUTTER, _INDENT, _PADDING = 14, 11, 2


def code_boxes(algorithm: str, font: QFont, width: float) -> list[QRectF]:
    """Where each statement's text goes."""
    boxes, top, metrics = [], 0.0, QFontMetricsF(font)
    for statement in PSEUDOCODE[algorithm]:
        left = _GUTTER + _INDENT * statement.depth
        box = QRectF(left, top + _PADDING, width - left - _PADDING, 0)
        box.setHeight(metrics.boundingRect(box, _WRAPPED, statement.text).height())
        boxes.append(box)
        top = box.bottom() + _PADDING
    return boxes


def paint_code(
    painter: QPainter, algorithm: str, step: Explanation | None, font: QFont, width: float, colours: Colours
) -> None:
    """The current line has an arrow and a band; the others that a whole step ran have a dot."""
    current = None if step is None else current_line(step)
    ran = set() if step is None or step.line else set(step.lines())
    painter.setFont(font)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for statement, box in zip(PSEUDOCODE[algorithm], code_boxes(algorithm, font, width), strict=True):
        mark = QPointF(6, box.top() + QFontMetricsF(font).height() / 2)
        is_current = current is not None and statement.line is current
        painter.setPen(Qt.PenStyle.NoPen)
        if is_current:
            painter.setBrush(QColor(colours.accent_soft))
            painter.drawRoundedRect(QRectF(0, box.top() - _PADDING, width, box.height() + 2 * _PADDING), 4, 4)
            painter.setBrush(QColor(colours.accent))
            painter.drawPolygon([mark + QPointF(x, y) for x, y in ((-3, -4.5), (4.5, 0), (-3, 4.5))])
        elif statement.line in ran:
            painter.setBrush(QColor(colours.accent))
            painter.drawEllipse(mark, 2.2, 2.2)
        painter.setPen(QColor(colours.text if is_current or statement.line in ran else colours.muted))
        painter.drawText(box, _WRAPPED, statement.text)
