"""The table of graphs: putting a row on the canvas, and taking a column elsewhere."""

import codecs
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from domapp.batch.sequences import b_file, csv_lines, sequence_text
from domapp.gui import prompts
from domapp.gui.background import Task
from domapp.gui.commands.base import Commands, Context
from domapp.gui.commands.layouts import Layouts
from domapp.gui.commands.saving import Saving
from domapp.gui.commands.sharing import Sharing
from domapp.gui.dialogs.plotting import Curve, curve_of, plot_dialog
from domapp.gui.figures.files import write_bytes
from domapp.gui.model.drawing import Drawing, vertex_of
from domapp.gui.model.edits import map_members
from domapp.gui.model.opening import Opened, prepare
from domapp.gui.wording import notes_text
from domapp.progress import Progress
from domapp.wording import counted

_COLUMN_COMMANDS = {
    "plotColumn": "&Plot “{}”…",
    "copySequence": "&Copy “{}” as a Sequence",
    "exportSequence": "Export “{}” as an OEIS &b-file…",
}


class Tabulating(Commands):
    def __init__(self, context: Context, saving: Saving, layouts: Layouts, sharing: Sharing) -> None:
        super().__init__(context)
        self._table, self._saving, self._layouts = self.workspace.table, saving, layouts
        self._sharing, self._opener, self._writer = sharing, self.new_worker("tableRow"), sharing.worker
        self._is_showing_row = False
        self._untouched = self.document.drawing
        """The graph as it was put on the canvas."""
        self.activity.watch("table", self._table.worker)
        self.actions.bind(
            plotColumn=self._plot,
            copySequence=self._copy_sequence,
            exportSequence=self._export_sequence,
            exportTable=self._export_table,
        )
        self._table.chosen.connect(self._open_row)
        self._table.noted.connect(self.workspace.noted)
        self._table.replaced.connect(self._refresh)
        self._table.changed.connect(self._refresh)
        self.document.replaced.connect(self._follow_document)
        self._refresh()

    def _follow_document(self) -> None:
        self._untouched = self.document.drawing
        if not self._is_showing_row:
            self._opener.cancel()
            self._table.close()

    def _is_only_asked(self, drawing: Drawing) -> bool:
        """Whether only the question has changed. That goes on to the next graph, so nothing is lost."""
        before = self._untouched
        same = drawing.structure is before.structure and drawing.positions is before.positions
        return same and drawing.stars == before.stars and not self.document.bad_lines

    def _open_row(self, row: int) -> None:
        assert self._table.rows is not None
        catalogue = self._table.rows.catalogue

        def work(task: Task) -> Opened:
            loaded = catalogue.load(row, task.progress)
            opened = prepare(
                loaded.graph, task.progress, rescale=catalogue.path is not None, links=loaded.links
            )
            return replace(opened, notes=[*loaded.notes, *opened.notes])

        def show(opened: Opened) -> None:
            if self._table.rows is None or self._table.rows.catalogue is not catalogue:
                return
            title, ids = catalogue.row_title(row), opened.drawing.structure.index
            drawing = replace(opened.drawing, question=self.document.drawing.question, stars=())
            drawing = map_members(drawing, lambda member: member if vertex_of(member) in ids else None)
            self._table.current, self._is_showing_row = row, True
            try:
                self.document.replace(drawing, title, catalogue.path)
            finally:
                self._is_showing_row = False
            self._table.changed.emit()
            if opened.unplaced is not None:
                self._layouts.complete(opened.unplaced)
            if opened.notes:
                self.workspace.noted.emit(f"{title}: {notes_text(opened.notes)}")

        def done(opened: Opened) -> None:
            if self._is_only_asked(self.document.drawing):
                show(opened)
            else:
                self._saving.unless_work_is_lost(lambda: show(opened))

        failed = self.complaint("That graph could not be opened.")
        self._opener.start(Task(work, done, failed, title="Preparing the graph"))

    def _plot(self) -> None:
        assert self._table.rows is not None
        column, headings, shown = self._table.column, self._table.rows.headings, self._table.shown
        caption = f"{self._table.rows.catalogue.title}: {counted(len(shown), 'graph')}"
        if column in self._table.rows.answers:
            caption += f", and their {self.document.drawing.question.phrase()}"

        def done(curve: Curve) -> None:
            prompts.run_dialog(plot_dialog(self.window, curve, f"{caption}.", self.canvas.theme.colours))

        failed = self.complaint("There is nothing to plot.")
        self._writer.enqueue(
            Task(lambda task: curve_of(column, headings, shown), done, failed, title="Plotting")
        )

    def _copy_sequence(self) -> None:
        column, shown = self._table.column, self._table.shown

        def done(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            self.workspace.told.emit(f"Copied “{column.title}” as {counted(len(shown), 'term')}.")

        self._writer.enqueue(
            Task(lambda task: sequence_text(column, shown, task.progress), done, title="Copying")
        )

    def _export_sequence(self) -> None:
        assert self._table.rows is not None
        content = partial(b_file, self._table.column, self._table.rows.headings, self._table.shown)
        self._write("Export b-file", "-b", {".txt": "OEIS b-file"}, "ascii", content)

    def _export_table(self) -> None:
        assert self._table.rows is not None
        lines = partial(csv_lines, self._table.columns, self._table.rows.catalogue.name, self._table.shown)
        self._write(
            "Export Table", "-table", {".csv": "CSV"}, "utf-8-sig", lambda progress: (lines(progress), [])
        )

    def _write(
        self,
        title: str,
        ending: str,
        kinds: dict[str, str],
        encoding: str,
        content: Callable[[Progress], tuple[Iterable[str], list[str]]],
    ) -> None:
        """``content`` gives the text in pieces, and notes."""
        unfinished = [] if self._table.is_complete else ["some rows had not been filled in yet"]

        def write(path: Path, task: Task) -> list[str]:
            pieces, notes = content(task.progress)
            write_bytes(path, codecs.iterencode(pieces, encoding, "backslashreplace"))
            return [*unfinished, *notes]

        self._sharing.write(title, ending, kinds, write)

    def _refresh(self) -> None:
        for name, text in _COLUMN_COMMANDS.items():
            self.actions[name].setText(text.format(self._table.column_title))
        self.actions.enable(
            **dict.fromkeys([*_COLUMN_COMMANDS, "exportTable"], len(self._table.shown)),
            showGraphs=self._table.rows,
        )
