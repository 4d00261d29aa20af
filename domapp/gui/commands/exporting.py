"""Exporting a list of sets."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from domapp.answers.export import ExportCancelled, export_list, export_ranked, export_rows
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.answers.report import Report
from domapp.formats.lists import LIST_FORMATS, format_for
from domapp.formats.lists.output import Output
from domapp.gui import prompts
from domapp.gui.background import Task, Worker
from domapp.gui.commands.base import Commands, Context
from domapp.gui.dialogs.exporting import ExportDialog
from domapp.gui.model.browser import fitting_stars
from domapp.gui.model.known import value_of
from domapp.gui.model.spotlight import row_holding
from domapp.gui.prompts import Role
from domapp.gui.wording import best_word, weight_text
from domapp.questions.problem import Problem
from domapp.rows import Row
from domapp.wording import counted


class Exporting(Commands):
    """An export keeps the graph and question that it began with, so editing can go on."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.worker, self._previewer = Worker(self), Worker(self)
        self._partial: Output | None = None
        self.activity.watch("export", self.worker, self._interrupt)
        self.actions.bind(
            exportList=self._export_list, exportStars=self._export_stars, exportBest=self._export_best
        )
        self.worker.changed.connect(self._refresh)
        self.document.changed.connect(self._refresh)
        self.workspace.answers.changed.connect(self._refresh)
        self._refresh()

    def may_abandon(self) -> bool:
        buttons = {"Keep Exporting": Role.RejectRole, "Quit": Role.DestructiveRole}
        more = "If you quit now, no file is written."
        return (
            not self.worker.task
            or prompts.choose(self.window, "An export is under way.", more, buttons) == "Quit"
        )

    def close(self) -> None:
        """Remove a cancelled export's temporary file, once the worker has ended."""
        if self._partial is not None:
            self._partial.discard()

    def _export_list(self) -> None:
        dialog = ExportDialog(self.window, self.workspace, self._previewer, self.may_overwrite)
        if not prompts.run_dialog(dialog):
            return
        drawing, runs = self.document.drawing, self.workspace.runs
        path, format, limit, expected = dialog.path, dialog.format, dialog.limit, dialog.rows
        algorithm, options, memory = runs.algorithm, runs.options, self.workspace.answers.memory
        ranked, title, known = dialog.smallest_first, self.document.title, self.workspace.answers.known
        total, shares = value_of(known.total), value_of(known.shares)

        def work(task: Task) -> int | Output:
            problem = drawing.problem(task.progress)
            report = Report(problem, title, total, shares)
            if format == "xlsx" and total and shares is None:
                report = Report.counted(problem, title, memory, task.progress)
            if ranked:
                export = partial(export_ranked, Family(problem, memory, enumerate_up_to=math.inf))
            else:
                listing = start_listing(problem, algorithm, options, task.progress, memory)
                export = partial(export_list, listing.enumerator)

            def progress(done: int, total: int | None) -> None:
                task.progress(done, expected)

            try:
                return export(path, format, limit=limit, progress=progress, keep_partial=True, report=report)
            except ExportCancelled as cancelled:
                self._partial = cancelled.partial
                return cancelled.partial

        def done(result: int | Output) -> None:
            if isinstance(result, int):
                self._report(result, path)
            else:
                self._offer_partial(result, path)

        self.worker.start(
            Task(work, done, self.complaint("The list was not exported."), title=f"Exporting {path.name}")
        )

    def _interrupt(self) -> None:
        if self.worker.task is not None:
            self.worker.task.interrupt()

    def _offer_partial(self, partial: Output, path: Path) -> None:
        more = f"Keep the {counted(partial.rows, 'set')} written so far as {path.name}?"
        more += " That replaces the earlier file." * path.exists()
        buttons = {"Keep": Role.AcceptRole, "Discard": Role.RejectRole}
        keep = (
            partial.rows > 0
            and prompts.choose(self.window, "The export was cancelled.", more, buttons) == "Keep"
        )

        def work(task: Task) -> None:
            self._partial = None
            (partial.keep if keep else partial.discard)()

        done = (lambda _: self._report(partial.rows, path)) if keep else None
        self.worker.start(
            Task(work, done, self.complaint("The list was not exported."), title=f"Finishing {path.name}")
        )

    def _export_stars(self) -> None:
        stars = fitting_stars(self.document.drawing)
        self._export_some(
            "Export Starred Sets", "-stars", lambda problem: [row_holding(problem, s) for s in stars]
        )

    def _export_best(self) -> None:
        if (row := self.workspace.answers.known.best) is not None:
            self._export_some("Export the Best Set So Far", "-unproved", lambda _: [row], doubtful=True)

    def _export_some(
        self, heading: str, ending: str, rows_for: Callable[[Problem], list[Row]], *, doubtful: bool = False
    ) -> None:
        """Sets that could be taken for smallest ones are marked, unless that is proved."""
        drawing, kinds = self.document.drawing, {entry.suffix: entry.title for entry in LIST_FORMATS.values()}
        if (path := self.path_to_write(heading, ending, kinds)) is None:
            return
        title, known, word = self.document.title, self.workspace.answers.known, best_word(drawing.question)
        doubt = ""
        if (doubtful or drawing.question.minimum) and value_of(known.smallest) is None:
            doubt = f"not proved {word}"
            if known.problem is not None and known.bound is not None:
                doubt += f": the proved lower bound is {weight_text(known.problem, known.bound.lower)}"

        def work(task: Task) -> int:
            problem = drawing.problem(task.progress)
            rows = np.array(rows_for(problem))
            report = Report(replace(problem, notes=(*problem.notes, *[doubt] * bool(doubt))), title)
            export_rows(problem.names, rows, path, format_for(path) or "txt", task.progress, report)
            return len(rows)

        failed = self.complaint("The list was not exported.")
        self.worker.start(
            Task(work, lambda rows: self._report(rows, path, doubt), failed, title=f"Exporting {path.name}")
        )

    def _report(self, rows: int, path: Path, doubt: str = "") -> None:
        self.workspace.noted.emit(f"Exported {counted(rows, 'set')} to {path}" + f" ({doubt})" * bool(doubt))

    def _refresh(self) -> None:
        known = self.workspace.answers.known
        idle = not self.worker.busy and not known.declined
        self.actions.enable(exportBest=idle and known.best is not None and value_of(known.smallest) is None)
        self.actions.enable(exportList=idle, exportStars=idle and fitting_stars(self.document.drawing))
