"""Every subset as a bit mask, tested against the definitions; and the index held to the result."""

from collections import Counter

import numpy as np

from domapp.counting.index import Index
from domapp.progress import no_progress
from domapp.rows import unpack

MEMORY = 2**30


def mask(members):
    return sum(1 << int(v) for v in members)


def weigh(masks, weights):
    return sum((masks >> v & 1) * int(weight) for v, weight in enumerate(weights))


def are_connected(masks, adjacency):
    reached = masks & -masks
    while True:
        before = reached
        for v in range(len(adjacency)):
            reached = reached | (reached >> v & 1) * mask(adjacency[v]) & masks
        if np.array_equal(before, reached):
            return reached == masks


def all_solutions(problem):
    masks, quotas = np.arange(2**problem.n), problem.quotas
    for need in range(len(problem.needs)):
        masks = masks[masks & mask(problem.needs[need]) != 0]
    for q, (least, waiver) in enumerate(zip(quotas.least, quotas.waiver, strict=True)):
        waived = masks & mask([waiver] if waiver >= 0 else []) != 0
        masks = masks[waived | (np.bitwise_count(masks & mask(quotas.lists[q])) >= least)]
    for v in range(problem.n):
        masks = masks[(masks >> v & 1 == 0) | (masks & mask(problem.rivals[v]) == 0)]
    if problem.connected:
        masks = masks[are_connected(masks, problem.graph.adjacency)]
    if problem.minimal:
        holds_one, holds_a_smaller = np.zeros((2, 2**problem.n), dtype=bool)
        holds_one[masks] = True
        for target in holds_one, holds_a_smaller:
            for v in range(problem.n):
                target.reshape(-1, 2, 2**v)[:, 1] |= holds_one.reshape(-1, 2, 2**v)[:, 0]
        masks = masks[~holds_a_smaller[masks]]
    included, excluded = (mask(np.flatnonzero(pins)) for pins in (problem.included, problem.excluded))
    sizes, weights = weigh(masks, problem.values), weigh(masks, problem.weights)
    keep = (masks & included == included) & (masks & excluded == 0)
    keep &= (problem.min_size <= sizes) & (sizes <= problem.max_size) & (weights <= problem.max_weight)
    if problem.minimum and keep.any():
        keep &= weights == weights[keep].min()
    return masks[keep]


def assert_matches_all_subsets(problem):
    expected, index = all_solutions(problem), Index(problem, MEMORY, no_progress)
    sizes, weights = (Counter(weigh(expected, each).tolist()) for each in (problem.values, problem.weights))
    assert index.total(no_progress) == len(expected)
    assert index.smallest(no_progress) == min(weights.items(), default=None)
    holders = unpack(expected.astype(np.uint64)[:, None], problem.n)
    assert index.shares(no_progress) == holders.sum(axis=0).tolist()
    first_page = index.ranked(range(7), no_progress)
    ranked = index.ranked(range(len(expected) + 1), no_progress)
    assert np.array_equal(first_page, ranked[:7])
    assert np.array_equal(np.sort(ranked[:, 0]), expected)
    assert weigh(ranked[:, 0].astype(np.int64), problem.values).tolist() == sorted(sizes.elements())
    assert np.array_equal(np.sort(index.numbered(range(len(expected)), no_progress)[:, 0]), expected)
    assert index.by_size(no_progress) == [sizes[size] for size in range(problem.full_size + 1)]
    return expected
