"""The main window. It only wires the parts together."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractSpinBox, QMainWindow

from domapp.gui.actions import Actions
from domapp.gui.background import Task, Worker, close_workers
from domapp.gui.commands.adding import Adding
from domapp.gui.commands.animating import Animating
from domapp.gui.commands.base import Context
from domapp.gui.commands.edges import EdgeCommands
from domapp.gui.commands.editing import Editing
from domapp.gui.commands.exploring import Exploring
from domapp.gui.commands.exporting import Exporting
from domapp.gui.commands.layouts import Layouts
from domapp.gui.commands.learning import Learning
from domapp.gui.commands.opening import Opening
from domapp.gui.commands.pasting import Pasting
from domapp.gui.commands.running import Running
from domapp.gui.commands.saving import Saving
from domapp.gui.commands.selecting import Selecting
from domapp.gui.commands.sharing import Sharing
from domapp.gui.commands.tabulating import Tabulating
from domapp.gui.commands.windows import Windows
from domapp.gui.compiling import load_kernels
from domapp.gui.icons import app_icon, recolour
from domapp.gui.menus import Menus
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.activity import Activity
from domapp.gui.panels.frame import Frame
from domapp.gui.panels.toolbar import Toolbar
from domapp.gui.preferences import Preferences
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, named
from domapp.gui.wording import one_line
from domapp.jit.child import Compilers

_MESSAGE_MS = 6000


class MainWindow(QMainWindow):
    def __init__(self, others: list["MainWindow"] | None = None) -> None:
        """``others`` is the list of open windows that this one joins."""
        super().__init__()
        named(self, "mainWindow", acceptDrops=True, windowIcon=app_icon())
        self.theme, self.workspace, self.commands = Theme(self), Workspace(self), Actions(self)
        for name in self.commands.keys() - {"undo", "redo"}:  # connected first, so it is called first
            self.commands[name].triggered.connect(partial(self._before_command, name))
        self.frame = Frame(self.workspace, self.theme, self.commands)
        self.toolbar = Toolbar(self.workspace.runs, self.theme, self.commands)
        self.canvas, self.document = self.frame.stage.canvas, self.workspace.document
        self._activity, self._hint = Activity(), Line("hint")
        self._hint_timer = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._free_to_close = False
        self._compilers: Compilers | None = None
        self.setCentralWidget(self.frame)
        self.addToolBar(self.toolbar)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().setContentsMargins(10, 0, 4, 0)
        self.statusBar().setFixedHeight(self.fontMetrics().height() + 15)
        self.statusBar().addWidget(self._hint, 1)
        self.statusBar().addPermanentWidget(self._activity)
        self._add_commands(
            Context(
                self, self.workspace, self.commands, Menus(self, self.commands), self.canvas, self._activity
            )
        )
        self._connect()
        self.preferences.restore()
        self.windows = Windows(self, [] if others is None else others)
        self._show_document()
        self._show_hint()
        self.canvas.setFocus()

    def _add_commands(self, context: Context) -> None:
        self._saving, self._pasting, self._exporting = Saving(context), Pasting(context), Exporting(context)
        layouts = Layouts(context)
        self.opening = Opening(context, self._saving, layouts)
        self.preferences = Preferences(context, self.frame)
        # The window owns these as children, and they bind themselves to their actions.
        self.opening.table_chosen.connect(Adding(context).import_table)
        for group in (Editing, EdgeCommands, Selecting, Exploring):
            group(context)
        Running(context, self.toolbar)
        sharing = Sharing(context, self.frame.solutions.model)
        Tabulating(context, self._saving, layouts, sharing)
        Animating(context, sharing, self.frame.solutions.isVisible)
        Learning(context, self.frame, self._saving)
        self.commands.bind(undo=self._undo, redo=self.document.undo_stack.redo)

    def _connect(self) -> None:
        self._activity.watch("compare", self.frame.compare.worker)
        self._activity.watch("edgeList", self.frame.edges.worker)
        self._activity.ticked.connect(self.frame.live.show_state)
        self._pasting.files_pasted.connect(self.opening.open_together, Qt.ConnectionType.QueuedConnection)
        self.frame.stage.welcome.example_chosen.connect(self.opening.open_example)
        self.frame.stage.welcome.file_chosen.connect(self.opening.open)
        self.theme.changed.connect(self._recolour)
        self.workspace.told.connect(self._tell)
        self._hint_timer.timeout.connect(self._show_hint)
        self.document.replaced.connect(self._show_hint)
        self.canvas.tool_changed.connect(self._show_hint)
        document = self.document
        for signal in (
            document.undo_stack.indexChanged,
            document.changed,
            document.filed,
            self.frame.edges.editor.textChanged,
        ):
            signal.connect(self._show_document)

    def warm_up(self) -> None:
        """From now on, compiling is left to other processes."""
        worker, self._compilers = Worker(self), Compilers()
        self._activity.watch("warmUp", worker)
        worker.start(Task(partial(load_kernels, self._compilers)))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        self._pasting.take(event.mimeData())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._free_to_close:
            self._finish_typing()
            if not self._exporting.may_abandon():
                event.ignore()
                return
            if self.document.modified or self.document.bad_lines:
                event.ignore()
                self._saving.unless_work_is_lost(self._close_soon)
                return
        self.shut_down()

    def close_then(self, then: Callable[[], object]) -> None:
        """Close, and go on, unless the user decides to keep this window."""

        def agreed() -> None:
            self._close_soon()
            then()

        self._finish_typing()
        if self._exporting.may_abandon():
            self._saving.unless_work_is_lost(agreed)

    def shut_down(self) -> None:
        """End all background work. The compilers serve every window, so they pass to one that stays."""
        if (heir := self.windows.leave()) is not None and self._compilers is not None:
            heir._compilers, self._compilers = self._compilers, None
        self._free_to_close = True
        self.preferences.store()
        self.hide()
        with self._compilers.stopping() if self._compilers else nullcontext():
            close_workers(self)
        self._exporting.close()
        self.workspace.close()

    def _before_command(self, name: str, checked: bool = False) -> None:
        """What was being typed may void the answer or remove the vertex that the command was for."""
        self._finish_typing()
        if not (action := self.commands[name]).isEnabled():
            self._tell(f"“{action.iconText()}” was not done: your typing changed the graph or question.")

    def _finish_typing(self) -> None:
        """Menus and tool buttons take no focus, so a field would not notice that its editing is over."""
        field = self.focusWidget()
        if isinstance(field, QAbstractSpinBox) or field is self.canvas.rename_box:
            self.canvas.setFocus()
        elif field is not None and self.frame.vertices.view.isAncestorOf(field):
            self.frame.vertices.view.setFocus()
        self.frame.edges.finish_typing()

    def _close_soon(self) -> None:
        self._free_to_close = True
        QTimer.singleShot(0, self, self.close)

    def _undo(self) -> None:
        if self.frame.edges.isVisible() and self.frame.edges.pending:
            self.frame.edges.discard_typing()
            self._show_document()
        else:
            self.document.undo_stack.undo()

    def _show_document(self) -> None:
        document, stack = self.document, self.document.undo_stack
        self.setWindowTitle(f"{one_line(document.title).replace('[*]', '[*][*]')}[*] — domapp")
        self.setWindowModified(document.modified)
        self.commands["undo"].setText(f"&Undo {stack.undoText()}")
        self.commands["redo"].setText(f"&Redo {stack.redoText()}")
        self.commands.enable(undo=stack.canUndo() or self.frame.edges.pending, redo=stack.canRedo())

    def _recolour(self) -> None:
        recolour(self, self.theme.colours)

    def _tell(self, text: str) -> None:
        self._hint.setText(one_line(text))
        self._hint_timer.start()

    def _show_hint(self) -> None:
        self._hint.setText(self.canvas.tool.value if self.document.drawing.drawn else "")
