"""A small solution, found quickly and without any promise that it is smallest."""

import heapq
from collections import deque

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Row, pack

Flags = NDArray[np.bool_]
"""A set, as one flag per member."""

_DETOUR_VERTICES = 200


def greedy_set(problem: Problem, progress: Progress) -> Flags | None:
    """A solution but for the greatest size, or None if this way finds none. The pins must not conflict."""
    meets, adjacency = problem.served(), problem.graph.adjacency
    chosen, barred = problem.included.copy(), problem.excluded | problem.included
    if problem.question.independent:
        barred |= adjacency.count_in(chosen) > 0
    unmet = problem.needs.count_in(chosen) == 0
    gains = meets.count_in(unmet)
    # Gains only fall, so the members with the best gain are taken in turn, for as long as they keep it.
    while best := gains[~barred].max(initial=0):
        for v in np.flatnonzero((gains == best) & ~barred).tolist():
            progress(0, None)
            if gains[v] == best and not barred[v]:
                for need in meets[v][unmet[meets[v]]].tolist():
                    gains[problem.needs[need]] -= 1
                chosen[v], unmet[meets[v]] = True, False
                if problem.question.independent:
                    barred[adjacency[v]] = True
    return None if unmet.any() else completed(problem, chosen, progress)


def completed(problem: Problem, chosen: Flags, progress: Progress) -> Flags | None:
    """Make a set that meets every need into a solution but for the greatest size, or give up with None.

    It is connected if it should be, and loses the members that it can spare.
    """
    question, adjacency, chosen = problem.question, problem.graph.adjacency, chosen.copy()
    if question.connected and chosen.any() and not _connect(adjacency, chosen, problem.excluded, progress):
        return None
    meets, cover = problem.served(), problem.needs.count_in(chosen)

    patience = problem.n if question.minimal else _DETOUR_VERTICES

    def is_spare(v: int) -> bool:
        progress(0, None)
        return bool((cover[meets[v]] > 1).all()) and not (
            question.connected and _may_be_cut_vertex(adjacency, chosen, v, patience, progress)
        )

    waiting = deque(np.flatnonzero(chosen)[np.argsort(meets.lengths()[chosen], kind="stable")].tolist())
    while waiting:
        v = waiting.popleft()
        if chosen[v] and not problem.included[v] and is_spare(v):
            chosen[v] = False
            cover[meets[v]] -= 1
            if question.connected:
                waiting.extend(adjacency[v][chosen[adjacency[v]]].tolist())
    if question.minimal and any(map(is_spare, np.flatnonzero(problem.included).tolist())):
        return None
    if question.independent and adjacency.count_in(chosen)[chosen].any():
        return None
    return chosen if np.count_nonzero(chosen) >= problem.min_size else None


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


def row_of(flags: Flags) -> Row:
    return pack(np.flatnonzero(flags), len(flags))
