"""Adding to the open graph: a table of its vertices, and edges between near places."""

from dataclasses import replace
from pathlib import Path

from domapp.formats.containers import TABLE_SUFFIXES
from domapp.gui import prompts
from domapp.gui.background import Task
from domapp.gui.commands.base import Commands, Context
from domapp.gui.dialogs.joining import JoinDialog
from domapp.gui.model.additions import places_of, with_table
from domapp.gui.model.drawing import Drawing
from domapp.gui.wording import notes_text
from domapp.wording import counted


class Adding(Commands):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.worker = self.new_worker("adding")
        self.actions.bind(importVertices=self._choose_table, joinNear=self._join)
        self.document.graph_changed.connect(self._refresh)
        self.document.replaced.connect(self.worker.cancel)
        self._refresh()

    def _choose_table(self) -> None:
        path = prompts.path_to_open(self.window, "Import a Table of Vertices", list(TABLE_SUFFIXES), "Tables")
        if path is not None:
            self.import_table(path)

    def import_table(self, path: Path) -> None:
        def start() -> None:
            before = self.document.drawing

            def done(result: tuple[Drawing, list[str]]) -> None:
                if self.document.drawing is not before:  # it was edited meanwhile, and that must not be lost
                    start()
                    return
                drawing, notes = result
                added = set(drawing.structure.attribute_names) - set(before.structure.attribute_names)
                self.document.edit("Import Vertex Table", drawing)
                if drawing.positions is not before.positions:
                    self.canvas.fit()
                self.workspace.told.emit(f"{path.name} gave {counted(len(added), 'new attribute')}")
                if notes:
                    self.workspace.noted.emit(notes_text(notes))

            failed = self.complaint(f"{path.name} was not imported.")
            task = Task(
                lambda task: with_table(before, path, task.progress),
                done,
                failed,
                title=f"Reading {path.name}",
            )
            self.worker.start(task)

        start()

    def _join(self) -> None:
        drawing = self.document.drawing

        def work(task: Task) -> bool | None:
            places = places_of(drawing)
            return None if places is None else places.on_globe

        def ask(on_globe: bool | None) -> None:
            shown = self.document.drawing
            dialog = JoinDialog(self.window, shown, on_globe)
            if (
                prompts.run_dialog(dialog)
                and dialog.joined
                and self.document.drawing.structure is shown.structure
            ):
                result, notes = dialog.joined
                if result is not shown:
                    self.document.edit(
                        "Join Near Places", replace(self.document.drawing, structure=result.structure)
                    )
                if notes:
                    self.workspace.noted.emit(notes_text(notes))

        self.worker.start(Task(work, ask))

    def _refresh(self) -> None:
        self.actions.enable(joinNear=self.document.drawing.structure.n > 1)
