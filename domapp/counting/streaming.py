"""The total of a diagram that is counted while it is built, so that few of its layers exist at a time."""

from collections.abc import Iterator

import numpy as np

from domapp.counting.budget import Allowance, slices
from domapp.counting.diagram import Indices, Kind, Layer
from domapp.counting.limbs import Numbers, add, add_product, from_limbs, limbs_for
from domapp.counting.tables import Table, Tally, length_of
from domapp.jit import kernel
from domapp.progress import Progress


def total_upwards(layers: Iterator[Layer], allowance: Allowance, progress: Progress) -> int:
    """The layers come from the last to the first, which is the order of counting."""
    tally = Tally(None, False, allowance.memory, progress)
    for layer in layers:
        table = tally.add(layer, allowance.used + allowance.waiting, allowance.step, allowance.steps)
        allowance.release(layer)
        allowance.counts = tally.nbytes
    return from_limbs(table.counts)[0]


def total_downwards(layers: Iterator[Layer], allowance: Allowance, progress: Progress) -> int:
    """The layers come in preorder, and each state gets the number of ways to reach it.

    Only the first part of a split has to be kept, until it has ended and is counted from the bottom up.
    """
    ways, bits = np.ones((1, 1), dtype=np.uint64), 1
    while (layer := next(layers)).kind is not Kind.END:
        edges, part = layer.edges, None
        if layer.kind is Kind.SPLIT:
            part = _count_part(layers, allowance, progress)
        states = int(edges[1 if part else 0 :].max(initial=-1)) + 1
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
    return sum(from_limbs(ways))


def _count_part(layers: Iterator[Layer], allowance: Allowance, progress: Progress) -> Table:
    part, open_parts = [], 1
    while open_parts:
        part.append(next(layers))
        open_parts += {Kind.SPLIT: 1, Kind.CHOICE: 0, Kind.END: -1}[part[-1].kind]
    tally = Tally(None, False, allowance.memory, progress)
    while part:
        other_bytes = allowance.used + allowance.waiting + allowance.counts
        table = tally.add(part[-1], other_bytes, allowance.step, allowance.steps)
        allowance.release(part.pop())
    return table


@kernel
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
