"""A preview of how a file is read, with the other ways to read it."""

from itertools import islice
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QPlainTextEdit, QSpinBox, QWidget

from domapp.errors import DomappError
from domapp.formats.reading import Loaded, load
from domapp.formats.registry import READERS
from domapp.gui.background import Task, Worker, close_workers
from domapp.gui.canvas.looks import plain_look
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.figures.figure import Figure
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.opening import prepare
from domapp.gui.theme import Theme
from domapp.gui.widgets import label, named, row
from domapp.gui.wording import counted, notes_text, one_line, sentence

_SHOWN_EDGES = 100
_MOST_PICTURED = 1_500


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
    def __init__(self, parent: QWidget, theme: Theme, path: Path, first: Loaded | DomappError) -> None:
        super().__init__(parent, "importDialog", f"Import {path.name}", "Open")
        self.loaded: Loaded | None = None
        self._path, self._worker = path, Worker(self)
        self._format = named(QComboBox(), "importFormat")
        likely = [first.format, *first.alternatives] if isinstance(first, Loaded) else []
        self._format.addItem("Detected from the content", None)
        for name in dict.fromkeys([*likely, *READERS]):
            self._format.addItem(READERS[name].title, name)
        self._format.insertSeparator(1 + len(set(likely)))
        self._format.setCurrentIndex(1 if likely else 0)
        self._number, self._count = (
            named(QSpinBox(minimum=1), "graphNumber", "Graph"),
            label(),
        )
        self._ends = [
            named(QComboBox(), name, title) for name, title in (("firstEnd", "From"), ("secondEnd", "To"))
        ]
        self._numbering, self._columns = (
            row(self._number, self._count, None),
            row(self._ends[0], label("and"), self._ends[1], None),
        )
        self._summary, self._notes = (
            label(name="importSummary", role="heading"),
            label(name="importNotes", wrap=True),
        )
        self._edges = named(QPlainTextEdit(readOnly=True), "importPreview", "The first edges")
        self.form.addRow("&Read as", self._format)
        self.form.addRow("Graph", self._numbering)
        self.form.addRow("Columns", self._columns)
        self._picture = _Picture(theme)
        self.form.addRow(self._summary)
        self.form.addRow(self._notes)
        self.form.addRow(row(self._edges, self._picture))
        self.resize(600, 460)
        self._format.setFocus()
        self._format.activated.connect(self._change_format)
        self._number.valueChanged.connect(self._reload)
        for end in self._ends:
            end.activated.connect(self._reload)
        self.form.setRowVisible(self._numbering, False)
        self.form.setRowVisible(self._columns, False)
        self._show(first)

    @property
    def index(self) -> int:
        return self._number.value() - 1

    def done(self, result: int) -> None:
        close_workers(self)
        super().done(result)

    def _change_format(self) -> None:
        for end in self._ends:
            end.clear()
        self._number.setValue(1)
        self._reload()

    def _reload(self) -> None:
        format, index, columns = (
            self._format.currentData(),
            self.index,
            [end.currentIndex() for end in self._ends],
        )
        if any(column > 0 for column in columns) and format is not None:
            first, second = (column or default for column, default in zip(columns, (1, 2), strict=True))
            format = f"{format}:{first},{second}"
        self.confirm.setEnabled(False)
        self._summary.setText("Reading…")
        self._worker.start(
            Task(
                lambda task: load(self._path, format=format, index=index, progress=task.progress),
                self._show,
                self._show,
            )
        )

    def _show(self, result: Loaded | DomappError) -> None:
        self._picture.show_drawing(None)
        self.loaded = result if isinstance(result, Loaded) else None
        self.confirm.setEnabled(self.loaded is not None)
        if isinstance(result, DomappError):
            self._summary.setText("It cannot be read this way")
            self._notes.setText(sentence(result))
            self._edges.clear()
            return
        graph, edges = result.graph, result.graph.number_of_edges()
        self._summary.setText(f"{counted(len(graph), 'vertex', 'vertices')}, {counted(edges, 'edge')}")
        self._notes.setText(notes_text(result.notes))
        lines = [f"{one_line(u)}  —  {one_line(v)}" for u, v in islice(graph.edges, _SHOWN_EDGES)]
        self._edges.setPlaceholderText("No edges")
        self._edges.setPlainText("\n".join(lines + ["…"] * (edges > _SHOWN_EDGES)))
        if len(graph) + edges <= _MOST_PICTURED:
            self._worker.start(
                Task(
                    lambda task: prepare(graph, task.progress, rescale=True).drawing,
                    self._picture.show_drawing,
                )
            )
        self._number.setMaximum(min(result.count, 2**31 - 1))
        self._count.setText(f"of {result.count:,}")
        self.form.setRowVisible(self._numbering, result.count > 1)
        self.form.setRowVisible(self._columns, len(result.columns) > 2)
        for end in self._ends:
            if not end.count():
                end.addItems(["Detected", *(one_line(column, 30) for column in result.columns)])
