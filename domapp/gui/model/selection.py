"""The selected vertices and edges."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QObject, Signal

from domapp.gui.model.document import Document
from domapp.gui.model.drawing import Points
from domapp.gui.model.edits import edges_within


class Selection(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.vertices: list[int] = []
        """In the order of selection, which a path or cycle follows."""
        self.edges: list[int] = []
        self._document = document
        self._structure = document.drawing.structure
        document.problem_changed.connect(self._follow_graph)
        document.replaced.connect(self.set)

    def set(self, vertices: Iterable[int] = (), edges: Iterable[int] = ()) -> None:
        self.vertices, self.edges = list(dict.fromkeys(vertices)), list(dict.fromkeys(edges))
        self.changed.emit()

    def toggle_vertex(self, vertex: int) -> None:
        self.set(_toggled(self.vertices, vertex), self.edges)

    def toggle_edge(self, edge: int) -> None:
        self.set(self.vertices, _toggled(self.edges, edge))

    def edges_meant(self) -> list[int]:
        """The selected edges, or else those between the selected vertices."""
        return self.edges or edges_within(self._document.drawing.structure, self.vertices)

    def _follow_graph(self) -> None:
        old, new = self._structure, self._document.drawing.structure
        self._structure = new
        if new is not old:
            vertices = (new.index[old.ids[v]] for v in self.vertices if old.ids[v] in new.index)
            self.set(vertices, self.edges if new.edges is old.edges else ())


def _toggled(items: list[int], item: int) -> list[int]:
    return [other for other in items if other != item] if item in items else [*items, item]


def natural_order(points: Points) -> list[int]:
    """The order in which to join points selected at once: along their line, or round their centre."""
    if len(points) < 3:
        return list(range(len(points)))
    offsets = points - points.mean(axis=0)
    spreads, axes = np.linalg.eigh(offsets.T @ offsets)
    if spreads[0] <= 0.03 * spreads[1]:
        return np.argsort(offsets @ axes[:, 1]).tolist()
    order = np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))
    gaps = np.hypot(*(points[order] - points[np.roll(order, 1)]).T)
    return np.roll(order, -int(gaps.argmax())).tolist()
