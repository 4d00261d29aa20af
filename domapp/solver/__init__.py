"""Lightest sets: reductions, local search, and the exact solvers that race on what is left."""

from domapp.questions.features import (
    BUDGET,
    CONNECTED,
    COSTS,
    MINIMAL,
    MINIMUM,
    OTHER_NEEDS,
    PINS,
    QUOTAS,
    RIVALS,
    SIZES,
    VALUES,
)

SUPPORTS = frozenset(
    {OTHER_NEEDS, PINS, SIZES, MINIMUM, MINIMAL, CONNECTED, RIVALS, QUOTAS, VALUES, COSTS, BUDGET}
)
