"""A dialog that shows what it is about to export."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from domapp.errors import DomappError
from domapp.gui.background import Task, Worker
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.theme import LIGHT
from domapp.gui.widgets import named
from domapp.gui.wording import sentence

_PREVIEW = QSize(560, 350)


class PreviewDialog(FormDialog):
    def __init__(self, parent: QWidget, name: str, title: str, worker: Worker) -> None:
        """``worker`` outlives the dialog, so closing never waits for a picture."""
        super().__init__(parent, name, title, "Export…")
        self.preview = _Preview()
        self._worker = worker
        self.form.addRow(self.preview)
        self.finished.connect(worker.cancel)

    def draw(self, picture: Callable[[Task], QImage]) -> None:
        self.confirm.setEnabled(True)
        self._worker.start(Task(picture, self.preview.show_image, self._fail))

    def _fail(self, error: DomappError) -> None:
        self.confirm.setEnabled(False)
        self.preview.show_image(None, sentence(error))


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        named(self, "preview", "Preview")
        self.image: QImage | None = None
        self._message = "Drawing…"
        self.setMinimumSize(_PREVIEW * 0.6)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_image(self, image: QImage | None, message: str = "") -> None:
        self.image, self._message = image, message
        self.setAccessibleDescription(message)
        self.update()

    def sizeHint(self) -> QSize:
        return _PREVIEW

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(QColor(LIGHT.line))
            painter.setBrush(QColor(LIGHT.canvas))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if self.image is None:
                painter.setPen(QColor(LIGHT.muted))
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self._message
                )
                return
            ratio = self.devicePixelRatioF()
            fitted = self.image.scaled(
                (self.size() - QSize(4, 4)) * ratio,
                Qt.AspectRatioMode.KeepAspectRatio,
                Qt.TransformationMode.SmoothTransformation,
            )
            box = QRectF(0, 0, fitted.width() / ratio, fitted.height() / ratio)
            box.moveCenter(QRectF(self.rect()).center())
            painter.drawImage(box.toRect(), fitted)
