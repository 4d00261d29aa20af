"""The total of a top-down diagram, counted while it is built, so that few of its layers exist at a time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from domapp.counting.budget import Allowance, slices
from domapp.counting.diagram import Indices, Kind, Layer
from domapp.counting.limbs import Numbers, add, add_product, from_limbs, limbs_for
from domapp.counting.tables import NO_WAY, Grading, Table, Tally, added_by, length_of
from domapp.jit import bare_kernel
from domapp.progress import Progress
from domapp.rows import Numbers as Weights


class Count(NamedTuple):
    total: int
    least: int = 0
    """The weight of each, if only the lightest sets were counted."""


def count_downwards(
    layers: Iterator[Layer],
    weights: Sequence[int] | None,
    forced: list[int],
    allowance: Allowance,
    progress: Progress,
) -> Count:
    """The layers come in preorder, and each state gets the number of ways, or lightest ways, to reach it.

    Only the first part of a split has to be kept, until it has ended and is counted from the bottom up.
    """
    ways, bits = np.ones((1, 1), dtype=np.uint64), 1
    grading = Grading(weights, 1) if weights else None
    least = np.array([sum(weights[v] for v in forced) if weights else 0])
    while (layer := next(layers)).kind is not Kind.END:
        edges, part = layer.edges, None
        if layer.kind is Kind.SPLIT:
            part = _count_part(layers, grading, allowance, progress)
        states = int(edges[1 if part else 0 :].max(initial=-1)) + 1
        if grading:
            least = _cut_heavy_edges(edges, least, part, added_by(layer, grading), states)
        bits += (part.bits if part else 1) + len(ways).bit_length()
        allowance.counts = ways.nbytes + 8 * states * limbs_for(bits)
        allowance.require(part.nbytes if part else 0)
        after = np.zeros((states, limbs_for(bits)), dtype=np.uint64)
        steps = 16 + ways.shape[1] * (2 + (part.counts.shape[1] if part else 0))
        for start, stop in slices(len(ways), steps, progress, allowance.step, allowance.steps):
            _pass_on(edges, start, stop, ways, part.counts if part else ways, part is not None, after)
        ways, bits = after, length_of(after, int(np.bitwise_or.reduce(after[:, -1])), bits)
        allowance.release(layer)
        allowance.counts = ways.nbytes
    return Count(sum(from_limbs(ways)), int(least.min(initial=NO_WAY)) if grading else 0)


def _cut_heavy_edges(edges: Indices, least: Weights, part: Table | None, added: int, states: int) -> Weights:
    """Leave only the lightest ways into each next state, and return what those weigh."""
    if part:
        branches = [(edges[1], least + np.append(part.fewest, NO_WAY).take(edges[0]))]
    else:
        branches = [(edges[0], least), (edges[1], least + added)]
    after = np.full(states + 1, NO_WAY)  # the last takes the edges that are -1
    for targets, weights in branches:
        np.minimum.at(after, targets, weights)
    for targets, weights in branches:
        np.putmask(targets, weights > after.take(targets), -1)
    return after[:-1]


def _count_part(
    layers: Iterator[Layer], grading: Grading | None, allowance: Allowance, progress: Progress
) -> Table:
    part, open_parts = [], 1
    while open_parts:
        part.append(next(layers))
        open_parts += {Kind.SPLIT: 1, Kind.CHOICE: 0, Kind.END: -1}[part[-1].kind]
    tally = Tally(grading, False, allowance.memory, progress)
    while part:
        other_bytes = allowance.used + allowance.waiting + allowance.counts
        table = tally.add(part[-1], other_bytes, allowance.step, allowance.steps)
        allowance.release(part.pop())
    return table


@bare_kernel
def _pass_on(
    edges: Indices, start: int, stop: int, ways: Numbers, factors: Numbers, is_split: bool, after: Numbers
) -> None:
    """Add the ways of the states ``start:stop`` to their successors'; at a split, times the first part's."""
    for state in range(start, stop):
        first, second = int(np.int64(edges[0, state])), int(np.int64(edges[1, state]))
        if is_split:
            if first >= 0 and second >= 0:
                add_product(after, second, factors, first, ways, state)
        else:
            if first >= 0:
                add(after, first, ways, state)
            if second >= 0:
                add(after, second, ways, state)
