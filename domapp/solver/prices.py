"""Lower bounds by Lagrangian relaxation, which come long before those of the exact routes on a large problem.

Put any price on each demand, and call the total price of what a member meets its load. No solution weighs
less than  Σ price × least − Σ max(0, load − weight).  Subgradient steps tune the prices.
"""

import math
from collections.abc import Iterator

import numpy as np

from domapp.progress import Progress
from domapp.questions.demands import Demands
from domapp.questions.problem import Problem
from domapp.solver.record import Record

_ROUNDING = 1e-9
"""The bound is lowered by this share of its terms, which is far more than floating point can have lost."""

_PATIENCE = 12
_SMALLEST_STEP = 0.004


class _Market:
    def __init__(self, problem: Problem) -> None:
        demands = Demands.of(problem)
        owners, members, shares = demands.lists.owners(), demands.lists.items, demands.shares()
        pinned = np.bincount(owners, shares * problem.included[members], len(demands.least))
        self.least = np.maximum(demands.least - pinned, 0)
        live = (self.least[owners] > 0) & ~(problem.included | problem.excluded)[members]
        self.owners, self.members, self.shares = owners[live], members[live].astype(np.int64), shares[live]
        self.weights = problem.weights.astype(np.float64)
        self.paid = int(problem.weights[problem.included].sum())

    def even_prices(self) -> np.ndarray:
        """Each member spreads its weight over what it meets, and each demand takes the lowest offer."""
        offers = self.weights / np.maximum(np.bincount(self.members, self.shares, len(self.weights)), 1)
        prices = np.full(len(self.least), np.inf)
        np.minimum.at(prices, self.owners, offers[self.members])
        return np.where(np.isfinite(prices), prices, 0.0)

    def bound(self, prices: np.ndarray) -> tuple[float, np.ndarray]:
        """The bound on what is not pinned, and the members that are overloaded."""
        loads = np.bincount(self.members, prices[self.owners] * self.shares, len(self.weights))
        overloaded, earned = loads > self.weights, (prices * self.least).sum()
        lost = (loads - self.weights)[overloaded].sum()
        return float(earned - lost - _ROUNDING * (earned + loads.sum())), overloaded


def evident_floor(problem: Problem) -> int:
    """A weight below which there is no solution, in linear time."""
    market = _Market(problem)
    lower = market.paid + max(math.ceil(market.bound(market.even_prices())[0]), 0)
    return max(lower, problem.min_size if problem.costs is None else 0)


def raise_by_prices(record: Record, progress: Progress) -> Iterator[float]:
    market = _Market(record.problem)
    prices, best, step, stalled = market.even_prices(), 0.0, 1.0, 0
    while step > _SMALLEST_STEP:
        bound, overloaded = market.bound(prices)
        stalled = 0 if bound > best * 1.00001 else stalled + 1
        best = max(best, bound)
        record.prove(market.paid + math.ceil(best))
        if stalled == _PATIENCE:
            step, stalled = step / 2, 0
        slope = market.least - np.bincount(
            market.owners, market.shares * overloaded[market.members], len(prices)
        )
        slope[(slope < 0) & (prices == 0)] = 0
        if not slope.any():
            return
        aim = min(record.ceiling + 1 - market.paid, 1.2 * best + 1)
        prices = np.maximum(prices + slope * (step * (aim - bound) / (slope * slope).sum()), 0)
        yield 1.0
