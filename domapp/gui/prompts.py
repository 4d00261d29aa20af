"""Questions and messages that wait for an answer."""

import re
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from domapp.gui.wording import sentence

Role = QMessageBox.ButtonRole
_KIND_OF_FILE = re.compile(r"\.(?!v\d)[a-z][a-z0-9]{0,7}", re.IGNORECASE)
"""A suffix such as .gif, unlike the ends of "run 1.5" and "draft.v2"."""


def run_dialog(dialog: QDialog) -> bool:
    """Show a dialog until it closes. It stays readable until control is back in the event loop."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def choose(parent: QWidget, text: str, more: str, buttons: dict[str, Role]) -> str:
    """The caption of the button pressed. The first is the default, and Escape presses the RejectRole one."""
    box = _box(parent, text, more)
    made = {box.addButton(caption, role): caption for caption, role in buttons.items()}
    box.setDefaultButton(next(iter(made)))
    run_dialog(box)
    return next((caption for button, caption in made.items() if button is box.clickedButton()), "")


def complain(parent: QWidget | None, text: str, cause: object, details: str = "") -> None:
    box = _box(parent, text, sentence(cause))
    box.setIcon(QMessageBox.Icon.Warning)
    box.setDetailedText(details)
    run_dialog(box)


def _box(parent: QWidget | None, text: str, more: str) -> QMessageBox:
    # Only the main text can be marked as plain, so all of it goes there.
    box = QMessageBox(parent)
    box.setObjectName("prompt")
    box.setWindowTitle("domapp")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{text}\n\n{more}")
    return box


def last_folder() -> Path:
    return Path(str(QSettings().value("folder", Path.cwd())))


def remember_folder(path: Path) -> None:
    QSettings().setValue("folder", str(path.absolute().parent))


def path_to_open(parent: QWidget, title: str, suffixes: list[str], kind: str = "Graphs") -> Path | None:
    patterns = " ".join(f"*{suffix}" for suffix in suffixes)
    name, _ = QFileDialog.getOpenFileName(
        parent, title, str(last_folder()), f"All files (*);;{kind} ({patterns})"
    )
    if name:
        remember_folder(Path(name))
    return Path(name) if name else None


def path_to_save(parent: QWidget, title: str, stem: str, kinds: dict[str, str]) -> Path | None:
    """``kinds`` maps suffixes to their titles, which several may share.

    A name without a suffix gets the chosen kind's. One that asks for another kind of file is questioned.
    """
    suffixes = {kind: [suffix for suffix in kinds if kinds[suffix] == kind] for kind in kinds.values()}
    filters = {f"{kind} (*{' *'.join(own)})": own[0] for kind, own in suffixes.items()}
    start = last_folder() / (stem + next(iter(kinds)))
    while True:
        name, chosen = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(filters))
        if not name:
            return None
        path = typed = Path(name)
        suffix = filters.get(chosen, next(iter(kinds)))
        if typed.suffix.lower() not in kinds:
            foreign = _KIND_OF_FILE.fullmatch(typed.suffix)
            path = typed.with_suffix(suffix) if foreign else typed.with_name(typed.name + suffix)
            if foreign and not _accepts_suffix(parent, title, typed, path, list(filters.values())):
                start = path
                continue
            if path.exists() and not confirm_replace(parent, path):
                return None
        remember_folder(path)
        return path


def _accepts_suffix(parent: QWidget, title: str, typed: Path, instead: Path, suffixes: list[str]) -> bool:
    more = f"It writes {', '.join(suffixes)}. Write {instead.name} instead?"
    if typed.suffix.lower() == ".gif":
        more += " For a GIF, use File ▸ Export Animation."
    buttons = {"Choose Another Name": Role.RejectRole, f"Use {instead.suffix}": Role.AcceptRole}
    return choose(parent, f"{title} cannot write a {typed.suffix} file.", more, buttons).startswith("Use")


def confirm_replace(parent: QWidget, path: Path) -> bool:
    buttons = {"Cancel": Role.RejectRole, "Replace": Role.DestructiveRole}
    return choose(parent, f"{path.name} already exists.", "Replace it?", buttons) == "Replace"
