"""A small solution, found quickly and without any promise that it is smallest."""

import heapq
from collections import deque

import numpy as np

from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Flags

_DETOUR_VERTICES = 200


def greedy_set(problem: Problem, progress: Progress) -> Flags | None:
    """A solution but for the greatest size and cost, or None if this way finds none.

    The pins must not conflict.
    """
    meets, rivals, quotas = problem.served(), problem.rivals, problem.quotas
    chosen = problem.included.copy()
    barred = problem.excluded | problem.included | (rivals.count_in(chosen) > 0)
    unmet = problem.needs.count_in(chosen) == 0
    gains, weights = meets.count_in(unmet), np.maximum(problem.weights, 1e-9)
    # Unequal weights give too many different yields to take them strictly in order.
    tolerance = 1.0 if (weights == weights[:1]).all() else 0.9

    def take(v: int) -> None:
        for need in meets[v][unmet[meets[v]]].tolist():
            gains[problem.needs[need]] -= 1
        chosen[v], barred[v], unmet[meets[v]], barred[rivals[v]] = True, True, False, True

    # Gains only fall, so the members with the best yield are taken in turn, for as long as they keep it.
    while best := tolerance * (gains / weights)[~barred].max(initial=0):
        for v in np.flatnonzero((gains / weights >= best) & ~barred).tolist():
            progress(0, None)
            if gains[v] / weights[v] >= best and not barred[v]:
                take(v)
    for q in np.flatnonzero(~quotas.met_by(chosen)).tolist():
        progress(0, None)
        members, waiver = quotas.lists[q], quotas.waiver[q]
        for v in [waiver] * int(waiver >= 0) + members[np.argsort(weights[members], kind="stable")].tolist():
            if not (
                barred[v] or (waiver >= 0 and chosen[waiver]) or chosen[members].sum() >= quotas.least[q]
            ):
                take(v)
    return None if unmet.any() or not quotas.met_by(chosen).all() else completed(problem, chosen, progress)


def completed(problem: Problem, chosen: Flags, progress: Progress) -> Flags | None:
    """Make a set that meets every need and quota into a solution but for the greatest size and cost.

    It is connected if it should be, and loses the members that it can spare. None means that this failed.
    """
    adjacency, chosen = problem.graph.adjacency, chosen.copy()
    if problem.connected and chosen.any() and not _connect(adjacency, chosen, problem.excluded, progress):
        return None
    meets, cover = problem.served(), problem.needs.count_in(chosen)
    quotas_of, shares = problem.quotas.shares(problem.n)
    surplus = problem.quotas.surplus(chosen)
    patience = problem.n if problem.minimal else _DETOUR_VERTICES

    def shares_of(v: int) -> np.ndarray:
        return shares[quotas_of.starts[v] : quotas_of.starts[v + 1]]

    def is_spare(v: int) -> bool:
        progress(0, None)
        return bool(
            (cover[meets[v]] > 1).all()
            and (not len(shares) or (surplus[quotas_of[v]] >= shares_of(v)).all())
            and not (problem.connected and _may_be_cut_vertex(adjacency, chosen, v, patience, progress))
        )

    least_useful_first = np.lexsort((meets.lengths()[chosen], -problem.weights[chosen]))
    waiting = deque(np.flatnonzero(chosen)[least_useful_first].tolist())
    while waiting:
        v = waiting.popleft()
        if chosen[v] and not problem.included[v] and is_spare(v):
            chosen[v] = False
            cover[meets[v]] -= 1
            surplus[quotas_of[v]] -= shares_of(v)
            if problem.connected:
                waiting.extend(adjacency[v][chosen[adjacency[v]]].tolist())
    if problem.minimal and any(map(is_spare, np.flatnonzero(problem.included).tolist())):
        return None
    if problem.rivals.count_in(chosen)[chosen].any():
        return None
    return chosen if problem.values[chosen].sum() >= problem.min_size else None


def _connect(adjacency: Lists, chosen: Flags, excluded: Flags, progress: Progress) -> bool:
    """Grow a tree from one member, each time by a shortest path to another. False if one is out of reach."""
    root = int(np.argmax(chosen))
    distance, parent, queue = {root: 0}, {root: root}, [(0, root)]
    while queue:
        progress(0, None)
        length, v = heapq.heappop(queue)
        if length > distance[v]:
            continue
        if length and chosen[v]:
            while distance[v]:
                chosen[v], distance[v] = True, 0
                heapq.heappush(queue, (0, v))
                v = parent[v]
            continue
        for w in adjacency[v][~excluded[adjacency[v]]].tolist():
            if length + 1 < distance.get(w, length + 2):
                distance[w], parent[w] = length + 1, v
                heapq.heappush(queue, (length + 1, w))
    return all(v in distance for v in np.flatnonzero(chosen).tolist())


def _may_be_cut_vertex(adjacency: Lists, chosen: Flags, v: int, patience: int, progress: Progress) -> bool:
    """Whether no detour joins the neighbours of v, among about the nearest ``patience`` vertices."""
    sought = set(adjacency[v][chosen[adjacency[v]]].tolist())
    queue = deque([sought.pop()] if sought else [])
    seen = {v, *queue}
    while queue and sought and len(seen) <= patience:
        progress(0, None)
        near = adjacency[queue.popleft()]
        fresh = set(near[chosen[near]].tolist()) - seen
        seen |= fresh
        sought -= fresh
        queue.extend(fresh)
    return bool(sought)
