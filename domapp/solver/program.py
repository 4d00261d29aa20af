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
    """All of a problem but its connection, and the minimality of the members that are not included."""

    def __init__(self, problem: Problem) -> None:
        needs, quotas, everyone = problem.needs, problem.quotas, [np.arange(problem.n)]
        self._problem = problem
        self._extra = 0
        self.constraints = [Constraints(1, inf, needs.starts, needs.items, np.ones(len(needs.items)))]
        for least in np.unique(quotas.least).tolist():
            for waived in (False, True):
                some = quotas.select(
                    np.flatnonzero((quotas.least == least) & ((quotas.waiver >= 0) == waived))
                )
                rows = some.lists.with_one_more(some.waiver) if waived else some.lists
                weights = np.where(rows.items == some.waiver[rows.owners()], float(least), 1.0)
                self.constraints.append(Constraints(least, inf, rows.starts, rows.items, weights))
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
