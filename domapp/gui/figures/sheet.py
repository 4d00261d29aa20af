"""Many sets side by side, as a PDF."""

from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor

from domapp.gui.canvas.painting import font_of
from domapp.gui.figures.figure import Figure
from domapp.gui.figures.files import pdf_pages
from domapp.gui.wording import one_line
from domapp.progress import Progress

_A4 = QSizeF(595, 842)
_MARGIN, _COLUMNS, _ROWS, _CAPTION = 36, 4, 5, 16


def sheet_of(title: str, figures: Sequence[tuple[Figure, str]], progress: Progress) -> bytes:
    """Each figure comes with its caption."""
    buffer = QBuffer()
    width, height = (_A4.width() - 2 * _MARGIN) / _COLUMNS, (_A4.height() - 2 * _MARGIN) / _ROWS
    with pdf_pages(buffer, _A4) as (writer, painter):
        for number, (figure, caption) in enumerate(figures):
            progress(number, len(figures))
            row, column = divmod(number % (_COLUMNS * _ROWS), _COLUMNS)
            if number and row == column == 0:
                writer.newPage()
            if row == column == 0:
                painter.setFont(font_of(10, bold=True))
                painter.setPen(QColor(figure.colours.text))
                painter.drawText(_MARGIN + 4, _MARGIN - 4, one_line(title, 90))
            cell = QRectF(_MARGIN + column * width, _MARGIN + row * height, width, height).adjusted(
                4, 4, -4, -4
            )
            figure.paint(painter, cell.adjusted(0, 0, 0, -_CAPTION))
            painter.setFont(font_of(7))
            painter.setPen(QColor(figure.colours.muted))
            painter.drawText(cell, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, caption)
    return bytes(buffer.data().data())
