"""A small solution, found quickly and without any promise that it is smallest."""

import heapq
from collections import deque

import numpy as np

from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions.checking import spare_members
from domapp.questions.demands import Demands
from domapp.questions.problem import Problem
from domapp.rows import Flags

_DETOUR_VERTICES = 200
_RUN = 61
_GRADES = 24
"""Yields are told apart in this many steps to a doubling, which keeps the rounds few."""


def greedy_set(problem: Problem, progress: Progress) -> Flags | None:
    """A solution but for the greatest size and cost, or None if this way finds none.

    The pins must not conflict.
    """
    n, demands, rivals = problem.n, Demands.of(problem), problem.rivals
    owners, members, shares = demands.lists.owners(), demands.lists.items, demands.shares()
    missing, chosen = demands.least.copy(), np.zeros(n, dtype=np.bool_)
    barred, taken, weights = problem.excluded.copy(), problem.included, np.maximum(problem.weights, 1e-9)
    # Ties go to the earlier member within short runs only, or a long path would take a round for each.
    runs, places = np.divmod(np.arange(n), _RUN)
    tie = (places + runs * 0.618034 % 1) / _RUN
    while True:
        progress(0, None)
        chosen |= taken
        barred |= taken | (rivals.count_in(taken) > 0)
        np.subtract.at(missing, owners[taken[members]], shares[taken[members]])
        useful = (missing[owners] > 0) & ~barred[members]
        owners, members, shares = owners[useful], members[useful], shares[useful]
        if not len(owners):
            return None if (missing > 0).any() else completed(problem, chosen, progress)
        # Each round takes every member whose yield is the best among all that it competes with.
        gains = np.bincount(members, np.minimum(shares, missing[owners]), n)
        taken, merit = gains > 0, np.full(n, -np.inf)
        merit[taken] = np.floor(_GRADES * np.log2(gains[taken] / weights[taken])) - tie[taken]
        firsts = np.flatnonzero(np.diff(owners, prepend=-1))
        best = np.repeat(np.maximum.reduceat(merit[members], firsts), np.diff(firsts, append=len(owners)))
        taken[members[merit[members] < best]] = False
        taken[rivals.items[merit[rivals.items] < merit[rivals.owners()]]] = False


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

    doubtful = spare_members(problem, chosen)
    least_useful_first = np.lexsort((meets.lengths()[doubtful], -problem.weights[doubtful]))
    waiting = deque(np.flatnonzero(doubtful)[least_useful_first].tolist())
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
