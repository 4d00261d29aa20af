"""Where a list goes, and how long it will be."""

import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QLineEdit, QPushButton, QWidget

from domapp.formats.lists import COMPRESSIONS, LIST_FORMATS, estimate_bytes, format_for
from domapp.gui import prompts
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.model.known import value_of
from domapp.gui.model.workspace import Workspace
from domapp.gui.prompts import Role
from domapp.gui.widgets import label, named, row
from domapp.gui.wording import counted, file_size, parse_count

_ENORMOUS = 10**9
"""Bytes."""
_SAMPLED_NAMES = 2_000
_LIMITS = [10**power for power in range(6, 0, -1)]


class ExportDialog(FormDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, may_overwrite: Callable[[Path], bool]) -> None:
        super().__init__(parent, "exportDialog", "Export the Sets", "Export")
        self._workspace, self._may_overwrite = workspace, may_overwrite
        name = f"{workspace.document.stem}-sets.txt"
        self._path = named(QLineEdit(str(prompts.last_folder() / name)), "exportPath")
        self._path.setAccessibleName("File")
        browse = named(QPushButton("Browse…", autoDefault=False), "browse")
        self._format, self._compression = (
            named(QComboBox(), "exportFormat"),
            named(QComboBox(), "compression"),
        )
        for entry in LIST_FORMATS.values():
            self._format.addItem(f"{entry.title} ({entry.suffix})", entry.name)
        for suffix in ("", *COMPRESSIONS):
            self._compression.addItem(suffix or "None", suffix)
        self._limited = named(QCheckBox("Only the first"), "limited", checked=self._enormous(None))
        offered = next((limit for limit in _LIMITS if not self._enormous(limit)), 1)
        self._limit = named(QLineEdit(f"{offered:,}"), "limit", "Limit")
        self._estimate = label(name="estimate", wrap=True)
        self._estimate.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.form.addRow("File", row(self._path, browse))
        self.form.addRow("&Format", self._format)
        self.form.addRow("&Compression", self._compression)
        self.form.addRow("Limit", row(self._limited, self._limit, label("sets")))
        self.form.addRow("", self._estimate)
        self.setMinimumWidth(540)
        self._path.setFocus()
        self._path.setSelection(len(self._path.text()) - len(name), len(name) - len(".txt"))
        browse.clicked.connect(self._browse)
        self._path.textChanged.connect(self._follow_name)
        self._format.activated.connect(self._rename)
        self._compression.activated.connect(self._rename)
        for signal in (self._limited.toggled, self._limit.textChanged, workspace.answers.changed):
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
    def rows(self) -> int | None:
        """How many rows there will be, or at most."""
        return self._rows(self.limit)

    def accept(self) -> None:
        path = self.path
        if not self._may_overwrite(path):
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

    def _bytes(self, rows: int) -> int:
        known = self._workspace.answers.known
        names = known.problem.names if known.problem else self._workspace.document.drawing.structure.names
        mean: float = (
            known.smallest
            if known.problem and known.problem.question.minimum and known.smallest
            else len(names)
        )
        if known.by_size and known.total:
            mean = sum(size * count for size, count in enumerate(known.by_size)) / known.total
        stride = 1 + len(names) // _SAMPLED_NAMES
        return stride * estimate_bytes(names[::stride], self.format, rows, mean / stride)

    def _enormous(self, limit: int | None) -> bool:
        rows = self._rows(limit)
        return rows is None or self._bytes(rows) > _ENORMOUS

    def _refresh(self) -> None:
        usable, rows = not self._limited.isChecked() or bool(self.limit), self.rows
        self._limit.setEnabled(self._limited.isChecked())
        self.confirm.setEnabled(usable and bool(self._path.text().strip()))
        if not usable:
            text = "Type the limit as a whole number, such as 5000 or 1e6."
        elif rows is None:
            text = "The number of sets is not known, and the list may never end."
        else:
            text = "At most " * (value_of(self._workspace.answers.known.total) is None) + counted(rows, "row")
            text += ", about " if self._workspace.answers.known.by_size else ", up to "
            text += file_size(self._bytes(rows))
            text += " before compression." if self._compression.currentData() else "."
            with suppress(OSError, ValueError):
                if self._bytes(rows) > (free := shutil.disk_usage(self.path.parent).free):
                    text += f" The disk has only {file_size(free)} free."
        self._estimate.setText(text)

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
        self._path.setText(name + LIST_FORMATS[self.format].suffix + self._compression.currentData())
