"""What every group of commands has at hand."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu

from domapp.gui import prompts
from domapp.gui.actions import Actions
from domapp.gui.background import Callback, Worker
from domapp.gui.canvas.canvas import Canvas
from domapp.gui.menus import Menus
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.activity import Activity
from domapp.gui.widgets import menu_text


class Context(NamedTuple):
    window: QMainWindow
    workspace: Workspace
    actions: Actions
    menus: Menus
    canvas: Canvas
    activity: Activity


class Commands(QObject):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self.window, self.workspace, self.actions, self.menus, self.canvas, self.activity = context
        self.document = self.workspace.document

    def new_worker(self, name: str) -> Worker:
        worker = Worker(self)
        self.activity.watch(name, worker)
        return worker

    def complaint(self, text: str) -> Callback:
        return lambda error: prompts.complain(self.window, text, error)

    def path_to_write(self, title: str, ending: str, kinds: dict[str, str]) -> Path | None:
        path = prompts.path_to_save(self.window, title, self.document.stem + ending, kinds)
        return path if path is not None and self.may_overwrite(path) else None

    def may_overwrite(self, path: Path) -> bool:
        if protected := self.document.came_from(path):
            cause = (
                "It is the graph's own file, and may hold more than would be written. Choose another name."
            )
            prompts.complain(self.window, f"{path.name} was left as it is.", cause)
        return not protected


def add_choice(menu: QMenu, text: str, name: str, chosen: Callable[[], object]) -> QAction:
    action = menu.addAction(menu_text(text))
    action.setObjectName(name)
    action.triggered.connect(lambda checked=False: chosen())
    return action
