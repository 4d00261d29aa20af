"""Fewer and shorter needs with the same solutions, and so the same minimal ones."""

import numpy as np
from numpy.typing import NDArray

from domapp.engines.state import Indices, Packed, indices, packed
from domapp.graphs.indexed import Lists
from domapp.jit import bare_kernel
from domapp.questions.problem import Problem

_MOST_WORK = 10_000_000
"""Dropping needs only saves time, so it may stop anywhere."""


def essential_needs(problem: Problem) -> Lists:
    """The needs without their excluded members, and without those that contain another."""
    owners, members = problem.needs.owners(), problem.needs.items
    allowed = ~problem.excluded[members]
    needs = Lists.from_pairs(len(problem.needs), owners[allowed], members[allowed])
    meets, kept = needs.transposed(problem.n), np.ones(len(needs), dtype=np.bool_)
    shortest_first = indices(np.argsort(needs.lengths(), kind="stable"))
    _drop_supersets(packed(needs), packed(meets), shortest_first, kept)
    return needs.select(np.flatnonzero(kept))


@bare_kernel
def _drop_supersets(needs: Packed, needs_of: Packed, order: Indices, kept: NDArray[np.bool_]) -> None:
    (starts, members), (meet_starts, meets) = needs, needs_of
    work = 0
    for need in order:
        start, stop = starts[need], starts[need + 1]
        if not kept[need] or start == stop:
            continue
        rarest = members[start]
        for v in members[start:stop]:
            if meet_starts[v + 1] - meet_starts[v] < meet_starts[rarest + 1] - meet_starts[rarest]:
                rarest = v
        for other in meets[meet_starts[rarest] : meet_starts[rarest + 1]]:
            work += 1
            if work > _MOST_WORK:
                return
            if other != need and kept[other]:
                sought = np.int64(start)
                for v in members[starts[other] : starts[other + 1]]:
                    work += 1
                    sought += v == members[sought]
                    if sought == stop or v > members[sought]:
                        break
                kept[other] = sought < stop
