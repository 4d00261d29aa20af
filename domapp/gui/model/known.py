"""The answers to one question. Each is pending, known or out of reach."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from domapp.answers.smallest import Bound
from domapp.errors import DomappError, OutOfTimeError
from domapp.gui.model.closing import Closing
from domapp.questions.problem import Problem
from domapp.rows import Row

T = TypeVar("T")


class Pending:
    """An answer that is being worked out, or that nobody has asked for yet."""

    def __bool__(self) -> Literal[False]:
        return False


@dataclass(frozen=True)
class OutOfReach:
    reason: str
    for_want_of_time: bool = False

    @classmethod
    def after(cls, error: DomappError) -> "OutOfReach":
        return cls(str(error), isinstance(error, OutOfTimeError))

    def __bool__(self) -> Literal[False]:
        return False


PENDING = Pending()
NO_SET = -1
"""The size of a set that is known not to exist."""
Answer: TypeAlias = T | Pending | OutOfReach
"""A known answer is the value itself. The other two states are false."""


def value_of(answer: Answer[T]) -> T | None:
    return None if isinstance(answer, Pending | OutOfReach) else answer


def reason_of(answer: object) -> str:
    """Why the answer is out of reach; empty if it is not."""
    return answer.reason if isinstance(answer, OutOfReach) else ""


def unless_known(answer: Answer[T], state: Pending | OutOfReach) -> Answer[T]:
    return state if value_of(answer) is None else answer


@dataclass
class Known:
    """Exact values only."""

    problem: Problem | None = None
    declined: str = ""
    """Why the question cannot be put at all."""
    why_empty: str = ""
    total: Answer[int] = PENDING
    smallest: Answer[int] = PENDING
    """The least weight of a set: its size, or where there are costs, its cost in the problem's units."""
    smallest_count: Answer[int] = PENDING
    bound: Bound | None = None
    """The solver's progress, where the index could not give the smallest size."""
    closing: Closing = field(default_factory=Closing)
    largest_minimal: Answer[int] = PENDING
    """The greatest size of a minimal set under the other terms."""
    by_size: Answer[list[int]] = PENDING
    shares: Answer[list[int]] = PENDING
    roles: Answer[NDArray[np.int8]] = PENDING
    """For each member, whether it is NEVER, SOMETIMES or ALWAYS in a set."""

    @property
    def incomplete(self) -> bool:
        """Whether any answer is out of reach."""
        return any(isinstance(answer, OutOfReach) for answer in vars(self).values())

    def is_proved_best(self, row: Row) -> bool:
        return self.problem is not None and self.problem.weight_of(row) == self.smallest

    @property
    def best(self) -> Row | None:
        """The solver's best set, unless it is known that there are better ones."""
        row = None if self.bound is None else self.bound.best
        return row if row is None or value_of(self.smallest) is None or self.is_proved_best(row) else None

    @property
    def has_best(self) -> bool:
        """Whether a smallest set, or the best so far, can be shown."""
        return value_of(self.smallest) is not None or self.best is not None
