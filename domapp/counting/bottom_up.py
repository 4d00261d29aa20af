"""Builds a diagram from its last layer to its first, by dynamic programming over a tree decomposition.

This is the builder for minimal sets, connected sets and quotas (see ``joining``). It counts the ways of each
state as it goes. Or, given a goal, it knows what each has cost so far, keeps to the lightest sets, and drops
the states that cannot be best. A kernel (``stepping``) does the work; this gives it room, within the budget.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from domapp.counting import workspace
from domapp.counting.budget import Allowance
from domapp.counting.diagram import ONE_EACH, Indices, Kind, Layer
from domapp.counting.joining import WORD, Side
from domapp.counting.limbs import from_limbs
from domapp.counting.pruning import prune
from domapp.counting.reduction import Reduced
from domapp.counting.schedule import Bag, Schedule
from domapp.counting.slots import Slots
from domapp.counting.stepping import advance
from domapp.counting.tape import layers_on
from domapp.counting.workspace import DONE, LOOK, PRUNE, ROOM, TAPE, Room, rows_of
from domapp.progress import Progress
from domapp.rows import Numbers

_BATCH = 2**15
"""Pairs of states: those that are joined at a time, and about those of one call of the kernel."""

_BAGS_AT_A_TIME = 500
_FIRST_ROOM = 2**11
_LEAST_TAPE = 2**14
_BYTES_PER_PAIR = 32

_FEW_PAIRS = 256
"""Smaller joins say nothing about how the later ones will grow."""

_FEW_STATES = 300
"""Looking for beaten states among fewer takes longer than carrying them along."""

_NEVER = _NO_REPAIR = 2**62


class Goal(NamedTuple):
    """Only the lightest sets are wanted."""

    weights: Sequence[int]
    just_one: bool = False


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
        self._members = self._slots.members(goal.weights if goal else None)
        self._tables = np.empty(len(self._bags) + 2, dtype=workspace.TABLE)
        words, indices = np.empty((4, _FIRST_ROOM), np.int64), np.empty((3, _FIRST_ROOM), np.int32)
        self._room = Room._make([*words, *indices, np.empty(_LEAST_TAPE, dtype=np.int32)])
        allowance.require(sum(array.nbytes for array in (words, indices, self._room.tape)))
        self._now = now = np.zeros(1, dtype=workspace.REGISTERS)[0]
        now.minimal, now.connected, now.has_goal = reduced.minimal, reduced.connected, goal is not None
        now.keeps, now.batch, now.looks_from = True, _BATCH, _FEW_PAIRS
        now.prunes_from = _FEW_STATES if goal and not reduced.minimal else _NEVER

    def layers(self) -> Iterator[Layer]:
        """From the last to the first."""
        for tape in self._tapes():
            for layer in layers_on(tape):
                if self._goal and self._goal.just_one and layer.kind is Kind.SPLIT and layer.edges.size:
                    layer = layer._replace(edges=layer.edges.take(layer.starts[:-1], axis=1), starts=ONE_EACH)
                yield self._allowance.hold(layer)
            self._allowance.require(0)

    def tapes_within(self, most_bytes: int) -> list[Indices] | None:
        """Do all the work, but keep the layers only if they take no more than this."""
        allowance, now = self._allowance, self._now
        tapes = []
        for tape in self._tapes():
            tapes.append(tape)
            allowance.used = int(now.layer_bytes)
            if allowance.used > most_bytes:
                tapes, allowance.used, now.keeps = [], 0, False
        allowance.ever_used = int(now.layer_bytes)
        return tapes if now.keeps else None

    def total(self) -> int:
        """The number of sets, once all the work is done. There is none with a goal."""
        root = self._tables[0]
        return sum(from_limbs(rows_of(root, self._room.stack)[:, root.words :]))

    def _tapes(self) -> Iterator[Indices]:
        allowance, now = self._allowance, self._now
        for start in range(0, len(self._bags), _BAGS_AT_A_TIME):
            program, stop, now.bag = self._slots.program(self._bags[start : start + _BAGS_AT_A_TIME]), None, 0
            while stop != DONE:
                self._progress(allowance.step, allowance.steps)
                now.work, now.spent = _BATCH, 0
                stop = advance(program, self._members, self._tables, self._room, now)
                allowance.step = int(now.joins)
                if stop == LOOK:
                    now.looks_from = now.pairs + 1
                    allowance.look_ahead(allowance.step, int(now.pairs), 0 if self._goal else _BYTES_PER_PAIR)
                allowance.spend(int(now.spent))
                if stop == PRUNE:
                    self._prune(self._bags[start + now.bag])
                elif stop == ROOM:
                    if now.short == TAPE:
                        yield self._taken_tape()
                    self._make_room(int(now.short), int(now.wanted), int(now.live))
        yield self._taken_tape()

    def _taken_tape(self) -> Indices:
        tape, written, self._now.written = self._room.tape, self._now.written, 0
        self._room = self._room._replace(tape=ONE_EACH)
        return tape if written == len(tape) else tape[:written].copy()

    def _make_room(self, which: int, wanted: int, live: int) -> None:
        if which == TAPE:
            length = max(wanted, _LEAST_TAPE) if self._now.keeps else 0
        else:
            length = wanted + max(wanted // 8, min(wanted, 8 * _FIRST_ROOM))
        arrays: list[np.ndarray] = [*self._room]
        arrays[which], old = np.empty(length, dtype=arrays[which].dtype), arrays[which]
        self._allowance.waiting = arrays[workspace.STACK].nbytes
        self._allowance.require(sum(array.nbytes for array in arrays[1:]) + live * old.itemsize)
        arrays[which][:live] = old[:live]
        self._room = Room._make(arrays)

    def _prune(self, bag: Bag) -> None:
        assert self._goal
        table = self._tables[self._now.depth]
        rows = rows_of(table, self._room.states)
        side = Side(rows[:, : table.words], int(table.member_bits), int(table.need_bits))
        repairs, margin = self._repairs(bag, self._goal), int(not self._goal.just_one)
        prune(side, rows[:, table.words], repairs, margin, self._allowance, self._progress)

    def _repairs(self, bag: Bag, goal: Goal) -> Numbers:
        """What it would cost at most to meet each need later, with a member that no table knows of yet."""
        reduced, seen = self._reduced, self._members["seen"]
        repairs = np.full(WORD, _NO_REPAIR, dtype=np.int64)
        for centre in () if reduced.connected else bag.centres & reduced.needs.keys():
            usable = [v for v in reduced.needs[centre] if not seen[v] and v not in reduced.rivals]
            slot = self._slots.of_need[centre].bit_length() - 1
            repairs[slot] = min(map(goal.weights.__getitem__, usable), default=_NO_REPAIR)
        return repairs
