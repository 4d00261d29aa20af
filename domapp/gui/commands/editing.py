"""Commands on the selection."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from domapp.errors import DomappError
from domapp.gui.canvas.looks import PAINT
from domapp.gui.commands.base import Commands, Context, add_choice
from domapp.gui.model import directions, edits, pins
from domapp.gui.model.drawing import Drawing
from domapp.gui.theme import CLASS_COLOURS
from domapp.gui.wording import sentence

_MOST_PIN_LABELS = 12


class Editing(Commands):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.selection = self.workspace.selection
        self.actions.bind(
            delete=self.delete,
            rename=lambda: self.canvas.rename_box.open(self.selection.vertices[-1]),
            addVertex=self._add_vertex,
            subdivide=self._subdivide,
            makePath=partial(self._apply, "Join as Path", directions.make_path),
            makeCycle=partial(self._apply, "Join as Cycle", directions.make_cycle),
            makeClique=partial(self._apply, "Join as Clique", edits.make_clique),
            complement=partial(self._apply, "Complement", edits.complement),
            pinIn=partial(self._apply, "Pin In", partial(pins.pin, inside=True)),
            pinOut=partial(self._apply, "Pin Out", partial(pins.pin, inside=False)),
            unpin=partial(self._apply, "Unpin", partial(pins.pin, inside=None)),
            clearPins=lambda: self.document.edit(
                "Clear Pins", pins.ask(self.document.drawing, include=(), exclude=())
            ),
            target=self._toggle_targets,
            toggleMember=lambda: self.workspace.spotlight.toggle(self.selection.vertices),
        )
        for colour in (*CLASS_COLOURS, None):
            add_choice(
                self.menus.sub["paint"],
                (colour or "none").title(),
                f"paint-{colour}",
                partial(self._paint, colour),
            )
        self.menus.sub["pinLabel"].aboutToShow.connect(self._list_pin_labels)
        self.selection.changed.connect(self._refresh)
        self.document.changed.connect(self._refresh)
        self._refresh()

    def delete(self) -> None:
        self.document.edit(
            "Delete", edits.remove(self.document.drawing, self.selection.vertices, self.selection.edges)
        )

    def _apply(self, text: str, change: Callable[[Drawing, Sequence[int]], Drawing]) -> None:
        try:
            self.document.edit(text, change(self.document.drawing, self.selection.vertices))
        except DomappError as error:
            self.workspace.noted.emit(sentence(error))

    def _subdivide(self) -> None:
        edges = self.selection.edges_meant()
        self._apply("Subdivide", lambda drawing, vertices: edits.subdivide(drawing, edges))

    def _paint(self, colour: str | None) -> None:
        attribute = self.document.drawing.question.tropical or PAINT
        self._apply("Paint", partial(edits.set_attribute, name=attribute, value=colour))

    def _add_vertex(self) -> None:
        """Under the mouse, or in the first free place on a spiral round it or round the view's centre."""
        canvas, before = self.canvas, self.document.drawing
        centre = (
            np.array([canvas.width() / 2, canvas.height() / 2]) if canvas.pointer is None else canvas.pointer
        )
        for turn in range(500):
            pixel = centre + 3.5 * canvas.radius * turn**0.5 * np.array(
                [np.cos(2.4 * turn), np.sin(2.4 * turn)]
            )
            canvas.add_vertex(pixel)
            if self.document.drawing is not before:
                self.selection.set([before.structure.n])
                canvas.reveal(self.selection.vertices)
                return

    def _all_targets(self) -> bool:
        drawing, vertices = self.document.drawing, self.selection.vertices
        targets, ids = drawing.question.targets or (), drawing.structure.ids
        return bool(vertices) and all(ids[v] in targets for v in vertices)

    def _toggle_targets(self) -> None:
        self._apply("Change Targets", partial(pins.target, on=not self._all_targets()))

    def _list_pin_labels(self) -> None:
        menu, labels = self.menus.sub["pinLabel"], self.document.drawing.question.labels
        menu.clear()
        for label in range(1, min(labels.number, _MOST_PIN_LABELS) + 1) if labels else ():
            pin = partial(self._apply, "Pin In", partial(pins.pin, inside=True, label=label))
            add_choice(menu, f"{labels and labels.noun.title()} {label}", f"pin-{label}", pin)

    def _refresh(self) -> None:
        drawing = self.document.drawing
        vertices = len(self.selection.vertices)
        edges = len(self.selection.edges)
        question, drawn = drawing.question, drawing.drawn
        self.actions.enable(
            **dict.fromkeys(("pinIn", "pinOut", "unpin", "target", "toggleMember"), vertices),
            **dict.fromkeys(("makePath", "makeClique", "complement"), vertices > 1),
            makeCycle=vertices > 2,
            delete=vertices or edges,
            subdivide=drawn and (edges or vertices > 1),
            rename=drawn and vertices == 1,
            addVertex=drawn,
            clearPins=question.include or question.exclude,
        )
        self.menus.sub["paint"].setEnabled(vertices > 0)
        self.menus.sub["pinLabel"].menuAction().setVisible(question.labels is not None)
        self.actions["target"].setChecked(self._all_targets())
