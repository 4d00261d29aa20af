"""Elimination orders: by least fill where the graph branches, then a sweep through its core; or by rows."""

import heapq
from itertools import count
from random import Random

from domapp.counting.budget import watched
from domapp.progress import Progress

Links = dict[int, set[int]]
"""A graph, as each vertex's neighbours."""


def elimination_order(links: Links, widest: int, random: Random, progress: Progress) -> list[int]:
    """Eliminate by least fill while that takes at most ``widest`` neighbours, and sweep the rest."""
    remaining = {v: set(neighbours) for v, neighbours in watched(links.items(), progress)}
    order = _eliminate(remaining, widest, random, progress)
    starts = list(remaining)
    random.shuffle(starts)
    for start in starts:
        if start in remaining:
            if random.random() < 0.7:
                start = _sweep(remaining, start, random, progress)[-1]  # a sweep ends at an extremity
            swept = _sweep(remaining, start, random, progress)
            order += swept
            for v in swept:
                del remaining[v]
    return order


def series_parallel_order(links: Links, progress: Progress) -> list[int] | None:
    """For a graph of treewidth 2 or less: leaves first, and each chain from end to end. Otherwise None."""
    if sum(map(len, links.values())) > 4 * len(links):
        return None
    remaining = {v: set(neighbours) for v, neighbours in watched(links.items(), progress)}
    leaves = [v for v, neighbours in links.items() if len(neighbours) < 2]
    joints = [v for v, neighbours in links.items() if len(neighbours) == 2]
    order: list[int] = []
    while leaves or joints:
        if (v := (leaves or joints).pop()) in remaining:
            progress(len(order), len(links))
            order.append(v)
            for u in (neighbours := remaining.pop(v)):
                others = remaining[u]
                others |= neighbours
                others -= {u, v}
                if len(others) <= 2:
                    (joints if len(others) == 2 else leaves).append(u)
    return None if remaining else order


def given_order(links: Links) -> list[int]:
    """The members as they are numbered, which on a board is row by row. A need goes amid its members."""
    return sorted(links, key=lambda v: v if v >= 0 else sum(links[v]) / len(links[v]))


def straight_order(links: Links, side: int, progress: Progress) -> list[int]:
    """Row by row through a mesh, however it is numbered: by the sum of the distances from two corners.

    A sweep crosses a mesh diagonally. That leaves no links within its front, which then has more states.
    ``side`` is 0 or 1, and says which way the rows run.
    """
    order: dict[int, None] = {}
    for start in sorted(links, key=lambda v: len(links[v])):
        if start not in order:
            progress(len(order), len(links))
            near = _distances(links, start)
            corners = [v for v in near if len(links[v]) == len(links[start])]
            far = _distances(links, corners[-1])
            beside = _distances(links, max(corners, key=lambda v: min(near[v], far[v])))
            own = far if side else near
            order.update(dict.fromkeys(sorted(own, key=lambda v: (own[v] + beside[v], own[v]))))
    return list(order)


def _distances(links: Links, start: int) -> dict[int, int]:
    """The nearest first."""
    distances, queue = {start: 0}, [start]
    for v in queue:
        for u in links[v]:
            if u not in distances:
                distances[u] = distances[v] + 1
                queue.append(u)
    return distances


def _eliminate(links: Links, widest: int, random: Random, progress: Progress) -> list[int]:
    """Remove vertices from ``links``, making a clique of the neighbours of each."""
    heap: list[tuple[float, int]] = []
    scores: dict[int, float] = {}
    noise = random.choice((1, 1, 2, 3))

    def score(v: int) -> None:
        neighbours = links[v]
        degree = len(neighbours)
        if degree > widest:
            scores.pop(v, None)
            return
        fill = 0
        if degree == 2:
            first, second = neighbours
            fill = first not in links[second]
        elif degree > 2:
            fill = (degree * (degree - 1) - sum([len(neighbours & links[u]) for u in neighbours])) // 2
        scores[v] = fill + noise * random.random() * (fill > 0) + degree / 4
        heapq.heappush(heap, (scores[v], v))

    for v in watched(links, progress):
        score(v)
    order: list[int] = []
    while heap:
        value, v = heapq.heappop(heap)
        if scores.get(v) != value:
            continue
        progress(len(order), len(order) + len(links))
        del scores[v]
        order.append(v)
        neighbours = links.pop(v)
        changed = set(neighbours)
        for u in neighbours:
            links[u].remove(v)
        for u in neighbours:
            for w in neighbours - links[u]:
                if u < w:
                    changed |= links[u] & links[w]
        for u in neighbours:
            links[u] |= neighbours
            links[u].remove(u)
        for u in changed:
            score(u)
    return order


def _sweep(links: Links, start: int, random: Random, progress: Progress) -> list[int]:
    """Grow a region through one component, always by the vertex on its rim with the fewest new neighbours."""
    unseen: dict[int, int] = {}  # for each vertex on the rim, its neighbours beyond the rim
    arrival: dict[int, float] = {}
    heap: list[tuple[int, float, int]] = []
    clock = count()
    jitter = random.choice((0, 0, 3, 1000))

    def reach(v: int) -> None:
        progress(len(arrival), len(links))
        arrival[v] = next(clock) + jitter * random.random()
        unseen[v] = 0
        for u in links[v]:
            if u not in arrival:
                unseen[v] += 1
            elif u in unseen:
                unseen[u] -= 1
                heapq.heappush(heap, (unseen[u], arrival[u], u))
        heapq.heappush(heap, (unseen[v], arrival[v], v))

    reach(start)
    order = []
    while unseen:
        beyond, _, v = heapq.heappop(heap)
        if unseen.get(v) == beyond:
            del unseen[v]
            order.append(v)
            for u in links[v]:
                if u not in arrival:
                    reach(u)
    return order
