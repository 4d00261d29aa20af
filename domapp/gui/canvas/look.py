"""How a graph is to be drawn, apart from the means: the canvas, the gallery and the figures all read this."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.rows import Flags

Which = Flags | np.bool_
"""A flag for each vertex, or one for all. NumPy types a reduction along an axis as this union."""


@dataclass(frozen=True)
class Style:
    fill: str
    ring: str
    ink: str
    """The colour of a name written inside."""
    ring_width: float = 1.5
    dashed: bool = False
    sectors: tuple[str | None, ...] = ()
    """Equal slices, clockwise from the top; None leaves the fill."""
    raised: bool = False
    """Whether it stands out: drawn on top, named first, and larger where vertices are small."""
    outer: str = ""
    """The colour of a second ring, outside the first."""


@dataclass(frozen=True)
class Badge:
    """A small mark on a vertex's rim, so that no meaning rests on colour alone."""

    text: str
    colour: str
    corner: tuple[int, int] = (1, -1)
    minor: bool = False
    """Written small, beside the vertex, and only where it cannot be taken for a name."""


@dataclass(frozen=True)
class Stroke:
    colour: str
    width: float
    dashed: bool = False
    arrow: bool = True


@dataclass(frozen=True)
class Ramp:
    colours: tuple[str, ...]


@dataclass
class Look:
    styles: list[Style]
    style_of: NDArray[np.int64]
    """For each vertex, its place in ``styles``."""
    badges: list[tuple[Badge, NDArray[np.int64]]] = field(default_factory=list)
    """Each with its vertices."""
    strokes: list[tuple[Stroke, NDArray[np.int64]]] = field(default_factory=list)
    """Each with its pairs of vertices."""
    legend: list[tuple[Style | Badge | Stroke | Ramp, str]] = field(default_factory=list)
    faint_edges: bool = False

    def restyle(self, flags: Which, style: Style, meaning: str = "") -> None:
        self.style_of[flags] = len(self.styles)
        self.styles.append(style)
        if meaning:
            self.legend.append((style, meaning))

    def vary(self, flags: Which, **changes: Any) -> None:
        """Change something in the styles of these vertices, whatever they are."""
        self.style_of += len(self.styles) * flags
        self.styles += [replace(style, **changes) for style in self.styles]

    def mark(self, flags: Which, badge: Badge, meaning: str = "") -> None:
        if flags.any():
            self.badges.append((badge, np.flatnonzero(flags)))
            if meaning:
                self.legend.append((badge, meaning))

    def join(self, pairs: NDArray[np.int64], stroke: Stroke, meaning: str = "") -> None:
        if len(pairs):
            self.strokes.append((stroke, pairs))
            if meaning:
                self.legend.append((stroke, meaning))
