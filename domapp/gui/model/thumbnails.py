"""Small pictures of the table's graphs. Only those in view are made, and only the latest are kept."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, Signal

from domapp.batch.catalogues import Catalogue
from domapp.errors import DomappError
from domapp.gui.background import Task, Worker
from domapp.gui.model.opening import prepare
from domapp.progress import Progress

_MOST_KEPT = 400
_MOST_PICTURED = 1_500
"""Vertices and edges together."""


class Thumbnail(NamedTuple):
    points: NDArray[np.float64]
    """Centred on the origin."""
    edges: NDArray[np.int64]


_BLANK = Thumbnail(np.empty((0, 2)), np.empty((0, 2), dtype=np.int64))


class Thumbnails(QObject):
    arrived = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = Worker(self)
        self._kept: dict[int, Thumbnail] = {}

    def get(self, row: int) -> Thumbnail:
        return self._kept.get(row, _BLANK)

    def clear(self) -> None:
        self._worker.cancel()
        self._kept = {}

    def want(self, catalogue: Catalogue, rows: list[int]) -> None:
        """Make these in place of any that were wanted before."""
        self._kept |= {row: self._kept.pop(row) for row in rows if row in self._kept}
        self._kept = kept = dict(list(self._kept.items())[-_MOST_KEPT:])

        def work(task: Task) -> None:
            for row in missing:
                kept[row] = _thumbnail(catalogue, row, task.progress)
                task.publish(None)

        def tell(_: None) -> None:
            self.arrived.emit()

        if missing := [row for row in rows if row not in kept]:
            self._worker.start(Task(work, tell, news=tell))


def _thumbnail(catalogue: Catalogue, row: int, progress: Progress) -> Thumbnail:
    try:
        graph = catalogue.load(row, progress).graph
    except DomappError:
        return _BLANK  # the row says what is wrong
    if not 0 < len(graph) + graph.number_of_edges() <= _MOST_PICTURED:
        return _BLANK
    drawing = prepare(graph, progress, rescale=True).drawing
    points = drawing.positions
    return Thumbnail(points - (points.min(axis=0) + points.max(axis=0)) / 2, drawing.structure.edges)
