"""Edits that give edges a direction."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from domapp.gui.model import edits
from domapp.gui.model.drawing import BOTH, Drawing, Indices, Link, Ways, way_of


def direct(drawing: Drawing, edges: Sequence[int], ways: ArrayLike) -> Drawing:
    """Make edges go these ways. Of an edge's links, any that only went a way that it loses is dropped."""
    old = drawing.structure
    changes = zip(edges, np.broadcast_to(ways, len(edges)).tolist(), strict=True)
    wanted = {edge: way for edge, way in changes if way != old.directions[edge]}
    if not wanted:
        return drawing
    first_ways, attributes, parallels = old.ways.copy(), old.edge_attributes.copy(), old.parallels.copy()
    for edge, way in wanted.items():
        links = old.links_of(edge)
        first, *rest = [Link(way, link.attributes) for link in [x for x in links if x.way & way] or links]
        first_ways[edge], attributes[edge], parallels[edge] = way, first.attributes, tuple(rest) or None
    structure = replace(old, ways=first_ways, edge_attributes=attributes, parallels=parallels)
    return replace(drawing, structure=structure)


def reverse(drawing: Drawing, edges: Sequence[int]) -> Drawing:
    ways = drawing.structure.directions[list(edges)]
    return direct(drawing, edges, np.where(ways == BOTH, BOTH, BOTH - ways))


def make_two_way(drawing: Drawing, edges: Sequence[int]) -> Drawing:
    return direct(drawing, edges, BOTH)


def make_one_way(drawing: Drawing, edges: Sequence[int], order: Sequence[int] = ()) -> Drawing:
    """Edges between vertices of ``order`` lead to the later one. Others keep a direction that they have."""
    structure, rank = drawing.structure, np.full(drawing.structure.n, -1)
    rank[list(order)] = np.arange(len(order))
    ends, ways = structure.edges[list(edges)], structure.directions[list(edges)]
    ranked = (rank[ends] >= 0).all(axis=1)
    return direct(
        drawing, edges, np.where(ranked, way_of(rank[ends]), np.where(ways == BOTH, way_of(ends), ways))
    )


def join(drawing: Drawing, pairs: ArrayLike) -> Drawing:
    """Add the edges that someone has drawn. Under a directed question they lead from first to second."""
    return (add_arcs if drawing.question.directed else edits.add_edges)(drawing, pairs)


def make_path(drawing: Drawing, vertices: Sequence[int]) -> Drawing:
    return join(drawing, np.column_stack([vertices[:-1], vertices[1:]]))


def make_cycle(drawing: Drawing, vertices: Sequence[int]) -> Drawing:
    return make_path(drawing, [*vertices, *vertices[:1]])


def add_arcs(drawing: Drawing, pairs: ArrayLike) -> Drawing:
    """Join each tail to its head, one way. An edge that so far only leads back becomes two-way."""
    arcs = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
    arcs = arcs[arcs[:, 0] != arcs[:, 1]]
    before = drawing.structure
    return direct_as(edits.add_edges(drawing, arcs), arcs, before.directions)


def direct_as(drawing: Drawing, arcs: Indices, kept: Ways | None = None) -> Drawing:
    """The edges along these arcs go just their ways, and any that the first edges have ``kept``."""
    ways, edges = np.zeros(drawing.structure.m, dtype=np.int8), edits.find_edges(drawing.structure, arcs)
    if kept is not None:
        ways[: len(kept)] = kept
    np.bitwise_or.at(ways, edges, way_of(arcs))
    return direct(drawing, edges.tolist(), ways[edges])
