"""Forgets the states that nothing leads to any longer, which are most when only the lightest sets count."""

from collections.abc import Iterable

import numpy as np

from domapp.counting.budget import Allowance
from domapp.counting.diagram import Indices, Kind, Layer
from domapp.progress import Progress
from domapp.rows import Flags

_LEAST_GARBAGE = 2**22
_BYTES_PER_VISIT = 2**13
"""Trimming waits for this much for each layer that it may have to go through."""


def collected(layers: Iterable[Layer], allowance: Allowance, progress: Progress) -> list[Layer]:
    """The layers of a bottom-up builder, in preorder, trimmed now and then as they come."""
    kept: list[Layer] = []
    tidy = tidy_bytes = 0
    for layer in layers:
        kept.append(layer)
        due = min(max(_LEAST_GARBAGE, _BYTES_PER_VISIT * len(kept), tidy_bytes), allowance.memory // 8)
        if allowance.used - tidy_bytes > due:
            _trim(kept, tidy, allowance, progress)
            tidy, tidy_bytes = len(kept), allowance.used
    _trim(kept, tidy, allowance, progress)
    return kept[::-1]


def _trim(layers: list[Layer], tidy: int, allowance: Allowance, progress: Progress) -> None:
    """The first ``tidy`` were trimmed before. A part that waits for its split keeps all its top states."""
    # For each part that is still to come, the edges that lead to it; None if it has nothing to lose.
    leading: list[Indices | None] = []
    for number in reversed(range(len(layers))):
        layer, edges = layers[number], leading.pop() if leading else None
        if layer.kind is Kind.END:
            continue
        shrinks = False
        if edges is not None:
            progress(0, None)
            alive = np.zeros(layer.states, dtype=np.bool_)
            alive[edges] = True
            if shrinks := not alive.all():
                places = np.cumsum(alive, dtype=np.int32) - 1
                edges[:] = places[edges]
                allowance.release(layer)
                layer = layers[number] = allowance.hold(_restricted(layer, alive))
        leading += (layer.edges[1], layer.edges[0]) if shrinks or number >= tidy else (None, None)


def _restricted(layer: Layer, alive: Flags) -> Layer:
    if not len(layer.starts):
        return layer._replace(edges=layer.edges.compress(alive, axis=1))
    lengths = np.diff(layer.starts)
    starts = np.append(0, np.cumsum(lengths[alive])).astype(np.int32)
    return layer._replace(edges=layer.edges.compress(np.repeat(alive, lengths), axis=1), starts=starts)
