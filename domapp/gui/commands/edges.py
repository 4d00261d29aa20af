"""Commands on the selected edges: their directions and lengths."""

from collections.abc import Callable, Sequence
from functools import partial

from domapp.gui import prompts
from domapp.gui.commands.base import Commands, Context
from domapp.gui.dialogs.length import LengthDialog
from domapp.gui.model import directions, edits, pins
from domapp.gui.model.drawing import Drawing


class EdgeCommands(Commands):
    """Without selected edges, they act on those between the selected vertices."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.selection = self.workspace.selection
        self.actions.bind(
            oneWay=partial(self._direct, "Make One-Way", self._one_way),
            reverse=partial(self._direct, "Reverse", directions.reverse),
            twoWay=partial(self._direct, "Make Two-Way", directions.make_two_way),
            setLength=self._set_length,
        )
        self.selection.changed.connect(self._refresh)
        self.document.changed.connect(self._refresh)
        self._refresh()

    def _one_way(self, drawing: Drawing, edges: Sequence[int]) -> Drawing:
        """Only a directed question shows arrows, so it becomes one."""
        return pins.ask(directions.make_one_way(drawing, edges, self.selection.vertices), directed=True)

    def _direct(self, text: str, change: Callable[[Drawing, Sequence[int]], Drawing]) -> None:
        if edges := self.selection.edges_meant():
            self.document.edit(text, change(self.document.drawing, edges))

    def _set_length(self) -> None:
        drawing, edges = self.document.drawing, self.selection.edges_meant()
        if not edges:
            return
        name = drawing.question.length or "length"
        dialog = LengthDialog(
            self.window, name, (drawing.structure.edge_attributes[edges[0]] or {}).get(name)
        )
        if prompts.run_dialog(dialog) and drawing.structure is self.document.drawing.structure:
            self.document.edit(
                "Set Length", edits.set_edge_attribute(self.document.drawing, edges, name, dialog.length)
            )

    def _refresh(self) -> None:
        some = self.selection.edges or len(self.selection.vertices) > 1
        directed = some and self.document.drawing.question.directed
        self.actions.enable(oneWay=some, setLength=some, reverse=directed, twoWay=directed)
