"""Outlines round groups of vertices: a disc for each, and bands that join the discs the shortest way."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from domapp.gui.canvas.look import Style
from domapp.gui.canvas.painting import paint_alike, paint_lines
from domapp.gui.model.drawing import Indices, Points
from domapp.gui.theme import ink_on

_MOST_JOINED = 400
_STAMPED = 60


class Outline(NamedTuple):
    """Unlike a hull, it takes in no vertex that merely lies between its own."""

    vertices: Indices
    bands: Indices
    """Pairs of vertices."""


def outline_of(vertices: Indices, positions: Points) -> Outline:
    """The bands are a minimum spanning tree, by Prim's algorithm.

    A group of all the vertices gets none: they would set it apart from nothing, and look like edges.
    """
    places = positions[vertices] @ np.array([1, 1j])
    bands = []
    if len(vertices) <= min(_MOST_JOINED, len(positions) - 1):
        distance, nearest = np.abs(places - places[0]), np.zeros(len(places), dtype=np.int64)
        outside = np.arange(len(places)) > 0
        while outside.any():
            new = int(np.where(outside, distance, np.inf).argmin())
            bands.append((nearest[new], new))
            outside[new] = False
            closer = np.abs(places - places[new]) < distance
            nearest[closer], distance[closer] = new, np.abs(places - places[new])[closer]
    return Outline(vertices, vertices[np.array(bands, dtype=np.int64).reshape(-1, 2)])


def paint_outlines(
    painter: QPainter,
    outlines: Sequence[Outline],
    pixels: Points,
    radius: float,
    colours: tuple[str, str],
    thickness: float,
) -> None:
    """``colours`` are the rim's and the inside's. The shape is painted twice, the second time smaller."""
    centres = pixels[np.concatenate([outline.vertices for outline in outlines])]
    bands = pixels[np.concatenate([outline.bands for outline in outlines])]
    for colour, more in zip(colours, (thickness, 0), strict=True):
        pen = QPen(QColor(colour), 0.6 * radius + 2 * more, c=Qt.PenCapStyle.FlatCap)
        paint_lines(painter, bands, pen)
        paint_alike(
            painter, Style(colour, colour, "", 0), centres, radius + more, stamped=len(centres) > _STAMPED
        )


def paint_tag(painter: QPainter, letter: str, hue: str, centre: QPointF, height: float) -> None:
    """The mark by which a card and its outline on the canvas are known. It is square, unlike any vertex."""
    painter.save()
    font = painter.font()
    font.setBold(True)
    painter.setFont(font)
    width = max(height, painter.fontMetrics().horizontalAdvance(letter) + 6)
    box = QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(hue))
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(QColor(ink_on(hue)))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, letter)
    painter.restore()
