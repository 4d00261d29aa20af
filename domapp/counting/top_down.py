"""Builds a diagram from its first layer to its last, for needs and rivals.

A state is what the choices so far still demand of the undecided members (see ``conditions``). States that
demand the same are merged, however they came about, so even a dense graph may have few.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.counting.budget import Allowance, slices
from domapp.counting.conditions import ALWAYS, Conditions, assign, crosses, decide, separate
from domapp.counting.diagram import END, Kind, Layer
from domapp.counting.dormant import Bundles, Dormant
from domapp.counting.plan import Plan
from domapp.counting.reduction import Reduced
from domapp.counting.state_kernels import follow, tabulate
from domapp.progress import Progress
from domapp.rows import words_for

_MOST_COMPARISONS = 5_000_000
"""Beyond this, redundant conditions are left in. That costs states, never exactness."""


class _Frontier(NamedTuple):
    conditions: Conditions
    bundles: Bundles
    states: NDArray[np.uint64]


class TopDown:
    def __init__(self, reduced: Reduced, plan: Plan, allowance: Allowance, progress: Progress) -> None:
        self.plan, self.allowance, self.progress = plan, allowance, progress
        self.rivals = reduced.rivals
        self.place = {v: i for i, v in enumerate(step for step in plan.steps if step >= 0)}
        self.dormant = Dormant(reduced.needs.values(), self.place, progress)
        self.fresh: list[Layer] = []
        """The layers of the current step."""
        self.waiting: list[tuple[_Frontier, int]] = []
        """The second parts of the open splits: their states and their end."""

    def layers(self) -> Iterator[Layer]:
        """In preorder."""
        frontier = _Frontier([(0, ALWAYS)], {}, np.ones((1, 1), dtype=np.uint64))
        start, stop = 0, len(self.place)
        for number, step in enumerate(self.plan.steps):
            if start == stop:
                yield self.allowance.hold(END)
                frontier, stop = self.waiting.pop()
                self.allowance.waiting -= frontier.states.nbytes
            self.allowance.look_ahead(number, len(frontier.states), 24 + 40 * frontier.states.shape[1])
            if step >= 0:
                frontier = self._decide(frontier, step, start, stop)
                start += 1
            else:
                frontier = self._split(frontier, -step, start, stop)
                stop = start - step
            yield from self.fresh
            self.fresh.clear()
        yield self.allowance.hold(END)

    def _decide(self, frontier: _Frontier, member: int, start: int, stop: int) -> _Frontier:
        woken, bundled = self.dormant.wake_at(start, frontier.bundles)
        carried = self.dormant.carried(frontier.bundles, start + 1, stop)
        rivals = [self.place[v] - start for v in self.rivals.get(member, ()) if self.place[v] > start]
        without, chosen = decide(frontier.conditions + woken, rivals)
        edges = self._add(Kind.CHOICE, frontier, stop - start, member)
        return self._advance(frontier, [without + carried + bundled, chosen + carried], edges)

    def _split(self, frontier: _Frontier, cut: int, start: int, stop: int) -> _Frontier:
        """Settle which side serves each crossing hit; then the two sides have nothing in common."""
        conditions = frontier.conditions + self.dormant.wake_across(start, start + cut, frontier.bundles)
        while crossing := next((pair for pair in conditions if crosses(pair[1], cut)), None):
            carried = self.dormant.carried(frontier.bundles, start, stop)
            branches = [branch + carried for branch in assign(conditions, crossing, cut)]
            edges = self._add(Kind.CHOICE, frontier, stop - start)
            frontier = self._advance(frontier, branches, edges, guard=crossing[0])
            conditions = frontier.conditions
        first, second = separate(conditions, cut)
        first += self.dormant.carried(frontier.bundles, start, start + cut)
        second += self.dormant.carried(frontier.bundles, start + cut, stop)
        edges = self._add(Kind.SPLIT, frontier, stop - start)
        put_off = self._advance(frontier, [second], edges[1:])
        self.waiting.append((put_off, stop))
        self.allowance.waiting += put_off.states.nbytes
        return self._advance(frontier, [first], edges[:1])

    def _add(
        self, kind: Kind, frontier: _Frontier, size: int, member: int | None = None
    ) -> NDArray[np.int32]:
        edges = np.empty((2, len(frontier.states)), dtype=np.int32)
        self.allowance.spend(len(frontier.states))
        self.fresh.append(self.allowance.hold(Layer(kind, edges, size, member)))
        return edges

    def _advance(
        self, frontier: _Frontier, branches: list[Conditions], edges: NDArray[np.int32], guard: int = 0
    ) -> _Frontier:
        """The distinct successors of the frontier's states, with ``edges`` filled in to point at them."""
        bits = {ALWAYS: 0}
        moves: list[int] = []
        for branch, pairs in enumerate(branches):
            for source, condition in pairs:
                moves += branch, source, bits.setdefault(condition, len(bits))
        states, words, span = frontier.states, words_for(len(bits)), max(bits).bit_length() // 64 + 1
        sources = max([frontier.conditions[-1][0], *frontier.bundles.values()]) + 1
        room = len(states) * len(branches) + 1
        slot_count = 1 << (room + room // 4).bit_length()
        scratch = 16 * words * (room + 2 * sources) + 4 * slot_count + 16 * span * len(bits)
        self.allowance.require(states.nbytes + scratch)

        # A bundle is packed as ALWAYS, which neither strikes nor is struck in a state that is possible.
        packed = b"".join([(key if key > 0 else ALWAYS).to_bytes(8 * span, "little") for key in bits])
        images = np.zeros((words, sources, 2, 2), dtype=np.uint64)
        bans, used = np.zeros(words, dtype=np.uint64), np.zeros(words, dtype=np.uint64)
        compare = len(moves) * len(bits) * span <= 3 * _MOST_COMPARISONS
        tabulate(np.ndarray((len(bits), span), np.uint64, packed), np.array(moves), compare, images, bans)

        successors, slots = np.empty((room, words), dtype=np.uint64), np.zeros(slot_count, dtype=np.int32)
        wide: Literal[True] | None = None if words == states.shape[1] == 1 else True
        found, steps = 0, 50 + words * sources
        for start, stop in slices(
            len(states), steps, self.progress, self.allowance.step, self.allowance.steps
        ):
            found = follow(
                states, start, stop, guard, images, bans, slots, successors, found, used, edges, wide
            )
        in_use = int.from_bytes(used.tobytes(), "little") | 1
        conditions = [(bit, key) for key, bit in bits.items() if key >= 0 and in_use >> bit & 1]
        bundles = {key: bit for key, bit in bits.items() if key < 0 and in_use >> bit & 1}
        return _Frontier(conditions, bundles, successors[:found].copy())
