"""What a problem may ask of a route, beyond a set that hits the closed neighbourhoods of a graph.

A route (an engine, the index, the solver) declares the features that it supports, and is given no problem
with another. So a route that has not heard of a feature declines it, and is never silently wrong.
"""

from collections.abc import Iterable
from typing import NamedTuple


class Feature(NamedTuple):
    task: str
    """It completes "this route cannot …"."""


OTHER_NEEDS = Feature("dominate by another rule than the textbook's")
"""The needs are not just the closed neighbourhoods of ``Problem.graph``."""
PINS = Feature("keep to pins")
SIZES = Feature("keep to a size range")
MINIMUM = Feature("keep to minimum sets")
MINIMAL = Feature("keep to minimal sets")
CONNECTED = Feature("keep to connected sets")
RIVALS = Feature("keep apart members that rule each other out")
QUOTAS = Feature("count the dominators of a vertex with so many neighbours")
VALUES = Feature("give members different sizes")
COSTS = Feature("tell the cheapest set from the smallest")
"""Members have costs. An engine need do nothing for that alone."""
BUDGET = Feature("keep to a cost")
SYMMETRY = Feature("leave out symmetric sets")


def unsupported(features: Iterable[Feature], supports: frozenset[Feature]) -> list[str]:
    """The tasks that a route with these features cannot do, in a fixed order."""
    return sorted(feature.task for feature in features if feature not in supports)
