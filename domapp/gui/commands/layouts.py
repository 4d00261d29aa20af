"""Laying the graph out, in the background."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from domapp.errors import DomappError
from domapp.graphs.layouts import LAYOUTS, lay_out
from domapp.graphs.layouts.maps import map_positions
from domapp.gui.background import Task
from domapp.gui.commands.base import Commands, Context, add_choice
from domapp.gui.model.drawing import Drawing, Points
from domapp.gui.model.storage import placed_positions


class Layouts(Commands):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.worker = self.new_worker("layout")
        self.actions.bind(layout=partial(self.lay_out, "auto"))
        for name, title in list(LAYOUTS.items())[1:]:
            add_choice(self.menus.sub["layouts"], title, f"layout-{name}", partial(self.lay_out, name))
        add_choice(self.menus.sub["layouts"], "Map", "layout-map", self.show_map)
        self.document.graph_changed.connect(self._follow_graph)
        self._follow_graph()

    def lay_out(self, name: str) -> None:
        structure = self.document.drawing.structure
        self._start(lambda task: lay_out(structure.indexed, name, task.progress), opening=False)

    def show_map(self) -> None:
        drawing = self.document.drawing

        def work(task: Task) -> Points:
            if (places := map_positions(drawing.attributes, drawing.structure.attributes)) is None:
                raise DomappError("a map needs vertices with the attributes latitude and longitude")
            return placed_positions(replace(drawing, positions=places), task.progress, rescale=True)

        self._start(work, opening=False)

    def complete(self, unplaced: Drawing) -> None:
        """Replace the stand-in positions of a graph that has just been opened."""
        self._start(lambda task: placed_positions(unplaced, task.progress, rescale=True), opening=True)

    def _start(self, work: Callable[[Task], Points], *, opening: bool) -> None:
        path = self.document.path

        def done(positions: Points) -> None:
            drawing = replace(self.document.drawing, positions=positions)
            if opening and not self.document.undo_stack.count() and self.document.path is path:
                self.document.settle(drawing)
            else:
                self.document.edit("Layout", drawing)
            self.canvas.fit()

        self.worker.start(
            Task(work, done, self.complaint("The graph was left as it is."), title="Laying out")
        )

    def _follow_graph(self) -> None:
        structure = self.document.drawing.structure
        self.worker.cancel()
        possible = structure.n > 0 and structure.small_enough_to_draw
        self.actions.enable(layout=possible)
        self.menus.sub["layouts"].setEnabled(possible)
