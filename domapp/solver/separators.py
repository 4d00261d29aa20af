"""Constraints that every connected solution obeys, and that a given disconnected one breaks."""

from collections.abc import Iterator
from math import inf

import numpy as np

from domapp.graphs.indexed import IndexedGraph
from domapp.progress import Progress
from domapp.questions.checking import piece_labels
from domapp.questions.problem import Problem
from domapp.rows import Flags
from domapp.solver.program import Constraints, sums


def separator_constraints(problem: Problem, chosen: Flags, progress: Progress) -> Iterator[Constraints]:
    """A connected set with members on both sides of a separator has one on it."""
    adjacency = problem.graph.adjacency
    for piece in _pieces(problem.graph, chosen):
        progress(0, None)
        for side in _pieces(problem.graph, ~piece & (adjacency.count_in(piece) == 0)):
            progress(0, None)
            if not (side & chosen).any():
                continue
            separator = ~side & (adjacency.count_in(side) > 0)
            # Where a need lies wholly on one side, every solution has a member there.
            ends = [
                np.argmax(members)
                for members, region in ((piece, ~side & ~separator), (side & chosen, side))
                if problem.needs.count_in(~region).all()
            ]
            columns = [*np.flatnonzero(separator), *ends]
            yield sums(1 - len(ends), inf, [columns], [1] * (len(columns) - len(ends)) + [-1] * len(ends))


def _pieces(graph: IndexedGraph, kept: Flags) -> Iterator[Flags]:
    """The components of an induced subgraph."""
    labels = piece_labels(graph, kept)
    return (labels == label for label in np.unique(labels[kept]))
