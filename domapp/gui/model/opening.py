"""From a graph that was read or generated to a drawing that is ready to show."""

from dataclasses import dataclass, replace

import networkx as nx
import numpy as np

from domapp.graphs.layouts import EDGE_LENGTH
from domapp.graphs.links import Links
from domapp.gui.model.drawing import Drawing, Points
from domapp.gui.model.storage import from_networkx, placed_positions
from domapp.progress import Progress

_LAID_OUT_AT_ONCE = 1_500
"""Vertices and edges together. A larger graph opens first, so its layout can be watched and cancelled."""


@dataclass(frozen=True)
class Opened:
    drawing: Drawing
    notes: list[str]
    unplaced: Drawing | None = None
    """If ``drawing`` has stand-in positions: the same with NaN for those."""


def prepare(graph: nx.Graph, progress: Progress, *, rescale: bool, links: Links | None = None) -> Opened:
    drawing, notes = from_networkx(graph, progress, links, foreign=rescale)
    structure = drawing.structure
    # These are worked out now, or the GUI thread would have to.
    for cached in ("indexed", "names", "index", "attribute_names", "edge_attribute_names"):
        progress(0, None)
        getattr(structure, cached)
    if not structure.small_enough_to_draw:
        return Opened(drawing, notes)
    missing = np.isnan(drawing.positions)
    if structure.n + structure.m <= _LAID_OUT_AT_ONCE or not missing.any():
        return Opened(replace(drawing, positions=placed_positions(drawing, progress, rescale=rescale)), notes)
    return Opened(
        replace(drawing, positions=np.where(missing, _spiral(structure.n), drawing.positions)), notes, drawing
    )


def _spiral(count: int) -> Points:
    turns = np.arange(count) * np.pi * (3 - 5**0.5)
    return (
        np.column_stack([np.cos(turns), np.sin(turns)]) * np.sqrt(np.arange(count))[:, None] * EDGE_LENGTH / 2
    )
