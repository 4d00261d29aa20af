"""The graph's invariants, kept up to date in the background."""

from PySide6.QtCore import QObject, Signal

from domapp.graphs.invariants import component_count, degeneracy_order, girth
from domapp.gui.background import Task, Worker
from domapp.gui.model.document import Document

Values = dict[str, int | None]


class Statistics(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.values: Values = {}
        """What is known so far. A forest's girth is None."""
        self._document = document
        self._worker = Worker(self)
        document.graph_changed.connect(self._measure)
        self._measure()

    def _measure(self) -> None:
        structure = self._document.drawing.structure
        counts: Values = {"vertices": structure.n, "edges": structure.m}

        def work(task: Task) -> Values:
            graph = structure.indexed
            quick = counts | {
                "components": component_count(graph),
                "maximum degree": int(graph.degrees().max(initial=0)),
                "degeneracy": degeneracy_order(graph)[1],
            }
            task.publish(quick)
            return quick | {"girth": girth(graph, task.progress)}

        self._take(counts)
        self._worker.start(Task(work, self._take, news=self._take))

    def _take(self, values: Values) -> None:
        self.values = values
        self.changed.emit()
