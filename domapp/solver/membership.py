"""Which members are in some smallest set, and which in all."""

import numpy as np

from domapp.progress import Progress
from domapp.questions.features import CONNECTED, COSTS, MINIMAL, QUOTAS, RIVALS, VALUES
from domapp.questions.problem import Problem
from domapp.rows import Flags
from domapp.solver.optimum import Solver


def seen_in_and_out(problem: Problem, smallest: Flags, progress: Progress) -> tuple[Flags, Flags]:
    """The members that some smallest set holds, and those that some smallest set lacks.

    Each round asks for the smallest set that shows the most that is new, until none shows anything.
    """
    alike = (problem.weights == 1).all()
    unit = 2 * (np.count_nonzero(smallest) if alike else problem.n) + 2  # it outweighs all the rewards
    seen_in, seen_out = smallest.copy(), ~smallest
    with Solver(problem, progress) as solver:
        while True:
            costs = unit * problem.weights - (~seen_in).astype(np.int64) + ~seen_out
            found = solver.cheapest(costs, int(costs[smallest].sum()) - 1)
            if found is None:
                return seen_in, seen_out
            seen_in |= found | _stand_ins(problem, found, seen_out, progress)
            seen_out |= ~found


def _stand_ins(problem: Problem, chosen: Flags, replaceable: Flags, progress: Progress) -> Flags:
    """The members that can take the place of one in ``chosen``; those ones are flagged in ``replaceable``.

    This spares a round for each of many members that are alike.
    """
    needs = problem.needs
    stand_ins = np.zeros(problem.n, dtype=np.bool_)
    if problem.features & {CONNECTED, RIVALS, MINIMAL, QUOTAS, VALUES, COSTS}:
        return stand_ins
    options: dict[int, set[int]] = {}
    for need in np.flatnonzero(needs.count_in(chosen) == 1).tolist():
        progress(0, None)
        members = needs[need][~problem.excluded[needs[need]]]
        owner = int(members[chosen[members]][0])
        options[owner] = options.get(owner, set(members.tolist())).intersection(members.tolist())
    for owner, others in options.items():
        if len(others) > 1 and not problem.included[owner]:
            stand_ins[list(others)] = replaceable[owner] = True
    return stand_ins
