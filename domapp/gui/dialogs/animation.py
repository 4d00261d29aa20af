"""Which steps to export, as a GIF or a PDF."""

from collections.abc import Sequence

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QSpinBox, QWidget

from domapp.errors import ExportError
from domapp.gui.background import Task, Worker
from domapp.gui.dialogs.preview import PreviewDialog
from domapp.gui.figures.reels import Reel
from domapp.gui.figures.slides import SLIDE_FORMATS, Slide
from domapp.gui.widgets import label, named, row

_USUAL_STEPS, _MOST_STEPS = 60, 300
"""A GIF's frames are all in memory until it is written."""
_LATEST_START = 10**9


class AnimationDialog(PreviewDialog):
    def __init__(self, parent: QWidget, worker: Worker, reels: Sequence[Reel]) -> None:
        super().__init__(parent, "animationDialog", "Export Animation", worker)
        self._reels = reels
        self._reel, self._format = named(QComboBox(), "reel"), named(QComboBox(), "animationFormat", "Format")
        self._reel.addItems([reel.title for reel in reels])
        for suffix, (title, _) in SLIDE_FORMATS.items():
            self._format.addItem(title, suffix)
        self._first = named(QSpinBox(minimum=1), "firstStep", "First step")
        self._count = named(QSpinBox(minimum=1), "stepCount", "Number of steps")
        self._seconds = named(QDoubleSpinBox(), "stepSeconds", "Seconds a step", decimals=1, singleStep=0.5)
        self._seconds.setRange(0.1, 60)
        self._seconds.setValue(1.5)
        self._seconds.setSuffix(" s a step")
        self.form.addRow("&Show", self._reel)
        self.form.addRow("Steps", row(self._count, label("starting at"), self._first, None))
        self.form.addRow("Format", row(self._format, self._seconds, None))
        self._reel.currentIndexChanged.connect(self._choose_reel)
        self._first.valueChanged.connect(self._choose_start)
        self._format.currentIndexChanged.connect(lambda: self._seconds.setEnabled(self.suffix == ".gif"))
        self._choose_reel()

    @property
    def reel(self) -> Reel:
        return self._reels[self._reel.currentIndex()]

    @property
    def span(self) -> tuple[int, int]:
        """How many steps to skip, and the most to export."""
        return self._first.value() - 1, self._count.value()

    @property
    def suffix(self) -> str:
        return self._format.currentData()

    @property
    def seconds(self) -> float:
        return self._seconds.value()

    def _choose_reel(self) -> None:
        self._first.setValue(1)
        self._first.setMaximum(min(self.reel.length or _LATEST_START, _LATEST_START))
        self._choose_start()
        self._count.setValue(_USUAL_STEPS)

    def _choose_start(self) -> None:
        reel, skipped = self.reel, self.span[0]
        self._count.setMaximum(min(reel.length - skipped, _MOST_STEPS) if reel.length else _MOST_STEPS)

        def picture(task: Task) -> QImage:
            return slides_of(reel, skipped, 1, task)[0].image(task.progress)

        self.draw(picture)


def slides_of(reel: Reel, skipped: int, count: int, task: Task) -> list[Slide]:
    if not (slides := reel.slides(skipped, count, task)):
        raise ExportError(f"the run ends before set {skipped + 1:,}")
    return slides
