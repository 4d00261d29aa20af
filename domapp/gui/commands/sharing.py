"""Taking things elsewhere: figures, counts, one set and the graph, to a file or the clipboard."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import networkx as nx
from PySide6.QtGui import QGuiApplication

from domapp.answers.shares import ROLE_NAMES
from domapp.formats.lists import csv_cell, pace_solution, set_text
from domapp.formats.registry import WRITERS
from domapp.formats.writing import graph_text, write_graph
from domapp.graphs.links import ONE_WAY_FROM
from domapp.gui import prompts
from domapp.gui.background import Task, Worker
from domapp.gui.canvas.looks import look_of
from domapp.gui.commands.base import Commands, Context
from domapp.gui.dialogs.figure import FigureDialog
from domapp.gui.dialogs.polynomial import polynomial_dialog, polynomial_latex, polynomial_text
from domapp.gui.figures.figure import Figure
from domapp.gui.figures.files import FIGURE_FORMATS, image_of, write_bytes, write_figure
from domapp.gui.figures.sheet import sheet_of
from domapp.gui.figures.tikz import tikz_picture
from domapp.gui.model.browser import Source
from domapp.gui.model.drawing import MAX_DRAWN_VERTICES, Drawing
from domapp.gui.model.known import value_of
from domapp.gui.model.storage import to_networkx
from domapp.gui.panels.page_model import MOST_PICTURED, PageModel
from domapp.gui.theme import LIGHT
from domapp.gui.wording import sentence
from domapp.wording import in_full

_CSV = {".csv": "CSV"}


class Sharing(Commands):
    def __init__(self, context: Context, page: PageModel) -> None:
        super().__init__(context)
        self.worker = self.new_worker("share")
        self._page, self._previews = page, Worker(self)
        self.actions.bind(
            exportFigure=self._export_figure,
            exportSheet=self._export_sheet,
            exportGraph=self._export_graph,
            exportSet=self._export_set,
            exportPolynomial=self._export_polynomial,
            exportShares=self._export_shares,
            copyFigure=lambda: self._copy("the figure", image_of, self._figure()),
            copyTikz=lambda: self._copy("the figure as TikZ", tikz_picture, self._figure()),
            copyGraph6=lambda: self._copy("the graph as graph6", _graph6, self.document.drawing),
            copyTotal=lambda: self._copy("the number in full", in_full, self.workspace.answers.known.total),
            copyPolynomial=lambda: self._copy(
                f"the polynomial of the {self._sets()}", polynomial_text, self.workspace.answers.known.by_size
            ),
            copyLatex=lambda: self._copy(
                "the polynomial as LaTeX", polynomial_latex, self.workspace.answers.known.by_size
            ),
            copySet=self._copy_set,
            showPolynomial=self._show_polynomial,
        )
        workspace = self.workspace
        for signal in (
            workspace.spotlight.changed,
            workspace.answers.changed,
            workspace.browser.page_changed,
            self.document.changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _sets(self) -> str:
        return self.document.drawing.question.phrase()

    def _show_polynomial(self) -> None:
        by_size = self.workspace.answers.known.by_size or []
        prompts.run_dialog(polynomial_dialog(self.window, by_size, self._sets(), self.actions))

    def _figure(self) -> Figure:
        drawing, heat = self.document.drawing, self.workspace.heat_map
        look = look_of(drawing, self.workspace.spotlight.shown, heat, LIGHT)
        return Figure(drawing, look, keyed=bool(look.badges or look.strokes or heat))

    def _copy(self, what: str, convert: Callable[[Any], Any], source: object) -> None:
        def done(content: Any) -> None:
            clipboard = QGuiApplication.clipboard()
            (clipboard.setText if isinstance(content, str) else clipboard.setImage)(content)
            self.workspace.told.emit(f"Copied {what}.")

        self.worker.enqueue(
            Task(lambda task: convert(source), done, self.complaint("Nothing was copied."), title="Copying")
        )

    def _copy_set(self) -> None:
        if (shown := self.workspace.spotlight.shown) is not None:
            self._copy("the set", lambda row: set_text(shown.problem.names, row), shown.row)

    def write(
        self, title: str, ending: str, kinds: dict[str, str], write: Callable[[Path, Task], list[str] | None]
    ) -> None:
        """``write`` holds what was on show when the command was given, and may return notes."""
        if (path := self.path_to_write(title, ending, kinds)) is None:
            return

        def done(notes: list[str] | None) -> None:
            self.workspace.told.emit(f"Wrote {path.name}.")
            if notes:
                self.workspace.noted.emit(f"{path.name}: {sentence('; '.join(notes))}")

        failed = self.complaint(f"{path.name} was not written.")
        self.worker.enqueue(Task(lambda task: write(path, task), done, failed, title=f"Writing {path.name}"))

    def _export_figure(self) -> None:
        dialog = FigureDialog(self.window, self._previews, self._figure())
        if prompts.run_dialog(dialog):
            figure = dialog.figure
            kinds = {suffix: FIGURE_FORMATS[suffix][0] for suffix in (dialog.suffix, *FIGURE_FORMATS)}
            self.write(
                "Export Figure", "", kinds, lambda path, task: write_figure(figure, path, task.progress)
            )

    def _export_sheet(self) -> None:
        page, source = self._page, self.workspace.browser.source
        title = f"{self.document.title}: {'starred sets' if source is Source.STARS else self._sets()}"
        figures = [
            (page.figure(row, LIGHT), f"{page.number(row)} · {page.details(row)}")
            for row in range(page.rowCount())
        ]
        self.write(
            "Export Gallery Page",
            "-gallery",
            {".pdf": "PDF"},
            lambda path, task: write_bytes(path, sheet_of(title, figures, task.progress)),
        )

    def _export_graph(self) -> None:
        drawing = self.document.drawing
        kinds = {suffix: writer.title for writer in WRITERS.values() for suffix in writer.suffixes}

        def write(path: Path, task: Task) -> list[str]:
            asked = drawing.question.directed or drawing.question.length is not None
            notes = write_graph(to_networkx(drawing, task.progress, links=asked), path, None, task.progress)
            undirected = (
                f"the graph is undirected there, and directions are the edge attribute {ONE_WAY_FROM}"
            )
            return [undirected] * bool(len(drawing.arrows)) + notes

        self.write("Export Graph", "-graph", kinds, write)

    def _export_set(self) -> None:
        if (shown := self.workspace.spotlight.shown) is not None:
            ids, row = self.document.drawing.structure.ids, shown.row
            self.write(
                "Export Set",
                "",
                {".sol": "PACE solution"},
                lambda path, task: write_bytes(path, pace_solution(ids, row).encode()),
            )

    def _export_polynomial(self) -> None:
        rows = (
            (str(size), in_full(count))
            for size, count in enumerate(self.workspace.answers.known.by_size or [])
        )
        self.write(
            "Export Counts by Size",
            "-sizes",
            _CSV,
            lambda path, task: write_bytes(path, _table(("size", "count"), rows)),
        )

    def _export_shares(self) -> None:
        known = self.workspace.answers.known
        roles = value_of(known.roles)
        assert known.problem is not None and roles is not None
        header = ["vertex", "in the sets"]
        columns = [map(csv_cell, known.problem.names), (ROLE_NAMES[role] for role in roles)]
        if known.shares and (total := known.total):
            header += ["sets", "share"]
            columns += [map(in_full, known.shares), (f"{share / total:.6g}" for share in known.shares)]
        self.write(
            "Export Heat Map",
            "-shares",
            _CSV,
            lambda path, task: write_bytes(path, _table(header, zip(*columns, strict=True))),
        )

    def _refresh(self) -> None:
        drawing = self.document.drawing
        known = self.workspace.answers.known
        shown = self.workspace.spotlight.shown
        structure = drawing.structure
        self.actions.enable(
            **dict.fromkeys(("exportFigure", "copyFigure", "copyTikz"), drawing.drawn and structure.n),
            **dict.fromkeys(
                ("exportPolynomial", "copyPolynomial", "copyLatex", "showPolynomial"), known.by_size
            ),
            exportSheet=len(self.workspace.browser.rows)
            and drawing.drawn
            and structure.n + structure.m <= MOST_PICTURED,
            exportSet=shown and not drawing.question.labels,
            exportShares=value_of(known.roles) is not None,
            copySet=shown,
            copyTotal=value_of(known.total) is not None,
        )


def _graph6(drawing: Drawing) -> str:
    graph = nx.empty_graph(drawing.structure.n)
    if drawing.structure.n <= MAX_DRAWN_VERTICES:  # the writer refuses more, whatever the edges
        graph.add_edges_from(drawing.structure.edges.tolist())
    return graph_text(graph, "graph6").strip()


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    """With a byte-order mark, without which Excel garbles accents."""
    return "".join(",".join(cells) + "\r\n" for cells in (header, *rows)).encode(
        "utf-8-sig", "backslashreplace"
    )
