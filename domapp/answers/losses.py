"""The price of losing each vertex: how much heavier the best set becomes when the vertex cannot be in it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domapp.answers.shares import Roles
from domapp.answers.smallest import ALWAYS, smallest_set
from domapp.errors import NoSolutionError
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers, Row, unpack

UNKNOWN, IMPOSSIBLE = -1, 2**62
"""In place of a price: it is not worked out yet; no set is left without the vertex."""


def losses(problem: Problem, roles: Roles | None, memory: int, progress: Progress) -> Iterator[Numbers]:
    """The price of each vertex, in the units of ``problem.weights``, again each time that more is known.

    A lost vertex must still be dominated. The ``roles`` in the best sets, if they are at hand, spare work.
    """
    problem = replace(problem, minimum=True)
    best = smallest_set(problem, progress, memory=memory)
    prices = np.where(_vertices_in(problem, best), UNKNOWN, 0)
    if roles is not None and problem.n == problem.vertices.n:
        prices[roles != ALWAYS] = 0
    pending = np.flatnonzero(prices == UNKNOWN).tolist()
    yield prices.copy()
    for done, vertex in enumerate(pending):
        if prices[vertex] != UNKNOWN:
            continue
        lost = problem.vertex == vertex
        without = replace(problem, included=problem.included & ~lost, excluded=problem.excluded | lost)
        try:
            other = smallest_set(without, lambda *_, done=done: progress(done, len(pending)), memory=memory)
        except NoSolutionError:
            prices[vertex] = IMPOSSIBLE
        else:
            # Losing a vertex that was pinned in may even be a gain, which counts as no loss.
            prices[vertex] = max(problem.weight_of(other) - problem.weight_of(best), 0)
            if not prices[vertex] and not problem.included[lost].any():
                prices[~_vertices_in(problem, other)] = 0
        yield prices.copy()


def _vertices_in(problem: Problem, row: Row) -> Flags:
    return np.bincount(problem.vertex[unpack(row, problem.n)], minlength=problem.vertices.n) > 0
