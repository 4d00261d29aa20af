"""Figures as SVG, PDF, PNG and TikZ."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from domapp.errors import ExportError
from domapp.formats.atomic import atomic_write
from domapp.gui.figures.figure import Figure
from domapp.gui.figures.tikz import tikz_file
from domapp.progress import Progress, no_progress

_PNG_SCALE, _PNG_SIDE = 3, 5000
_POINTS_PER_UNIT, _PDF_SIDE = 0.6, 14_400


def image_of(figure: Figure, progress: Progress = no_progress) -> QImage:
    size = figure.bounds().size()
    size *= min(_PNG_SCALE, _PNG_SIDE / max(size.width(), size.height()))
    return image_of_size(figure, size, progress)


def image_of_size(figure: Figure, size: QSizeF, progress: Progress) -> QImage:
    image = QImage(size.expandedTo(QSizeF(1, 1)).toSize(), QImage.Format.Format_RGB32)
    image.fill(QColor(figure.colours.canvas))
    with QPainter(image) as painter:
        figure.paint(painter, QRectF(image.rect()), progress)
    return image


def png_of(figure: Figure, progress: Progress = no_progress) -> bytes:
    buffer = QBuffer()
    image_of(figure, progress).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def svg_of(figure: Figure, progress: Progress = no_progress) -> bytes:
    buffer, generator, size = QBuffer(), QSvgGenerator(), figure.bounds().size()
    box = QRectF(0, 0, size.width(), size.height())
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(size.toSize())
    generator.setViewBox(box)
    generator.setTitle("A graph")
    generator.setDescription("Drawn with domapp")
    with QPainter(generator) as painter:
        figure.paint(painter, box, progress)
    return bytes(buffer.data().data())


@contextmanager
def pdf_pages(buffer: QBuffer, size: QSizeF) -> Iterator[tuple[QPdfWriter, QPainter]]:
    """A PDF whose pages have this size, and a painter on it that measures in points."""
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("domapp")
    writer.setResolution(72)
    writer.setPageSize(QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        yield writer, painter


def pdf_of(figure: Figure, progress: Progress = no_progress) -> bytes:
    buffer, size = QBuffer(), figure.bounds().size()
    size *= min(_POINTS_PER_UNIT, _PDF_SIDE / max(size.width(), size.height()))
    with pdf_pages(buffer, size.expandedTo(QSizeF(3, 3))) as (writer, painter):
        figure.paint(painter, QRectF(0, 0, writer.width(), writer.height()), progress)
    return bytes(buffer.data().data())


FIGURE_FORMATS: dict[str, tuple[str, Callable[[Figure, Progress], bytes]]] = {
    ".svg": ("SVG", svg_of),
    ".pdf": ("PDF", pdf_of),
    ".png": ("PNG", png_of),
    ".tex": ("TikZ", lambda figure, progress: tikz_file(figure).encode()),
}


def write_figure(figure: Figure, path: Path, progress: Progress = no_progress) -> None:
    write_bytes(path, FIGURE_FORMATS[path.suffix.lower()][1](figure, progress))


def write_bytes(path: Path, content: bytes | Iterable[bytes]) -> None:
    try:
        with atomic_write(path) as file:
            file.writelines([content] if isinstance(content, bytes) else content)
    except OSError as error:
        raise ExportError(f"{path}: {error.strerror or error}") from error
