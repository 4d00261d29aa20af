"""The shortcut sheet and the About box."""

from html import escape
from importlib.metadata import version

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QTextBrowser, QWidget

from domapp.gui.actions import Actions
from domapp.gui.menus import BAR, commands_under
from domapp.gui.widgets import column, named

_MOUSE = {
    "Add a vertex, or rename one": "Double-click",
    "Draw an edge": "Drag from a rim",
    "Move, or select a box": "Drag",
    "Add to the selection": "Shift+click",
    "Pan": "Alt+drag, middle drag",
    "Zoom": "Wheel",
    "Nudge the selection, or pan": "Arrows",
    "Run or pause": "Space",
    "Deselect, or hide the set": "Esc",
}
_COLUMNS = (("Canvas", "File", "Graph"), ("Edit", "Help"), ("Run", "Sets"), ("View",))


def shortcut_sheet(parent: QWidget, actions: Actions) -> QDialog:
    groups = {"Canvas": _MOUSE}
    for title, words in BAR.items():
        keyed = [actions[name] for name in commands_under(words) if actions[name].shortcuts()]
        native = QKeySequence.SequenceFormat.NativeText
        groups[title.replace("&", "")] = {
            action.iconText(): action.shortcut().toString(native) for action in keyed
        }

    def table(title: str) -> str:
        rows = (
            f"<tr><td>{escape(what)}</td><td>&nbsp; <b>{escape(keys)}</b></td></tr>"
            for what, keys in groups[title].items()
        )
        return f"<h3>{title}</h3><table style='white-space: pre'>{''.join(rows)}</table>"

    cells = "".join(f"<td valign='top'>{''.join(map(table, titles))}</td>" for titles in _COLUMNS)
    dialog = named(QDialog(parent), "shortcutSheet", windowTitle="Shortcuts")
    text = named(QTextBrowser(), "shortcutText", "Shortcuts")
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    text.setHtml(f"<table cellpadding='10'><tr>{cells}</tr></table>")
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(text, buttons))
    dialog.setContentsMargins(12, 12, 12, 12)
    dialog.resize(1180, 620)
    return dialog


def show_about(parent: QWidget) -> None:
    QMessageBox.about(
        parent,
        "About domapp",
        f"<h3>domapp {version('domapp')}</h3><p>Explore the dominating sets of a graph.</p>"
        "<p>EDS, EDS-D and EDS-G are from Kurita, Wasa, Arimura and Uno, "
        "<i>Efficient Enumeration of Dominating Sets for Sparse Graphs</i>.</p>",
    )
