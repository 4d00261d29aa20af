"""Early evidence that a large problem is far too wide for the index, found in about linear time.

Width alone proves nothing, since a dense graph has few states. So the evidence is sought in a sparse induced
subgraph, where the states do grow exponentially with the width. That subgraph is contracted to a small minor,
which is no wider than it, and the minor is eliminated by least degree.
"""

import heapq
from typing import NamedTuple

import numpy as np

from domapp.counting.scan_kernels import drop_trees, keep_sparse, spread
from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.rows import Flags, Numbers

_SPARSE_DEGREE = 4
_MINOR_VERTICES = 2500
_BALLS = (_MINOR_VERTICES, 10 * _MINOR_VERTICES)
"""Contracting the whole of a long graph hides its width, so pieces of these sizes are looked at too."""

_MARGIN = 1.6
"""Least degree overestimates a width, so the limit lies well above what could be served."""


class Forest(NamedTuple):
    """What a breadth-first search reached. ``parents`` and ``roots`` are -1 for every other vertex."""

    reached: Numbers
    parents: Numbers
    roots: Numbers


def forest_from(links: Lists, seeds: Numbers, allowed: Flags, most: int) -> Forest:
    """Grow a tree from each seed through the allowed vertices, until they have ``most`` in all."""
    queue = np.empty(most, dtype=np.int64)
    queue[: len(seeds)] = seeds
    parents, roots = np.full((2, len(links)), -1, dtype=np.int64)
    count = spread((links.starts, links.items), queue, len(seeds), allowed.copy(), parents, roots)
    return Forest(queue[:count], parents, roots)


def is_far_too_wide(links: Lists, width: float, progress: Progress) -> bool:
    """Whether the graph that a plan would be made for is far wider than ``width``. False promises nothing."""
    widest = int(_MARGIN * width)
    random, degrees = np.random.default_rng(0), links.lengths()
    order = random.permutation(np.flatnonzero(degrees))
    order = order[np.argsort(-degrees[order], kind="stable")]
    sparse = np.zeros(len(links), dtype=np.bool_)
    progress(0, None)
    keep_sparse((links.starts, links.items), order, _SPARSE_DEGREE, sparse)
    progress(0, None)
    drop_trees((links.starts, links.items), sparse, links.count_in(sparse))
    regions = [np.flatnonzero(sparse)]
    for size in _BALLS:
        if size < len(regions[0]):
            regions.append(forest_from(links, random.choice(regions[0], 1), sparse, size).reached)
    for region in regions:
        progress(0, None)
        minor = _minor(links, region, random.permutation(region)[:_MINOR_VERTICES])
        if len(minor.items) > 2 * widest * len(minor) or _elimination_sticks(minor, widest, progress):
            return True
    return False


def _minor(links: Lists, region: Numbers, seeds: Numbers) -> Lists:
    """Contract each vertex of the region into its nearest seed."""
    allowed = np.zeros(len(links), dtype=np.bool_)
    allowed[region] = True
    cells = forest_from(links, seeds, allowed, len(region)).roots.astype(np.int32)
    here, there = np.repeat(cells, links.lengths()), cells[links.items]
    joined = (here >= 0) & (there >= 0) & (here != there)
    return Lists.from_pairs(len(seeds), here[joined], there[joined])


def _elimination_sticks(graph: Lists, widest: int, progress: Progress) -> bool:
    """Whether eliminating by least degree comes to where every vertex has over ``widest`` neighbours."""
    left = {v: set(graph[v].tolist()) for v in range(len(graph))}
    heap = sorted((len(neighbours), v) for v, neighbours in left.items())
    while len(left) > widest:
        degree, v = heapq.heappop(heap)
        if v not in left or len(left[v]) != degree:
            continue
        if degree > widest:
            return True
        progress(0, None)
        neighbours = left.pop(v)
        for u in neighbours:
            left[u] |= neighbours
            left[u] -= {u, v}
            heapq.heappush(heap, (len(left[u]), u))
    return False
