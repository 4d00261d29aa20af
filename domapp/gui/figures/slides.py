"""One step a picture, with its caption: as an animated GIF, or as a PDF of one a page."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from PIL import Image
from PySide6.QtCore import QBuffer, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter

from domapp.engines.explanation import Explanation
from domapp.engines.pseudocode import algorithm_of
from domapp.gui.canvas.code import code_boxes, paint_code
from domapp.gui.canvas.legend import legend_height, paint_legend
from domapp.gui.canvas.painting import font_of
from domapp.gui.canvas.tree_picture import TreePicture
from domapp.gui.figures.figure import Figure
from domapp.gui.figures.files import pdf_pages
from domapp.gui.model.family_tree import Tree
from domapp.gui.wording import one_line
from domapp.progress import Progress, no_progress

SLIDE = QSize(960, 600)
_MARGIN, _TITLE, _CAPTION, _ASIDE = 28, 30, 104, 340
_MOST_MAGNIFIED = 1.6
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap


class Walk(NamedTuple):
    """What goes beside the graph when a step is explained."""

    step: Explanation
    tree: Tree
    names: Sequence[str]


@dataclass(frozen=True)
class Slide:
    title: str
    figure: Figure
    caption: str
    walk: Walk | None = None
    least_seconds: float = 0
    """The time that its caption takes to read, if it must be read."""

    def paint(self, painter: QPainter, progress: Progress = no_progress) -> None:
        """In a box the size of ``SLIDE``. Its parts keep their places from one slide to the next."""
        colours = self.figure.colours
        page = QRectF(_MARGIN, _MARGIN - 8, SLIDE.width() - 2 * _MARGIN, SLIDE.height() - 2 * _MARGIN + 16)
        stage = page.adjusted(0, _TITLE, 0, -_CAPTION)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font_of(15, bold=True))
        painter.setPen(QColor(colours.muted))
        painter.drawText(page, Qt.AlignmentFlag.AlignLeft, one_line(self.title, 100))
        self._paint_caption(painter, page.adjusted(0, page.height() - _CAPTION + 10, 0, 0))
        if self.walk is not None:
            self._paint_walk(painter, self.walk, stage.adjusted(stage.width() - _ASIDE, 0, 0, 0))
            stage.setWidth(stage.width() - _ASIDE - _MARGIN)
        self._paint_graph(painter, stage, progress)

    def _paint_graph(self, painter: QPainter, box: QRectF, progress: Progress) -> None:
        figure, font = replace(self.figure, keyed=False), font_of(13)
        room, bounds = box.adjusted(0, 0, 0, -44), figure.bounds()
        largest = QRectF(room.topLeft(), bounds.size() * _MOST_MAGNIFIED)
        largest.moveCenter(room.center())
        figure.paint(painter, room.intersected(largest), progress)
        painter.save()
        painter.translate(box.left(), box.bottom() - legend_height(figure.look.legend, font, box.width()))
        paint_legend(painter, figure.look.legend, font, box.width(), figure.colours)
        painter.restore()

    def _paint_walk(self, painter: QPainter, walk: Walk, box: QRectF) -> None:
        algorithm, font = algorithm_of(walk.step), font_of(13)
        painter.save()
        painter.translate(box.topLeft())
        paint_code(painter, algorithm, walk.step, font, box.width(), self.figure.colours)
        painter.restore()
        below = box.adjusted(0, code_boxes(algorithm, font, box.width())[-1].bottom() + 16, 0, 0)
        TreePicture(walk.tree, walk.names, below).paint(painter, self.figure.colours)

    def _paint_caption(self, painter: QPainter, box: QRectF) -> None:
        for size in range(18, 9, -1):
            painter.setFont(font_of(size))
            if (
                QFontMetricsF(painter.font()).boundingRect(box, _WRAPPED, self.caption).height()
                <= box.height()
            ):
                break
        painter.setPen(QColor(self.figure.colours.text))
        painter.drawText(box, _WRAPPED, self.caption)

    def image(self, progress: Progress = no_progress) -> QImage:
        image = QImage(SLIDE, QImage.Format.Format_RGBX8888)
        image.fill(QColor(self.figure.colours.canvas))
        with QPainter(image) as painter:
            self.paint(painter, progress)
        return image


def gif_of(slides: Sequence[Slide], seconds: float, progress: Progress) -> bytes:
    """Each slide stays for ``seconds``, and the whole repeats."""
    frames = []
    for number, slide in enumerate(slides):
        image = slide.image(lambda *_, number=number: progress(number, len(slides)))
        pixels = Image.frombytes("RGB", SLIDE.toTuple(), bytes(image.constBits()), "raw", "RGBX")
        frames.append(pixels.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE))
    durations = [round(1000 * max(seconds, slide.least_seconds)) for slide in slides]
    file = io.BytesIO()
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
    return file.getvalue()


def pdf_of(slides: Sequence[Slide], seconds: float, progress: Progress) -> bytes:
    buffer = QBuffer()
    with pdf_pages(buffer, QSizeF(SLIDE)) as (writer, painter):
        for number, slide in enumerate(slides):
            if number:
                writer.newPage()
            slide.paint(painter, lambda *_, number=number: progress(number, len(slides)))
    return bytes(buffer.data().data())


SLIDE_FORMATS: dict[str, tuple[str, Callable[[Sequence[Slide], float, Progress], bytes]]] = {
    ".gif": ("Animated GIF", gif_of),
    ".pdf": ("PDF, one step a page", pdf_of),
}
