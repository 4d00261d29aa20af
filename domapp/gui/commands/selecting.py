"""Tools, the view, and selecting without the mouse."""

from functools import partial

from PySide6.QtGui import QActionGroup

from domapp.gui import prompts
from domapp.gui.canvas.canvas import Tool
from domapp.gui.commands.base import Commands, Context
from domapp.gui.dialogs.finding import FindDialog


class Selecting(Commands):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.selection = self.workspace.selection
        tools = QActionGroup(self)
        for tool in Tool:
            action = tools.addAction(self.actions[f"tool{tool.name.title()}"])
            action.toggled.connect(partial(self._take_tool, tool))
        self.actions["toolSelect"].setChecked(True)
        self.actions.bind(
            selectAll=lambda: self.selection.set(range(self.document.drawing.structure.n)),
            selectNext=partial(self._select_along, 1, keep=False),
            selectPrevious=partial(self._select_along, -1, keep=False),
            selectAlso=partial(self._select_along, 1, keep=True),
            find=self._find,
            fit=self.canvas.fit,
            zoomIn=partial(self.canvas.zoom, 1.25),
            zoomOut=partial(self.canvas.zoom, 0.8),
        )
        self.actions["snap"].toggled.connect(self._set_snap)
        self.canvas.escaped.connect(self._escape)
        self.canvas.menu_requested.connect(self.menus.show_context)

    def _take_tool(self, tool: Tool, chosen: bool) -> None:
        if chosen:
            self.canvas.set_tool(tool)
            if tool is Tool.TRY:
                self.workspace.runs.pause()
                self.workspace.spotlight.toggle([])

    def _escape(self) -> None:
        if self.canvas.tool is Tool.SELECT:
            self.workspace.spotlight.clear()
        self.actions["toolSelect"].setChecked(True)

    def _set_snap(self, on: bool) -> None:
        self.canvas.snap = on
        self.canvas.update()

    def _select_along(self, step: int, *, keep: bool) -> None:
        chosen, count = self.selection.vertices, self.document.drawing.structure.n
        if count:
            vertex = (chosen[-1] + step) % count if chosen else 0
            self._select([*chosen, vertex] if keep else [vertex])

    def _find(self) -> None:
        dialog = FindDialog(self.window, self.document.drawing.structure)
        structure = self.document.drawing.structure
        if (
            prompts.run_dialog(dialog)
            and dialog.vertex is not None
            and structure is self.document.drawing.structure
        ):
            self._select([*self.selection.vertices, dialog.vertex] if dialog.adding else [dialog.vertex])
            self.canvas.zoom_to([dialog.vertex])
            self.workspace.told.emit(
                f"Found {structure.names[dialog.vertex]}. Fit (F) shows the whole graph."
            )

    def _select(self, vertices: list[int]) -> None:
        self.selection.set(vertices)
        self.canvas.reveal(vertices[-1:])
        self.canvas.setFocus()
