"""Places on the earth, drawn with north up and in true proportions."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.numbers import read_column

_LONGITUDES, _LATITUDES = ("longitude", "lon", "lng", "long"), ("latitude", "lat")
_IN_DEGREES = re.compile(r".*(\b4326\b|\b4269\b|\b4258\b|longlat|crs84).*|wgs[ _-]?84", re.IGNORECASE)
_POLAR = 85.0
"""The latitude at which Mercator's map is cut off."""

Attributes = Mapping[str, Any]


def map_positions(graph: Attributes, vertices: Sequence[Attributes]) -> NDArray[np.float64] | None:
    """Each vertex's place on a map, in any unit, with y pointing down; None if the graph is no map.

    A map has ``x`` and ``y`` in the coordinate system that the graph's ``crs`` names, or else attributes
    for latitude and longitude. A vertex without them gets NaN.
    """
    names = {str(name).lower(): name for name in set().union(*vertices)}
    if "crs" in graph and (places := _pairs(vertices, "x", "y")) is not None:
        return _mercator(places) if _IN_DEGREES.fullmatch(str(graph["crs"])) else places * (1, -1)
    east, north = (next((names[a] for a in axis if a in names), None) for axis in (_LONGITUDES, _LATITUDES))
    if east is None or north is None or (places := _pairs(vertices, east, north)) is None:
        return None
    return _mercator(places)


def _pairs(vertices: Sequence[Attributes], *names: str) -> NDArray[np.float64] | None:
    places = np.column_stack([_floats([data.get(name) for data in vertices]) for name in names])
    known = np.isfinite(places).all(axis=1)
    return np.where(known[:, None], places, np.nan) if known.any() else None


def _floats(values: list[Any]) -> list[float]:
    if all(type(value) is float for value in values):
        return values
    return [math.nan if number is None else float(number) for number in read_column(values).numbers]


def _mercator(degrees: NDArray[np.float64]) -> NDArray[np.float64] | None:
    """The projection that keeps shapes everywhere. It is cut where the places leave the widest gap."""
    if (np.abs(degrees) > (360, 90)).any():
        return None
    east, north = degrees[:, 0] % 360, np.radians(np.clip(degrees[:, 1], -_POLAR, _POLAR))
    around = np.sort(east[np.isfinite(east)])
    west = around[np.diff(around, prepend=around[-1] - 360).argmax()]
    return np.column_stack([np.radians((east - west) % 360), -np.arcsinh(np.tan(north))])
