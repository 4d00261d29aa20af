"""How many ways each state of a diagram has, worked out from the last layer to the first.

A *plain* table has one count per state. A *graded* one has a count for each *excess* below its depth: the
number of ways that choose that many members more than the state's fewest. So depth 1 gives the smallest sets
for the price of the total, and only the whole polynomial costs the whole depth.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.counting.budget import over_budget, slices
from domapp.counting.diagram import Diagram, Kind, Layer
from domapp.counting.limbs import ONE, ZERO, Numbers, add, add_product, limbs_for, top_limbs
from domapp.errors import OutOfReachError
from domapp.jit import inline, kernel
from domapp.jit.instructions import multiply_add
from domapp.progress import Progress

Edges = NDArray[np.int32]
Sizes = NDArray[np.int32]

NO_WAY = 2**30 - 1
"""The fewest members of a state that has no way at all."""

_UNGRADED = np.empty(0, dtype=np.int32)
_MOST_STEPS = 10**11
"""Minutes of arithmetic. A budget above the default allows more, in proportion."""

_STEPS_PER_BYTE = 45


class Table(NamedTuple):
    counts: Numbers
    """Row ``state * depth + excess``."""
    fewest: Sizes
    """For each state; empty in a plain table."""
    depth: int
    bits: int
    """No count is longer."""

    @property
    def nbytes(self) -> int:
        return self.counts.nbytes + self.fewest.nbytes


def first_table(diagram: Diagram, depth: int | None, memory: int, progress: Progress) -> Table:
    """The table of the first layer, plain if ``depth`` is None. The others are dropped along the way."""
    for table in _tables(diagram, depth, False, memory, progress):
        first = table
    return first


def all_tables(diagram: Diagram, depth: int | None, memory: int, progress: Progress) -> list[Table]:
    """One table per layer, plain if ``depth`` is None."""
    return list(_tables(diagram, depth, True, memory, progress))[::-1]


def _tables(
    diagram: Diagram, depth: int | None, keep: bool, memory: int, progress: Progress
) -> Iterator[Table]:
    _forecast(diagram, depth, keep, memory, progress)
    unit = Table(np.ones((1, 1), dtype=np.uint64), np.zeros(1, dtype=np.int32) if depth else _UNGRADED, 1, 1)
    stack: list[Table] = []
    held = diagram.nbytes
    for done, layer in enumerate(reversed(diagram.layers)):
        if layer.kind is Kind.END:
            stack.append(unit)
            held += unit.nbytes
            yield unit
            continue
        first = stack.pop()
        states, graded = layer.states, depth is not None
        if layer.kind is Kind.SPLIT:
            second = stack.pop()
            terms = min(first.depth, second.depth)
            own_depth = min(depth or 1, first.depth + second.depth - 1)
            bits = min(first.bits + second.bits + (terms - 1).bit_length(), layer.size + 1)
            steps = terms * (4 + first.counts.shape[1] * second.counts.shape[1])
            freed = first.nbytes + second.nbytes
        else:
            own_depth = min(depth, layer.size + 1 - int(first.fewest.min(initial=layer.size))) if depth else 1
            bits = min(first.bits + 1, layer.size + 1)
            steps = 8 + 2 * first.counts.shape[1]
            freed = first.nbytes
        limbs = limbs_for(bits)
        held += states * (8 * own_depth * limbs + 4 * graded)
        if held > memory:
            raise over_budget(_subject(depth, keep), memory)

        counts = np.zeros((states * own_depth, limbs), dtype=np.uint64)
        fewest = np.empty(states, dtype=np.int32) if graded else _UNGRADED
        table, top = Table(counts, fewest, own_depth, bits), 0
        for start, stop in slices(len(counts), steps, progress, done, len(diagram.layers)):
            if layer.kind is Kind.SPLIT:
                top |= _multiply(layer.edges, start, stop, table, first, second)
            elif graded:
                top |= _sum(layer.edges, start, stop, table, first, added_by(layer, first))
            else:
                top |= _sum_plain(layer.edges, start, stop, counts, first.counts)
        stack.append(Table(counts, fewest, own_depth, 64 * (limbs - 1) + int(top).bit_length()))
        held -= 0 if keep else freed
        yield stack[-1]


def added_by(layer: Layer, table: Table) -> int:
    """What the second edge of a choice adds to the size, as far as tables like this one tell sizes."""
    return 1 if layer.member is not None and len(table.fewest) else 0


def _forecast(diagram: Diagram, depth: int | None, keep: bool, memory: int, progress: Progress) -> None:
    """Refuse before starting what a low guess at the depths and lengths already puts out of reach."""
    if diagram.nbytes * (depth or 1) * diagram.layers[0].size < memory // 8:
        return

    def shape(layer: Layer) -> tuple[int, int]:
        bits = layer.size * 3 // 4
        return min(depth or 1, bits + 1), limbs_for(min(bits, 4 * depth) if depth else bits)

    held = peak = steps = previous = 0
    for number, layer in enumerate(diagram.layers):
        progress(0, None)
        own_depth, limbs = shape(layer)
        words = layer.states * own_depth * limbs
        held += words
        peak, previous = max(peak, previous + words), words
        steps += 2 * words
        if layer.kind is Kind.SPLIT:
            parts = shape(diagram.layers[number + 1]), shape(diagram.layers[diagram.second_parts[number]])
            steps += layer.states * parts[0][0] * parts[1][0] * (4 + parts[0][1] * parts[1][1])
    if diagram.nbytes + 8 * (held if keep else peak) > memory:
        raise over_budget(_subject(depth, keep), memory)
    if steps > max(_MOST_STEPS, _STEPS_PER_BYTE * memory):
        raise OutOfReachError(f"{_subject(depth, keep)} would take too long")


def _subject(depth: int | None, keep: bool) -> str:
    return ("the tables of counts" if keep else "the counts") + (" by size" if depth else "")


@inline
def fewest_of(fewest: Sizes, state: int) -> int:
    return NO_WAY if state < 0 else fewest[state] if len(fewest) else 0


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


@kernel
def _multiply(
    edges: Edges, start: int, stop: int, table: Table, first_part: Table, second_part: Table
) -> int:
    """Fill rows ``start:stop`` of a split's table. Returns the union of their top limbs."""
    counts, fewest, depth, _ = table
    first_counts, first_fewest, first_depth, _ = first_part
    second_counts, second_fewest, second_depth, _ = second_part
    for row in range(start, stop):
        state, excess = divmod(row, depth)
        first, second = edges[0, state], edges[1, state]
        least = min(fewest_of(first_fewest, first) + fewest_of(second_fewest, second), NO_WAY)
        if len(fewest):
            fewest[state] = least
        if least == NO_WAY:
            continue
        for part in range(max(0, excess - second_depth + 1), min(excess + 1, first_depth)):
            first_row, second_row = first * first_depth + part, second * second_depth + excess - part
            add_product(counts, row, first_counts, first_row, second_counts, second_row)
    return top_limbs(counts, start, stop)
