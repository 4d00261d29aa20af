"""What is left to decide once the pins, and all that they force, are applied."""

from dataclasses import dataclass, field
from math import log2
from typing import NamedTuple

import numpy as np

from domapp.caching import cached_property
from domapp.counting.budget import too_wide, watched
from domapp.counting.pieces import MOST_SLOTS
from domapp.counting.scan_kernels import drop_supersets
from domapp.counting.screening import is_far_too_wide
from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions.demands import without
from domapp.questions.problem import Problem
from domapp.questions.quotas import Quotas
from domapp.rows import Flags, Numbers

_BYTES_PER_ENTRY = 200
"""What one member of one need takes, over all the Python sets that planning makes."""

_UNSCREENED_MEMBERS = 200
"""So few are planned in a moment, and then judged by how their diagram really grows."""


class Quota(NamedTuple):
    members: frozenset[int]
    least: int
    waiver: int


@dataclass(frozen=True)
class Reduced:
    """A solution is ``forced`` plus a subset of ``free`` that obeys the rest.

    Needs and quotas are filed under their *centre*, the vertex that stands for them when the problem is
    decomposed. That is a member of theirs, mostly the one that they are there to dominate; or else a negative
    number.
    """

    forced: list[int]
    free: list[int]
    needs: dict[int, frozenset[int]]
    """None contains another."""
    quotas: dict[int, list[Quota]] = field(default_factory=dict)
    rivals: dict[int, list[int]] = field(default_factory=dict)
    neighbours: dict[int, list[int]] = field(default_factory=dict)
    """Only if ``connected``."""
    pinned: frozenset[int] = frozenset()
    """Free members that every set holds, but that must still be connected or shown to be indispensable."""
    minimal: bool = False
    connected: bool = False

    @cached_property
    def scopes(self) -> dict[int, frozenset[int]]:
        """For each centre, the members that its need and its quotas speak of."""
        scopes = dict(self.needs)
        for centre, quotas in self.quotas.items():
            scopes[centre] = scopes.get(centre, frozenset()).union(*(quota.members for quota in quotas))
        return scopes


def reduce_problem(problem: Problem, memory: int, progress: Progress) -> Reduced | None:
    """None if there is evidently no set. Sizes and costs are not looked at.

    The work is done on arrays, so that a problem too large or too wide is refused before any set is made.
    """
    needs = problem.needs

    def barred_by(chosen: Flags) -> Flags:
        progress(0, None)
        return problem.excluded | (problem.rivals.count_in(chosen) > 0)

    alone = _indispensable(problem, ~barred_by(problem.included))
    certain = problem.included | alone
    barred = barred_by(certain)
    # What a certain member meets can be forgotten, unless it may be what makes that member indispensable.
    nobody = np.zeros_like(certain)
    settled = certain if not problem.minimal else nobody if problem.connected else alone
    undecided, unmet = ~settled & ~barred, needs.count_in(settled) == 0
    needs, quotas = _restricted(needs, unmet, undecided), _remaining(problem.quotas, settled, undecided)
    is_short = (quotas.lists.lengths() < quotas.least) & (quotas.waiver < 0)
    if (certain & barred).any() or not needs.lengths()[unmet].all() or is_short.any():
        return None

    kept = _shortest_first(needs, _without_supersets(needs, problem.served(), progress))
    subjects = np.append(problem.subjects, -1)[np.minimum(kept, len(problem.subjects))]
    needs = needs.select(kept)
    forced = nobody if problem.connected else settled
    free = ~forced & ~barred
    if problem.minimal and not problem.connected:
        useful = certain.copy()
        useful[np.concatenate([needs.items, quotas.lists.items, quotas.waiver[quotas.waiver >= 0]])] = True
        free &= useful
    rivals = _restricted(problem.rivals, free, free)
    neighbours = _restricted(problem.graph.adjacency, free, free) if problem.connected else Lists.empty(0)

    centres = _centres(needs, subjects, 0)
    distinct, firsts = np.unique(centres, return_index=True)
    centres = ~np.arange(len(centres))  # only the first need of a subject is filed under it
    centres[firsts] = distinct
    quota_centres = _centres(quotas.lists, quotas.subjects, len(needs))
    quota_centres = np.where(quotas.waiver >= 0, quotas.waiver, quota_centres)
    owned = [(centres, needs), (quota_centres, quotas.lists)]
    owned += [(np.arange(len(lists)), lists) for lists in (rivals, neighbours)]
    _screen(problem, owned, int(free.sum()), memory, progress)

    plain = dict(zip(centres.tolist(), map(frozenset, _unpacked(needs, progress)), strict=True))
    counted = _filed(quotas, quota_centres, progress)
    for centre, own in counted.items():
        if centre in plain and any(quota.members | {quota.waiver} <= plain[centre] | {-1} for quota in own):
            del plain[centre]
    return Reduced(
        np.flatnonzero(forced).tolist(),
        np.flatnonzero(free).tolist(),
        plain,
        counted,
        {v: others for v, others in enumerate(_unpacked(rivals, progress)) if others},
        {v: others for v, others in enumerate(_unpacked(neighbours, progress)) if others},
        frozenset(np.flatnonzero(certain & free).tolist()),
        problem.minimal,
        problem.connected,
    )


def _indispensable(problem: Problem, allowed: Flags) -> Flags:
    """The members of the needs and quotas that have no allowed member to spare."""
    needs, quotas, found = problem.needs, problem.quotas, np.zeros(problem.n, dtype=np.bool_)
    found[_restricted(needs, needs.count_in(allowed) == 1, allowed).items] = True
    if len(quotas.least):
        is_tight = (quotas.lists.count_in(allowed) == quotas.least) & ~np.append(allowed, False)[
            quotas.waiver
        ]
        found[_restricted(quotas.lists, is_tight, allowed).items] = True
    return found


def _remaining(quotas: Quotas, settled: Flags, undecided: Flags) -> Quotas:
    """What the quotas still ask of the undecided members."""
    if not len(quotas.least):
        return quotas
    unmet = ~quotas.met_by(settled)
    lists = _restricted(quotas.lists, unmet, undecided)
    least = np.minimum(quotas.least - quotas.lists.count_in(settled), lists.lengths() + 1)
    waiver = np.where(np.append(undecided, False)[quotas.waiver], quotas.waiver, -1)
    return Quotas(lists, least, waiver, quotas.subjects).select(np.flatnonzero(unmet))


def _filed(quotas: Quotas, centres: Numbers, progress: Progress) -> dict[int, list[Quota]]:
    """By centre, without repeats."""
    if not len(centres):
        return {}
    each = map(
        Quota,
        map(frozenset, _unpacked(quotas.lists, progress)),
        quotas.least.tolist(),
        quotas.waiver.tolist(),
    )
    filed: dict[int, list[Quota]] = {}
    for quota, centre in dict(zip(each, centres.tolist(), strict=True)).items():
        filed.setdefault(centre, []).append(quota)
    return filed


def _centres(lists: Lists, subjects: Numbers, taken: int) -> Numbers:
    """Each list's subject if it holds that, and otherwise a negative number beyond the first ``taken``."""
    if not len(lists):
        return subjects
    centres, owners = ~(taken + np.arange(len(lists))), lists.owners()
    holding = owners[lists.items == subjects[owners]]
    centres[holding] = subjects[holding]
    return centres


def _screen(
    problem: Problem, owned: list[tuple[Numbers, Lists]], members: int, memory: int, progress: Progress
) -> None:
    """Refuse what is too large or far too wide to plan. Each list is linked to the vertex that owns it."""
    if sum(len(lists.items) for _, lists in owned) * _BYTES_PER_ENTRY > memory:
        raise too_wide(memory)
    if members <= _UNSCREENED_MEMBERS:
        return
    tails = np.concatenate([np.repeat(owners, lists.lengths()) for owners, lists in owned])
    tails = np.where(tails < 0, problem.n + ~tails, tails)
    heads = np.concatenate([lists.items for _, lists in owned])
    tails, heads = tails[tails != heads], heads[tails != heads]
    progress(0, None)
    vertices = max(problem.n, int(tails.max(initial=0)) + 1)
    links = Lists.from_pairs(vertices, np.append(tails, heads), np.append(heads, tails))
    if is_far_too_wide(links, MOST_SLOTS + 3 if problem.connected else log2(max(memory, 2**30)), progress):
        raise too_wide(memory)


def _unpacked(lists: Lists, progress: Progress) -> list[list[int]]:
    if not len(lists.items):
        return [[]] * len(lists)
    progress(0, None)
    starts, items = lists.starts.tolist(), lists.items.tolist()
    return [items[starts[i] : starts[i + 1]] for i in watched(range(len(lists)), progress)]


def _restricted(lists: Lists, owners: Flags, items: Flags) -> Lists:
    """The flagged items of the flagged lists. The other lists stay, empty."""
    return without(lists, ~(np.repeat(owners, lists.lengths()) & items[lists.items]))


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
