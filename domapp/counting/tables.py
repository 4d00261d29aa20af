"""How many ways each state of a diagram has, worked out from the last layer to the first.

A *plain* table has one count per state. A *graded* one sorts the ways by their *grade*, a size or a cost. It
has a count for each *excess* below its depth: the number of ways whose grade is that much above the state's
least. So depth 1 gives the smallest sets for the price of the total, and only the whole polynomial costs the
whole depth.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.counting.budget import over_budget, slices, watched
from domapp.counting.diagram import Diagram, Indices, Kind, Layer
from domapp.counting.limbs import ONE, ZERO, Numbers, add, add_product, limbs_for, top_limbs
from domapp.errors import OutOfReachError
from domapp.jit import bare_kernel, inline, kernel
from domapp.jit.instructions import multiply_add
from domapp.progress import Progress

Edges = NDArray[np.int32]
Sizes = NDArray[np.int32]

NO_WAY = 2**30 - 1
"""The least grade of a state that has no way at all."""

_UNGRADED = np.empty(0, dtype=np.int32)
_MOST_STEPS = 10**11
"""Minutes of arithmetic. A budget above the default allows more, in proportion."""

_STEPS_PER_BYTE = 45
_SUBJECT = "that"


class Grading(NamedTuple):
    grades: Sequence[int]
    """What each member adds to the grade of a set."""
    depth: int


class Table(NamedTuple):
    counts: Numbers
    """Row ``state * depth + excess``."""
    fewest: Sizes
    """The least grade of each state; empty in a plain table."""
    depth: int
    bits: int
    """No count is longer."""

    @property
    def nbytes(self) -> int:
        return self.counts.nbytes + self.fewest.nbytes


_ONES = np.ones((2, 1), dtype=np.uint64)
_PLAIN_ENDS = {states: Table(_ONES[:states], _UNGRADED, 1, 1) for states in (1, 2)}


def first_table(diagram: Diagram, grading: Grading | None, memory: int, progress: Progress) -> Table:
    """The table of the first layer. The others are dropped along the way."""
    for table in _tables(diagram, grading, False, memory, progress):
        first = table
    return first


def all_tables(diagram: Diagram, grading: Grading | None, memory: int, progress: Progress) -> list[Table]:
    """One table per layer."""
    return list(_tables(diagram, grading, True, memory, progress))[::-1]


def _tables(
    diagram: Diagram, grading: Grading | None, keep: bool, memory: int, progress: Progress
) -> Iterator[Table]:
    _forecast(diagram, grading, keep, memory, progress)
    tally = Tally(grading, keep, memory, progress)
    for done, layer in enumerate(reversed(diagram.layers)):
        yield tally.add(layer, diagram.nbytes, done, len(diagram.layers))


class Tally:
    """Takes layers from the last to the first, and holds the tables of the parts that wait for a split."""

    def __init__(self, grading: Grading | None, keep: bool, memory: int, progress: Progress) -> None:
        self.nbytes = 0
        self._grading, self._keep, self._memory, self._progress = grading, keep, memory, progress
        self._parts: list[tuple[Table, int]] = []
        """Each with the sum of its members' grades."""

    def add(self, layer: Layer, other_bytes: int, done: int, total: int) -> Table:
        added = added_by(layer, self._grading)
        if layer.kind is Kind.END:
            table = _PLAIN_ENDS[layer.states]
            if self._grading:
                table = table._replace(fewest=np.array([0, added][-layer.states :], dtype=np.int32))
            self._parts.append((table, added))
            self.nbytes += table.nbytes
            return table
        first, most = self._parts.pop()
        if layer.kind is Kind.SPLIT:
            second, added = self._parts.pop()
            parts, arcs = [first, second], layer.edges.shape[1]
            terms = min(first.depth, second.depth)
            most_terms = terms * arcs if len(layer.starts) else terms
            bits = first.bits + second.bits + (most_terms - 1).bit_length()
            steps = terms * (arcs // (layer.states + 1) + 1)
            steps *= 4 + first.counts.shape[1] * second.counts.shape[1]
        else:
            parts, bits, steps = [first], first.bits + 1, 8 + 2 * first.counts.shape[1]
        most += added
        depth, limbs = self._depth(layer, parts, most), limbs_for(min(bits, layer.size + 1))
        self.nbytes += layer.states * (8 * depth * limbs + 4 * bool(self._grading))
        if other_bytes + self.nbytes > self._memory:
            raise over_budget(_SUBJECT, self._memory)

        counts = np.zeros((layer.states * depth, limbs), dtype=np.uint64)
        fewest = np.empty(layer.states, dtype=np.int32) if self._grading else _UNGRADED
        table, top = Table(counts, fewest, depth, bits), 0
        for start, stop in slices(len(counts), steps, self._progress, done, total):
            if layer.kind is Kind.SPLIT:
                top |= _multiply(layer.edges, layer.starts, start, stop, table, first, second)
            elif self._grading:
                top |= _sum(layer.edges, start, stop, table, first, added)
            else:
                top |= _sum_plain(layer.edges, start, stop, counts, first.counts)
        table = Table(counts, fewest, depth, length_of(counts, top, bits))
        self._parts.append((table, most))
        self.nbytes -= 0 if self._keep else sum(part.nbytes for part in parts)
        return table

    def _depth(self, layer: Layer, parts: list[Table], most: int) -> int:
        if not self._grading or self._grading.depth == 1:
            return 1
        depth = most + 1 - sum(int(part.fewest.min(initial=most)) for part in parts)
        if layer.kind is Kind.SPLIT and not len(layer.starts):
            depth = min(depth, parts[0].depth + parts[1].depth - 1)
        return max(min(depth, self._grading.depth), 1)


def length_of(counts: Numbers, top: int, bound: int) -> int:
    """How many bits the longest count has, given the union of their top limbs."""
    limbs = counts.shape[1]
    if not top and limbs > 1:  # or the length would creep up to each multiple of 64 before its time
        limbs, top = limbs - 1, np.bitwise_or.reduce(counts[:, -2])
    return min(64 * (limbs - 1) + int(top).bit_length(), bound)


def added_by(layer: Layer, grading: Grading | None) -> int:
    """What the layer's member adds to the grade."""
    return grading.grades[layer.member] if grading and layer.member is not None else 0


def _forecast(diagram: Diagram, grading: Grading | None, keep: bool, memory: int, progress: Progress) -> None:
    """Refuse before starting what a low guess at the depths and lengths already puts out of reach."""
    depth = grading.depth if grading else 1
    if diagram.nbytes * depth * diagram.layers[0].size < memory // 8:
        return
    mean = sum(grading.grades) // max(len(grading.grades), 1) if grading else 0

    def shape(layer: Layer) -> tuple[int, int]:
        bits = int(layer.size * diagram.freedom)
        return min(depth, bits * mean + 1), limbs_for(
            min(bits, 4 * depth // max(mean, 1)) if grading else bits
        )

    held = peak = steps = previous = 0
    for number, layer in enumerate(watched(diagram.layers, progress)):
        own_depth, limbs = shape(layer)
        words = layer.states * own_depth * limbs
        held += words
        peak, previous = max(peak, previous + words), words
        steps += 2 * words
        if layer.kind is Kind.SPLIT:
            parts = shape(diagram.layers[number + 1]), shape(diagram.layers[diagram.second_parts[number]])
            steps += layer.edges.shape[1] * parts[0][0] * parts[1][0] * (4 + parts[0][1] * parts[1][1])
    if diagram.nbytes + 8 * (held if keep else peak) > memory:
        raise over_budget(_SUBJECT, memory)
    if steps > max(_MOST_STEPS, _STEPS_PER_BYTE * memory):
        raise OutOfReachError(f"{_SUBJECT} would take too long")


@inline
def arcs_of(starts: Indices, state: int) -> tuple[Any, Any]:
    return (np.int64(starts[state]), np.int64(starts[state + 1])) if len(starts) else (state, state + 1)


@inline
def fewest_of(fewest: Sizes, state: int) -> int:
    return NO_WAY if state < 0 else fewest[state] if len(fewest) else 0


@inline
def _used_depth(counts: Numbers, state: int, depth: int) -> int:
    """Without the counts of 0 at its end, which for minimal sets are most."""
    used, limb = depth, 0
    while used > 1 and not counts[state * depth + used - 1, limb]:
        used, limb = (used, limb + 1) if limb + 1 < counts.shape[1] else (used - 1, 0)
    return used


@kernel
def _sum(edges: Edges, start: int, stop: int, table: Table, after: Table, added: int) -> int:
    """Fill rows ``start:stop`` of a choice's graded table. Returns the union of their top limbs."""
    counts, fewest, depth, _ = table
    next_counts, next_fewest, next_depth, _ = after
    for state in range(start // depth, (stop - 1) // depth + 1):
        without = fewest_of(next_fewest, edges[0, state])
        within = fewest_of(next_fewest, edges[1, state]) + added
        least = min(without, within)
        fewest[state] = least
        for branch in range(2):
            zero_row = state * depth + (within if branch else without) - least
            first, end = max(start, zero_row), min(stop, (state + 1) * depth, zero_row + next_depth)
            if edges[branch, state] >= 0:
                for row in range(first, end):
                    add(counts, row, next_counts, edges[branch, state] * next_depth + row - zero_row)
    return top_limbs(counts, start, stop)


@kernel
def _sum_plain(edges: Edges, start: int, stop: int, counts: Numbers, next_counts: Numbers) -> int:
    """The same for a plain table."""
    for state in range(start, stop):
        first, second = edges[0, state], edges[1, state]
        carry = ZERO
        for limb in range(min(counts.shape[1], next_counts.shape[1])):
            left = next_counts[first, limb] if first >= 0 else ZERO
            right = next_counts[second, limb] if second >= 0 else ZERO
            counts[state, limb], carry = multiply_add(left, ONE, right, carry)
        if carry:
            counts[state, next_counts.shape[1]] = carry
    return top_limbs(counts, start, stop)


@bare_kernel
def _multiply(
    edges: Edges, starts: Indices, start: int, stop: int, table: Table, first_part: Table, second_part: Table
) -> int:
    """Fill rows ``start:stop`` of a split's table. Returns the union of their top limbs."""
    counts, fewest, depth, _ = table
    first_counts, first_fewest, first_depth, _ = first_part
    second_counts, second_fewest, second_depth, _ = second_part
    for state in range(start // depth, (stop - 1) // depth + 1):
        low, high = arcs_of(starts, state)
        least = 0
        if len(fewest):
            least = NO_WAY
            for arc in range(low, high):
                own = fewest_of(first_fewest, edges[0, arc]) + fewest_of(second_fewest, edges[1, arc])
                least = min(least, own)
            fewest[state] = least
        for arc in range(low, high):
            first, second = edges[0, arc], edges[1, arc]
            own = fewest_of(first_fewest, first) + fewest_of(second_fewest, second)
            zero_row = state * depth + own - least
            if own >= NO_WAY:
                continue
            first_used = _used_depth(first_counts, first, first_depth)
            second_used = _used_depth(second_counts, second, second_depth)
            end = min(stop, (state + 1) * depth, zero_row + first_used + second_used - 1)
            for row in range(max(start, zero_row), end):
                excess = row - zero_row
                for part in range(max(0, excess - second_used + 1), min(excess + 1, first_used)):
                    first_row, second_row = first * first_depth + part, second * second_depth + excess - part
                    if first_counts.shape[1] == 1 and first_counts[first_row, 0] == ONE:  # as at every end
                        add(counts, row, second_counts, second_row)
                    else:
                        add_product(counts, row, first_counts, first_row, second_counts, second_row)
    return top_limbs(counts, start, stop)
