"""The block engine behind the enumerator contract."""

from __future__ import annotations

import copy
import os

import numpy as np

from domapp.engines.block.crew import Crew
from domapp.engines.block.layout import lay_out
from domapp.engines.block.planner import Plan, Planner, Survey
from domapp.engines.block.shards import Deal
from domapp.engines.block.writing import tally_rows
from domapp.engines.contract import Enumerator, Options
from domapp.errors import QuestionError
from domapp.questions.problem import Problem
from domapp.rows import Row, Rows

MAX_PARTS = 1 << 40

_CALL_WORDS = 1 << 25
"""The most that one thread writes in a call, to its cache; to the caller's memory, an eighth of that."""


class BlockEnumerator(Enumerator):
    """Lists the sets that meet any needs, pins and size range.

    Its position is just the last set and how far into its block that lay: from those, a fork finds its way.
    """

    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        part, parts = options.shard or (1, 1)
        if not 1 <= part <= parts <= MAX_PARTS:
            raise QuestionError(f"a shard K/N has 1 ≤ K ≤ N ≤ {MAX_PARTS:,}, unlike {part}/{parts}")
        self._part, self._parts = part - 1, parts
        self._grain = 0.0 if parts == 1 else None
        self._jobs = max(1, min(options.jobs, os.cpu_count() or 1))
        self._tree = lay_out(problem)
        self._last: Row | None = None
        self._into_block = 0
        self._smallest: Row | None = None
        self._least_size = problem.n + 1
        self.done = self._tree is None
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._survey: Survey | None = None
        self._planner: Planner | None = None
        self._plan: Plan | None = None
        """The plan that holds the last set, as the row before ``_cursor``."""
        self._cursor = 0
        self._next_plan: Plan | None = None
        self._crew = Crew(self.problem.words, self._tree[0].shift if self._tree else 0, self._jobs)

    def advance(self, limit: int, rows: Rows | None = None) -> int:
        if self.done:
            return 0
        if limit == 0:
            self._load_kernels()
            return 0
        if rows is not None and (len(rows) < limit or rows.shape[1] != self.problem.words):
            raise ValueError(f"rows of shape {rows.shape} have no room for {limit} sets")
        plan = self._plan
        if plan is None or self._cursor == plan.rows:
            plan = self._turn_to_next_plan()
        count = 0
        if plan is not None:
            room = self._jobs * (_CALL_WORDS if rows is None else _CALL_WORDS // 8)
            count = min(limit, plan.rows - self._cursor, room // (self.problem.words or 1) + 1)
            self._crew.write(plan, self._cursor, count, rows, self._plan_ahead)
            if self.options.tally and count:
                self._tally(plan, count)
            self._cursor += count
            self.found += count
        if self._planner is not None and self._planner.finished and self._next_plan is None:
            self.done = plan is None or self._cursor == plan.rows
        return count

    def current(self) -> Row | None:
        if self._plan is not None:
            return self._crew.row(self._plan, self._cursor - 1)
        return None if self._last is None else self._last.copy()

    def smallest(self) -> Row | None:
        return None if self._smallest is None else self._smallest.copy()

    def fork(self) -> BlockEnumerator:
        other = copy.copy(self)
        other.sizes = self.sizes.copy()
        other._last = self.current()
        if self._plan is not None:
            other._into_block = self._cursor - self._plan.start_of_block(self._cursor - 1)
        other._start_afresh()
        return other

    def close(self) -> None:
        self._crew.close()

    def _turn_to_next_plan(self) -> Plan | None:
        self._plan_ahead()
        plan, self._next_plan = self._next_plan, None
        if plan is not None:
            self._cursor = self._into_block if self._plan is None else 0
            self._plan = plan
        return plan

    def _plan_ahead(self) -> None:
        """Walk for a while, unless a plan is waiting already."""
        assert self._tree is not None
        if self._grain is None:
            self._survey = self._survey or Survey(*self._tree, self._parts)
            self._grain = self._survey.grain()
            return
        if self._planner is None:
            deal = Deal(self._part, self._parts, self._grain)
            self._survey, self._planner = None, Planner(*self._tree, deal, self._last)
        if self._next_plan is None and not self._planner.finished:
            plan = self._planner.plan()
            self._next_plan = plan if plan.rows else None

    def _tally(self, plan: Plan, count: int) -> None:
        size, row = tally_rows(plan.blocks, plan.cache.starts, self._cursor, count, self.sizes)
        if size < self._least_size:
            self._least_size, self._smallest = size, self._crew.row(plan, row)

    def _load_kernels(self) -> None:
        assert self._tree is not None
        plan = Planner(*self._tree, Deal(0, 1, 0.0)).plan(work=0)
        self._crew.write(plan, 0, 0, np.empty((0, self.problem.words), dtype=np.uint64), self._plan_ahead)
        if self.options.tally:
            self._tally(plan, 0)
