"""When only the lightest sets are wanted, marks the states of a table that another state beats."""

import numpy as np

from domapp.counting.arc_kernels import drop_beaten, group_arcs, number_rows
from domapp.counting.budget import Allowance, slices
from domapp.counting.diagram import Indices
from domapp.counting.joining import Side
from domapp.progress import Progress
from domapp.rows import Numbers


def prune(
    side: Side, least: Numbers, repairs: Numbers, margin: int, allowance: Allowance, progress: Progress
) -> None:
    """Set ``least`` to DROPPED for each state that another is lighter than by ``margin``.

    The two differ only in the needs that they have met, and ``repairs`` has the price of meeting each later.
    """
    field = (1 << side.need_bits) - 1 << side.member_bits
    met, rest, weights = (side.rows[:, 0] & field) >> side.member_bits, side.rows.copy(), least.copy()
    rest[:, 0] &= ~field
    order = np.argsort(~np.bitwise_count(met), kind="stable")
    above = (weights - weights.min()).take(order)
    order = order.take(np.argsort(above.astype(np.min_scalar_type(above.max())), kind="stable"))
    starts, grouped = _groups_of(rest, order)
    steps = 100 * len(weights) // len(starts) + 1
    for start, stop in slices(len(starts) - 1, steps, progress, allowance.step, allowance.steps):
        drop_beaten(starts[start : stop + 1], grouped, met, repairs, margin, weights)
    least[:] = weights


def _groups_of(rows: Numbers, order: Numbers) -> tuple[Indices, Indices]:
    """Where each group of equal rows starts, and their numbers; within a group they keep the given order."""
    slots = np.zeros(1 << (len(rows) + len(rows) // 4).bit_length(), dtype=np.int32)
    arcs = np.empty((len(rows), 3), dtype=np.int32)
    groups = number_rows(rows, rows.shape[1], slots, np.empty_like(rows), 0, arcs)
    arcs[:, 0], arcs[:, 2] = order, arcs[:, 2].take(order)
    starts, edges = np.zeros(groups + 1, dtype=np.int32), np.empty((2, len(arcs)), dtype=np.int32)
    group_arcs(arcs, starts, edges)
    return starts, edges[1]
