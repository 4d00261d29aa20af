"""How large each mark is and where it goes. The canvas and every kind of figure paint from this."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from domapp.caching import cached_property
from domapp.graphs.layouts import VERTEX_RADIUS
from domapp.gui.canvas.look import Badge, Look, Stroke
from domapp.gui.model.drawing import Indices, Points

LEAST_RADIUS_FOR_MINOR = 7.5
MOST_ARROWS = 450
"""More strokes of one kind than this are drawn as bare lines."""

_FAR_RAISED, _NEAR_RAISED = 6.5, 11.0
"""The radius up to which a member is enlarged: greatly among specks, and slightly among small vertices."""
_RAISED_INK = 0.02
"""The part of the picture that members may fill, if that makes them more than half as large again."""
_FEW_BADGES = 60
"""Up to this many of a kind stay large enough to be read. More shrink to dots with their vertices."""
_MOST_AVOIDING = 60_000
"""The places for badges that a frame has time to compare. Past that, each takes its own corner."""
_TURNS = np.exp(2j * np.pi * np.arange(16) / 16)
"""The directions from a vertex in which its badges may lie."""

Radius = TypeVar("Radius", float, NDArray[np.float64])


class Spots(NamedTuple):
    badge: Badge
    vertices: Indices
    centres: Points
    radius: float


def badge_width(badge: Badge) -> float:
    """In proportion to its height."""
    return 0.55 + 0.45 * len(badge.text)


def line_zoom(radius: float) -> float:
    """Lines and arrowheads shrink with the vertices, but only so far."""
    return max(radius / VERTEX_RADIUS, 0.55)


def outer_radius(radius: Radius) -> Radius:
    """Of a vertex's second ring."""
    return 1.15 * radius + 1.8


def head_length(stroke: Stroke, zoom: float) -> float:
    return (6 + 1.5 * stroke.width) * zoom if stroke.arrow else 0


def arrow_length(radius: float) -> float:
    """Of the head of a one-way edge."""
    return 4 + 0.5 * radius


def arrowheads(ends: Points, radius: float, rims: NDArray[np.float64] | None = None) -> Points:
    """A triangle at the head of each one-way edge that has room for one: a corner, its tip, a corner.

    ``rims`` are the radii of the heads' vertices, where those differ.
    """
    tails, heads = _complex(ends[:, 0]), _complex(ends[:, 1])
    length = arrow_length(radius)
    spans = heads - tails
    rims = np.full(len(ends), radius) if rims is None else rims
    roomy = np.abs(spans) > radius + rims + 0.6 * length
    along = spans[roomy, None] / np.abs(spans[roomy, None])
    corners = heads[roomy, None] - along * (
        rims[roomy, None] + 0.5 + length * np.array([1 + 0.36j, 0, 1 - 0.36j])
    )
    return np.stack([corners.real, corners.imag], axis=-1)


@dataclass(frozen=True, eq=False)
class Scene:
    look: Look
    points: Points
    """In pixels, or in a figure's units."""
    visible: Indices
    radius: float
    area: float
    """Of the whole picture."""
    arrows: Indices = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    """The edges that are drawn one-way, tail first."""

    def without_set(self) -> "Scene":
        """With no vertex raised, and no badge."""
        return replace(
            self, look=Look([replace(style, raised=False) for style in self.look.styles], self.look.style_of)
        )

    @property
    def halo_radius(self) -> float:
        """Of the mark round a selected vertex."""
        return 1.2 * self.raised_radius + 3

    @cached_property
    def raised(self) -> Indices:
        """The visible vertices that stand out."""
        styles = np.array([style.raised for style in self.look.styles], dtype=np.bool_)
        return self.visible[styles[self.look.style_of[self.visible]]]

    @cached_property
    def raised_radius(self) -> float:
        """The fewer they are, the more room each may take."""
        fair = (_RAISED_INK * self.area / (np.pi * max(len(self.raised), 1))) ** 0.5
        far, near = min(max(1.5 * self.radius, fair), _FAR_RAISED), min(1.3 * self.radius, _NEAR_RAISED)
        return max(self.radius, far, near)

    @cached_property
    def radii(self) -> NDArray[np.float64]:
        radii = np.full(len(self.points), self.radius)
        radii[self.raised] = self.raised_radius
        return radii

    @cached_property
    def rims(self) -> NDArray[np.float64]:
        """The radii, with any second ring. Arrows end here."""
        ringed = np.array([bool(style.outer) for style in self.look.styles], dtype=np.bool_)
        return np.where(ringed[self.look.style_of[: len(self.points)]], outer_radius(self.radii), self.radii)

    @cached_property
    def heads(self) -> Points:
        """The arrowheads at the visible vertices."""
        arcs = self.arrows[np.isin(self.arrows[:, 1], self.visible)]
        return arrowheads(self.points[arcs], self.radius, self.rims[arcs[:, 1]])

    @cached_property
    def badges(self) -> list[Spots]:
        """Each lies outside its vertex's name, as near its own corner as arrowheads and other marks allow."""
        in_view = np.zeros(len(self.points), dtype=np.bool_)
        in_view[self.visible] = True
        groups = [
            (badge, vertices[in_view[vertices]])
            for badge, vertices in self.look.badges
            if not badge.minor or self.radius >= LEAST_RADIUS_FOR_MINOR
        ]
        groups = [(badge, vertices) for badge, vertices in groups if len(vertices)]
        if not groups:
            return []
        counts = [len(vertices) for _, vertices in groups]
        sizes = [
            max(0.48 * self.radius, min(5.5, 2.5 + 0.6 * self.radius) if count <= _FEW_BADGES else 2.2)
            for count in counts
        ]
        centres = self._badge_centres(
            np.concatenate([vertices for _, vertices in groups]),
            np.repeat([complex(*badge.corner) / 2**0.5 for badge, _ in groups], counts),
            np.repeat(sizes, counts),
            np.repeat([badge_width(badge) for badge, _ in groups], counts),
            np.repeat([1.4 if badge.minor else 0.75 for badge, _ in groups], counts),
        )
        parts = np.split(np.column_stack([centres.real, centres.imag]), np.cumsum(counts)[:-1])
        return [Spots(*group, part, size) for group, part, size in zip(groups, parts, sizes, strict=True)]

    def _badge_centres(
        self,
        owners: Indices,
        corners: NDArray[np.complex128],
        sizes: NDArray[np.float64],
        widths: NDArray[np.float64],
        gaps: NDArray[np.float64],
    ) -> NDArray[np.complex128]:
        places, reach = _complex(self.points), self.rims[owners] + gaps * sizes
        if len(owners) * len(_TURNS) > _MOST_AVOIDING:
            return places[owners] + corners * reach
        crossed, head = self._arrow_directions(owners, np.arcsin(np.minimum(sizes / reach + 0.25, 1)).max())
        # A wide badge moves sideways, so that its near end is where a round one would be.
        options = places[owners, None] + _TURNS * (reach[:, None] + crossed * (head + 0.4 * sizes[:, None]))
        options += ((widths - 1) * sizes)[:, None] * np.sign(_TURNS.real.round(6))
        costs = np.abs(_TURNS - corners[:, None]) + 3 * crossed
        if len(owners) * len(self.visible) <= _MOST_AVOIDING // 4 and self.radius >= LEAST_RADIUS_FOR_MINOR:
            near = np.abs(options[..., None] - places[self.visible]) < (self.radius + sizes)[:, None, None]
            costs += 6 * (near & (self.visible != owners[:, None, None])).any(axis=2)
        centres, waiting = np.empty(len(owners), dtype=np.complex128), np.arange(len(owners))
        while len(waiting):  # one badge of each vertex at a time, which its others then avoid
            vertices, firsts = np.unique(owners[waiting], return_index=True)
            now, waiting = waiting[firsts], np.delete(waiting, firsts)
            centres[now] = options[now, costs[now].argmin(axis=1)]
            earlier = now[np.searchsorted(vertices, owners[waiting])]
            apart = (sizes * widths)[waiting] + (sizes * widths)[earlier]
            costs[waiting] += 12 * (np.abs(options[waiting] - centres[earlier, None]) < apart[:, None])
        return centres

    def _arrow_directions(self, owners: Indices, clearance: float) -> tuple[NDArray[np.bool_], float]:
        """For each of these vertices, the turns that an arrowhead takes; and the longest head's length."""
        zoom = line_zoom(self.radius)
        strokes = [(stroke, pairs) for stroke, pairs in self.look.strokes if len(pairs) <= MOST_ARROWS]
        arcs = np.concatenate([self.arrows, *(pairs for stroke, pairs in strokes if stroke.arrow)])
        vertices, slots = np.unique(owners, return_inverse=True)
        arcs = arcs[np.isin(arcs[:, 1], vertices)][: _MOST_AVOIDING // len(_TURNS)]
        back = _complex(self.points[arcs[:, 0]] - self.points[arcs[:, 1]])
        arc, turn = np.nonzero(np.abs(np.angle(_TURNS * back[:, None].conj())) < clearance)
        crossed = np.zeros((len(vertices), len(_TURNS)), dtype=np.bool_)
        crossed[np.searchsorted(vertices, arcs[arc, 1]), turn] = True
        return crossed[slots], max(
            [arrow_length(self.radius), *(head_length(stroke, zoom) + zoom for stroke, _ in strokes)]
        )


def _complex(points: Points) -> NDArray[np.complex128]:
    return points[:, 0] + 1j * points[:, 1]
