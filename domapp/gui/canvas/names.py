"""The vertices' names: inside them where they fit, and otherwise as many as can be read."""

from collections.abc import Iterator, Sequence
from math import ceil, floor
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from domapp.gui.canvas.painting import font_of, names_fit_inside, paint_inner_names, paint_outer_name
from domapp.gui.canvas.scene import Scene, badge_width
from domapp.gui.model.drawing import Indices, Points, Structure
from domapp.gui.theme import Colours
from domapp.gui.wording import one_line

LEAST_INNER_RADIUS = 7.5
_MOST_INNER, _MOST_OUTER, _MOST_IN_VIEW = 500, 320, 800
_LEAST_OUTER_RADIUS = 2.75
_LONGEST, _LONGEST_SELECTED = 24, 80
_MOST_SELECTED, _MOST_BADGED, _MOST_FROM_AFAR = 30, 30, 100
_CELL, _GAP = 2, 2.5
_FREE, _MAY_BE_COVERED, _TAKEN = 0, 1, 2


class Placed(NamedTuple):
    vertex: int
    text: str
    x: float
    y: float
    bold: bool


class Wanted(NamedTuple):
    vertex: int
    text: str
    bold: bool
    urgent: bool
    """Whether it may cover a plain vertex."""
    forced: bool
    """Whether it is written even where there is no room."""
    gap: float = 0
    """From its vertex's centre, at least."""


class _Room:
    """Which parts of a picture are taken, on a grid of small cells."""

    def __init__(self, box: QRectF) -> None:
        self._left, self._top = box.left(), box.top()
        self._cells = np.zeros((ceil(box.height() / _CELL), ceil(box.width() / _CELL)), dtype=np.uint8)

    def take(self, centres: Points, half_width: float, half_height: float, state: int) -> None:
        """Marks are round, so their boxes are taken a little too small."""
        cells = (centres - (self._left, self._top)) / _CELL
        reach = np.array([half_width, half_height]) / _CELL
        low = np.minimum(np.ceil(cells - reach), np.floor(cells))
        high = np.maximum(np.floor(cells + reach), low + 1)
        for left, top, right, bottom in np.maximum(np.hstack([low, high]), 0).astype(int).tolist():
            self._cells[top:bottom, left:right] = state

    def under(self, x: float, y: float, half_width: float, half_height: float) -> np.ndarray | None:
        """The cells of a box, or None if it leaves the picture."""
        x, y = x - self._left, y - self._top
        left, right = floor((x - half_width) / _CELL), ceil((x + half_width) / _CELL)
        top, bottom = floor((y - half_height) / _CELL), ceil((y + half_height) / _CELL)
        inside = left >= 0 and top >= 0 and bottom <= len(self._cells) and right <= self._cells.shape[1]
        return self._cells[top:bottom, left:right] if inside else None


def place_names(
    scene: Scene, wanted: Sequence[Wanted], size: float, box: QRectF, plain: Indices
) -> list[Placed]:
    """Earlier names choose first. None covers another, a badge or a member, unless it is forced.

    Names also keep off the ``plain`` vertices, and then the arrowheads, where they can.
    """
    room, points, radius = _Room(box), scene.points, scene.radius
    room.take(points[plain], 0.8 * radius, 0.8 * radius, _MAY_BE_COVERED)
    if len(plain) and len(scene.arrows):
        room.take(scene.heads[:_MOST_IN_VIEW].mean(axis=1), 0.3 * radius, 0.3 * radius, _MAY_BE_COVERED)
    room.take(points[scene.raised[: 2 * _MOST_IN_VIEW]], scene.raised_radius, scene.raised_radius, _TAKEN)
    for badge, _, centres, badge_radius in scene.badges:
        room.take(centres[:_MOST_IN_VIEW], badge_radius * badge_width(badge), badge_radius, _TAKEN)
    metrics = [QFontMetricsF(font_of(size, bold=bold)) for bold in (False, True)]
    half_height, placed = metrics[0].height() / 2 - 1, []
    for name in wanted:
        half_width = metrics[name.bold].horizontalAdvance(name.text) / 2 + 2
        (x, y), gap = points[name.vertex].tolist(), max(float(scene.rims[name.vertex]) + _GAP, name.gap)
        spot, covered, worst = (x, y + gap + half_height), None, _TAKEN + 1
        for dx, dy in _offsets(gap, half_width, half_height, far=name.urgent):
            cells = room.under(x + dx, y + dy, half_width, half_height)
            if cells is not None and (state := cells.max()) < worst:
                spot, covered, worst = (x + dx, y + dy), cells, state
                if state == _FREE:
                    break
        if name.forced or worst <= (_MAY_BE_COVERED if name.urgent else _FREE):
            if covered is not None:
                covered[:] = _TAKEN
            placed.append(Placed(name.vertex, name.text, *spot, name.bold))
    return placed


def _offsets(
    gap: float, half_width: float, half_height: float, *, far: bool
) -> Iterator[tuple[float, float]]:
    """Below, above, right and left; then, if ``far``, the same beyond the badges."""
    for reach in (gap, gap + 9)[: 1 + far]:
        yield from ((0, reach + half_height), (0, -reach - half_height))
        yield from ((reach + half_width, 0), (-reach - half_width, 0))


def paint_names(painter: QPainter, placed: Sequence[Placed], size: float, colours: Colours) -> None:
    fonts: list[QFont] = [font_of(size, bold=bold) for bold in (False, True)]
    for name in placed:
        painter.setFont(fonts[name.bold])
        paint_outer_name(painter, name.text, name.x, name.y, colours)


def by_importance(scene: Scene, degrees: Indices, vertices: Indices) -> tuple[Indices, np.ndarray]:
    """Members first, then those with a rare badge, then the hubs; and which are of the first two kinds."""
    rank = np.zeros(len(scene.points), dtype=np.int8)
    for badge, marked in scene.look.badges:
        if not badge.minor and len(marked) <= _MOST_BADGED:
            rank[marked] = 1
    rank[scene.raised] = 2
    order = vertices[np.lexsort((-degrees[vertices], -rank[vertices]))]
    return order, rank[order]


class NameLayer:
    """The names on the canvas. Their places are kept until something moves."""

    def __init__(self, structure: Structure) -> None:
        self._names = structure.names if structure.small_enough_to_draw else []
        self._short = names_fit_inside(self._names)
        self._degrees = np.bincount(structure.edges.ravel(), minlength=structure.n)
        self._placed_for: tuple[object, ...] = ()
        self.placed: list[Placed] = []

    def paint(
        self,
        painter: QPainter,
        scene: Scene,
        selected: list[int],
        box: QRectF,
        colours: Colours,
        *,
        calm: bool,
    ) -> None:
        """Unless it is ``calm``, the set changes too fast to be read, and names stay where they are."""
        if self._short and scene.radius >= LEAST_INNER_RADIUS and len(scene.visible) <= _MOST_INNER:
            paint_inner_names(painter, scene.look, self._names, scene.points, scene.visible, scene.radius)
            return
        selected = selected if len(selected) <= _MOST_SELECTED else []
        size = min(max(0.86 * scene.radius, 10), 16)
        marks = [scene.raised.tobytes(), *(spots.centres.tobytes() for spots in scene.badges)] if calm else []
        key = (scene.radius, selected, scene.points[scene.visible].tobytes(), marks, len(scene.arrows), box)
        if key != self._placed_for:
            steady = scene if calm else scene.without_set()
            self._placed_for, self.placed = key, self._place(steady, selected, size, box)
        paint_names(painter, self.placed, size, colours)

    def _place(self, scene: Scene, selected: list[int], size: float, box: QRectF) -> list[Placed]:
        """From far away only the selection, the members and the marked are named."""
        visible, chosen = scene.visible, np.isin(scene.visible, selected)
        close = scene.radius > _LEAST_OUTER_RADIUS and len(visible) <= _MOST_IN_VIEW
        order, ranks = by_importance(scene, self._degrees, visible[~chosen])
        count = min(_MOST_OUTER, len(order) if close else np.count_nonzero(ranks))
        if not close and count > _MOST_FROM_AFAR:  # so many would hide the drawing
            count = 0
        wanted = [
            Wanted(
                v,
                one_line(self._names[v], _LONGEST_SELECTED),
                True,
                True,
                len(selected) == 1,
                scene.halo_radius + 1,
            )
            for v in visible[chosen].tolist()
        ]
        wanted += [
            Wanted(v, one_line(self._names[v], _LONGEST), rank == 2, rank > 0, False)
            for v, rank in zip(order[:count].tolist(), ranks.tolist(), strict=False)
        ]
        if not wanted:
            return []
        return place_names(scene, wanted, size, box, visible[: len(visible) * close])
