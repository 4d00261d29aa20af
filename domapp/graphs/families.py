"""The graph families: for each, its edges and, where it has one, its natural drawing."""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise, product
from random import Random
from typing import NamedTuple

import networkx as nx
import numpy as np

from domapp.errors import DomappError
from domapp.graphs.layouts.geometry import EDGE_LENGTH, Points, ring

Edge = tuple[int, int]
Move = tuple[int, int]

_PATH_ROW = 12


class Plan(NamedTuple):
    """A graph on 0 … n-1. ``edges`` is lazy, so that a plan too large to build is refused at no cost."""

    n: int
    m: int  # the expected number, where it is random
    edges: Iterable[Edge]
    points: Points | None = None
    names: Iterable[str] | None = None


def path(n: int) -> Plan:
    width = max(_PATH_ROW, math.isqrt(2 * n))
    row, column = np.divmod(np.arange(n), width)
    winding = np.where(row % 2, width - 1 - column, column) + 1j * row
    return Plan(n, n - 1, pairwise(range(n)), EDGE_LENGTH * winding)


def cycle(n: int) -> Plan:
    return Plan(n, n, ((v, (v + 1) % n) for v in range(n)), ring(n))


def star(leaves: int) -> Plan:
    return Plan(leaves + 1, leaves, ((0, v + 1) for v in range(leaves)), _hub_and_ring(leaves))


def wheel(spokes: int) -> Plan:
    edges = ((v + 1, w) for v in range(spokes) for w in (0, (v + 1) % spokes + 1))
    return Plan(spokes + 1, 2 * spokes, edges, _hub_and_ring(spokes))


def complete(n: int) -> Plan:
    return Plan(n, math.comb(n, 2), combinations(range(n), 2), 1.4 * ring(n))


def complete_bipartite(first: int, second: int) -> Plan:
    top, bottom = (np.arange(size) - (size - 1) / 2 for size in (first, second))
    points = np.concatenate([top, bottom + 1j * max(2, (first + second) / 5)])
    edges = product(range(first), range(first, first + second))
    return Plan(first + second, first * second, edges, EDGE_LENGTH * points)


def grid(rows: int, columns: int) -> Plan:
    return _lattice(rows, columns, [(0, 1), (1, 0)])


def torus(rows: int, columns: int) -> Plan:
    plan = _lattice(rows, columns, [(0, 1), (1, 0), (0, columns - 1), (rows - 1, 0)])
    # Rows and columns are bowed, or the edge that closes each would hide behind its other edges.
    row, column = np.divmod(np.arange(plan.n), columns)
    across = column + 0.3 * row * (rows - 1 - row) / (rows - 2)
    down = row + 0.3 * column * (columns - 1 - column) / (columns - 2)
    return plan._replace(points=1.25 * EDGE_LENGTH * (across + 1j * down))


def hypercube(dimension: int) -> Plan:
    n = 2**dimension
    edges = ((v, v | 1 << bit) for v in range(n) for bit in range(dimension) if not v >> bit & 1)
    points = None
    if dimension <= 4:  # beyond that, the projection puts vertices on one spot
        axes = np.exp(1j * np.pi * np.arange(dimension) / dimension)
        if dimension == 3:
            axes = np.array([1, 1j, 0.45 - 0.35j])
        points = 0.6 * dimension * EDGE_LENGTH * (np.arange(n)[:, None] >> np.arange(dimension) & 1) @ axes
    return Plan(n, n * dimension // 2, edges, points, (f"{v:0{dimension}b}" for v in range(n)))


def king(rows: int, columns: int) -> Plan:
    return _board(rows, columns, [(0, 1), (1, 0), (1, 1), (1, -1)], reach=1)


def queen(rows: int, columns: int) -> Plan:
    return _board(rows, columns, [(0, 1), (1, 0), (1, 1), (1, -1)], reach=max(rows, columns))


def knight(rows: int, columns: int) -> Plan:
    return _board(rows, columns, [(1, 2), (2, 1), (1, -2), (2, -1)], reach=1)


def rook(rows: int, columns: int) -> Plan:
    return _board(rows, columns, [(0, 1), (1, 0)], reach=max(rows, columns))


def random_tree(n: int, seed: Random) -> Plan:
    return Plan(n, n - 1, nx.random_labeled_tree(n, seed=seed).edges)


def gnp(n: int, p: float, seed: Random) -> Plan:
    def edges() -> Iterator[Edge]:
        if p >= 1:
            yield from combinations(range(n), 2)
        elif 1 - p < 1:  # networkx divides by log(1 - p)
            yield from nx.fast_gnp_random_graph(n, p, seed=seed).edges

    return Plan(n, round(p * math.comb(n, 2)), edges())


def regular(n: int, degree: int, seed: Random) -> Plan:
    if degree >= n:
        raise DomappError(f"a regular graph of degree {degree} needs at least {degree + 1} vertices")
    if n * degree % 2:
        raise DomappError("a regular graph of odd degree needs an even number of vertices")

    def edges() -> Iterator[Edge]:
        # Random pairing rarely ends in a simple graph when that must be dense.
        if 2 * degree < n:
            yield from nx.random_regular_graph(degree, n, seed=seed).edges
        else:
            yield from nx.non_edges(nx.random_regular_graph(n - 1 - degree, n, seed=seed))

    return Plan(n, n * degree // 2, edges())


def degenerate(n: int, k: int, seed: Random) -> Plan:
    """Each vertex joins k random earlier ones. The first k + 1 form a clique, so the degeneracy is k."""
    if k >= n:
        raise DomappError(f"a graph of degeneracy {k} needs at least {k + 1} vertices")
    edges = ((u, v) for v in range(n) for u in seed.sample(range(v), min(k, v)))
    return Plan(n, k * n - math.comb(k + 1, 2), edges)


def subdivided_clique(n: int, subdivisions: int) -> Plan:
    def edges() -> Iterator[Edge]:
        for number, (u, v) in enumerate(combinations(range(n), 2)):
            first = n + number * subdivisions
            yield from pairwise([u, *range(first, first + subdivisions), v])

    pairs = math.comb(n, 2)
    return Plan(n + pairs * subdivisions, pairs * (subdivisions + 1), edges())


def _hub_and_ring(count: int) -> Points:
    rim = ring(count)
    return np.append(0, rim * max(1, 1.25 * EDGE_LENGTH / abs(rim[0])))


def _lattice(rows: int, columns: int, moves: list[Move]) -> Plan:
    """Squares in reading order, joined by each (down, right) move that stays on the board."""
    spans = [
        (range(rows - down), range(max(0, -right), columns - max(0, right)), down * columns + right)
        for down, right in moves
    ]
    edges = (
        (row * columns + column, row * columns + column + offset)
        for from_rows, from_columns, offset in spans
        for row, column in product(from_rows, from_columns)
    )
    points = EDGE_LENGTH * np.add.outer(1j * np.arange(rows), np.arange(columns)).ravel()
    return Plan(rows * columns, sum(len(a) * len(b) for a, b, _ in spans), edges, points)


def _board(rows: int, columns: int, directions: list[Move], reach: int) -> Plan:
    moves = [(down * steps, right * steps) for down, right in directions for steps in range(1, reach + 1)]
    names = (f"{_file(column)}{rows - row}" for row, column in product(range(rows), range(columns)))
    return _lattice(rows, columns, moves)._replace(names=names)


def _file(column: int) -> str:
    """a … z, then aa, ab, …"""
    return (_file(column // 26 - 1) if column >= 26 else "") + chr(ord("a") + column % 26)
