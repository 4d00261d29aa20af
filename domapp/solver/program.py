"""A problem as an integer program: one binary variable for each member."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from domapp.questions.demands import Demands
from domapp.questions.problem import Problem
from domapp.rows import Numbers
from domapp.solver.worker import Job


class Constraints(NamedTuple):
    """Weighted sums of variables, stored end to end, that must each lie between ``least`` and ``most``."""

    least: float | Numbers
    most: float
    starts: NDArray[np.int64]
    columns: NDArray[np.int32]
    weights: NDArray[np.float64]


def sums(least: float, most: float, table: ArrayLike, weights: Sequence[int] | int = 1) -> Constraints:
    """One constraint for each row of a table of variables."""
    columns = np.asarray(table, dtype=np.int32)
    starts = np.arange(len(columns) + 1, dtype=np.int64) * columns.shape[1]
    return Constraints(least, most, starts, columns.ravel(), (np.ones(columns.shape) * weights).ravel())


class Program:
    """All of a problem but its connection, and the minimality of the members that are not included."""

    def __init__(self, problem: Problem) -> None:
        demands, everyone = Demands.of(problem), [np.arange(problem.n)]
        self._problem = problem
        self._extra: list[int] = []
        """The greatest value of each further variable."""
        rows, shares = demands.lists, demands.shares().astype(np.float64)
        self.constraints = [Constraints(demands.least, inf, rows.starts, rows.items, shares)]
        if problem.min_size or (problem.size_bounded and problem.costs is not None):
            self.constraints.append(
                sums(problem.min_size, problem.max_size, everyone, problem.values.tolist())
            )
        if len(problem.rivals.items):
            pairs = np.column_stack([problem.rivals.owners(), problem.rivals.items])
            self.constraints.append(sums(0, 1, pairs[pairs[:, 0] < pairs[:, 1]]))
        if problem.minimal and not problem.connected:
            self._keep_pins_needed()

    def _keep_pins_needed(self) -> None:
        """Each included member has a need that it alone meets; an extra variable says which."""
        problem = self._problem
        owners = problem.needs.owners()
        for v in np.flatnonzero(problem.included):
            own_needs = owners[problem.needs.items == v]
            choices = self.variables + np.arange(len(own_needs))
            self._extra += [1] * len(own_needs)
            self.constraints.append(sums(1, inf, [choices]))
            pairs = [(z, u) for z, need in zip(choices, own_needs, strict=True) for u in problem.needs[need]]
            self.constraints.append(sums(0, 1, np.reshape([(z, u) for z, u in pairs if u != v], (-1, 2))))

    @property
    def variables(self) -> int:
        return self._problem.n + len(self._extra)

    def padded(self, costs: Numbers) -> Numbers:
        """These costs for the members, and none for the other variables."""
        return np.append(costs, np.zeros(len(self._extra), dtype=np.int64))

    def carry(self, costs: Numbers, least: int, most_above: int) -> None:
        """Add a variable that is at least the amount by which these costs exceed ``least``."""
        self.constraints.append(sums(-inf, least, [np.arange(self.variables + 1)], [*costs.tolist(), -1]))
        self._extra.append(most_above)

    def job(self, costs: Numbers, ceiling: int, target: int, patience: float) -> Job:
        """Seek nothing dearer than ``ceiling``; stop at ``target``, or after ``patience`` calls back."""
        return {
            "solver": "highs",
            "costs": costs.astype(np.float64),
            "lower": np.append(self._problem.included, np.zeros(len(self._extra))),
            "upper": np.append(~self._problem.excluded, np.array(self._extra, dtype=np.float64)),
            "constraints": [tuple(block) for block in self.constraints],
            "ceiling": ceiling,
            "target": target,
            "patience": patience,
        }
