"""Chooses the builder and the plan for a problem, and whether the layers are kept or only counted.

Needs and rivals alone go to the top-down builder, which merges more states. Minimal sets, connected sets and
quotas go to the bottom-up one; but where that finds the graph too wide, quotas are spelled out as needs. When
only the lightest sets are wanted and the top-down plan is dear, the bottom-up builder is tried first, since
it can drop most states. A diagram is kept whole, unless it is large and only its total is asked for.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import copy
from itertools import chain
from math import inf

from domapp.counting.bottom_up import BottomUp, Goal
from domapp.counting.budget import Allowance, too_wide, watched
from domapp.counting.diagram import NO_SETS, Diagram, Indices, Layer
from domapp.counting.order_search import Orders
from domapp.counting.plan import Plan, plans
from domapp.counting.reduction import Reduced, reduce_problem
from domapp.counting.schedule import Schedule, schedule_for
from domapp.counting.streaming import Count, count_downwards
from domapp.counting.tape import layers_on
from domapp.counting.top_down import TopDown
from domapp.counting.trimming import collected
from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.questions.problem import Problem

_SMALL_BYTES = 2**26
"""A diagram this small is kept even if only its total is asked for, since more will probably be asked."""

_STATES_PER_BYTE = 1 / 2
_PAIRS_PER_BYTE = 1 / 4
_PAIRS_PER_BYTE_FOR_GOAL = 1 / 12
"""The work that a budget allows: by default, about a minute's. The lightest sets have other routes too."""

_MEMBERS_PER_STATE = 5000
"""On a graph of this size, adding up a state's long count takes as much time as making the state."""

_TOP_DOWN_STATES_PER_BYTE = 1 / 16
_SPARSE_NEED = 8
"""With a cheaper plan or longer needs, merging states from the top down saves more than a goal would."""

_HOPELESS_STATES_PER_BYTE = 10**5
"""With a dearer plan, no schedule is worth starting either."""

_STEADY_MEMBERS, _STEADY_LINKS = 200, 10
"""In a graph so large and sparse, the states go on growing with the width. In a dense one they level off."""

_MINIMAL_FREEDOM = 0.15

_SOON_DONE = 10**8
_MINIMAL_GROWTH = 1.45
"""Each member multiplies the minimal sets of a sparse graph by about this much."""

_SOON_SEARCHED = 16
_STATES_BEFORE_SEARCH = 5_000_000
"""If so few needs would list all the members, the lightest sets are small, and a search for them is quick."""


class Builder:
    """A refusal is remembered, and a cancelled call leaves the builder usable.

    With a ``goal``, the diagram may lack the sets that are not lightest.
    """

    def __init__(self, problem: Problem, goal: Goal | None, memory: int, progress: Progress) -> None:
        self._problem, self._goal, self._memory = problem, goal, memory
        reduced = reduce_problem(problem, memory, progress)
        self.diagram = None if reduced else NO_SETS
        self._reduced = reduced or Reduced([], [], {})
        self._plan: Plan | Schedule | None = None
        self._is_steady = False
        self._count: Count | None = None
        self._tapes: list[Indices] | None = None
        """The layers of a small diagram, until something other than its total is asked for."""
        self._refusals: dict[str, OutOfReachError] = {}

    @property
    def is_built(self) -> bool:
        return self.diagram is not None or self._tapes is not None

    def build(self, progress: Progress) -> Diagram:
        """OutOfReachError unless the diagram fits, with room to count its total."""
        if self.diagram is None:
            with self._remembering("diagram"):
                plan = self._planned(progress)
                if self._tapes is not None:
                    layers = [layer for tape in watched(self._tapes, progress) for layer in layers_on(tape)]
                    self.diagram, self._tapes = self._diagram_of(layers, plan), None
                self.diagram = self.diagram or self._built(plan, None, progress)
        return self.diagram

    def build_lightest(self, work: float | None, progress: Progress) -> Diagram:
        """A diagram of just what the goal asks for, within ``work`` pairs of states if that is given."""
        if self.diagram is None:
            schedule = self._scheduled(Orders(self._reduced, progress), work, progress)
            if schedule is None:
                raise too_wide(self._memory)
            self.diagram = self._built(schedule, work, progress)
        return self.diagram

    def count_in_passing(self, progress: Progress) -> Count | None:
        """Count the sets, or the lightest, while the layers are made. None if the diagram must be asked."""
        if self.diagram is None and self._count is None:
            with self._remembering("count"):
                plan = self._planned(progress)
                if self.diagram is not None:
                    return None
                if isinstance(plan, Plan):
                    self._count = self._counted_downwards(plan, progress)
                elif self._goal:
                    self.diagram = self._built(plan, None, progress)
                else:
                    self._count = self._counted_upwards(plan, progress)
        return self._count

    @contextmanager
    def _remembering(self, job: str) -> Iterator[None]:
        """What cannot even be counted cannot be kept either."""
        if refusal := self._refusals.get(job) or self._refusals.get("count"):
            raise copy(refusal)
        try:
            yield
        except OutOfReachError as error:
            self._refusals[job] = copy(error)  # without the traceback, which holds the work done
            raise

    def _planned(self, progress: Progress) -> Plan | Schedule:
        """A plan that succeeds on trial leaves its diagram behind. The choice never depends on the query."""
        if self._plan is None:
            self._plan = self._choose(progress)
        return self._plan

    def _choose(self, progress: Progress) -> Plan | Schedule:
        reduced, orders = self._reduced, Orders(self._reduced, progress)
        if reduced.minimal or reduced.connected or reduced.quotas:
            if schedule := self._scheduled(orders, None, progress):
                return schedule
            self._reduced = self._spelled_out(progress)
            orders = Orders(self._reduced, progress)
        if len(self._reduced.free) > _STEADY_MEMBERS:
            self._is_steady = max(map(len, orders.links.values())) <= _STEADY_LINKS
        for plan, trial in plans(self._reduced, orders, self._most_states(), progress):
            if trial is not None and self._succeeds(plan, trial, progress):
                return plan
        suits_goal = self._most_states() == inf and not reduced.quotas and self._mean_need() <= _SPARSE_NEED
        is_dear = _TOP_DOWN_STATES_PER_BYTE < plan.cost / self._memory < _HOPELESS_STATES_PER_BYTE
        if self._goal and suits_goal and is_dear and (schedule := self._scheduled(orders, None, progress)):
            self._succeeds(schedule, None, progress)
        return plan

    def _spelled_out(self, progress: Progress) -> Reduced:
        if not (self._reduced.minimal or self._reduced.connected):
            reduced = reduce_problem(self._problem.spelled_out(), self._memory, progress)
            if reduced and not reduced.quotas:
                return reduced
        raise too_wide(self._memory)

    def _scheduled(self, orders: Orders, work: float | None, progress: Progress) -> Schedule | None:
        # On a small dense graph, a schedule can take longer than going through the sets would.
        growth = _MINIMAL_GROWTH if self._reduced.minimal and not self._reduced.connected else 2
        dearest = inf if work else max(growth ** min(len(self._reduced.free), 100), _SOON_DONE)
        finds_one = self._goal is not None and self._goal.just_one
        return schedule_for(self._reduced, orders, work or self._most_pairs(), dearest, finds_one, progress)

    def _succeeds(self, plan: Plan | Schedule, limit: float | None, progress: Progress) -> bool:
        with suppress(OutOfReachError):
            self.diagram = self._built(plan, limit, progress)
        return self.diagram is not None

    def _built(self, plan: Plan | Schedule, limit: float | None, progress: Progress) -> Diagram:
        allowance = self._allowance(plan, not self._is_trimmed(plan), limit)
        if isinstance(plan, Plan):
            return self._diagram_of(list(TopDown(self._reduced, plan, allowance, progress).layers()), plan)
        builder = BottomUp(self._reduced, plan, self._goal, allowance, progress)
        if self._goal:
            return Diagram(collected(builder.layers(), allowance, progress), self._reduced.forced)
        layers, self._count = list(builder.layers()), Count(builder.total())
        return self._diagram_of(layers, plan)

    def _counted_upwards(self, schedule: Schedule, progress: Progress) -> Count:
        allowance = self._allowance(schedule, False, None)
        builder = BottomUp(self._reduced, schedule, None, allowance, progress)
        self._tapes = builder.tapes_within(self._small_bytes())
        self._judge_keeping(allowance)
        return Count(builder.total())

    def _counted_downwards(self, plan: Plan, progress: Progress) -> Count | None:
        allowance = self._allowance(plan, False, None)
        layers, kept = TopDown(self._reduced, plan, allowance, progress).layers(), []
        for layer in layers:
            kept.append(layer)
            if allowance.used > self._small_bytes():
                break
        else:
            self.diagram = self._diagram_of(kept, plan)
            return None
        kept.reverse()
        layers = chain((kept.pop() for _ in range(len(kept))), layers)
        weights = self._goal.weights if self._goal else None
        count = count_downwards(layers, weights, self._reduced.forced, allowance, progress)
        self._judge_keeping(allowance)
        return count

    def _judge_keeping(self, allowance: Allowance) -> None:
        if allowance.ever_used > self._memory:
            self._refusals["diagram"] = too_wide(self._memory)

    def _allowance(self, plan: Plan | Schedule, keeps: bool, limit: float | None) -> Allowance:
        """``limit`` is a firm one on the work, in place of the usual."""
        if isinstance(plan, Schedule):
            widths = [width for bag in plan.bags for width in bag.widths]
            return Allowance(widths, self._memory, limit or self._most_pairs(), keeps, firm=bool(limit))
        if self._most_states() < (limit or inf):
            limit = self._most_states()
        slowdown = 1 if keeps else 1 + len(self._reduced.free) / _MEMBERS_PER_STATE
        work = self._memory * _STATES_PER_BYTE / slowdown
        return Allowance(
            plan.widths, self._memory, limit or work, keeps, firm=bool(limit), steady=self._is_steady
        )

    def _small_bytes(self) -> int:
        return min(_SMALL_BYTES, self._memory // 16)

    def _diagram_of(self, layers: list[Layer], plan: Plan | Schedule) -> Diagram:
        preorder, forced = layers[::-1] if isinstance(plan, Schedule) else layers, self._reduced.forced
        return (
            Diagram(preorder, forced, _MINIMAL_FREEDOM)
            if self._reduced.minimal
            else Diagram(preorder, forced)
        )

    def _is_trimmed(self, plan: Plan | Schedule) -> bool:
        return isinstance(plan, Schedule) and self._goal is not None

    def _most_states(self) -> float:
        is_soon_searched = self._problem.minimum and _SOON_SEARCHED * self._mean_need() >= len(
            self._reduced.free
        )
        return _STATES_BEFORE_SEARCH if is_soon_searched else inf

    def _most_pairs(self) -> float:
        return self._memory * (_PAIRS_PER_BYTE_FOR_GOAL if self._goal else _PAIRS_PER_BYTE)

    def _mean_need(self) -> float:
        return sum(map(len, self._reduced.needs.values())) / max(len(self._reduced.needs), 1)
