"""Chooses the builder and the plan for a problem, and whether the layers are kept or only counted."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import copy
from itertools import chain
from math import inf

from domapp.counting.bottom_up import BottomUp, Goal
from domapp.counting.budget import Allowance, too_wide
from domapp.counting.diagram import NO_SETS, Diagram, Layer
from domapp.counting.plan import Plan, plans
from domapp.counting.reduction import Reduced, reduce_problem
from domapp.counting.schedule import Schedule, schedule_for
from domapp.counting.streaming import total_downwards, total_upwards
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

_MINIMAL_GROWTH = 1.45
"""Each member multiplies the minimal sets of a sparse graph by about this much."""

_SOON_DONE = 10**8

_TOP_DOWN_STATES_PER_BYTE = 1 / 16
_SPARSE_NEED = 8
"""With a cheaper plan or longer needs, merging states from the top down saves more than a goal would."""


class Builder:
    """With a ``goal`` it may keep to the lightest sets, and if it ``insists`` it does so or gives up.

    A refusal is remembered. A cancelled call leaves the builder usable.
    """

    def __init__(
        self,
        problem: Problem,
        goal: Goal | None,
        memory: int,
        progress: Progress,
        *,
        work: float | None = None,
        insists: bool = False,
    ) -> None:
        self._problem, self._goal, self._memory, self._work, self._insists = (
            problem,
            goal,
            memory,
            work,
            insists,
        )
        reduced = reduce_problem(problem, memory, progress)
        self.diagram = None if reduced else NO_SETS
        self._reduced = reduced or Reduced([], [], {})
        self._plan: Plan | Schedule | None = None
        self._total: int | None = None
        self._refusals: dict[str, OutOfReachError] = {}

    def build(self, progress: Progress) -> Diagram:
        """OutOfReachError unless the diagram fits, with room to count its total."""
        if self.diagram is None:
            with self._remembering("diagram"):
                plan = self._planned(progress)
                self.diagram = self.diagram or self._built(plan, None, progress)
        return self.diagram

    def total_if_large(self, progress: Progress) -> int | None:
        """Count all the sets without keeping the layers; but a diagram that stays small is kept instead."""
        if self.diagram is None and self._total is None:
            with self._remembering("total"):
                plan = self._planned(progress)
                if self.diagram is None:
                    self._total = self._streamed(plan, progress)
        return self._total

    @contextmanager
    def _remembering(self, job: str) -> Iterator[None]:
        """What cannot even be counted cannot be kept either."""
        if refusal := self._refusals.get(job) or self._refusals.get("total"):
            raise copy(refusal)
        try:
            yield
        except OutOfReachError as error:
            self._refusals[job] = copy(error)  # without the traceback, which holds the work done
            raise

    def _planned(self, progress: Progress) -> Plan | Schedule:
        """A plan that succeeds on trial leaves its diagram behind."""
        if self._plan is None:
            self._plan = self._choose(progress)
        return self._plan

    def _choose(self, progress: Progress) -> Plan | Schedule:
        reduced = self._reduced
        is_shaped = self._insists or reduced.minimal or reduced.connected
        if is_shaped or reduced.quotas:
            if schedule := self._scheduled(progress):
                return schedule
            spelled = (
                None if is_shaped else reduce_problem(self._problem.spelled_out(), self._memory, progress)
            )
            if not spelled or spelled.quotas:
                raise too_wide(self._memory)
            self._reduced = spelled
            return self._tried(progress)
        plan = self._tried(progress)
        is_dear = self.diagram is None and plan.cost > self._memory * _TOP_DOWN_STATES_PER_BYTE
        if (
            self._goal
            and is_dear
            and sum(map(len, reduced.needs.values())) <= _SPARSE_NEED * len(reduced.needs)
        ):
            return self._scheduled(progress) or plan
        return plan

    def _scheduled(self, progress: Progress) -> Schedule | None:
        # The work on a small dense graph can be more than that of going through its sets.
        growth = _MINIMAL_GROWTH if self._reduced.minimal and not self._reduced.connected else 2
        dearest = max(growth ** min(len(self._reduced.free), 100), _SOON_DONE) if self._work is None else inf
        return schedule_for(self._reduced, self._pairs(), dearest, progress)

    def _tried(self, progress: Progress) -> Plan:
        for plan, trial in plans(self._reduced, progress):
            if trial is not None:
                with suppress(OutOfReachError):
                    self.diagram = self._built(plan, trial, progress)
                    break
        return plan

    def _built(self, plan: Plan | Schedule, trial: int | None, progress: Progress) -> Diagram:
        trims = isinstance(plan, Schedule) and self._goal is not None
        layers, allowance = self._start(plan, not trims, trial, progress)
        return Diagram(
            collected(layers, allowance, progress) if trims else _preorder(list(layers), plan),
            self._reduced.forced,
        )

    def _streamed(self, plan: Plan | Schedule, progress: Progress) -> int | None:
        layers, allowance = self._start(plan, False, None, progress)
        kept = []
        for layer in layers:
            kept.append(layer)
            if allowance.used > min(_SMALL_BYTES, self._memory // 16):
                break
        else:
            self.diagram = Diagram(_preorder(kept, plan), self._reduced.forced)
            return None
        kept.reverse()
        layers = chain((kept.pop() for _ in range(len(kept))), layers)
        total = (total_upwards if isinstance(plan, Schedule) else total_downwards)(
            layers, allowance, progress
        )
        if allowance.whole > self._memory:
            self._refusals["diagram"] = too_wide(self._memory)
        return total

    def _start(
        self, plan: Plan | Schedule, keeps: bool, trial: int | None, progress: Progress
    ) -> tuple[Iterator[Layer], Allowance]:
        if isinstance(plan, Schedule):
            widths = [width for bag in plan.bags for width in bag.widths]
            allowance = Allowance(
                widths, self._memory, self._pairs(), keeps=keeps, firm=self._work is not None
            )
            return BottomUp(self._reduced, plan, self._goal, allowance, progress).layers(), allowance
        # Each state's count is added up limb by limb, which on a long graph takes longer than making it.
        work = trial or self._memory * _STATES_PER_BYTE / (1 if keeps else 1 + len(self._reduced.free) / 5000)
        allowance = Allowance(plan.widths, self._memory, work, keeps=keeps, firm=trial is not None)
        return TopDown(self._reduced, plan, allowance, progress).layers(), allowance

    def _pairs(self) -> float:
        if self._work is not None:
            return self._work
        return self._memory * (_PAIRS_PER_BYTE_FOR_GOAL if self._goal else _PAIRS_PER_BYTE)


def _preorder(layers: list[Layer], plan: Plan | Schedule) -> list[Layer]:
    return layers[::-1] if isinstance(plan, Schedule) else layers
