"""The extremes of a family, which take far less than the whole of it: one lightest set; the largest sets."""

import numpy as np

from domapp.counting.bottom_up import Goal
from domapp.counting.building import Builder
from domapp.counting.diagram import Kind
from domapp.counting.graded import Graded
from domapp.counting.index import wants_the_lightest
from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Flags


def best_set(problem: Problem, memory: int, progress: Progress, work: float | None = None) -> Flags | None:
    """A set of least weight, or None if there is no set.

    ``work`` is in pairs of states, of which about ten million take a second. OutOfReachError comes at once if
    the problem is too wide, and otherwise as soon as the work is on course to exceed that.
    """
    if not wants_the_lightest(problem):
        raise OutOfReachError("the sizes may rule out the lightest sets")
    goal = Goal(problem.weights.tolist(), just_one=True)
    diagram = Builder(problem, goal, memory, progress).build_lightest(work, progress)
    chosen = np.zeros(problem.n, dtype=np.bool_)
    chosen[diagram.forced] = True
    states = [0]
    for layer in diagram.layers:
        state = states.pop()
        if layer.kind is Kind.END:
            if layer.member is not None and state == layer.states - 1:
                chosen[layer.member] = True
        elif layer.kind is Kind.CHOICE or not layer.edges.size:
            return None
        else:
            states += layer.edges[::-1, state].tolist()
    return chosen if problem.weights[chosen].sum() <= problem.max_weight else None


def largest_sets(problem: Problem, memory: int, progress: Progress) -> tuple[int, int] | None:
    """The greatest size and how many sets have it, for a problem of minimal sets with no bounds."""
    values = problem.values.tolist()
    goal = Goal([-value for value in values])
    diagram = Builder(problem, goal, memory, progress).build_lightest(None, progress)
    return Graded(diagram, values, range(problem.full_size + 1), True, memory).smallest(progress)
