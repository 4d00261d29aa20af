"""Counting classes without listing them: their number is the mean number of sets that a symmetry fixes.

The packed sets that a permutation fixes answer a problem of the same kind. Its members are *options*: to take
the first few twins of every class along one cycle.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.graphs.invariants import component_labels
from domapp.progress import Progress
from domapp.questions.abstract import abstract_problem
from domapp.questions.problem import Problem
from domapp.questions.symmetry import Group
from domapp.rows import Numbers


def fixed_problems(problem: Problem, group: Group, progress: Progress) -> Iterator[tuple[Problem, int]]:
    """Problems that count the fixed sets, each with the number of permutations that it stands for.

    The planner's ``BURNSIDE`` must serve the problem, and a minimum one must be narrowed.
    """
    first, place = np.arange(problem.n), np.zeros(problem.n, dtype=np.int64)
    for members in group.twins:
        first[members], place[members] = members[0], np.arange(len(members))
    partitions: Counter[bytes] = Counter()
    for images, alike in group.conjugacy_classes(progress):
        joined = IndexedGraph.from_edges(range(problem.n), np.column_stack([np.arange(problem.n), images]))
        partitions[_by_first_member(component_labels(joined)[first]).tobytes()] += alike
    for cycles, alike in partitions.items():
        # Only the identity is sure to fix a set of the least weight; the rest keep to that as a bound.
        minimum = problem.minimum and cycles == _by_first_member(first).tobytes()
        yield (
            replace(_on_cycles(problem, np.frombuffer(cycles, dtype=np.int64), place), minimum=minimum),
            alike,
        )


def _by_first_member(labels: Numbers) -> Numbers:
    """Renumbered from 0, so that equal partitions have equal labels."""
    _, firsts, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(firsts))[inverse]


def _on_cycles(problem: Problem, cycle: Numbers, place: Numbers) -> Problem:
    """Option ``starts[c] + j`` takes the first j + 1 twins of every class along cycle c."""
    depth = np.zeros(cycle.max(initial=-1) + 1, dtype=np.int64)
    np.maximum.at(depth, cycle, place + 1)
    starts = np.append(0, np.cumsum(depth))
    n, own, ends = int(starts[-1]), starts[cycle] + place, starts[cycle + 1]
    holders = _ranges(own, ends)  # the options that hold each member

    def summed(weights: Numbers) -> Numbers:
        sums = np.zeros(n, dtype=np.int64)
        np.add.at(sums, holders.items, weights[holders.owners()])
        return sums

    def through(lists: Lists, owners: Numbers, count: int) -> Lists:
        options = holders.select(lists.items.astype(np.int64))
        return Lists.from_pairs(count, owners[options.owners()], options.items)

    rival_options = through(problem.rivals, problem.rivals.owners(), problem.n).transposed(n)
    rivals = through(rival_options, rival_options.owners(), n)
    siblings = _ranges(np.repeat(starts[:-1], depth), np.repeat(starts[1:], depth))
    clashes = np.column_stack(
        [np.append(rivals.owners(), siblings.owners()), np.append(rivals.items, siblings.items)]
    )
    excluded = (summed(problem.excluded.astype(np.int64)) > 0) | rivals.holds(np.arange(n), np.arange(n))
    included = np.zeros(n, dtype=np.bool_)
    included[ends[problem.included] - 1] = True  # twins are pinned alike
    options = abstract_problem(
        values=summed(problem.values),
        costs=None if problem.costs is None else summed(problem.costs),
        needs=through(problem.needs, problem.needs.owners(), len(problem.needs)),
        rivals=IndexedGraph.from_edges(range(n), clashes).adjacency,
    )
    return replace(
        options,
        included=included,
        excluded=excluded,
        min_size=problem.min_size,
        max_size=problem.max_size if problem.max_size < problem.full_size else options.full_size,
        max_cost=problem.max_cost,
    )


def _ranges(firsts: Numbers, ends: Numbers) -> Lists:
    starts = np.append(0, np.cumsum(ends - firsts))
    items = np.arange(starts[-1]) + np.repeat(firsts - starts[:-1], ends - firsts)
    return Lists(starts, items.astype(np.int32))
