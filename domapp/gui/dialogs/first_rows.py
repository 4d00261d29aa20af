"""The first rows of an export, as its file will hold them."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from domapp.answers.report import Report
from domapp.formats.lists.text import json_string
from domapp.formats.words import quote
from domapp.gui.widgets import OrMessage, named
from domapp.gui.wording import one_line
from domapp.rows import Rows, indices_of, unpack
from domapp.wording import in_full

ROWS = 5
_COLUMNS = 40

Cells = list[list[str]]


class FirstRows(OrMessage):
    def __init__(self) -> None:
        self.table = named(QTableWidget(), "firstRows", "The first rows", tabKeyNavigation=False)
        super().__init__(self.table, "firstRowsMessage")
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
        self.setFixedHeight((ROWS + 1) * line + 16)

    def show_rows(self, report: Report, rows: Rows, format: str) -> None:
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
    flags = unpack(rows, len(names))
    if format == "csv":
        return [list(names[:most]), *([str(int(held)) for held in row[:most]] for row in flags)]
    if format == "npy":
        return [[f"{word:#018x}" for word in row[:most].tolist()] for row in rows]
    if format == "xlsx":
        sets = ([names[m] for m in report.order[np.flatnonzero(row[report.order])[:most]]] for row in flags)
        lines = zip(sets, range(1, len(rows) + 1), *report.measures(flags), strict=True)
        body = [[*map(in_full, numbers), *members] for members, *numbers in lines]
        return [["Set", *report.headings, "Members"], *body]
    sets = ([names[member] for member in indices_of(row)[:300]] for row in rows)
    if format == "jsonl":
        return [[f"[{','.join(map(json_string, members))}]"] for members in sets]
    return [[" ".join(map(quote, members))] for members in sets]
