"""The points of a GeoJSON file (RFC 7946), as places. Its libraries add nothing to ``json`` for points."""

import re
from collections.abc import Iterator
from typing import Any
from unicodedata import normalize

from domapp.formats.builder import Builder, check_size
from domapp.formats.graphs.node_link import attributes_of, documents_in
from domapp.formats.graphs.vertex_table import VertexTable, check_coordinate
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import typed
from domapp.graphs.places import LATITUDES, LONGITUDES, is_geographic
from domapp.wording import counted

_START = re.compile(r"(?:\s++|//[^\n]*+)*+[\[{]")
_MARK = re.compile(r'"type"\s*:\s*"(?:FeatureCollection|Feature|MultiPoint|GeometryCollection)"')
_GRAPH_KEY = re.compile(r'"(?:nodes|edges|links|elements)"\s*:\s*[\[{]')


def fit(source: Source) -> Fit:
    mark = _MARK.search(source.head) if _START.match(source.head) else None
    return Fit.CERTAIN if mark and not _GRAPH_KEY.search(source.head, 0, mark.start()) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    yield read_table(source).as_places(source)


def read_table(source: Source) -> VertexTable:
    documents = list(documents_in(source))
    system = documents[0].get("crs") if documents and isinstance(documents[0], dict) else None
    # Before the RFC, a file could name a projection.
    in_degrees = not system or is_geographic({"crs": system})
    axes = ("longitude", "latitude") if in_degrees else ("x", "y")
    rows, others = [], []
    for number, feature in enumerate(_features(documents), 1):
        source.place = f"feature {number}"
        if not number % 2048:
            source.tick()
        if not isinstance(feature, dict):
            raise Malformed(f"expected a GeoJSON feature, found {shown(feature)}")
        shape, properties = feature.get("geometry", feature), feature.get("properties")
        kind, points = (
            (shape.get("type"), shape.get("coordinates")) if isinstance(shape, dict) else (None, None)
        )
        if kind not in ("Point", "MultiPoint"):
            others.append(kind or "no geometry")
            continue
        data = attributes_of(
            {"id": feature.get("id")} | (properties if isinstance(properties, dict) else {}), ()
        )
        data = {key: value for key, value in data.items() if key.lower() not in LATITUDES + LONGITUDES}
        for point in points if kind == "MultiPoint" and isinstance(points, list) else [points]:
            if not isinstance(point, list) or len(point) < 2:
                raise Malformed(f"a point needs two coordinates, and has {shown(point)}")
            position = {
                key: typed(x) if isinstance(x, str) else x for key, x in zip(axes, point, strict=False)
            }
            for key, value in position.items():
                check_coordinate(key, value)
            rows.append(data | position)
        check_size(len(rows))
    source.place = None
    if not rows:
        seen = f", only {shown(others[0])}" if others else ""
        raise Malformed(f"this GeoJSON holds no points{seen}; a GIS can turn shapes into their centroids")
    names = dict.fromkeys(name for row in rows for name in row)
    notes = [f"{counted(len(others), 'feature')} left out for not being points"] if others else []
    return VertexTable(
        {name: [normalize("NFC", str(row.get(name, ""))) for row in rows] for name in names}, rows, notes
    )


def _features(documents: list[Any]) -> Iterator[Any]:
    for document in documents:
        inner = (
            document.get("features", document.get("geometries")) if isinstance(document, dict) else document
        )
        yield from inner if isinstance(inner, list) else [document]
