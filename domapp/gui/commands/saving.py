"""Saving, and never losing what is unsaved."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Signal

from domapp.formats.writing import write_graph
from domapp.gui import prompts
from domapp.gui.background import Task
from domapp.gui.commands.base import Commands, Context
from domapp.gui.model.storage import to_networkx
from domapp.gui.prompts import Role
from domapp.gui.wording import sentence
from domapp.wording import counted

Then = Callable[[], object]


class Saving(Commands):
    saved = Signal(object)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.worker = self.new_worker("save")
        self._generation = 0
        self.actions.bind(save=self.save, saveAs=self.save_as)
        self.document.replaced.connect(self._count_documents)

    def unless_work_is_lost(self, then: Then) -> None:
        """Go on once the drawing is saved, or the user has let it go."""
        if self.document.bad_lines:
            buttons = {"Cancel": Role.RejectRole, "Discard": Role.DestructiveRole}
            if (
                prompts.choose(self.window, self._about_bad_lines(), "Discard what is marked?", buttons)
                != "Discard"
            ):
                return
        self._unless_drawing_is_lost(then)

    def _about_bad_lines(self) -> str:
        return f"The drawing lacks {counted(self.document.bad_lines, 'marked line')} of the edge list."

    def _unless_drawing_is_lost(self, then: Then) -> None:
        is_blank = self.document.path is None and not self.document.drawing.structure.n
        if is_blank or not self.document.modified:
            then()
            return
        buttons = {"Save": Role.AcceptRole, "Discard": Role.DestructiveRole, "Cancel": Role.RejectRole}
        answer = prompts.choose(
            self.window, f"Save the changes to {self.document.title}?", "Otherwise they are lost.", buttons
        )
        if answer == "Save":
            self.save(lambda: self._unless_drawing_is_lost(then))
        elif answer == "Discard":
            then()

    def save(self, then: Then | None = None) -> None:
        if self.document.path is None:
            self.save_as(then)
        else:
            self._write(self.document.path, then)

    def save_as(self, then: Then | None = None) -> None:
        document = self.document
        imported = document.path is None and document.origin is not None
        stem = document.stem + ("-domapp" if imported and document.title.lower().endswith(".graphml") else "")
        path = prompts.path_to_save(self.window, "Save As", stem, {".graphml": "GraphML"})
        if path is not None and (path == document.path or self.may_overwrite(path)):
            self._write(path, then)

    def _write(self, path: Path, then: Then | None) -> None:
        drawing, generation = self.document.drawing, self._generation

        def work(task: Task) -> list[str]:
            return write_graph(to_networkx(drawing, task.progress), path, "graphml", task.progress)

        def done(notes: list[str]) -> None:
            self.saved.emit(path)
            self.workspace.told.emit(f"Saved {path.name}.")
            if self.document.bad_lines:
                self.workspace.noted.emit(f"{self._about_bad_lines()} So does the saved file.")
            if notes:
                self.workspace.noted.emit(sentence("; ".join(notes)))
            if generation == self._generation:
                self.document.mark_saved(drawing, path)
                if then is not None:
                    then()

        self.worker.enqueue(
            Task(work, done, self.complaint("The graph was not saved."), title=f"Saving {path.name}")
        )

    def _count_documents(self) -> None:
        self._generation += 1
