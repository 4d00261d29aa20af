"""Edits that come from a table of vertices, or from where the vertices are."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from domapp.formats.additions import matched_table, near_links
from domapp.graphs.layouts.maps import map_positions
from domapp.graphs.places import LATITUDES, PLANE, Distance, Places, locate
from domapp.gui.model import edits
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.storage import placed_positions
from domapp.progress import Progress


def with_table(drawing: Drawing, path: Path, progress: Progress) -> tuple[Drawing, list[str]]:
    """The drawing with the table's attributes, and notes. Coordinates among those make it a map."""
    old = drawing.structure
    rows, notes = matched_table(path, dict(zip(old.ids, old.values("label"), strict=True)), progress)
    attributes = tuple(
        {**data, **rows.get(name, {})} for name, data in zip(old.ids, old.attributes, strict=True)
    )
    new = [name for name in rows if name not in old.index]
    drawing = replace(drawing, structure=replace(old, attributes=attributes))
    drawing = edits.add_vertices(drawing, np.full((len(new), 2), np.nan), new, [rows[name] for name in new])
    given, places = set().union(*rows.values()), None
    if "y" in given:
        drawing = replace(drawing, attributes={"crs": PLANE, **drawing.attributes})
    if not given.isdisjoint(("y", *LATITUDES)):
        places = map_positions(drawing.attributes, drawing.structure.attributes)
    if places is not None:
        drawing = replace(drawing, positions=places)
    if drawing.structure.small_enough_to_draw and (new or places is not None):
        drawing = replace(drawing, positions=placed_positions(drawing, progress, rescale=places is not None))
    return drawing, notes


def places_of(drawing: Drawing) -> Places | None:
    """By the vertices' coordinates. None if they have only their positions in the picture."""
    return locate(drawing.structure.attributes, drawing.attributes)


def joined(
    drawing: Drawing, within: Distance, progress: Progress, *, afresh: bool
) -> tuple[Drawing, list[str]]:
    """With an edge between any two near vertices, and notes. ``afresh`` first removes the edges there are."""
    places = places_of(drawing) or Places(drawing.positions, on_globe=False)
    pairs, attributes, notes = near_links(places, drawing.structure.names, within, progress)
    if afresh:
        drawing = edits.remove(drawing, edges=range(drawing.structure.m))
    return edits.add_edges(drawing, pairs, np.fromiter(attributes, dtype=object, count=len(pairs))), notes
