"""What the canvas shows of exploring: the choices, who came and went, and whom a member covers.

These marks pass with the moment, so they are no part of a Look, and figures leave them out.
"""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from domapp.gui.canvas import painting
from domapp.gui.canvas.look import Look, Stroke, Style
from domapp.gui.canvas.outlines import Outline, outline_of, paint_outlines, paint_tag
from domapp.gui.canvas.scene import Scene
from domapp.gui.model.best_sets import BestSets, Choice
from domapp.gui.model.cover import Cover, cover_of
from domapp.gui.model.drawing import Indices, Points
from domapp.gui.theme import blend
from domapp.wording import counted

if TYPE_CHECKING:
    from domapp.gui.canvas.view import GraphView

_MOST_OUTLINED, _MOST_TAGGED = 2_000, 30
"""With more vertices or choices in view, only the choice that is pointed at is outlined or tagged."""
_CROWD = 500
_TAG = 15
_MOST_STAMPED_SINGLY = 40
_FEW_EDGES = 100


class Marks(QObject):
    def __init__(self, view: GraphView) -> None:
        super().__init__(view)
        self.cover: Cover | None = None
        """That of the member under the mouse."""
        self._view, self._workspace = view, view.workspace
        self._hovered: int | None = None
        self._outlines: dict[Choice, Outline] = {}
        self._outlined: tuple[BestSets | None, Points | None] = None, None
        choices = view.workspace.choices
        choices.pointed.connect(view.update)
        choices.focused.connect(view.update)
        view.workspace.spotlight.changed.connect(self._find_cover)
        view.workspace.document.changed.connect(lambda: self._hover(None))
        view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseMove:
            idle = event.buttons() == Qt.MouseButton.NoButton and self._workspace.spotlight.shown is not None
            self._hover(self._view.vertex_at(np.array(event.position().toTuple())) if idle else None)
        elif event.type() == QEvent.Type.Leave:
            self._hover(None)
        return False

    def adapt(self, look: Look) -> None:
        """Add the marks to the legend, and let the edges give way to the outlines."""
        if best := self._best():
            graph = best.problem.vertices
            look.faint_edges = bool(best.choices) and graph.m > max(_FEW_EDGES, 2 * graph.n)
            look.legend += [(self._outline_style(choice), "a choice") for choice in best.choices[:1]]
        look.legend += [(style, meaning) for style, vertices, meaning in self._changes() if len(vertices)]

    def named_first(self) -> list[int]:
        choices, best = self._workspace.choices, self._best()
        groups = [self._pointed_at(), *(vertices for _, vertices, _ in self._changes())]
        if self.cover is not None:
            groups.insert(0, np.append(self.cover.vertex, self.cover.alone))
        if best and (choice := choices.hovered or choices.focus):
            groups.append(best.vertices_of(choice))
        return [int(vertex) for group in groups if len(group) <= _MOST_TAGGED for vertex in group]

    def paint_ground(self, painter: QPainter, scene: Scene) -> None:
        """Below the edges."""
        stressed = self._stressed()
        if len(scene.visible) <= _MOST_OUTLINED:
            self._paint_outlines(
                painter, scene, self._in_view(scene.points) - stressed, 0.65 if stressed else 0.2
            )
        self._paint_outlines(painter, scene, stressed, 0)

    def paint_over_crowd(self, painter: QPainter, scene: Scene) -> None:
        """Among many vertices, marks below them are lost. So the crowd fades, and the marked come again."""
        stressed, cover = self._stressed(), self.cover
        groups = [self._pointed_at(), *(self._outlines[choice].vertices for choice in stressed)]
        groups += [] if cover is None else [np.array([cover.vertex]), cover.alone, cover.shared]
        if len(scene.visible) > _CROWD and len(marked := np.concatenate(groups)):
            self._veil(painter, 0.75)
            self._paint_outlines(painter, scene, stressed, 0)
            self.paint_below(painter, scene)
            painting.paint_vertices(painter, scene, np.intersect1d(marked, scene.visible), on_screen=True)

    def _paint_outlines(self, painter: QPainter, scene: Scene, choices: set[Choice], fade: float) -> None:
        canvas, outlines = self._view.theme.colours.canvas, self._current_outlines()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for hue, alike in groupby(sorted(choices, key=lambda c: (c.hue, c.letter)), lambda c: c.hue):
            colours = blend(hue, canvas, fade), blend(hue, canvas, 0.6 + 0.35 * fade**0.5)
            group = [outlines[choice] for choice in alike]
            paint_outlines(painter, group, scene.points, _reach(scene), colours, 1 if fade else 2)
        painter.restore()

    def _veil(self, painter: QPainter, opacity: float) -> None:
        veil = QColor(self._view.theme.colours.canvas)
        veil.setAlphaF(opacity)
        painter.fillRect(self._view.rect(), veil)

    def paint_below(self, painter: QPainter, scene: Scene) -> None:
        """Between the edges and the vertices."""
        colours, pixels = self._view.theme.colours, scene.points
        halos = [(style, vertices) for style, vertices, _ in self._changes()]
        halos.append((Style(colours.accent_soft, colours.text, "", 1.5), self._pointed_at()))
        if (cover := self.cover) is not None:
            self._veil(painter, 0.55)
            halos.append((Style(colours.accent_soft, colours.accent, "", 0.8, dashed=True), cover.shared))
            halos.append(
                (Style(blend(colours.accent, colours.canvas, 0.5), colours.accent, "", 2), cover.alone)
            )
        for style, vertices in halos:
            stamped = len(vertices) > _MOST_STAMPED_SINGLY
            painting.paint_alike(painter, style, pixels[vertices], _reach(scene), stamped=stamped)
        if cover is not None:
            arrows = Look([], np.empty(0, dtype=np.int64))
            for others, stroke in (
                (cover.shared, Stroke(colours.accent, 1.5, dashed=True)),
                (cover.alone, Stroke(colours.accent, 2.5)),
            ):
                others = others[others != cover.vertex]
                arrows.join(np.column_stack([np.full_like(others, cover.vertex), others]), stroke)
            painting.paint_strokes(painter, scene, arrows)

    def paint_above(self, painter: QPainter, scene: Scene) -> None:
        painter.setFont(painting.font_of(11))
        pixels = scene.points
        in_view, outlines = self._in_view(pixels), self._current_outlines()
        taken = self._taken_boxes(painter, scene) if outlines else np.empty((0, 4))
        for choice in sorted(
            in_view if len(in_view) <= _MOST_TAGGED else self._stressed(), key=lambda c: c.letter
        ):
            spot = _clear_spot(pixels[outlines[choice].vertices], _reach(scene) + 8, taken)
            taken = np.vstack([taken, [*spot, _TAG / 2, _TAG / 2]])
            paint_tag(painter, choice.letter, choice.hue, QPointF(*spot), _TAG)
        if self.cover is not None:
            self._paint_count(painter, self.cover)

    def _taken_boxes(self, painter: QPainter, scene: Scene) -> Points:
        """The centre and half the size of each name and vertex; of a crowd, only some."""
        measure, vertices = painter.fontMetrics().horizontalAdvance, scene.visible[:_CROWD]
        names = [(name.x, name.y, 0.55 * measure(name.text), 6) for name in self._view.names.placed]
        inscribed = 0.7 * scene.radii[vertices]
        discs = np.column_stack([scene.points[vertices], inscribed, inscribed])
        return np.vstack([np.reshape(names, (-1, 4)), discs])

    def _paint_count(self, painter: QPainter, cover: Cover) -> None:
        """In a corner, where it hides nothing that it speaks of."""
        colours = self._view.theme.colours
        name = self._workspace.document.drawing.structure.names[cover.vertex]
        covered = counted(len(cover.shared) + len(cover.alone), "vertex", "vertices")
        text = f"{name[:40]} covers {covered}, {len(cover.alone) or 'none'} of them alone (solid)"
        painter.setFont(self._view.font())
        size = painter.fontMetrics().size(Qt.TextFlag.TextSingleLine, text)
        box = QRectF(8, 8, size.width() + 16, size.height() + 8)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.accent_soft))
        painter.drawRoundedRect(box, 5, 5)
        painter.setPen(QColor(colours.text))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)

    def _hover(self, vertex: int | None) -> None:
        if vertex != self._hovered:
            self._hovered = vertex
            self._find_cover()

    def _find_cover(self) -> None:
        shown, before = self._workspace.spotlight.shown, self.cover
        self.cover = None
        if shown and self._hovered is not None and not (shown.explanation or self._workspace.runs.playing):
            self.cover = cover_of(shown.problem, shown.flags, self._hovered)
        if self.cover is not before:
            self._view.update()

    def _changes(self) -> list[tuple[Style, Indices, str]]:
        shown, colours = self._workspace.spotlight.shown, self._view.theme.colours
        if shown is None or shown.before is None:
            return []
        came, went = (np.unique(shown.problem.vertex[members]) for members in shown.changes)
        return [
            (
                Style(
                    blend(colours.good, colours.canvas, 0.35), blend(colours.good, colours.text, 0.5), "", 2
                ),
                came,
                "came",
            ),
            (Style(colours.warning_soft, colours.warning, "", 2, dashed=True), went, "went"),
        ]

    def _best(self) -> BestSets | None:
        choices = self._workspace.choices
        return choices.best if choices.watched else None

    def _stressed(self) -> set[Choice]:
        choices = self._workspace.choices
        return {choice for choice in (choices.focus, choices.hovered) if choice in self._current_outlines()}

    def _pointed_at(self) -> Indices:
        if (best := self._best()) is None:
            return np.empty(0, dtype=np.int64)
        return best.problem.vertex[self._workspace.choices.hovered_members]

    def _in_view(self, pixels: Points) -> set[Choice]:
        x, y = pixels.T
        seen = (x >= 0) & (y >= 0) & (x <= self._view.width()) & (y <= self._view.height())
        return {
            choice for choice, outline in self._current_outlines().items() if seen[outline.vertices].any()
        }

    def _outline_style(self, choice: Choice) -> Style:
        return Style(blend(choice.hue, self._view.theme.colours.canvas, 0.76), choice.hue, "")

    def _current_outlines(self) -> dict[Choice, Outline]:
        best, positions = self._best(), self._workspace.document.drawing.positions
        if best is not self._outlined[0] or positions is not self._outlined[1]:
            self._outlined = best, positions
            self._outlines = (
                {c: outline_of(best.vertices_of(c), positions) for c in best.choices} if best else {}
            )
        return self._outlines


def _clear_spot(members: Points, distance: float, taken: Points) -> Points:
    """A place beside one of the members, as far to the top left as may be, where a tag covers least."""
    members = members[np.argsort(members.sum(axis=1))[:_MOST_TAGGED]]
    corners = 0.75 * np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)])
    spots = np.vstack([members[:, None] + far * corners for far in (distance, distance + _TAG)]).reshape(
        -1, 2
    )
    depths = taken[:, 2:] + _TAG / 2 - np.abs(spots[:, None] - taken[:, :2])
    areas = np.clip(depths, 0, np.minimum(2 * taken[:, 2:], _TAG)).prod(axis=2)
    return spots[areas.sum(axis=1).argmin()]


def _reach(scene: Scene) -> float:
    """The radius of a halo or an outline, which must show round a member too."""
    return 1.15 * scene.raised_radius + 3
