"""Questions and messages that wait for an answer."""

from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from domapp.gui.wording import sentence

Role = QMessageBox.ButtonRole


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


def path_to_open(parent: QWidget, title: str, suffixes: list[str]) -> Path | None:
    patterns = " ".join(f"*{suffix}" for suffix in suffixes)
    name, _ = QFileDialog.getOpenFileName(
        parent, title, str(last_folder()), f"All files (*);;Graphs ({patterns})"
    )
    if name:
        remember_folder(Path(name))
    return Path(name) if name else None


def path_to_save(parent: QWidget, title: str, stem: str, kinds: dict[str, str]) -> Path | None:
    """``kinds`` maps suffixes to their titles. A name without one of them gets the chosen kind's."""
    filters = {f"{kind} (*{suffix})": suffix for suffix, kind in kinds.items()}
    start = last_folder() / (stem + next(iter(kinds)))
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
        if path.exists() and not confirm_replace(parent, path):
            return None
    remember_folder(path)
    return path


def confirm_replace(parent: QWidget, path: Path) -> bool:
    buttons = {"Cancel": Role.RejectRole, "Replace": Role.DestructiveRole}
    return choose(parent, f"{path.name} already exists.", "Replace it?", buttons) == "Replace"
