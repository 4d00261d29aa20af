"""Runs the walk in slices, and owns its caches."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from domapp.engines.block.bounds import no_bounds
from domapp.engines.block.completions import Completions, no_completions
from domapp.engines.block.layout import Layout, Root
from domapp.engines.block.path import NODES, UNITS, path_from
from domapp.engines.block.shards import NOBODY, Deal
from domapp.engines.block.walk import CACHE_FULL, END, FINISHED, plan_blocks
from domapp.rows import Row, Rows

_WORK = 2_000_000
"""A few milliseconds of walking."""

_FIRST_WORK = 4_000
"""Slices double from this, so that the first set comes soon even if the walk is not compiled yet."""

_FIRST_PLAN_WORDS = 1 << 8
_PLAN_WORDS = 1 << 15
"""Plans double up to this size, so that a step waits little and a long run seldom wakes its threads.

As a block has at most 2**14 rows, the rows of a plan can be counted in 32 bits.
"""

_SURVEY_NODES = 1 << 16
_SURVEYED_PARTS = 128
_FINEST_GRAIN = 2.0**-900


@dataclass(frozen=True, eq=False)
class Plan:
    """Consecutive blocks. It stays valid however far the walk goes on."""

    blocks: NDArray[np.int32]
    prefixes: Rows
    cache: Completions
    rows: int

    def start_of_block(self, row: int) -> int:
        block = int(np.searchsorted(self.blocks[:, END], row, side="right"))
        return int(self.blocks[block - 1, END]) if block else 0


class Planner:
    def __init__(self, layout: Layout, root: Root, deal: Deal, guide: Row | None = None) -> None:
        self.finished = False
        self._layout, self._root, self._deal = layout, root, deal
        self._plan_words, self._work = _FIRST_PLAN_WORDS, _FIRST_WORK
        self._path = path_from(layout, root, guide)
        self._cache = no_completions(layout)
        self._bounds = no_bounds(layout, len(root.free))

    def plan(self, work: int | None = None) -> Plan:
        """The next blocks; there may be none, even though the walk is not finished."""
        words, cache = len(self._root.free), self._cache
        if work is None:
            work, self._work = self._work, min(2 * self._work, _WORK)
        self._plan_words = min(2 * self._plan_words, _PLAN_WORDS)
        room = max(1, self._plan_words // max(words, 1))
        blocks, prefixes = np.empty((room, 4), dtype=np.int32), np.empty((room, words), dtype=np.uint64)
        count, state = plan_blocks(
            self._layout, self._path, self._deal, cache, self._bounds, blocks, prefixes, work
        )
        self.finished = state == FINISHED
        if state == CACHE_FULL:
            self._cache = no_completions(self._layout)
        return Plan(blocks[:count], prefixes, cache, int(blocks[count - 1, END]) if count else 0)


class Survey(Planner):
    """Finds a grain for the shards, by walking the top of the tree ever deeper until it has seen enough.

    It counts nodes and not time, so every shard finds the same grain.
    """

    def __init__(self, layout: Layout, root: Root, parts: int) -> None:
        super().__init__(layout, root, Deal(NOBODY, parts, 2.0**-8))
        self._nodes_left = _SURVEY_NODES * min(parts, _SURVEYED_PARTS)

    def grain(self) -> float | None:
        """Survey for a few milliseconds. Return the grain once it is known."""
        self.plan(_WORK)
        _, parts, grain = self._deal
        nodes, units = self._path.registers[[NODES, UNITS]].tolist()
        if nodes >= self._nodes_left or (self.finished and (not units or grain < _FINEST_GRAIN)):
            return grain / max(1, parts // _SURVEYED_PARTS)
        if self.finished:
            self._nodes_left -= nodes
            self._deal = Deal(NOBODY, parts, grain / 4)
            self._path = path_from(self._layout, self._root)
        return None
