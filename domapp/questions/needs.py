"""The needs of each variant: the lists of members of which a solution must hold at least one."""

from collections.abc import Sequence

import numpy as np

from domapp.errors import OutOfReachError
from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.progress import Progress

MAX_ENTRIES = 100_000_000
"""The most members that all needs together may list."""


def balls(graph: IndexedGraph, radius: int, *, closed: bool, progress: Progress) -> Lists:
    """For each vertex, those within ``radius`` edges of it; itself only if ``closed``."""
    others = graph.adjacency if radius == 1 else _within(graph, radius, progress)
    if not closed:
        return others
    own = np.arange(graph.n)
    return Lists.from_pairs(graph.n, np.append(others.owners(), own), np.append(others.items, own))


def _within(graph: IndexedGraph, radius: int, progress: Progress) -> Lists:
    neighbours = [graph.adjacency[v].tolist() for v in range(graph.n)]
    found = [np.empty(0, dtype=np.int32)]
    starts = np.zeros(graph.n + 1, dtype=np.int64)
    for centre in range(graph.n):
        progress(centre, graph.n)
        seen, rim = {centre}, {centre}
        for _ in range(radius):
            rim = set().union(*(neighbours[v] for v in rim)) - seen
            if not rim:
                break
            seen |= rim
        found.append(np.sort(np.fromiter(seen - {centre}, dtype=np.int32)))
        starts[centre + 1] = starts[centre] + len(seen) - 1
        if starts[centre + 1] > MAX_ENTRIES:
            raise OutOfReachError(f"over {MAX_ENTRIES:,} pairs of vertices are within distance {radius}")
    return Lists(starts, np.concatenate(found))


def with_classes(needs: Lists, values: Sequence[object]) -> tuple[Lists, list[str]]:
    """Add one need per distinct value, and name them. A vertex whose value is None or "" has no class."""
    classes: dict[object, list[int]] = {}
    for vertex, value in enumerate(values):
        if value is not None and not (isinstance(value, str) and not value):
            classes.setdefault(_class_key(value), []).append(vertex)
    ends = needs.starts[-1] + np.cumsum([len(members) for members in classes.values()], dtype=np.int64)
    items = np.concatenate([needs.items, *classes.values()]).astype(np.int32)
    return Lists(np.append(needs.starts, ends), items), [str(value) for value in classes]


def _class_key(value: object) -> object:
    try:
        hash(value)
    except TypeError:
        return repr(value)
    return value if value == value else "nan"


def rainbow_product(graph: IndexedGraph, colours: int) -> IndexedGraph:
    """G □ K_k, whose dominating sets are the k-rainbow assignments of G."""
    nodes = [(node, colour) for node in graph.nodes for colour in range(1, colours + 1)]
    layers = graph.edges()[None] * colours + np.arange(colours)[:, None, None]
    cliques = np.arange(graph.n)[:, None, None] * colours + np.column_stack(np.triu_indices(colours, 1))
    return IndexedGraph.from_edges(nodes, np.concatenate([layers.reshape(-1, 2), cliques.reshape(-1, 2)]))
