"""Places on the earth, drawn with north up and in true proportions."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.places import locate

_POLAR = 85.0
"""The latitude at which Mercator's map is cut off."""

Attributes = Mapping[str, Any]


def map_positions(graph: Attributes, vertices: Sequence[Attributes]) -> NDArray[np.float64] | None:
    """Each vertex's place on a map, in any unit, with y pointing down; None if the graph is no map.

    A map has ``x`` and ``y`` in the coordinate system that the graph's ``crs`` names, or else attributes
    for latitude and longitude. A vertex without them gets NaN.
    """
    places = locate(vertices, graph)
    if places is None or not (places.on_globe or "crs" in graph):
        return None
    points = np.where(places.placed[:, None], places.points, np.nan)
    return _mercator(points) if places.on_globe else points * (1, -1)


def _mercator(degrees: NDArray[np.float64]) -> NDArray[np.float64]:
    """The projection that keeps shapes everywhere. It is cut where the places leave the widest gap."""
    east, north = degrees[:, 0] % 360, np.radians(np.clip(degrees[:, 1], -_POLAR, _POLAR))
    around = np.sort(east[np.isfinite(east)])
    west = around[np.diff(around, prepend=around[-1] - 360).argmax()]
    return np.column_stack([np.radians((east - west) % 360), -np.arcsinh(np.tan(north))])
