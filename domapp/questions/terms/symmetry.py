"""One set of each class, under the automorphisms that keep all that the question looks at."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from domapp.graphs.automorphisms import Arcs, numbered
from domapp.questions import features
from domapp.questions.kinds import Switch
from domapp.questions.reach import Reach
from domapp.questions.symmetry import Symmetry
from domapp.questions.term import Term


def _arcs(reach: Reach) -> Arcs:
    """Coloured by their least length. Without directions or lengths, they are just the graph's edges."""
    adjacency = reach.network.indexed.adjacency
    if not reach.directed and reach.lengths is None:
        return Arcs(adjacency.owners(), adjacency.items.astype(np.int64), np.zeros_like(adjacency.owners()))
    shortest: dict[tuple[int, int], int] = {}
    for tail, head, link in zip(*(numbers.tolist() for numbers in reach.arcs()), strict=True):
        length = 0 if reach.lengths is None else reach.lengths[link]
        shortest[tail, head] = min(length, shortest.get((tail, head), length))
    tails, heads = np.array(list(shortest), dtype=np.int64).reshape(-1, 2).T
    return Arcs(tails, heads, numbered(shortest.values()))


UP_TO_SYMMETRY = Term(
    name="up_to_symmetry",
    kind=Switch(),
    title="Up to symmetry",
    help="one set of each class of sets that the graph's symmetries map to each other",
    explanation="Sets that differ only by a symmetry of the graph, such as a rotation, count as one.",
    clause=lambda question: "up to symmetry",
    features=lambda question: {features.SYMMETRY},
    task=features.SYMMETRY.task,
    refine=lambda problem, reach: replace(problem, symmetry=Symmetry(_arcs(reach))),
)
