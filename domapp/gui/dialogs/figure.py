"""A figure, before it is exported."""

from dataclasses import replace

from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from domapp.gui.background import Task, Worker
from domapp.gui.dialogs.preview import PreviewDialog
from domapp.gui.figures.figure import Figure
from domapp.gui.figures.files import FIGURE_FORMATS, image_of_size
from domapp.gui.widgets import named, row

_PIXELS = QSizeF(1400, 900)


class FigureDialog(PreviewDialog):
    def __init__(self, parent: QWidget, worker: Worker, figure: Figure) -> None:
        super().__init__(parent, "figureDialog", "Export Figure", worker)
        self.figure = figure
        self._format = named(QComboBox(), "figureFormat", "Format")
        for suffix, (title, _) in FIGURE_FORMATS.items():
            self._format.addItem(f"{title} ({suffix})", suffix)
        legend = named(
            QCheckBox("&Legend"), "figureLegend", checked=figure.keyed, enabled=bool(figure.look.legend)
        )
        self.form.addRow("Format", row(self._format, 12, legend, None))
        legend.toggled.connect(self._set_legend)
        self._set_legend(figure.keyed)

    @property
    def suffix(self) -> str:
        return self._format.currentData()

    def _set_legend(self, on: bool) -> None:
        figure = self.figure = replace(self.figure, keyed=on)

        def picture(task: Task) -> QImage:
            size = figure.bounds().size().scaled(_PIXELS, Qt.AspectRatioMode.KeepAspectRatio)
            return image_of_size(figure, size, task.progress)

        self.draw(picture)
