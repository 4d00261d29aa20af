"""Drawings of a connected graph's breadth-first tree, rooted at its centre."""

import numpy as np

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.layouts.geometry import EDGE_LENGTH, Points, Reals, Tick
from domapp.graphs.layouts.searches import breadth_first

_SIBLING_GAP = 0.65 * EDGE_LENGTH


def layered(graph: IndexedGraph, tick: Tick) -> Points:
    """Levels from the top down, each parent over the middle of its children (after Reingold and Tilford)."""
    order, children = _rooted(graph, tick)
    shift = np.zeros(graph.n)  # from the parent
    outlines: dict[int, Reals] = {}  # for each level of a subtree, its leftmost and rightmost place
    for v in reversed(order):
        outline = np.empty((0, 2))
        for child in children[v]:
            tick()
            added = outlines.pop(child)
            common = min(len(outline), len(added))
            if common:
                shift[child] = (outline[:common, 1] - added[:common, 0]).max() + _SIBLING_GAP
            added += shift[child]
            added[:common, 0] = outline[:common, 0]
            outline = np.concatenate([added, outline[common:]])
        middle = shift[children[v][-1]] / 2 if children[v] else 0
        shift[children[v]] -= middle
        tick()
        outlines[v] = np.concatenate([[[0, 0]], outline - middle])

    whole = outlines[order[0]]
    level_gap = max(EDGE_LENGTH, np.ptp(whole) / (2.5 * len(whole)))  # a wide tree is not drawn as a sliver
    points = np.zeros(graph.n, dtype=np.complex128)
    for v in order:
        tick()
        points[children[v]] = points[v] + shift[children[v]] + 1j * level_gap
    return points


def radial(graph: IndexedGraph, tick: Tick) -> Points:
    """Edges of length 1 that fan out from the root, each subtree in a wedge as wide as it has leaves."""
    order, children = _rooted(graph, tick)
    leaves = [1] * graph.n
    for v in reversed(order):
        leaves[v] = sum(leaves[child] for child in children[v]) or 1
    points = np.zeros(graph.n, dtype=np.complex128)
    before = [0] * graph.n
    for v in order:
        passed = before[v]
        for child in children[v]:
            tick()
            before[child] = passed
            points[child] = points[v] + np.exp(2j * np.pi * (passed + leaves[child] / 2) / leaves[order[0]])
            passed += leaves[child]
    return points


def _rooted(graph: IndexedGraph, tick: Tick) -> tuple[list[int], list[list[int]]]:
    """The vertices from the root outwards, and the children of each."""
    *_, (_, end) = breadth_first(graph, [0], tick)
    parents = {child: parent for parent, child in breadth_first(graph, [end], tick)}
    longest = [next(reversed(parents))]
    while longest[-1] != end:
        longest.append(parents[longest[-1]])

    order = [min(longest[(len(longest) - 1) // 2], longest[len(longest) // 2])]
    children: list[list[int]] = [[] for _ in range(graph.n)]
    for parent, child in breadth_first(graph, order[:1], tick):
        order.append(child)
        children[parent].append(child)
    return order, children
