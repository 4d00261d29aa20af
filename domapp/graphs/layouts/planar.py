"""Drawings without crossings: the automatic one if it has none, else one built on a planar embedding."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import networkx as nx
import numpy as np

from domapp.errors import DomappError
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.layouts.automatic import automatic, upright
from domapp.graphs.layouts.geometry import (
    CLEARANCE,
    EDGE_LENGTH,
    Indices,
    Points,
    Tick,
    crossings,
    edge_lengths,
    edge_offsets,
    ring,
    sum_at,
)
from domapp.graphs.layouts.spacing import EDGE_CLEARANCE
from domapp.graphs.layouts.trees import layered

_RELAXED_VERTICES = 400
_RELAXING_CELLS = 30_000_000
_RELAXING_ROUNDS = 400


def planar(graph: IndexedGraph, tick: Tick, whole: IndexedGraph) -> Points:
    """Draw one component of ``whole``."""
    edges = graph.edges()
    embedding = _in_background(lambda: _embed(edges), tick) if graph.m <= 3 * graph.n - 6 else None
    if embedding is None and graph.n > 3:
        raise DomappError("this graph is not planar: every drawing of it has edges that cross")
    points = automatic(graph, tick, whole)
    if not any(crossings(points, edges, tick)):
        return points
    if graph.m < graph.n:
        return layered(graph, tick)

    places = _in_background(lambda: nx.combinatorial_embedding_to_pos(embedding), tick)
    points = 1.5 * CLEARANCE * np.array([complex(*places[v]) for v in range(graph.n)]).conj()
    if whole.n > _RELAXED_VERTICES:
        return points
    starts = [points]
    balanced = _barycentric(embedding, tick)
    if _narrowest(balanced, edges) > 1e-4 and not any(crossings(balanced, edges, tick)):
        starts.insert(0, balanced)
    rounds = min(_RELAXING_ROUNDS, _RELAXING_CELLS // (whole.n * whole.m))
    drawings = [_legible(_relaxed(start, edges, rounds, tick), edges) for start in starts]
    return upright(min(drawings, key=lambda points: round(edge_lengths(points, edges).mean() / 10)), edges)


def _embed(edges: Indices) -> nx.PlanarEmbedding | None:
    return nx.check_planarity(nx.Graph(edges.tolist()))[1]


def _in_background(job: Callable[[], Any], tick: Tick) -> Any:
    """networkx reports no progress, so it gets a thread, which a cancelled layout leaves to finish."""
    pool = ThreadPoolExecutor(1)
    future = pool.submit(job)
    pool.shutdown(wait=False)
    while not wait([future], timeout=0.02).done:
        tick()
    return future.result()


def _barycentric(embedding: nx.PlanarEmbedding, tick: Tick) -> Points:
    """Tutte's drawing: the longest face is a polygon, and each other vertex is amid its neighbours.

    Each inner face gets a vertex of its own, which holds it open in a graph that is not 3-connected.
    """
    walked: set[tuple[int, int]] = set()
    faces = [embedding.traverse_face(u, v, walked) for u, v in embedding.edges if (u, v) not in walked]
    outer, *inner = sorted((list(dict.fromkeys(face)) for face in faces), key=len, reverse=True)
    n = len(embedding)
    system = np.zeros((n, n))
    for group in [*inner, *map(list, embedding.edges)]:
        tick()
        system[np.ix_(group, group)] += np.eye(len(group)) - 1 / len(group)
    system[outer] = np.eye(n)[outer]
    corners = np.zeros(n, dtype=np.complex128)
    corners[outer] = ring(len(outer))
    return np.linalg.solve(system, corners).astype(np.complex128)


def _relaxed(points: Points, edges: Indices, rounds: int, tick: Tick) -> Points:
    """Even out a drawing by forces, in moves too short to make a crossing (after Bertault's PrEd)."""
    n = len(points)
    tails, heads = edges.T
    points = points / edge_lengths(points, edges).mean()
    for done in range(rounds):
        tick()
        offsets, along = edge_offsets(points, edges)
        gaps = np.abs(offsets)
        vertex, edge = np.nonzero(gaps < 0.7)
        pushes = offsets[vertex, edge] * (0.7 / gaps[vertex, edge] - 1) ** 2 / gaps[vertex, edge]
        share = along[vertex, edge]
        spans = points[heads] - points[tails]
        apart = points[:, None] - points
        forces = 0.5 * (apart / (np.abs(apart) ** 3 + 1e-12)).sum(axis=1) + sum_at(
            np.concatenate([vertex, tails[edge], heads[edge], tails, heads]),
            np.concatenate([pushes, (share - 1) * pushes, -share * pushes, spans, -spans]),
            n,
        )
        # A vertex and an edge each close under half of the gap between them, so they never meet.
        room = gaps.min(axis=1)
        np.minimum.at(room, edges, gaps.min(axis=0)[:, None])
        cooling = 1 - done / rounds
        points = points + forces * np.minimum(0.15, 0.45 * room / (np.abs(forces) + 1e-12)) * cooling
    return points


def _narrowest(points: Points, edges: Indices) -> float:
    """The least distance from a vertex to an edge that it is not on."""
    return float(np.abs(edge_offsets(points, edges)[0]).min())


def _legible(points: Points, edges: Indices) -> Points:
    """The drawing at the least scale that has edges of the usual length, and all the clearances."""
    closest = np.abs(points[:, None] - points)[np.triu_indices(len(points), 1)].min()
    return points * max(
        EDGE_LENGTH / np.median(edge_lengths(points, edges)),
        1.4 * CLEARANCE / closest,
        EDGE_CLEARANCE / _narrowest(points, edges),
    )
