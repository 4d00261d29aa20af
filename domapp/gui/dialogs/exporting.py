"""Where a list goes, and how long it will be."""

import os
import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QLineEdit, QPushButton, QWidget

from domapp.formats.lists import COMPRESSIONS, LIST_FORMATS, estimate_bytes, format_for
from domapp.formats.lists.output import misnamed
from domapp.formats.lists.spreadsheet import MOST_COLUMNS, MOST_ROWS
from domapp.formats.lists.workbook import most_sets, too_many
from domapp.gui import prompts
from domapp.gui.background import Worker
from domapp.gui.dialogs.first_rows import FirstRows
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.model.known import value_of
from domapp.gui.model.workspace import Workspace
from domapp.gui.prompts import Role
from domapp.gui.widgets import label, named, row
from domapp.gui.wording import parse_count, sentence
from domapp.wording import counted, file_size

_ENORMOUS = 10**9
"""Bytes."""
_SAMPLED_NAMES = 2_000
_LIMITS = [10**power for power in range(6, 0, -1)]
_READABLE = 10_000


class ExportDialog(FormDialog):
    def __init__(
        self, parent: QWidget, workspace: Workspace, worker: Worker, may_overwrite: Callable[[Path], bool]
    ) -> None:
        """The ``worker`` finds the first rows. It outlives the dialog, which so never waits for it."""
        super().__init__(parent, "exportDialog", "Export the Sets", "Export")
        self._workspace, self._may_overwrite = workspace, may_overwrite
        name = f"{workspace.document.stem}-sets.txt"
        self._path = named(QLineEdit(str(prompts.last_folder() / name)), "exportPath")
        self._path.setAccessibleName("File")
        browse = named(QPushButton("Browse…", autoDefault=False), "browse")
        self._format = named(QComboBox(), "exportFormat")
        self._compression = named(QComboBox(), "compression")
        for entry in LIST_FORMATS.values():
            self._format.addItem(f"{entry.title} ({entry.suffix})", entry.name)
        for suffix in ("", *COMPRESSIONS):
            self._compression.addItem(suffix or "None", suffix)
        self._limited = named(QCheckBox("Only the first"), "limited")
        self._limit = named(QLineEdit(), "limit", "Limit")
        self._ranked = named(QCheckBox("&Smallest first"), "smallestFirst")
        self._preview = FirstRows(workspace, worker)
        self._estimate = label(name="estimate", wrap=True)
        self._warning = label(name="exportWarning", role="warning", wrap=True)
        self._warning.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self._warning.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.form.addRow("File", row(self._path, browse))
        self.form.addRow("&Format", self._format)
        self.form.addRow("&Compression", self._compression)
        self.form.addRow("Limit", row(self._limited, self._limit, label("sets")))
        self.form.addRow("Order", self._ranked)
        self.form.addRow(self._preview)
        self.form.addRow(self._estimate)
        self.form.addRow(self._warning)
        self.setMinimumWidth(640)
        self._path.setFocus()
        self._path.setSelection(len(self._path.text()) - len(name), len(name) - len(".txt"))
        browse.clicked.connect(self._browse)
        self._path.textChanged.connect(self._follow_name)
        self._format.activated.connect(self._rename)
        self._compression.activated.connect(self._rename)
        self._format.currentIndexChanged.connect(self._follow_format)
        self._limited.clicked.connect(lambda: self._limit.setModified(True))
        self.finished.connect(self._leave)
        self._offer_limit()
        for signal in (
            self._limited.toggled,
            self._limit.textChanged,
            self._ranked.toggled,
            self._preview.arrived,
            workspace.answers.changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def path(self) -> Path:
        with suppress(RuntimeError):
            return prompts.last_folder() / Path(self._path.text().strip()).expanduser()
        return prompts.last_folder() / self._path.text().strip()

    @property
    def format(self) -> str:
        return self._format.currentData()

    @property
    def limit(self) -> int | None:
        return parse_count(self._limit.text()) if self._limited.isChecked() else None

    @property
    def smallest_first(self) -> bool:
        return self._ranked.isEnabled() and self._ranked.isChecked()

    @property
    def rows(self) -> int | None:
        """How many rows there will be, or at most."""
        return self._rows(self.limit)

    def accept(self) -> None:
        path = self.path
        if not self.confirm.isEnabled() or not self._may_overwrite(path):
            return
        if self._enormous(self.limit):
            buttons = {
                "Change the Limit" if self.limit else "Set a Limit": Role.RejectRole,
                "Export Anyway": Role.DestructiveRole,
            }
            if (
                prompts.choose(self, "This export may be enormous.", self._estimate.text(), buttons)
                != "Export Anyway"
            ):
                self._limited.setChecked(True)
                return
        if not os.path.exists(path) or prompts.confirm_replace(self, path):
            prompts.remember_folder(path)
            self._path.setText(str(path))
            super().accept()

    def _rows(self, limit: int | None) -> int | None:
        return min(
            (count for count in (value_of(self._workspace.answers.known.total), limit) if count is not None),
            default=None,
        )

    def _mean_size(self) -> float:
        known = self._workspace.answers.known
        if known.by_size and known.total:
            return sum(size * count for size, count in enumerate(known.by_size)) / known.total
        if known.problem and known.problem.minimum and known.problem.costs is None and known.smallest:
            return known.smallest
        return len(self._names())

    def _names(self) -> Sequence[str]:
        problem = self._workspace.answers.known.problem
        return problem.names if problem else self._workspace.document.drawing.structure.names

    def _bytes(self, rows: int) -> int:
        stride = 1 if self.format == "xlsx" else 1 + len(self._names()) // _SAMPLED_NAMES
        return stride * estimate_bytes(self._names()[::stride], self.format, rows, self._mean_size() / stride)

    def _enormous(self, limit: int | None) -> bool:
        rows = self._rows(limit)
        return rows is None or self._bytes(rows) > _ENORMOUS

    def _beyond_excel(self, limit: int | None) -> str:
        """What a spreadsheet could not hold of this list."""
        rows, size = self._rows(limit), self._preview.largest
        if self.format == "xlsx" and (rows is None or rows > most_sets(size)):
            return sentence(
                too_many(size) if rows else f"a workbook holds {most_sets(size):,} sets; set a limit"
            )
        passed = [f"{MOST_ROWS:,} rows"] * (rows is not None and rows >= MOST_ROWS)
        passed += [f"{MOST_COLUMNS:,} columns"] * (len(self._names()) > MOST_COLUMNS)
        if self.format == "csv" and passed:
            return f"This passes Excel's {' and '.join(passed)}, so a spreadsheet would show only a part."
        return ""

    def _offer_limit(self) -> None:
        """Until the user has set a limit of their own, keep one that suits the format."""

        def suits(limit: int | None) -> bool:
            return not (self._enormous(limit) or (self.format == "xlsx" and self._beyond_excel(limit)))

        if not self._limit.isModified():
            limits = [limit for limit in _LIMITS if self.format != "xlsx" or limit <= _READABLE]
            self._limit.setText(f"{next(filter(suits, limits), 1):,}")
            self._limited.setChecked(not suits(None))

    def _refresh(self) -> None:
        usable, rows = not self._limited.isChecked() or bool(self.limit), self.rows
        known, workbook = self._workspace.answers.known, self.format == "xlsx"
        misnaming, beyond = misnamed(self.path, self.format), self._beyond_excel(self.limit) * usable
        self._limit.setEnabled(self._limited.isChecked())
        self._compression.setEnabled(not workbook)
        self._ranked.setEnabled(bool(known.total))
        self._ranked.setToolTip("" if known.total else "This needs the sets to be counted")
        self.confirm.setEnabled(
            usable and bool(self._path.text().strip()) and not (misnaming or (workbook and beyond))
        )
        if not usable:
            text = "Type the limit as a whole number, such as 5000 or 1e6."
        elif rows is None:
            text = "The number of sets is not known, and the list may never end."
        else:
            text = "At most " * (value_of(known.total) is None) + counted(rows, "row")
            text += ", about " if known.by_size else ", up to "
            text += file_size(self._bytes(rows))
            text += " before compression." if self._compression.currentData() else "."
            with suppress(OSError, ValueError):
                if self._bytes(rows) > (free := shutil.disk_usage(self.path.parent).free):
                    text += f" The disk has only {file_size(free)} free."
        self._estimate.setText(text)
        self._warning.setText(sentence(misnaming or "") or beyond)
        self._preview.follow(self.format, self.smallest_first)

    def _leave(self) -> None:
        self._workspace.answers.changed.disconnect(self._refresh)
        self._workspace.answers.want_shares(self, False)
        self._preview.stop()

    def _follow_format(self) -> None:
        """People want the smallest sets first, and programs want the sets fast."""
        self._ranked.setChecked(self.format == "xlsx")
        self._workspace.answers.want_shares(self, self.format == "xlsx")
        self._offer_limit()

    def _browse(self) -> None:
        name, _ = QFileDialog.getSaveFileName(
            self, "Export To", str(self.path), options=QFileDialog.Option.DontConfirmOverwrite
        )
        if name:
            self._path.setText(name)

    def _follow_name(self) -> None:
        if (name := format_for(self.path)) is not None:
            self._format.setCurrentIndex(self._format.findData(name))
        self._compression.setCurrentIndex(max(0, self._compression.findData(self.path.suffix.lower())))
        self._refresh()

    def _rename(self) -> None:
        name = self._path.text()
        for suffix in (*COMPRESSIONS, *(entry.suffix for entry in LIST_FORMATS.values())):
            name = name.removesuffix(suffix)
        compression = "" if self.format == "xlsx" else self._compression.currentData()
        self._path.setText(name + LIST_FORMATS[self.format].suffix + compression)
