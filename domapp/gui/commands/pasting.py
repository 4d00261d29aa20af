"""Copying and pasting vertices."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QMimeData, Signal
from PySide6.QtGui import QGuiApplication

from domapp.formats.reading import load_text
from domapp.formats.writing import graph_text
from domapp.graphs.layouts import EDGE_LENGTH
from domapp.gui.background import Task
from domapp.gui.commands.base import Commands, Context
from domapp.gui.model import edge_text, edits
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.storage import from_networkx, placed_positions, to_networkx
from domapp.gui.wording import notes_text

_OWN_TYPE = "application/x-domapp-graphml"


class Pasting(Commands):
    files_pasted = Signal(object)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.worker = self.new_worker("paste")
        self.selection = self.workspace.selection
        self.actions.bind(
            copy=self._copy,
            cut=self._cut,
            paste=lambda: self.take(QGuiApplication.clipboard().mimeData()),
            duplicate=lambda: self._insert("Duplicate", self._selected()),
        )
        self.selection.changed.connect(self._refresh)
        self._refresh()

    def take(self, content: QMimeData | None) -> None:
        """Whatever was pasted or dropped: files are opened, and text is added as a graph."""
        if content is None:
            return
        if files := [url.toLocalFile() for url in content.urls() if url.isLocalFile()]:
            self.files_pasted.emit(list(map(Path, files)))
            return
        own = content.hasFormat(_OWN_TYPE)
        text = bytes(content.data(_OWN_TYPE).data()).decode(errors="replace") if own else content.text()

        def work(task: Task) -> tuple[Drawing, list[str]]:
            loaded = load_text(text, "the pasted text", progress=task.progress)
            part, notes = from_networkx(loaded.graph, task.progress, loaded.links, foreign=not own)
            if part.structure.small_enough_to_draw:
                part = replace(part, positions=placed_positions(part, task.progress, rescale=not own))
            several = [f"this is the first of {loaded.count:,} graphs"] * (loaded.count > 1)
            return part, [*loaded.notes, *notes, *several]

        def done(result: tuple[Drawing, list[str]]) -> None:
            self._insert("Paste", result[0])
            if result[1]:
                self.workspace.noted.emit(
                    notes_text(result[1], "to choose the reading, import it from a file")
                )

        self.worker.start(Task(work, done, self.complaint("Nothing was pasted."), title="Pasting"))

    def _selected(self) -> Drawing:
        return edits.extract(self.document.drawing, self.selection.vertices)

    def _copy(self) -> None:
        part = self._selected()

        def work(task: Task) -> tuple[str, str]:
            return graph_text(to_networkx(part, task.progress), "graphml"), "\n".join(
                edge_text.lines_of(part)
            )

        def done(texts: tuple[str, str]) -> None:
            content = QMimeData()
            content.setData(_OWN_TYPE, texts[0].encode())
            content.setText(texts[1])
            QGuiApplication.clipboard().setMimeData(content)

        self.worker.enqueue(Task(work, done, self.complaint("Nothing was copied."), title="Copying"))

    def _cut(self) -> None:
        self._copy()
        self.document.edit("Cut", edits.remove(self.document.drawing, self.selection.vertices))

    def _insert(self, text: str, part: Drawing) -> None:
        """The copy goes to the right of the drawing, so that it covers nothing."""
        drawing, offset = self.document.drawing, np.zeros(2)
        count = drawing.structure.n
        if count and part.structure.n and drawing.drawn and part.drawn:
            offset[0] = drawing.positions[:, 0].max() + EDGE_LENGTH - part.positions[:, 0].min()
            offset[1] = drawing.positions[:, 1].mean() - part.positions[:, 1].mean()
        self.document.edit(text, edits.insert(drawing, part, offset))
        total = self.document.drawing.structure.n
        if count:
            self.selection.set(range(count, total))
            self.canvas.reveal_all()
        else:
            self.canvas.fit()

    def _refresh(self) -> None:
        self.actions.enable(**dict.fromkeys(("copy", "cut", "duplicate"), self.selection.vertices))
