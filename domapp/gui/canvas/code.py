"""Paints the pseudocode, for the panel and for slides."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from domapp.engines.explanation import Explanation
from domapp.engines.pseudocode import PSEUDOCODE, current_line
from domapp.gui.theme import Colours

_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap
_GUTTER, _INDENT, _PADDING = 22, 10, 2.5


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
    """The current line has an arrow and a band. The others that a whole step ran have bold numbers."""
    current = None if step is None else current_line(step)
    ran = set() if step is None or step.line else set(step.lines())
    bold = QFont(font)
    bold.setBold(True)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    boxes = code_boxes(algorithm, font, width)
    for number, (statement, box) in enumerate(zip(PSEUDOCODE[algorithm], boxes, strict=True), 1):
        gutter = QRectF(0, box.top(), _GUTTER - 6, QFontMetricsF(font).height())
        is_current, has_run = current is not None and statement.line is current, statement.line in ran
        if is_current:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.accent_soft))
            painter.drawRoundedRect(QRectF(0, box.top() - _PADDING, width, box.height() + 2 * _PADDING), 4, 4)
            painter.setBrush(QColor(colours.accent))
            painter.drawPolygon([gutter.center() + QPointF(x, y) for x, y in ((0, -5), (8, 0), (0, 5))])
        else:
            painter.setFont(bold if has_run else font)
            painter.setPen(QColor(colours.accent if has_run else colours.edge))
            painter.drawText(gutter, Qt.AlignmentFlag.AlignRight | Qt.TextFlag.TextDontClip, str(number))
        painter.setFont(font)
        painter.setPen(QColor(colours.text if is_current or has_run else colours.muted))
        painter.drawText(box, _WRAPPED, statement.text)
