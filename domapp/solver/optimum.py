"""A lightest set by integer programming, through HiGHS.

Floating point cannot tell very large weights from ones that differ by 1. Those are therefore minimised a few
binary digits at a time, from the top: each level fixes the least sum of the digits so far, and a new variable
carries any excess over it into the next.
"""

import math

import numpy as np

from domapp.progress import Progress
from domapp.questions.greedy import completed
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers
from domapp.solver.process import Worker
from domapp.solver.program import Program
from domapp.solver.record import Record
from domapp.solver.separators import separator_constraints

_FIRST_BITS, _LATER_BITS = 18, 12

_THREAD_MEMBERS, _THREAD_ENTRIES = 400, 40_000
"""Up to both, HiGHS looks for an interrupt often enough to run in this process."""


def runs_apart(problem: Problem) -> bool:
    return problem.n > _THREAD_MEMBERS or len(problem.needs.items) > _THREAD_ENTRIES


def settle_by_program(record: Record, progress: Progress, patience: float = math.inf) -> None:
    """StoppedError comes after ``patience`` calls back from HiGHS: about one for each round of cuts or node.

    Where the sets must be minimal, there may be no least size, nor pins beside quotas or connection.
    """
    weights = record.problem.weights
    surplus = int(weights.max()).bit_length() - _FIRST_BITS
    top = _LATER_BITS * max(-(-surplus // _LATER_BITS), 0)
    with Worker(progress, apart=runs_apart(record.problem)) as worker:
        levels = _Levels(record, worker, progress)
        costs, floor = levels.program.padded(weights >> top), 0
        for shift in range(top, -1, -_LATER_BITS):
            least = levels.minimise(costs, floor, shift, patience)
            if record.settled:
                return
            levels.program.carry(costs, least, record.problem.n)
            costs = levels.program.padded((weights >> (shift - _LATER_BITS)) % 2**_LATER_BITS)
            costs[-1], floor = 2**_LATER_BITS, (floor + least) << _LATER_BITS


class _Levels:
    def __init__(self, record: Record, worker: Worker, progress: Progress) -> None:
        self._record, self._problem, self._worker, self._progress = record, record.problem, worker, progress
        self.program = Program(record.problem)
        self._separators: set[tuple[bytes, object]] = set()
        self._known: Flags | None = record.best

    def minimise(self, costs: Numbers, floor: int, shift: int, patience: float) -> int:
        """The least cost, where a set that costs c weighs at least ``(floor + c) << shift``.

        Connection is enforced in rounds: each disconnected answer adds constraints that rule it out.
        """
        record, lower = self._record, 0 if shift else max(self._record.lower - floor, 0)
        while not record.settled:
            beyond, answer, cut_off = record.ceiling + 1, None, False
            ceiling = ((beyond - 1) >> shift) - floor
            job = self.program.job(costs, ceiling, lower, patience)
            for kind, value in self._worker.run(job, self._hint):
                if kind == "bound":
                    lower = max(lower, min(value, ceiling + 1))
                    record.prove(min((floor + lower) << shift, beyond))
                elif (cost := int(costs @ value)) <= ceiling:
                    answer, cut_off = cost, self._take(value[: self._problem.n] > 0)
            lower = max(lower, ceiling + 1 if answer is None else answer)
            record.prove(min((floor + lower) << shift, beyond))
            if not cut_off:
                break
        return lower

    def _take(self, chosen: Flags) -> bool:
        """Record a solution of the program. Returns whether it was not connected, and is now ruled out."""
        problem = self._problem
        broken = list(separator_constraints(problem, chosen, self._progress)) if problem.connected else []
        for constraint in broken:
            if (key := (constraint.columns.tobytes(), constraint.least)) not in self._separators:
                self._separators.add(key)
                self.program.constraints.append(constraint)
        trimmed = completed(problem, chosen, self._progress) if broken or problem.minimal else None
        if broken:
            self._record.keep_if_solution(trimmed)
        else:
            self._known = chosen if trimmed is None else trimmed
            self._record.keep_solution(self._known)
        return bool(broken)

    def _hint(self) -> np.ndarray | None:
        """What another route has found since the last turn."""
        if self._record.best is self._known or self.program.variables > self._problem.n:
            return None
        self._known = self._record.best
        return self._known
