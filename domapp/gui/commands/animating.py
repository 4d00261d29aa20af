"""Exporting a lesson, a run or a page of solutions step by step."""

from collections.abc import Callable
from pathlib import Path

from domapp.gui import prompts
from domapp.gui.background import Task, Worker
from domapp.gui.commands.base import Commands, Context
from domapp.gui.commands.sharing import Sharing
from domapp.gui.dialogs.animation import AnimationDialog, slides_of
from domapp.gui.figures.files import write_bytes
from domapp.gui.figures.reels import Reel, lesson_reel, page_reel, run_reel
from domapp.gui.figures.slides import SLIDE_FORMATS
from domapp.gui.model.known import value_of
from domapp.gui.model.run import Run


class Animating(Commands):
    def __init__(self, context: Context, sharing: Sharing, browsing: Callable[[], bool]) -> None:
        """``browsing`` says whether a page of solutions is in view."""
        super().__init__(context)
        self._sharing, self._browsing, self._previews = sharing, browsing, Worker(self)
        self.actions.bind(exportAnimation=self._export)
        for signal in (self.document.changed, self.workspace.answers.changed, self.workspace.tutor.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _reels(self) -> list[Reel]:
        """Whatever is being looked at comes first."""
        workspace, drawing, title = self.workspace, self.document.drawing, self.document.title
        runs, browser, known = workspace.runs, workspace.browser, workspace.answers.known
        reels = [] if workspace.tutor.lesson is None else [lesson_reel(workspace.tutor.lesson)]
        if self._has_sets():
            if self._browsing() and known.problem is not None and len(browser.rows):
                reels.append(page_reel(drawing, title, known.problem, browser.rows, browser.start))
            run, fresh = runs.run, runs.starter()

            def start(task: Task) -> Run:
                return run or fresh(task)

            reels.append(
                run_reel(drawing, title, start, value_of(known.total), explain=runs.controls.explain)
            )
        return reels

    def _has_sets(self) -> bool:
        drawing, known = self.document.drawing, self.workspace.answers.known
        return bool(drawing.drawn and drawing.structure.n and not known.declined and known.total != 0)

    def _export(self) -> None:
        dialog = AnimationDialog(self.window, self._previews, self._reels())
        if not prompts.run_dialog(dialog):
            return
        reel, span, seconds = dialog.reel, dialog.span, dialog.seconds

        def write(path: Path, task: Task) -> None:
            encode = SLIDE_FORMATS[path.suffix.lower()][1]
            write_bytes(path, encode(slides_of(reel, *span, task), seconds, task.progress))

        kinds = {suffix: SLIDE_FORMATS[suffix][0] for suffix in (dialog.suffix, *SLIDE_FORMATS)}
        self._sharing.write("Export Animation", "-steps", kinds, write)

    def _refresh(self) -> None:
        self.actions.enable(exportAnimation=self.workspace.tutor.lesson or self._has_sets())
