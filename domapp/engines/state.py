"""What the engines that backtrack share: state that kernels change in place, and calls of bounded length."""

from __future__ import annotations

import copy
import time
from abc import abstractmethod
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from domapp.engines.contract import Enumerator, Options
from domapp.graphs.indexed import Lists
from domapp.questions.problem import Problem
from domapp.rows import Rows

Indices = NDArray[np.uint32]
"""Unsigned, so that a kernel which indexes by them makes no test for a negative index."""

Index = Any
"""One of them, in a kernel."""

_CALL_SECONDS = 0.008
_LEAST_WORK = 20_000
_MOST_WORK = 4_000_000


class Packed(NamedTuple):
    """Lists, as a kernel takes them."""

    starts: Indices
    items: Indices


def packed(lists: Lists) -> Packed:
    return Packed(indices(lists.starts), indices(lists.items))


def indices(values: ArrayLike) -> Indices:
    return np.array(values, dtype=np.uint32)


def blank(length: int) -> Indices:
    return np.zeros(length, dtype=np.uint32)


def rings(size: int, heads: ArrayLike, entries: ArrayLike) -> tuple[Indices, Indices]:
    """The backward and forward links of circular lists on 0 … size-1.

    Each entry follows its head, in the order given. Anything else is linked to itself.
    """
    order = np.argsort(heads, kind="stable")
    head, entry = np.asarray(heads, dtype=np.int64)[order], np.asarray(entries, dtype=np.int64)[order]
    first, last = np.diff(head, prepend=-1) != 0, np.diff(head, append=-1) != 0
    forward, backward = np.arange(size, dtype=np.uint32), blank(size)
    forward[entry] = np.where(last, head, np.roll(entry, -1))
    forward[head[first]] = entry[first]
    backward[forward] = np.arange(size)
    return backward, forward


def xors(lists: Lists, flags: NDArray[np.bool_]) -> Indices:
    """For each list, the XOR of its flagged items: when there is just one, that is the item."""
    running = np.bitwise_xor.accumulate(np.append(0, lists.items * flags[lists.items]))[lists.starts]
    return indices(running[:-1] ^ running[1:])


class KernelEnumerator(Enumerator):
    """An enumerator whose position is all in ``state``, a tuple of arrays and records."""

    state: Any

    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        self._work, self._call_seconds = _LEAST_WORK, _CALL_SECONDS

    @abstractmethod
    def _run(self, limit: int, work: int, rows: Rows) -> int:
        """Call the kernel, which writes no rows if there are none, and update ``done``."""

    def advance(self, limit: int, rows: Rows | None = None) -> int:
        if rows is None:
            rows = np.empty((0, self.problem.words), dtype=np.uint64)
        elif len(rows) < limit or rows.shape[1] != self.problem.words:
            raise ValueError(f"rows of shape {rows.shape} have no room for {limit} sets")
        start = time.perf_counter()
        produced = self._run(0 if self.done else limit, self._work, rows)
        seconds = time.perf_counter() - start
        # What a unit of work costs depends on the machine, and on whether the graph fits its cache.
        if limit and (produced < limit or seconds > self._call_seconds):
            scale = self._call_seconds / max(seconds, self._call_seconds / 4)
            self._work = min(max(int(self._work * scale), _LEAST_WORK), _MOST_WORK)
        self.found += produced
        return produced

    def fork(self) -> Self:
        return copy.copy(self)

    def probe(self, seconds: float) -> Self:
        probe = self.fork()
        probe._work, probe._call_seconds = _LEAST_WORK, seconds
        return probe

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        """A copy gets a position of its own. So must an unpickled one, whose records ignore assignments."""
        vars(self).update(attributes)
        self.state, self.sizes = copy.deepcopy(self.state), self.sizes.copy()
