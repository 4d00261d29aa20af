"""Builds a diagram from its last layer to its first, by dynamic programming over a tree decomposition.

This is the builder for minimal sets, connected sets and quotas (see ``joining``). Since it knows what each
state has cost so far, it can also keep to the lightest sets, and drop the states that cannot be best.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from domapp.counting.arc_kernels import DROPPED, drop_beaten, keep_lightest
from domapp.counting.budget import Allowance, slices
from domapp.counting.diagram import END, Kind, Layer, either_way
from domapp.counting.joining import WORD, Side
from domapp.counting.pairing import Joined, groups_of, join_all, sorted_arcs
from domapp.counting.reduction import Reduced
from domapp.counting.schedule import Bag, Schedule
from domapp.counting.slots import BagRules, Slots
from domapp.progress import Progress
from domapp.rows import Numbers

_FEW_STATES = 300
"""Looking for beaten states among fewer takes longer than carrying them along."""

_NO_REPAIR = 2**62
_WEIGHTLESS = np.zeros(2, dtype=np.int64)
_NOTHING_CHOSEN = Side(np.zeros((1, 1), dtype=np.int64), 0, 0)


class Goal(NamedTuple):
    """Only the lightest sets are wanted."""

    weights: Sequence[int]
    just_one: bool = False


class _Table(NamedTuple):
    side: Side
    members: int
    """The slots of the members that it has decided and that have not left."""
    suspects: int
    """The most that any state has outside the bag."""
    size: int
    least: Numbers
    """With a goal, the least weight of each state."""


class BottomUp:
    def __init__(
        self,
        reduced: Reduced,
        schedule: Schedule,
        goal: Goal | None,
        allowance: Allowance,
        progress: Progress,
    ) -> None:
        self._reduced, self._bags, self._goal = reduced, schedule.bags, goal
        self._allowance, self._progress = allowance, progress
        self._slots = Slots(reduced, schedule.bags, progress)
        self._tables: list[_Table] = []
        self._unseen = set(reduced.free)
        """A member may be decided in several subtrees. Only the first of them counts it."""

    def layers(self) -> Iterator[Layer]:
        """From the last to the first."""
        step = 0
        for bag in self._bags:
            rules = self._slots.rules(bag)
            # None stands for a child's table, which is there already.
            operands: list[int | None] = [None] * len(bag.children) + [*bag.new]
            if not bag.children:
                yield self._start(operands[0] if operands else None)
            for number, member in enumerate(operands[1:] or [None], 1):
                if member is not None or len(operands) < 2:
                    yield self._start(member)
                yield self._allowance.hold(self._join(bag, rules, number >= len(operands) - 1, step))
                step += 1

    def _push(self, table: _Table) -> None:
        self._tables.append(table)
        self._allowance.waiting += _bytes_of(table)

    def _start(self, member: int | None) -> Layer:
        """Add the table of one member, or of none."""
        if member is None:
            self._push(_Table(_NOTHING_CHOSEN, 0, 0, 0, _WEIGHTLESS))
            return self._allowance.hold(END)
        slot, counted = self._slots.of_member[member], member if member in self._unseen else None
        self._unseen.discard(member)
        layer, choices = either_way(counted), [0, 1]
        if member in self._reduced.pinned:
            layer, choices = layer._replace(edges=END.edges), [1]
        least = _WEIGHTLESS
        if self._goal and counted is not None:
            least = np.array(choices, dtype=np.int64) * self._goal.weights[member]
        rows = np.zeros((len(choices), 3 if self._reduced.connected else 2), dtype=np.int64)
        rows[-1, 0] = slot
        self._push(_Table(Side(rows, slot.bit_length(), 0), slot, 0, layer.size, least))
        return self._allowance.hold(layer)

    def _join(self, bag: Bag, bag_rules: BagRules, is_last: bool, step: int) -> Layer:
        right, left = self._tables[-1], self._tables[-2]
        passing, leaving, closing, member_bits, need_bits = bag_rules
        if not is_last:
            leaving = closing = 0
        elif bag.vertex is None:
            member_bits = 0  # so that all that is left becomes one state
        rules = passing._replace(arriving=right.members & ~left.members, leaving=leaving, closing=closing)
        joined = join_all(
            (left.side, right.side),
            left.members & right.members,
            rules,
            (member_bits, need_bits, left.suspects + right.suspects + 1),
            (left.least, right.least) if self._goal else None,
            self._allowance,
            step,
            self._progress,
        )
        if self._goal:
            joined = self._lightest(joined, left, right, bag, self._goal, step)
        starts, edges = sorted_arcs(joined.arcs, max(len(joined.side.rows), member_bits == 0))
        size = left.size + right.size
        members = (left.members | right.members) & ~leaving
        del self._tables[-2:]
        self._allowance.waiting -= _bytes_of(left) + _bytes_of(right)
        self._push(_Table(joined.side, members, joined.suspects, size, joined.least))
        if self._goal and self._goal.just_one and edges.size:
            return Layer(Kind.SPLIT, edges.take(starts[:-1], axis=1), size)
        return Layer(Kind.SPLIT, edges, size, None, starts)

    def _lightest(
        self, joined: Joined, left: _Table, right: _Table, bag: Bag, goal: Goal, step: int
    ) -> Joined:
        """With only the states that may lead to a best set, and only their lightest arcs."""
        side, arcs, least = joined.side, joined.arcs, joined.least
        prunes = len(least) >= _FEW_STATES and not self._reduced.minimal
        if prunes:
            self._drop_beaten(side, least, bag, goal, step)
        arcs = arcs[: keep_lightest(arcs, left.least, right.least, least)]
        if prunes:
            alive = least != DROPPED
            arcs[:, 2] = (np.cumsum(alive, dtype=np.int32) - 1).take(arcs[:, 2])
            side, least = side._replace(rows=side.rows.compress(alive, axis=0)), least.compress(alive)
        return Joined(side, joined.suspects, arcs, least)

    def _drop_beaten(self, side: Side, least: Numbers, bag: Bag, goal: Goal, step: int) -> None:
        field = (1 << side.need_bits) - 1 << side.member_bits
        met, rest = (side.rows[:, 0] & field) >> side.member_bits, side.rows.copy()
        rest[:, 0] &= ~field
        order = np.argsort(~np.bitwise_count(met), kind="stable")
        above = (least - least.min()).take(order)
        order = order.take(np.argsort(above.astype(np.min_scalar_type(above.max())), kind="stable"))
        starts, grouped = groups_of(rest, order)
        repairs, steps = self._repairs(bag, goal), 100 * len(least) // len(starts) + 1
        for start, stop in slices(len(starts) - 1, steps, self._progress, step, self._allowance.steps):
            drop_beaten(starts[start : stop + 1], grouped, met, repairs, int(not goal.just_one), least)

    def _repairs(self, bag: Bag, goal: Goal) -> Numbers:
        """What it would cost at most to meet each need later, with a member that no table knows of yet."""
        repairs = np.full(WORD, _NO_REPAIR, dtype=np.int64)
        for centre in () if self._reduced.connected else bag.centres & self._reduced.needs.keys():
            usable = [v for v in self._reduced.needs[centre] & self._unseen if v not in self._reduced.rivals]
            slot = self._slots.of_need[centre].bit_length() - 1
            repairs[slot] = min(map(goal.weights.__getitem__, usable), default=_NO_REPAIR)
        return repairs


def _bytes_of(table: _Table) -> int:
    return table.side.rows.nbytes + table.least.nbytes
