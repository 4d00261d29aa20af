"""The invariants that a table shows for each graph: in a kernel for small graphs, and for any other."""

import math

import numpy as np
from numpy.typing import NDArray

from domapp.batch.masks import MOST_VERTICES, Masks, Text, first_of, line_end, mode_for, read_graph, size_of
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import component_count, degeneracy_order, girth
from domapp.jit import bare_inline, bare_kernel
from domapp.progress import Progress

FACTS = ("Vertices", "Edges", "Components", "Max degree", "Degeneracy", "Girth")
"""A forest's girth is infinite."""

_NO_CYCLE = MOST_VERTICES + 1


def facts_of(graph: IndexedGraph, progress: Progress) -> list[float]:
    return [
        graph.n,
        graph.m,
        component_count(graph),
        int(graph.degrees().max(initial=0)),
        degeneracy_order(graph)[1],
        girth(graph, progress) or math.inf,
    ]


def facts_of_lines(text: Text, lines: int) -> NDArray[np.float32]:
    """A row for each of the first lines, which must all be small graphs."""
    facts = np.empty((lines, len(FACTS)), dtype=np.float32)
    with mode_for(lines):
        _measure_lines(text, np.empty(MOST_VERTICES, dtype=np.int64), facts)
    facts[facts[:, -1] == _NO_CYCLE, -1] = np.inf
    return facts


@bare_inline
def _components(neighbours: Masks, n: int) -> int:
    unseen, count = (np.int64(1) << n) - 1, 0
    while unseen:
        waiting, count = unseen & -unseen, count + 1
        while waiting:
            unseen &= ~(waiting & -waiting)
            waiting = (waiting | neighbours[first_of(waiting)]) & unseen
    return count


@bare_inline
def _degeneracy(neighbours: Masks, n: int) -> int:
    """Remove the vertices of degree at most k, and raise k whenever there are none."""
    left, k = (np.int64(1) << n) - 1, 0
    while left:
        before = left
        for v in range(n):
            if size_of(neighbours[v] & left) <= k:
                left &= ~(1 << v)
        k += int(left == before)
    return k


@bare_inline
def _girth(neighbours: Masks, n: int) -> int:
    """From each root, a cycle closes at an edge within a level, or at two edges into one vertex below it."""
    shortest = _NO_CYCLE
    for root in range(n):
        seen = level = np.int64(1) << root
        depth = 0
        while level and 2 * depth + 1 < shortest:
            rest, below = level, np.int64(0)
            while rest:
                near, rest = neighbours[first_of(rest)], rest & (rest - 1)
                if near & level:
                    shortest = min(shortest, 2 * depth + 1)
                if near & below:
                    shortest = min(shortest, 2 * depth + 2)
                below |= near & ~seen
            seen, level, depth = seen | below, below, depth + 1
    return shortest


@bare_kernel
def _measure_lines(text: Text, neighbours: Masks, facts: NDArray[np.float32]) -> None:
    start = 0
    for line in range(len(facts)):
        stop = line_end(text, start)
        n = read_graph(text, start, stop, neighbours)
        start, ends, most = stop + 1, np.int64(0), np.int64(0)
        for v in range(n):
            ends, most = ends + size_of(neighbours[v]), max(most, size_of(neighbours[v]))
        facts[line, 0], facts[line, 1], facts[line, 2] = n, ends // 2, _components(neighbours, n)
        facts[line, 3], facts[line, 4] = most, _degeneracy(neighbours, n)
        facts[line, 5] = _girth(neighbours, n)
