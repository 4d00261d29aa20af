"""The first rows of an export, as its file will hold them."""

from contextlib import closing

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from domapp.answers.listing import start_listing
from domapp.answers.report import Report
from domapp.errors import DomappError
from domapp.formats.lists.text import json_string
from domapp.formats.lists.workbook import OPENING
from domapp.formats.words import quote
from domapp.gui.background import Task, Worker
from domapp.gui.model.known import value_of
from domapp.gui.model.workspace import Workspace
from domapp.gui.widgets import OrMessage, named
from domapp.gui.wording import one_line, sentence
from domapp.questions.problem import Problem
from domapp.rows import Rows, indices_of, unpack
from domapp.wording import in_full

_ROWS = 5
_COLUMNS = 40

Cells = list[list[str]]


class FirstRows(OrMessage):
    arrived = Signal()

    def __init__(self, workspace: Workspace, worker: Worker) -> None:
        self.table = named(QTableWidget(), "firstRows", "The first rows", tabKeyNavigation=False)
        super().__init__(self.table, "firstRowsMessage")
        self.largest = 0
        """How many members the largest of the first sets has."""
        self._workspace, self._worker = workspace, worker
        self._rows: Rows | None = None
        self._request: Task | None = None
        self._ranked: bool | None = None
        self._shown_as: tuple[str, bool] | None = None
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.table.setWordWrap(False)
        line = self.fontMetrics().height() + 6
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(line)
        self.table.verticalHeader().setDefaultSectionSize(line)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.setFixedHeight((_ROWS + 1) * line + 16)

    def follow(self, format: str, smallest_first: bool) -> None:
        """Fetch the rows again if their order is another, and write them again if anything else is."""
        known = self._workspace.answers.known
        if known.problem is None:
            return
        if smallest_first != self._ranked:
            self._ranked = smallest_first
            self._fetch(known.problem)
        elif self._rows is not None and self._shown_as != (format, bool(known.shares)):
            self._shown_as = format, bool(known.shares)
            self._show(
                Report(known.problem, "", value_of(known.total), value_of(known.shares)), self._rows, format
            )

    def stop(self) -> None:
        if self._request is not None:
            self._request.cancel()

    def _fetch(self, problem: Problem) -> None:
        answers, algorithm = self._workspace.answers, self._workspace.runs.algorithm
        options = self._workspace.runs.options

        def listed(task: Task) -> Rows:
            enumerator = start_listing(problem, algorithm, options, task.progress, answers.memory).enumerator
            rows = np.empty((OPENING, problem.words), dtype=np.uint64)
            with closing(enumerator):
                while not enumerator.done and enumerator.found < OPENING:
                    task.progress(0, None)
                    enumerator.advance(OPENING - enumerator.found, rows[enumerator.found :])
            return rows[: enumerator.found]

        self.stop()
        self._rows = self._shown_as = None
        self.say("Finding the first sets…")
        if self._ranked:
            self._request = answers.ask(
                lambda family, progress: family.sets(0, OPENING, progress), self._take, self._miss
            )
        else:
            self._request = Task(listed, self._take, self._miss)
            self._worker.start(self._request)

    def _take(self, rows: Rows) -> None:
        self._rows, self.largest = rows, int(np.bitwise_count(rows).sum(axis=1).max(initial=0))
        self.arrived.emit()

    def _miss(self, error: DomappError) -> None:
        self.say(sentence(error))

    def _show(self, report: Report, rows: Rows, format: str) -> None:
        headed, cells = format in ("xlsx", "csv"), _cells(report, rows, format)
        self.table.clear()
        self.table.setShowGrid(headed)
        self.table.setRowCount(len(cells))
        self.table.setColumnCount(min(max(map(len, cells), default=0), _COLUMNS + 1))
        bold = self.font()
        bold.setBold(True)
        for line, texts in enumerate(cells):
            for place, text in enumerate(texts[: _COLUMNS + 1]):
                item = QTableWidgetItem("…" if place == _COLUMNS else one_line(text, 300))
                item.setFont(bold if headed and not line else self.font())
                self.table.setItem(line, place, item)
        self.say("" if len(rows) else "No set answers this question.")


def _cells(report: Report, rows: Rows, format: str) -> Cells:
    names, most = report.names, _COLUMNS + 1
    opening, rows = unpack(rows, len(names)), rows[:_ROWS]
    flags = opening[:_ROWS]
    if format == "csv":
        return [list(names[:most]), *([str(int(held)) for held in row[:most]] for row in flags)]
    if format == "npy":
        return [[f"{word:#018x}" for word in row[:most].tolist()] for row in rows]
    if format == "xlsx":
        order = report.order(opening)
        sets = ([names[m] for m in order[row[order]][:most]] for row in flags)
        lines = zip(sets, range(1, len(rows) + 1), *report.measures(flags), strict=True)
        body = [[*map(in_full, numbers), *members] for members, *numbers in lines]
        return [["Set", *report.headings, "Members"], *body]
    sets = ([names[member] for member in indices_of(row)[:300]] for row in rows)
    if format == "jsonl":
        return [[f"[{','.join(map(json_string, members))}]"] for members in sets]
    return [[" ".join(map(quote, members))] for members in sets]
