"""How many sets hold each member, and its role: in every set, in some or in none."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from domapp.answers.smallest import ALWAYS, NEVER, SOMETIMES
from domapp.questions.problem import Problem

Roles = NDArray[np.int8]
"""For each member, NEVER, SOMETIMES or ALWAYS."""

ROLE_NAMES = ("never", "sometimes", "always")


def roles_from(shares: Sequence[int], total: int) -> Roles:
    roles = [NEVER if not share else ALWAYS if share == total else SOMETIMES for share in shares]
    return np.array(roles, dtype=np.int8)


def roles_of_vertices(problem: Problem, roles: Roles) -> Roles:
    """Where vertices are labelled, each has the highest role of its members."""
    highest = np.zeros(problem.vertices.n, dtype=np.int8)
    np.maximum.at(highest, problem.vertex, roles)
    return highest
