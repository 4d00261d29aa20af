"""From positions to sets: many walkers go down the diagram together, each steered by its rank.

A walker's *scale* is the number of ways to finish the parts that it has put off at splits. Its rank stays
below the count of its row times that scale, so it needs comparisons and no division.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.counting.budget import slices
from domapp.counting.diagram import Diagram, Indices, Kind
from domapp.counting.limbs import ONE, Numbers, add_product, clear, limbs_for, take, to_limbs
from domapp.counting.tables import Edges, Grading, Sizes, Table, added_by, arcs_of, fewest_of
from domapp.jit import kernel
from domapp.progress import Progress
from domapp.rows import Rows


class _Walkers(NamedTuple):
    places: NDArray[np.int64]
    """Of shape (walkers, 2): each one's state and excess."""
    scales: Numbers
    ranks: Numbers
    scratch: Numbers
    """One row, for products."""


def add_members(
    diagram: Diagram,
    tables: list[Table],
    grading: Grading | None,
    wanted: Sequence[tuple[int, int]],
    rows: Rows,
    progress: Progress,
) -> None:
    """Put into each row the members of the solution with that (excess, rank among those of that excess)."""
    limbs = limbs_for(tables[0].bits)
    walkers = _Walkers(
        np.array([(0, excess) for excess, _ in wanted], dtype=np.int64),
        to_limbs([1] * len(wanted), limbs),
        to_limbs([rank for _, rank in wanted], limbs),
        to_limbs([0], limbs),
    )
    put_off = [walkers]
    for number, (layer, table) in enumerate(zip(diagram.layers, tables, strict=True)):
        if layer.kind is Kind.END:
            if layer.member is not None:
                holds = walkers.places[:, 0] == layer.states - 1
                rows[:, layer.member >> 6] |= holds.astype(np.uint64) << np.uint64(layer.member & 63)
            walkers = put_off.pop()
            continue
        first = tables[number + 1]
        steps = 20 + limbs * (2 + first.counts.shape[1])
        if layer.kind is Kind.SPLIT:
            second = tables[diagram.second_parts[number]]
            put_off.append(walkers._replace(places=np.empty_like(walkers.places)))
            walkers = walkers._replace(scales=np.empty_like(walkers.scales))
            steps = first.depth * (steps + limbs * second.counts.shape[1])
            steps *= layer.edges.shape[1] // (layer.states + 1) + 1
            for start, stop in slices(len(rows), steps, progress, number, len(tables)):
                _walk_split(
                    layer.edges, layer.starts, start, stop, walkers, put_off[-1], table.fewest, first, second
                )
        else:
            added, member = added_by(layer, grading), -1 if layer.member is None else layer.member
            for start, stop in slices(len(rows), steps, progress, number, len(tables)):
                _walk_choice(layer.edges, start, stop, walkers, table.fewest, first, added, member, rows)


@kernel
def _walk_choice(
    edges: Edges,
    start: int,
    stop: int,
    walkers: _Walkers,
    fewest: Sizes,
    after: Table,
    added: int,
    member: int,
    rows: Rows,
) -> None:
    """The solutions along the first edge come before those along the second."""
    places, scales, ranks, scratch = walkers
    next_counts, next_fewest, next_depth, _ = after
    spare = len(scratch) - 1  # a literal 0 would compile the arithmetic a second time
    for walker in range(start, stop):
        state = places[walker, 0]
        size = fewest_of(fewest, state) + places[walker, 1]
        successor = edges[0, state]
        excess = size - fewest_of(next_fewest, successor)
        clear(scratch, spare)
        if successor >= 0 and 0 <= excess < next_depth:
            add_product(scratch, spare, scales, walker, next_counts, successor * next_depth + excess)
        if take(ranks, walker, scratch, spare):
            successor = edges[1, state]
            excess = size - added - fewest_of(next_fewest, successor)
            if member >= 0:
                rows[walker, member >> 6] |= ONE << np.uint64(member & 63)
        places[walker, 0], places[walker, 1] = successor, excess


@kernel
def _walk_split(
    edges: Edges,
    starts: Indices,
    start: int,
    stop: int,
    walkers: _Walkers,
    later: _Walkers,
    fewest: Sizes,
    first_part: Table,
    second_part: Table,
) -> None:
    """Pick each walker's arc, share its excess between the parts, move it into the first, set ``later``."""
    places, first_scales, ranks, scratch = walkers
    second_places, scales, _, _ = later
    first_counts, first_fewest, first_depth, _ = first_part
    second_counts, second_fewest, second_depth, _ = second_part
    spare = len(scratch) - 1
    for walker in range(start, stop):
        grade = fewest_of(fewest, places[walker, 0]) + places[walker, 1]
        arc, end = arcs_of(starts, places[walker, 0])
        while arc < end:
            first, second = edges[0, arc], edges[1, arc]
            excess = grade - fewest_of(first_fewest, first) - fewest_of(second_fewest, second)
            arc += 1
            for part in range(max(0, excess - second_depth + 1), min(excess + 1, first_depth)):
                # A scale can overflow only where the first part has no way, and the product is 0 anyway.
                second_row = second * second_depth + excess - part
                clear(first_scales, walker)
                add_product(first_scales, walker, scales, walker, second_counts, second_row)
                clear(scratch, spare)
                add_product(scratch, spare, first_counts, first * first_depth + part, first_scales, walker)
                if not take(ranks, walker, scratch, spare):
                    places[walker, 0], places[walker, 1] = first, part
                    second_places[walker, 0], second_places[walker, 1] = second, excess - part
                    arc = end
                    break
