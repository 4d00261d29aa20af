"""A problem as an integer program: one binary variable for each member."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from domapp.questions.problem import Problem


class Constraints(NamedTuple):
    """Weighted sums of variables, stored end to end, that must each lie between ``least`` and ``most``."""

    least: float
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
    """All of a problem but its greatest size, its connection, and the minimality of members not included."""

    def __init__(self, problem: Problem) -> None:
        needs, question, everyone = problem.needs, problem.question, [np.arange(problem.n)]
        self._problem = problem
        self._extra = 0
        self.constraints = [Constraints(1, inf, needs.starts, needs.items, np.ones(len(needs.items)))]
        if problem.min_size:
            self.constraints.append(sums(problem.min_size, inf, everyone))
        if question.independent:
            self.constraints.append(sums(0, 1, everyone if question.connected else problem.graph.edges()))
        if question.minimal and not question.connected:
            self._keep_pins_needed()

    def _keep_pins_needed(self) -> None:
        """Each included member has a need that it alone meets; an extra variable says which."""
        problem = self._problem
        owners = problem.needs.owners()
        for v in np.flatnonzero(problem.included):
            own_needs = owners[problem.needs.items == v]
            choices = problem.n + self._extra + np.arange(len(own_needs))
            self._extra += len(own_needs)
            self.constraints.append(sums(1, inf, [choices]))
            pairs = [(z, u) for z, need in zip(choices, own_needs, strict=True) for u in problem.needs[need]]
            self.constraints.append(sums(0, 1, np.reshape([(z, u) for z, u in pairs if u != v], (-1, 2))))

    def with_costs(self, costs: NDArray[np.int64], ceiling: int, target: int) -> dict[str, Any]:
        """In the worker's terms: seek nothing dearer than ``ceiling``, and stop on reaching ``target``."""
        return {
            "costs": np.append(costs, np.zeros(self._extra)),
            "lower": np.append(self._problem.included, np.zeros(self._extra)),
            "upper": np.append(~self._problem.excluded, np.ones(self._extra)),
            "constraints": [tuple(block) for block in self.constraints],
            "ceiling": ceiling,
            "target": target,
        }
