"""The map between canvas units and pixels."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from domapp.graphs.layouts import VERTEX_RADIUS
from domapp.gui.model.drawing import Points

_MOST_SPACED = 500
_LEAST_RADIUS, _SEEN_RADIUS, _ROOMY_RADIUS = 1.75, 5, 12
GRID = 20.0
_LEAST_SCALE, _MOST_SCALE, _MOST_FITTED_SCALE = 1e-5, 6.0, 1.35


@dataclass(frozen=True)
class Viewport:
    """A point p is at pixel ``p * scale + (x, y)``."""

    scale: float = 1.0
    x: float = 0.0
    y: float = 0.0

    @classmethod
    def fitting(cls, points: Points, width: float, height: float, margin: float) -> Viewport:
        low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else np.zeros((2, 2))
        room = np.maximum([width - 2 * margin, height - 2 * margin], 1)
        scale = min(float((room / (high - low + 2 * VERTEX_RADIUS)).min()), _MOST_FITTED_SCALE)
        x, y = (np.array([width, height]) - (low + high) * scale) / 2
        return cls(scale, float(x), float(y))

    def to_pixels(self, points: ArrayLike) -> Points:
        return np.asarray(points) * self.scale + np.array([self.x, self.y])

    def to_canvas(self, pixels: ArrayLike) -> Points:
        return (np.asarray(pixels) - np.array([self.x, self.y])) / self.scale

    def panned(self, dx: float, dy: float) -> Viewport:
        return Viewport(self.scale, self.x + dx, self.y + dy)

    def zoomed(self, factor: float, x: float, y: float) -> Viewport:
        """Zoom about a pixel, which stays where it is."""
        factor = min(max(self.scale * factor, min(_LEAST_SCALE, self.scale)), _MOST_SCALE) / self.scale
        return Viewport(self.scale * factor, x + (self.x - x) * factor, y + (self.y - y) * factor)


@dataclass(frozen=True)
class Spacing:
    """How much room a drawing leaves its vertices, in canvas units."""

    tight: float = 0
    """From the more crowded ones to their nearest; 0 for too many to be worth asking."""
    even: float = 0
    """What they would have if they were spread evenly."""

    @classmethod
    def of(cls, points: Points) -> Spacing:
        if len(points) < 2:
            return cls()
        width, height = np.ptp(points, axis=0).tolist()
        even = max((width * height / len(points)) ** 0.5, max(width, height) / len(points))
        if len(points) > _MOST_SPACED:
            return cls(0, even)
        places = points[:, 0] + 1j * points[:, 1]
        distances = np.abs(places[:, None] - places)
        np.fill_diagonal(distances, np.inf)
        return cls(float(np.quantile(distances.min(axis=1), 0.15)), even)

    def radius(self, scale: float) -> float:
        """A vertex's radius at this scale. It shrinks more slowly than the drawing, to stay visible.

        While there is room between them, vertices stay large enough for their names.
        """
        true = VERTEX_RADIUS * scale
        roomy = min(0.33 * self.tight * scale, _ROOMY_RADIUS)
        seen = min(0.12 * self.even * scale, _SEEN_RADIUS)
        slowed = (_SEEN_RADIUS * min(true, _SEEN_RADIUS)) ** 0.5  # halfway back up to that radius
        return max(true, slowed, roomy, seen, _LEAST_RADIUS)
