"""The bounds that the routes to a lightest set share."""

import threading

from domapp.errors import OutOfReachError
from domapp.questions.problem import Problem
from domapp.rows import Flags

_CONTRADICTION = "the solver ruled out a set that is a solution, so its proof cannot be trusted"


class WrongAnswerError(OutOfReachError):
    """A route was caught in a mistake."""


class Record:
    """The lightest solution so far, and a weight below which there is none. Any thread may improve either.

    Sets that weigh more than ``most`` are of no interest.
    """

    def __init__(self, problem: Problem, most: int | None = None) -> None:
        self.problem = problem
        self.best: Flags | None = None
        self.lower = 0
        self.ceiling = self._most = problem.max_weight if most is None else min(most, problem.max_weight)
        """The greatest weight that would be an improvement."""
        self._lock = threading.Lock()

    @property
    def settled(self) -> bool:
        """Whether ``best`` is proved lightest; or, if it is None, that there is no solution."""
        return self.lower > self.ceiling

    def weigh(self, chosen: Flags) -> int:
        return int(self.problem.weights[chosen].sum())

    def keep_if_solution(self, chosen: Flags | None) -> None:
        """Keep a set if it happens to be a solution, and is lighter than the best."""
        if chosen is not None and self.weigh(chosen) <= self.ceiling and not self.problem.flaw(chosen):
            self._keep(chosen)

    def keep_solution(self, chosen: Flags) -> None:
        """Keep what must be a solution, if it is no heavier than the best."""
        if self.weigh(chosen) <= min(self.ceiling + 1, self._most):
            if flaw := self.problem.flaw(chosen):
                raise WrongAnswerError(f"the solver returned a wrong set: {flaw}")
            self._keep(chosen)

    def prove(self, lower: int) -> None:
        """Note that no solution is lighter."""
        with self._lock:
            if self.best is not None and lower > self.ceiling + 1:
                raise WrongAnswerError(_CONTRADICTION)
            self.lower = max(self.lower, min(lower, self.ceiling + 1))

    def settle(self, lightest: Flags | None) -> None:
        """Take the last word of an exact route: a lightest solution, or None if there is none at all."""
        if lightest is not None:
            self.keep_solution(lightest)
        self.prove(self._most + 1 if lightest is None else self.weigh(lightest))

    def _keep(self, chosen: Flags) -> None:
        weight = self.weigh(chosen)
        with self._lock:
            if weight < self.lower:
                raise WrongAnswerError(_CONTRADICTION)
            if weight <= self.ceiling + 1:
                self.best, self.ceiling = chosen, weight - 1
