"""Whom one vertex of a set covers."""

from typing import NamedTuple

import numpy as np

from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers


class Cover(NamedTuple):
    vertex: int
    alone: Numbers
    """The vertices that would not be dominated, or not often enough, without it."""
    shared: Numbers


def cover_of(problem: Problem, chosen: Flags, vertex: int) -> Cover | None:
    """None if the vertex is not in the set."""
    own = chosen & (problem.vertex == vertex)
    if not own.any():
        return None
    rest, quotas, count = chosen & ~own, problem.quotas, len(problem.subjects)
    served = problem.needs.count_in(own)[:count] > 0
    alone = problem.subjects[served & (problem.needs.count_in(rest)[:count] == 0)]
    alone = np.append(alone, quotas.subjects[quotas.met_by(chosen) & ~quotas.met_by(rest)])
    alone, covered = np.unique(problem.vertex[alone]), problem.vertex[problem.subjects[served]]
    return Cover(vertex, alone, np.setdiff1d(covered, alone))
