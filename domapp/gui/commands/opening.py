"""Every way to begin another document: new, a file, an example, a generator, recovery."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal

from domapp.batch.catalogues import FileCatalogue, SeriesCatalogue
from domapp.bundled import Example, examples
from domapp.errors import DomappError
from domapp.formats.additions import completed, graph_and_table
from domapp.formats.reading import Loaded, load
from domapp.formats.registry import READERS
from domapp.formats.source import UnlikelyGraphError
from domapp.graphs.places import Distance
from domapp.graphs.series import Series
from domapp.gui import prompts
from domapp.gui.background import Task
from domapp.gui.commands.base import Commands, Context, add_choice
from domapp.gui.commands.layouts import Layouts
from domapp.gui.commands.saving import Saving
from domapp.gui.dialogs.generating import GenerateDialog
from domapp.gui.dialogs.importing import ImportDialog
from domapp.gui.model.conditions import for_any_graph
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.opening import Opened, prepare
from domapp.gui.model.recovery import TITLE_KEY, claim_orphan
from domapp.gui.prompts import Role
from domapp.gui.recent import recent_files, remember_file
from domapp.gui.widgets import menu_text
from domapp.gui.wording import notes_text
from domapp.wording import counted

_OTHER_READINGS = "File ▸ Import with Preview offers other readings"


class Opening(Commands):
    """The open drawing stays until its successor is ready, so a file that cannot be read changes nothing."""

    table_chosen = Signal(object)
    """The path of a file that is to be added to the open graph, and not opened."""

    def __init__(self, context: Context, saving: Saving, layouts: Layouts) -> None:
        super().__init__(context)
        self.worker = self.new_worker("open")
        self._saving, self._layouts = saving, layouts
        self._temporary: Path | None = None
        self._released: Drawing | None = None
        """The drawing that the user has agreed to leave."""
        self.actions.bind(new=self.new, open=self.choose_file, generate=self.generate)
        self.actions.bind(generateTable=partial(self.generate, table=True))
        self.actions.bind(**{"import": partial(self.choose_file, preview=True)})
        for example in examples():
            add_choice(
                self.menus.sub["examples"], example.title, example.name, partial(self.open_example, example)
            )
        self.menus.sub["recent"].aboutToShow.connect(self._list_recent)
        saving.saved.connect(remember_file)

    def new(self) -> None:
        self._leave(lambda: self.document.replace(Drawing(), "Untitled"))

    def choose_file(self, *, preview: bool = False) -> None:
        suffixes = sorted({suffix for reader in READERS.values() for suffix in reader.suffixes})
        packed = [".zip", ".gz", ".bz2", ".xz"]
        if (path := prompts.path_to_open(self.window, "Open a Graph", suffixes + packed)) is not None:
            self.open(path, preview=preview)

    def open_together(self, paths: list[Path]) -> None:
        """Files that were dropped at once. Two may be a graph and the table of its vertices."""

        def sorted_out(found: tuple[Path, Path | None]) -> None:
            if found[1] is None:
                more = "Two files open together only if one is a table of the other's vertices."
                buttons = {f"Open {menu_text(paths[0].name)}": Role.AcceptRole, "Cancel": Role.RejectRole}
                if prompts.choose(self.window, "These are several graphs.", more, buttons) in ("Cancel", ""):
                    return
            self.open(found[0], vertices=found[1])

        if len(paths) == 1:
            self.open(paths[0])
        else:
            self.worker.start(
                Task(lambda task: graph_and_table(paths, task.progress), sorted_out, title="Reading")
            )

    def open(
        self,
        path: Path,
        *,
        preview: bool = False,
        format: str | None = None,
        vertices: Path | None = None,
        within: Distance | None = None,
        temporary: bool = False,
    ) -> None:
        """A ``temporary`` file is not saved to, nor listed as recent."""
        self._temporary = path if temporary else None

        def work(task: Task) -> Loaded:
            return completed(
                load(path, format=format, progress=task.progress), vertices, within, task.progress
            )

        def loaded(result: Loaded) -> None:
            if not preview and within is None and self._taken_as_table(path, result):
                return
            to_choose = (
                (format is None and result.alternatives) or result.has_places or len(set(result.parts)) > 1
            )
            if preview or (to_choose and within is None):
                self._preview(path, result, vertices)
            else:
                self._take_file(path, result, 0, format)

        def failed(error: DomappError) -> None:
            text, cause = f"{path.name} could not be opened.", notes_text([str(error)])
            buttons = {"OK": Role.RejectRole, "Choose How to Read It…": Role.ActionRole}
            if not preview and not isinstance(error, UnlikelyGraphError):
                prompts.complain(self.window, text, cause)
            elif preview or prompts.choose(self.window, text, cause, buttons).startswith("Choose"):
                self._preview(path, error, vertices)

        self._leave(lambda: self.worker.start(Task(work, loaded, failed, title=f"Reading {path.name}")))

    def open_example(self, example: Example) -> None:
        def show(opened: Opened) -> None:
            self._show(opened, example.title)
            self.workspace.told.emit(example.description)

        self._leave(
            lambda: self._build(
                lambda task: prepare(load(example.path).graph, task.progress, rescale=False), show
            )
        )

    def generate(self, *, table: bool = False) -> None:
        dialog = GenerateDialog(self.window, table=table)
        if prompts.run_dialog(dialog):
            self.open_series(dialog.choice())

    def open_series(self, series: Series) -> None:
        """Its first graph, and if it has a range, a table that answers the question that was being asked."""

        def work(task: Task) -> Opened:
            return prepare(series.graph(0, task.progress), task.progress, rescale=False)

        def show(opened: Opened) -> None:
            if series.ranging:
                question = for_any_graph(self.document.drawing.question)
                opened = replace(opened, drawing=replace(opened.drawing, question=question))
            self._show(opened, series.title(0))
            if series.ranging:
                self.workspace.table.open(lambda progress: SeriesCatalogue(series), 0)

        self._leave(lambda: self._build(work, show))

    def offer_recovery(self, otherwise: Callable[[], object]) -> None:
        if (copy := claim_orphan()) is None:
            otherwise()
            return

        def work(task: Task) -> tuple[Opened, str, float]:
            graph = load(copy.path, progress=task.progress).graph
            title = str(graph.graph.get(TITLE_KEY, "Untitled")).split(".")[0].removesuffix(" (recovered)")
            return prepare(graph, task.progress, rescale=False), title, copy.path.stat().st_mtime

        def offer(found: tuple[Opened, str, float]) -> None:
            opened, title, moment = found
            size, when = counted(opened.drawing.structure.n, "vertex", "vertices"), time.localtime(moment)
            more = f"{title}, with {size}, was last changed on {time.strftime('%d %B at %H:%M', when)}."
            buttons = {"Recover": Role.AcceptRole, "Discard": Role.DestructiveRole, "Later": Role.RejectRole}
            answer = prompts.choose(self.window, "domapp ended with an unsaved drawing.", more, buttons)
            if answer == "Recover":
                self._leave(lambda: recover(opened.drawing, title))
            else:
                (copy.discard if answer == "Discard" else copy.lock.unlock)()
                otherwise()

        def recover(drawing: Drawing, title: str) -> None:
            self.document.replace(drawing, f"{title} (recovered)", unsaved=True)
            self.workspace.recovery.adopt(copy)

        def failed(error: DomappError) -> None:
            copy.set_aside()
            prompts.complain(
                self.window, "An unsaved drawing could not be recovered. It is kept as .damaged.", error
            )
            otherwise()

        self.worker.start(Task(work, offer, failed, title="Reading an unsaved drawing"))

    def _taken_as_table(self, path: Path, loaded: Loaded) -> bool:
        """Whoever opens the places of the graph that is open most likely wants the two together."""
        structure = self.document.drawing.structure
        if not (loaded.has_places and structure.m) or self.document.came_from(path):
            return False
        if 2 * sum(vertex in loaded.graph for vertex in structure.ids) <= structure.n:
            return False
        more = "It can give them their names, places and other columns."
        buttons = {
            "Add to the Graph": Role.AcceptRole,
            "Open by Itself": Role.ActionRole,
            "Cancel": Role.RejectRole,
        }
        answer = prompts.choose(
            self.window, f"{path.name} lists the vertices of the open graph.", more, buttons
        )
        if answer == "Add to the Graph":
            self.table_chosen.emit(path)
        return answer != "Open by Itself"

    def _leave(self, then: Callable[[], object]) -> None:
        def agreed() -> None:
            self._released = self.document.drawing
            self.worker.cancel()
            then()

        self._saving.unless_work_is_lost(agreed)

    def _build(self, work: Callable[[Task], Opened], show: Callable[[Opened], None]) -> None:
        def done(opened: Opened) -> None:
            if self.document.drawing is self._released:
                show(opened)
            else:
                self._leave(lambda: show(opened))

        self.worker.start(
            Task(work, done, self.complaint("The graph could not be made."), title="Preparing the graph")
        )

    def _preview(self, path: Path, first: Loaded | DomappError, vertices: Path | None) -> None:
        dialog = ImportDialog(self.window, self.canvas.theme, path, first, vertices)
        if prompts.run_dialog(dialog) and dialog.loaded is not None:
            # The parts of an archive may each be in another format.
            format = None if dialog.loaded.parts else dialog.loaded.format
            self._take_file(path, dialog.loaded, dialog.index, format)

    def _take_file(self, path: Path, loaded: Loaded, index: int, format: str | None) -> None:
        def show(opened: Opened) -> None:
            title = path.name + (f" (graph {index + 1:,})" if loaded.count > 1 else "")
            if path == self._temporary:
                self._show(opened, title)
            else:
                self._show(opened, title, path.absolute(), native=loaded.native and not opened.notes)
                remember_file(path)
            if loaded.count > 1:
                self.workspace.table.open(partial(FileCatalogue, path.absolute(), format), index)
            if notes := [*loaded.notes, *opened.notes]:
                self.workspace.noted.emit(f"{path.name}: {notes_text(notes, _OTHER_READINGS)}")

        self._build(
            lambda task: prepare(loaded.graph, task.progress, rescale=not loaded.native, links=loaded.links),
            show,
        )

    def _show(self, opened: Opened, title: str, origin: Path | None = None, *, native: bool = False) -> None:
        self.document.replace(opened.drawing, title, origin, native=native)
        self.canvas.setFocus()
        if opened.unplaced is not None:
            self._layouts.complete(opened.unplaced)

    def _list_recent(self) -> None:
        menu = self.menus.sub["recent"]
        menu.clear()
        for path in recent_files():
            add_choice(menu, f"{path.name}  —  {path.parent}", "recentFile", partial(self.open, path))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)
