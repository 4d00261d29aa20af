"""What is left to decide once the pins, and all that they force, are applied."""

from dataclasses import dataclass

import numpy as np

from domapp.counting.budget import over_budget, watched
from domapp.counting.scan_kernels import Flags, Numbers, drop_supersets
from domapp.counting.screening import is_far_too_wide
from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions.problem import Problem

_BYTES_PER_ENTRY = 200
"""What one member of one need takes, over all the Python sets that planning makes."""

_UNSCREENED_MEMBERS = 200
"""So few are planned in a moment, and then judged by how their diagram really grows."""


@dataclass(frozen=True)
class Reduced:
    """A solution is ``forced`` plus a subset of ``free`` that hits every need and holds no two rivals."""

    forced: list[int]
    free: list[int]
    needs: dict[int, frozenset[int]]
    """By their number in the problem. None contains another."""
    rivals: dict[int, list[int]]
    """For an independent question, each free member's free neighbours."""


_IMPOSSIBLE = Reduced([], [], {0: frozenset()}, {})


def reduce_problem(problem: Problem, memory: int, progress: Progress) -> Reduced:
    """Sizes, minimality and connection are not looked at.

    The work is done on arrays, so that a problem too large or too wide is refused before any set is made.
    """
    needs, adjacency, independent = problem.needs, problem.rivals, len(problem.rivals.items) > 0

    def barred_by(chosen: Flags) -> Flags:
        progress(0, None)
        return problem.excluded | (adjacency.count_in(chosen) > 0) if independent else problem.excluded

    forced, allowed = problem.included.copy(), ~barred_by(problem.included)
    lone = np.repeat(needs.count_in(allowed) == 1, needs.lengths())
    forced[needs.items[lone & allowed[needs.items]]] = True
    barred = barred_by(forced)
    free, unmet = ~forced & ~barred, needs.count_in(forced) == 0
    needs = _restricted(needs, unmet, free)
    if (forced & barred).any() or not needs.lengths()[unmet].all():
        return _IMPOSSIBLE
    kept = _without_supersets(needs, problem.served(), progress)
    if needs.lengths()[kept].sum() * _BYTES_PER_ENTRY > memory or (
        free.sum() > _UNSCREENED_MEMBERS and is_far_too_wide(_links(problem, kept, free), memory, progress)
    ):
        raise over_budget("the index", memory)
    rivals = _restricted(adjacency, free, free) if independent else None
    by_length, members = _shortest_first(needs, kept).tolist(), np.flatnonzero(free).tolist()
    return Reduced(
        np.flatnonzero(forced).tolist(),
        members,
        {number: frozenset(needs[number].tolist()) for number in watched(by_length, progress)},
        {v: rivals[v].tolist() for v in watched(members, progress)} if rivals else {},
    )


def _restricted(lists: Lists, owners: Flags, items: Flags) -> Lists:
    """The flagged items of the flagged lists. The other lists stay, empty."""
    return _filtered(lists, np.repeat(owners, lists.lengths()) & items[lists.items])


def _filtered(lists: Lists, entries: Flags) -> Lists:
    kept = np.flatnonzero(entries)
    return Lists(np.searchsorted(kept, lists.starts), lists.items[kept])


def _shortest_first(needs: Lists, kept: Flags) -> Numbers:
    return np.flatnonzero(kept)[np.argsort(needs.lengths()[kept], kind="stable")]


def _without_supersets(needs: Lists, served: Lists, progress: Progress) -> Flags:
    """Whatever hits a need hits those that contain it. Of equal needs, the first is kept."""
    progress(0, None)
    kept = needs.lengths() > 0
    order, done = _shortest_first(needs, kept), 0
    while done < len(order):
        progress(done, len(order))
        done = drop_supersets((needs.starts, needs.items), (served.starts, served.items), order, done, kept)
    return kept


def _links(problem: Problem, kept: Flags, free: Flags) -> Lists:
    """Roughly the graph that ``plan`` works on: a kept need is linked to its free members.

    A need stands for the member that it is there to dominate; the other needs are left out.
    """
    needs = problem.needs.select(np.arange(len(problem.subjects)))
    owners, near = needs.owners(), needs.items
    if problem.needs is problem.neighbourhoods:
        linked = (kept[owners] & free[near]) | (free[owners] & kept[near])
        if len(problem.rivals.items):
            linked |= free[owners] & free[near]
        return _filtered(needs, linked & (near != owners))
    subjects = problem.subjects[owners]
    linked = kept[owners] & free[near] & (near != subjects)
    arcs = Lists.from_pairs(problem.n, subjects[linked], near[linked])
    # A need that lacks its own subject is tied to it only by a link that goes both ways.
    linked &= needs.holds(owners, subjects) | arcs.holds(near, subjects)
    ends = subjects[linked], near[linked]
    return Lists.from_pairs(problem.n, np.append(*ends), np.append(*ends[::-1]))
