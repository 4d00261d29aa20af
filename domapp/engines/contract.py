"""What every enumerator offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domapp.questions.problem import Problem
from domapp.rows import Row, Rows

UNLIMITED = 2**61
"""A ``limit`` for :meth:`Enumerator.advance` that is never reached."""


Branching = tuple[int, int]
"""A node on the way to a search's position: its depth, and a number that tells it from others there."""


@dataclass(frozen=True)
class Options:
    """How to enumerate. An engine that cannot honour an option declines it; none ignores one."""

    order: Literal["degeneracy", "given"] | None = None
    """The vertex order of the paper's algorithms; None leaves it to the engine."""
    shard: tuple[int, int] | None = None
    """(K, N): list only the K-th of N disjoint parts, counted from 1."""
    jobs: int = 1
    """The most cores to use. It never changes the output."""
    tally: bool = False
    """Keep ``sizes`` and ``smallest()`` up to date."""


class Enumerator(ABC):
    """A resumable listing of a problem's sets, each exactly once, in a repeatable order.

    One thread uses it at a time. Rows always number the members as ``problem`` does. The order does not
    depend on how the calls to :meth:`advance` are cut.
    """

    can_split = False
    """Whether it has branchings, and a fork of it loses none of its work."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem = problem
        self.options = options
        self.found = 0
        self.done = False
        self.sizes = np.zeros(problem.full_size + 1, dtype=np.int64)
        """With ``options.tally``: how many of the sets found have each size."""

    @abstractmethod
    def advance(self, limit: int, rows: Rows | None = None) -> int:
        """Produce at most ``limit`` more sets and return how many; ``limit`` is below 2**62.

        The sets go to the start of ``rows``, which has room for ``limit``; without ``rows`` they are
        discarded. A call works for about 10 ms at most, so it may return 0 before ``done`` is set.
        ``advance(0)`` produces nothing, and under ``Mode.COMPILED`` compiles or loads the kernel.
        """

    @abstractmethod
    def current(self) -> Row | None:
        """A copy of the last set produced, or None before the first."""

    @abstractmethod
    def smallest(self) -> Row | None:
        """With ``options.tally``: a copy of the first smallest set produced so far."""

    @abstractmethod
    def fork(self) -> Enumerator:
        """An independent enumerator at the same position, which holds no thread and no cache yet."""

    def branchings(self) -> list[Branching]:
        """Where :meth:`split` may cut what is left, nearest the root first."""
        return []

    def split(self, branching: Branching) -> Enumerator:
        """Keep only the sets below this node's current branch, and return a fork that lists the later ones.

        The two lists, one after the other, are what this enumerator would have listed alone.
        """
        raise NotImplementedError

    def probe(self, seconds: float) -> Enumerator:
        """If it can be split: a fork for sampling its work, with calls of :meth:`advance` about this long.

        It may offer more branchings, and its parts then have the same sets in another order.
        """
        raise NotImplementedError

    @property
    def steps(self) -> int | None:
        """The elementary steps taken so far, or None for an engine that counts none."""
        return None

    def close(self) -> None:  # noqa: B027 - most engines hold nothing
        """End any threads. The results so far stay readable."""
