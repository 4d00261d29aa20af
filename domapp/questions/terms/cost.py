"""Costs of vertices, exact as decimals, and a budget."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from domapp.errors import QuestionError
from domapp.questions import features
from domapp.questions.amounts import EXACT, decimals, in_units, read_amounts, whole_units
from domapp.questions.kinds import Amount, Attribute
from domapp.questions.problem import Problem
from domapp.questions.reach import Reach
from domapp.questions.term import Term
from domapp.wording import in_full

_MOST_UNITS = 2**62
_FLOAT_DIGITS = (16, 17)
_KEPT_DIGITS = 12


def _with_costs(problem: Problem, reach: Reach) -> Problem:
    """A member costs what its vertex does, once for each unit of its size."""
    attribute, budget = problem.question.cost, problem.question.max_cost
    assert attribute is not None
    network = reach.network
    given = network.values(attribute)
    if given and all(value is None for value in given):
        raise QuestionError(
            f"no vertex has the attribute “{attribute}”: vertex {network.names[0]} needs a cost"
        )
    exact, doubts = read_amounts(given, attribute, lambda v: f"vertex {network.names[v]}")
    numbers = _without_float_noise(exact, given)
    units, unit = in_units(numbers)
    total = sum(units) * problem.full_size // max(len(units), 1)
    if total >= _MOST_UNITS:
        finest = max(range(len(numbers)), key=lambda v: (decimals(numbers[v]), numbers[v]))
        raise QuestionError(
            f"the costs in “{attribute}” span too many digits to be added exactly; round them, "
            f"starting with that of vertex {network.names[finest]}"
        )
    rounded = f"costs that look computed in floating point were rounded to {_KEPT_DIGITS} digits"
    return replace(
        problem,
        costs=np.array(units, dtype=np.int64)[problem.vertex] * problem.values,
        unit=unit,
        max_cost=None if budget is None else min(whole_units(budget, unit), total),
        notes=(*problem.notes, *doubts, *[rounded] * (numbers != exact)),
    )


def _without_float_noise(numbers: Sequence[Decimal], given: Sequence[object]) -> list[Decimal]:
    """Nobody means 0.30000000000000004. Such a cost keeps the first digits of the dearest of its kind."""
    digits = [
        len(number.as_tuple().digits) if decimals(number) and not isinstance(value, Decimal) else 0
        for number, value in zip(numbers, given, strict=True)
    ]
    if max(digits, default=0) not in _FLOAT_DIGITS:
        return list(numbers)
    noisy = [length > _KEPT_DIGITS for length in digits]
    dearest = max((number for number, noise in zip(numbers, noisy, strict=True) if noise), default=Decimal(0))
    step = Decimal(1).scaleb(min(dearest.adjusted() + 1 - _KEPT_DIGITS, 0))
    return [n.quantize(step, context=EXACT) if noise else n for n, noise in zip(numbers, noisy, strict=True)]


COST = Term(
    name="cost",
    kind=Attribute("vertex", example="cost", numeric=True),
    title="Cost",
    help="each vertex costs this attribute, and minimum means cheapest",
    explanation="Each vertex has a price, and the best sets are the cheapest.",
    clause=lambda question: "priced " * (not question.minimum) + f"by {question.cost}",
    features=lambda question: {features.COSTS, features.BUDGET} if question.minimum else {features.COSTS},
    task="keep to the cheapest sets",
    refine=_with_costs,
)

MAX_COST = Term(
    name="max_cost",
    kind=Amount("X"),
    title="Budget",
    help="only sets that cost at most X; it needs --cost",
    explanation="Only sets that cost at most this much.",
    part_of="cost",
    clause=lambda question: f"costing at most {in_full(question.max_cost or 0)}",
    features=lambda question: {features.BUDGET},
    task="keep to a budget",
)
