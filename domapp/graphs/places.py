"""Vertices that are places, on the globe or in a plane, and the pairs of them that lie near each other."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.errors import QuestionError
from domapp.graphs.numbers import read_column
from domapp.progress import Progress, no_progress

EARTH_RADIUS = 6_371_008.8
"""The mean radius, in metres."""

LONGITUDES = ("longitude", "lon", "lng", "long")
LATITUDES = ("latitude", "lat")
PLANE = "plane"
"""As a graph's ``crs``: x and y are coordinates of no stated system, with y pointing up."""

_METRES = {"m": 1.0, "km": 1000.0, "mi": 1609.344, "ft": 0.3048, "nmi": 1852.0}
_UNIT_NAMES = {"meter": "m", "metre": "m", "kilometer": "km", "kilometre": "km", "mile": "mi", "feet": "ft"}
_DISTANCE = re.compile(r"\s*(.*[\d.])\s*([a-z]*)\s*")
_DEGREES = re.compile(r"\b(4326|4269|4258)\b|crs84|longlat|^wgs[ _-]?84$", re.IGNORECASE)
"""The coordinate systems in degrees: the world's, North America's and Europe's."""

_ROUNDING = 1 + 1e-9
"""Places that are exactly the distance apart on paper, as 0.1 and 0.4 are at 0.3, are joined."""

_BATCH = 1 << 20

Indices = NDArray[np.int64]
Floats = NDArray[np.float64]


class Distance(NamedTuple):
    amount: float
    in_metres: bool
    """If not, it is in the units of x and y."""

    @classmethod
    def parse(cls, given: str | float) -> "Distance":
        """From ``2km``, ``500 m``, ``1.5mi`` or a plain number."""
        match = _DISTANCE.fullmatch(str(given).lower()[:100])
        (number,), doubt = read_column([match[1] if match else None])
        unit = _UNIT_NAMES.get(match[2].removesuffix("s"), match[2]) if match else ""
        if number is None or not 0 <= float(number) < 1e150 or (unit and unit not in _METRES):
            raise QuestionError(f"“{given}” is no distance; write 2km, 500m, or a plain number for x and y")
        if doubt:
            raise QuestionError(f"the distance “{given}” can be read in two ways; write it without a comma")
        return cls(float(number) * _METRES.get(unit, 1), bool(unit))


class Places(NamedTuple):
    points: Floats
    """A row for each vertex: longitude and latitude, or x and y. NaN for a vertex that has none."""
    on_globe: bool

    @property
    def placed(self) -> NDArray[np.bool_]:
        return np.isfinite(self.points[:, 0]) & np.isfinite(self.points[:, 1])


def is_geographic(graph_attributes: Mapping[str, Any]) -> bool:
    """Whether the graph says, as OSMnx's do, that x is longitude and y is latitude."""
    return _DEGREES.search(str(graph_attributes.get("crs", ""))) is not None


def locate(vertices: Sequence[Mapping[str, Any]], graph_attributes: Mapping[str, Any]) -> Places | None:
    """Where the vertices are, by their attributes. Latitude and longitude come before x and y."""
    keys = {str(key).lower(): key for key in set().union(*vertices)}
    systems = ((LONGITUDES, LATITUDES, True), (("x",), ("y",), is_geographic(graph_attributes)))
    for *axes, on_globe in systems:
        found = [next((keys[name] for name in names if name in keys), None) for names in axes]
        if None not in found:
            points = np.column_stack([_floats([data.get(key) for data in vertices]) for key in found if key])
            places = Places(points, on_globe)
            if places.placed.any() and not (on_globe and (np.abs(points) > (360, 90)).any()):
                return places
    return None


def near_pairs(
    places: Places, within: Distance, most: int, progress: Progress = no_progress
) -> tuple[Indices, Floats]:
    """The pairs of vertices within a distance, in order, and how far apart each is.

    On the globe that is the great-circle distance in metres, which grows with the chord through the Earth.
    """
    if places.on_globe != within.in_metres:
        raise QuestionError(
            "the places have latitude and longitude, so the distance needs a unit, as in 2km or 500m"
            if places.on_globe
            else "the places have x and y in units of their own, so the distance must be a plain number"
        )
    vertices = np.flatnonzero(places.placed)
    points, reach = places.points[vertices], within.amount
    if places.on_globe:
        east, north = np.radians(points).T
        points = np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
        reach = 2 * math.sin(min(reach / EARTH_RADIUS, math.pi) / 2)
    reach = reach * _ROUNDING + 4 * np.spacing(np.abs(points).max(initial=0))
    pairs, gaps, count = [np.empty((0, 2), np.int64)], [np.empty(0)], 0
    for first, second in _candidates(points, reach):
        progress(count, None)
        gap = np.hypot.reduce(points[first] - points[second], axis=1)
        near = gap <= reach
        pairs.append(np.sort(vertices[np.column_stack([first[near], second[near]])], axis=1))
        gaps.append(gap[near])
        if (count := count + len(gaps[-1])) > most:
            raise QuestionError(
                f"more than {most:,} pairs of places are that near; choose a smaller distance"
            )
    found, lengths = np.concatenate(pairs), np.concatenate(gaps)
    order = np.unique(found[:, 0] << 32 | found[:, 1], return_index=True)[1]
    if places.on_globe:
        lengths = 2 * EARTH_RADIUS * np.arcsin(np.minimum(lengths / 2, 1))
    return found[order], lengths[order]


def _candidates(points: Floats, reach: float) -> Iterator[tuple[Indices, Indices]]:
    """The pairs in the same or in touching cells of a grid, a batch at a time.

    A cell is as wide as the reach, so a fixed share of the pairs in it are near, and the work is in
    proportion to the points and the pairs that are found. Keys may wrap round, which only adds candidates.
    """
    strides = np.array([1, 1 << 21 | 1, 1 << 42 | 1 << 11 | 1][: points.shape[1]])
    keys = np.floor(points / reach).astype(np.int64) @ strides
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    for step in product((-1, 0, 1), repeat=len(strides)):
        shift = int(strides @ step)
        if shift < 0:
            continue  # the other cell of the two finds these
        starts = np.searchsorted(keys, keys + shift) if shift else np.arange(1, len(keys) + 1)
        counts = np.searchsorted(keys, keys + shift, "right") - starts
        ends = np.cumsum(counts)
        for low in range(0, int(counts.sum()), _BATCH):
            numbers = np.arange(low, min(low + _BATCH, ends[-1]))
            first = np.searchsorted(ends, numbers, "right")
            yield order[first], order[starts[first] + numbers - (ends - counts)[first]]


def _floats(values: list[Any]) -> Floats:
    if not all(value is None or type(value) in (int, float) for value in values):
        values = read_column(values).numbers
    return np.array(
        [value if value is not None and abs(value) < 1e150 else math.nan for value in values], float
    )
