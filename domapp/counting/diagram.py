"""The decision diagram of a family: layers of states, in the shape of a plan's tree.

A state stands for all the ways to decide the remaining members of its part that meet its conditions. Each of
those ways follows exactly one route through the layers below, so counts only ever add and multiply.
"""

from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.counting.budget import Allowance, over_budget, slices
from domapp.counting.conditions import ALWAYS, Conditions, assign, crosses, decide, separate
from domapp.counting.dormant import Bundles, Dormant
from domapp.counting.plan import Plan, plans
from domapp.counting.reduction import Reduced
from domapp.counting.state_kernels import follow, tabulate
from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.rows import words_for

_MOST_COMPARISONS = 5_000_000
"""Beyond this, redundant conditions are left in. That costs states, never exactness."""


class Kind(Enum):
    CHOICE = "the sum of two states of the next layer"
    SPLIT = "the product of a state of the next layer and one of the layer after that part's end"
    END = "nothing is left to decide"


class Layer(NamedTuple):
    kind: Kind
    edges: NDArray[np.int32]
    """Of shape (2, states): each state's two successors, or -1."""
    size: int
    """How many members of the part are undecided."""
    member: int | None = None
    """The member that the second edge of a choice adds, if any."""

    @property
    def states(self) -> int:
        return self.edges.shape[1]


@dataclass(frozen=True)
class Diagram:
    layers: list[Layer]
    """In preorder. The first has one state."""
    second_parts: dict[int, int]
    """For the number of each split layer, that of the layer where its second part begins."""
    nbytes: int


class _Frontier(NamedTuple):
    conditions: Conditions
    bundles: Bundles
    states: NDArray[np.uint64]


_END = Layer(Kind.END, np.zeros((2, 1), dtype=np.int32), 0)


def build_diagram(reduced: Reduced, memory: int, progress: Progress) -> Diagram:
    """OutOfReachError unless the diagram fits in ``memory``, with room to count its total."""
    if not all(reduced.needs.values()):
        return Diagram([Layer(Kind.CHOICE, np.full((2, 1), -1, dtype=np.int32), 0), _END], {}, 0)
    for plan, trial in plans(reduced, progress):
        with suppress(OutOfReachError):
            return _Builder(reduced, plan, Allowance(plan.widths, memory, trial), progress).build()
    raise over_budget("the index", memory)


class _Builder:
    def __init__(self, reduced: Reduced, plan: Plan, allowance: Allowance, progress: Progress) -> None:
        self.plan, self.allowance, self.progress = plan, allowance, progress
        self.rivals = reduced.rivals
        self.place = {v: i for i, v in enumerate(step for step in plan.steps if step >= 0)}
        self.dormant = Dormant(reduced.needs.values(), self.place, progress)
        self.layers: list[Layer] = []
        self.waiting: list[tuple[_Frontier, int, int]] = []
        """The second parts of the open splits: their states, their end, and the split's layer."""
        self.waiting_bytes = self.step = 0

    def build(self) -> Diagram:
        frontier = _Frontier([(0, ALWAYS)], {}, np.ones((1, 1), dtype=np.uint64))
        second_parts = {}
        start, stop = 0, len(self.place)
        for number, step in enumerate(self.plan.steps):
            self.step = number
            if start == stop:
                self.layers.append(_END)
                frontier, stop, split = self.waiting.pop()
                self.waiting_bytes -= frontier.states.nbytes
                second_parts[split] = len(self.layers)
            self.allowance.look_ahead(number, *frontier.states.shape)
            if step >= 0:
                frontier = self._decide(frontier, step, start, stop)
                start += 1
            else:
                frontier = self._split(frontier, -step, start, stop)
                stop = start - step
        return Diagram([*self.layers, _END], second_parts, self.allowance.used)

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
        self.waiting.append((put_off, stop, len(self.layers) - 1))
        self.waiting_bytes += put_off.states.nbytes
        return self._advance(frontier, [first], edges[:1])

    def _add(
        self, kind: Kind, frontier: _Frontier, size: int, member: int | None = None
    ) -> NDArray[np.int32]:
        edges = np.empty((2, len(frontier.states)), dtype=np.int32)
        self.allowance.add_layer(len(frontier.states), size)
        self.layers.append(Layer(kind, edges, size, member))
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
        self.allowance.require(states.nbytes + scratch + self.waiting_bytes)

        # A bundle is packed as ALWAYS, which neither strikes nor is struck in a state that is possible.
        packed = b"".join([(key if key > 0 else ALWAYS).to_bytes(8 * span, "little") for key in bits])
        images = np.zeros((words, sources, 2, 2), dtype=np.uint64)
        bans, used = np.zeros(words, dtype=np.uint64), np.zeros(words, dtype=np.uint64)
        compare = len(moves) * len(bits) * span <= 3 * _MOST_COMPARISONS
        tabulate(np.ndarray((len(bits), span), np.uint64, packed), np.array(moves), compare, images, bans)

        successors, slots = np.empty((room, words), dtype=np.uint64), np.zeros(slot_count, dtype=np.int32)
        wide: Literal[True] | None = None if words == states.shape[1] == 1 else True
        found, steps = 0, 50 + words * sources
        for start, stop in slices(len(states), steps, self.progress, self.step, len(self.plan.steps)):
            found = follow(
                states, start, stop, guard, images, bans, slots, successors, found, used, edges, wide
            )
        in_use = int.from_bytes(used.tobytes(), "little") | 1
        conditions = [(bit, key) for key, bit in bits.items() if key >= 0 and in_use >> bit & 1]
        bundles = {key: bit for key, bit in bits.items() if key < 0 and in_use >> bit & 1}
        return _Frontier(conditions, bundles, successors[:found].copy())
