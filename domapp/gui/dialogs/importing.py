"""A preview of how a file is read, with the other ways to read it."""

from itertools import islice
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QPlainTextEdit, QSpinBox, QWidget

from domapp.errors import DomappError
from domapp.formats.additions import UNJOINED, completed
from domapp.formats.reading import Loaded, load
from domapp.formats.registry import READERS
from domapp.graphs.places import Distance, locate
from domapp.gui.background import Task, Worker, close_workers
from domapp.gui.canvas.looks import plain_look
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.dialogs.joining import DistanceField
from domapp.gui.figures.figure import Figure
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.opening import prepare
from domapp.gui.theme import Theme
from domapp.gui.widgets import label, named, row
from domapp.gui.wording import notes_text, one_line
from domapp.wording import counted

_SHOWN_EDGES = 100
_MOST_PICTURED = 1_500
_MOST_MAPPED = 30_000
"""Vertices and edges together. Places need no layout, so more of them are shown."""
_MOST_PARTS = 1_000


class _Picture(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._colours = theme.colours
        self._drawing: Drawing | None = None
        self.setMinimumSize(260, 200)

    def show_drawing(self, drawing: Drawing | None) -> None:
        self._drawing = drawing
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._drawing is not None:
            look = plain_look(self._drawing.structure.n, self._colours)
            with QPainter(self) as painter:
                Figure(self._drawing, look, self._colours).paint_small(painter, QRectF(self.rect()))


class ImportDialog(FormDialog):
    def __init__(
        self,
        parent: QWidget,
        theme: Theme,
        path: Path,
        first: Loaded | DomappError,
        vertices: Path | None = None,
    ) -> None:
        """``first`` is the detected reading, with the table ``vertices`` if there is one."""
        super().__init__(parent, "importDialog", f"Import {path.name}", "Open")
        self.loaded: Loaded | None = None
        self._path, self._vertices, self._worker = path, vertices, Worker(self)
        self._format = named(QComboBox(), "importFormat")
        likely = [first.format, *first.alternatives] if isinstance(first, Loaded) else []
        self._format.addItem("Detected from the content", None)
        for name in dict.fromkeys([*likely, *READERS]):
            self._format.addItem(READERS[name].title, name)
        self._format.insertSeparator(1 + len(set(likely)))
        # The parts of an archive may each be in another format.
        self._format.setCurrentIndex(int(isinstance(first, Loaded) and not first.parts))
        self._number = named(QSpinBox(minimum=1), "graphNumber", "Graph")
        self._count = label()
        self._part, self._within = named(QComboBox(), "graphPart", "Sheet or file"), DistanceField()
        self._detected, self._shown = (0, 1), 0
        self._ends = [
            named(QComboBox(), name, title) for name, title in (("firstEnd", "From"), ("secondEnd", "To"))
        ]
        self._numbering = row(self._number, self._count, self._part, None)
        self._columns = row(self._ends[0], label("and"), self._ends[1], None)
        self._summary = label(name="importSummary", role="heading")
        self._notes = label(name="importNotes", wrap=True)
        self._edges = named(QPlainTextEdit(readOnly=True), "importPreview", "The first edges")
        self.form.addRow("&Read as", self._format)
        self.form.addRow("Graph", self._numbering)
        self.form.addRow("Columns", self._columns)
        self.form.addRow("&Join within", self._within)
        self._picture = _Picture(theme)
        self.form.addRow(self._summary)
        self.form.addRow(self._notes)
        self.form.addRow(row(self._edges, self._picture))
        self.resize(600, 460)
        self._format.setFocus()
        self._format.activated.connect(self._change_format)
        self._number.valueChanged.connect(self._change_number)
        self._part.activated.connect(lambda index: self._number.setValue(index + 1))
        self._within.textEdited.connect(self._forget)
        self._within.settled.connect(self._reload)
        for box in (self._part, *self._ends):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        for end in self._ends:
            end.activated.connect(self._reload)
        for hidden in (self._numbering, self._columns, self._within):
            self.form.setRowVisible(hidden, False)
        self._show(first)
        if isinstance(first, Loaded) and first.has_places:
            self._within.setFocus()

    @property
    def index(self) -> int:
        return self._number.value() - 1

    def done(self, result: int) -> None:
        close_workers(self)
        super().done(result)

    def _change_format(self) -> None:
        if not self._part.count():
            self._number.setValue(1)
        self._change_graph()

    def _change_number(self) -> None:
        if self.index != self._shown:  # Enter repeats the signal, and must still reach the button
            self._change_graph()

    def _change_graph(self) -> None:
        self._shown = self.index
        for end in self._ends:
            end.clear()
        self._within.clear()
        self._within.entered = False
        self._part.setCurrentIndex(self.index)
        self._reload()

    def _forget(self) -> None:
        self._worker.cancel()
        self.confirm.setEnabled(False)

    def _reload(self) -> None:
        format, index, text = self._format.currentData(), self.index, self._within.text().strip()
        columns = [end.currentIndex() for end in self._ends]
        if any(column > 0 for column in columns):
            first, second = (column or end + 1 for column, end in zip(columns, self._detected, strict=True))
            format = f"{format or 'csv'}:{first},{second}"
        self._forget()
        self._summary.setText("Reading…")

        def work(task: Task) -> Loaded:
            within = Distance.parse(text) if text else None
            loaded = load(self._path, format=format, index=index, progress=task.progress)
            return completed(loaded, self._vertices, within, task.progress)

        self._worker.start(Task(work, self._show, self._show))

    def _show(self, result: Loaded | DomappError) -> None:
        self._picture.show_drawing(None)
        self.loaded = result if isinstance(result, Loaded) else None
        self.confirm.setEnabled(self.loaded is not None)
        if isinstance(result, DomappError):
            self._summary.setText("It cannot be read this way")
            self._notes.setText(notes_text([str(result)]))
            self._edges.clear()
            return
        if self._within.entered:
            self.accept()
            return
        graph, edges = result.graph, result.graph.number_of_edges()
        self._summary.setText(f"{counted(len(graph), 'vertex', 'vertices')}, {counted(edges, 'edge')}")
        self._notes.setText(notes_text([note for note in result.notes if note != UNJOINED]))
        self._edges.setPlaceholderText("No edges")
        self._edges.setPlainText("\n".join(_first_lines(result)))
        if len(graph) + edges <= (_MOST_MAPPED if result.has_places else _MOST_PICTURED):
            self._worker.start(
                Task(
                    lambda task: prepare(graph, task.progress, rescale=True).drawing,
                    self._picture.show_drawing,
                )
            )
        self._show_choices(result)

    def _show_choices(self, result: Loaded) -> None:
        self._number.setMaximum(min(result.count, 2**31 - 1))
        self._count.setText(f"of {result.count:,}")
        self.form.setRowVisible(self._numbering, result.count > 1)
        self._part.clear()
        self._part.addItems([one_line(part, 40) for part in result.parts] * (result.count <= _MOST_PARTS))
        self._part.setCurrentIndex(self.index)
        self._part.setVisible(self._part.count() > 1)
        self.form.setRowVisible(self._columns, len(result.columns) > 2)
        if result.ends and not self._ends[0].count():
            self._detected = result.ends
            for box, end in zip(self._ends, result.ends, strict=True):
                names = [one_line(column, 24) for column in result.columns]
                box.addItems([f"Detected: {names[end]}" if end < len(names) else "Detected", *names])
        places = locate(list(islice(result.graph.nodes.values(), _SHOWN_EDGES)), result.graph.graph)
        self._within.suggest(on_globe=places is not None and places.on_globe)
        joinable = places is not None and (bool(self._within.text()) or not result.graph.number_of_edges())
        self.form.setRowVisible(self._within, joinable)


def _first_lines(loaded: Loaded) -> list[str]:
    """The first edges, or else the first places."""
    graph = loaded.graph

    def name(vertex: str) -> str:
        return one_line(graph.nodes[vertex].get("label", vertex))

    if loaded.has_places and not graph.number_of_edges():
        lines = list(map(name, islice(graph, _SHOWN_EDGES + 1)))
    else:
        lines = [f"{name(u)}  —  {name(v)}" for u, v in islice(graph.edges, _SHOWN_EDGES + 1)]
    return lines[:_SHOWN_EDGES] + ["…"] * (len(lines) > _SHOWN_EDGES)
