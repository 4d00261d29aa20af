"""How many solutions hold each member, by one pass from the first layer to the last.

Each row of a table gets its *weight*: the number of wanted solutions that any one of its ways is part of. A
member's share is the sum of weight times count over the edges that add it.
"""

import numpy as np

from domapp.counting.budget import over_budget, slices
from domapp.counting.diagram import Diagram, Indices, Kind
from domapp.counting.limbs import Numbers, add, add_product, from_limbs, limbs_for
from domapp.counting.tables import Edges, Grading, Table, added_by, arcs_of, fewest_of
from domapp.jit import kernel
from domapp.progress import Progress


def member_shares(
    diagram: Diagram,
    tables: list[Table],
    grading: Grading | None,
    excesses: range,
    memory: int,
    progress: Progress,
) -> dict[int, int]:
    """For each member, the solutions that hold it among those in these rows of the first table."""
    layers = diagram.layers
    total_bits = sum(from_limbs(tables[0].counts[excesses.start : excesses.stop])).bit_length()
    spare = memory - diagram.nbytes - sum(table.nbytes for table in tables)
    stack: list[Numbers] = []

    def push_weights(number: int) -> Numbers:
        # Only a row whose count is 0 can have a longer weight, and that weight never matters.
        limbs = limbs_for(min(total_bits, layers[0].size - layers[number].size + 1))
        rows = len(tables[number].counts)
        if 8 * rows * limbs + sum(weights.nbytes for weights in stack) > spare:
            raise over_budget("the shares", memory)
        stack.append(np.zeros((rows, limbs), dtype=np.uint64))
        return stack[-1]

    push_weights(0)[excesses.start : excesses.stop, 0] = 1
    shares = {}
    for number, (layer, table) in enumerate(zip(layers, tables, strict=True)):
        weights, place = stack[-1], len(stack) - 1
        if layer.kind is Kind.SPLIT:
            first, second = tables[number + 1], tables[diagram.second_parts[number]]
            second_weights = push_weights(diagram.second_parts[number])
            both = push_weights(number + 1), second_weights
            steps = first.depth * (8 + weights.shape[1] * (first.counts.shape[1] + second.counts.shape[1]))
            steps *= layer.edges.shape[1] // (layer.states + 1) + 1
            for start, stop in slices(len(weights), steps, progress, number, len(layers)):
                _spread_split(layer.edges, layer.starts, start, stop, table, weights, (first, second), both)
        elif layer.kind is Kind.CHOICE:
            after = tables[number + 1]
            share = np.zeros((int(layer.member is not None), limbs_for(total_bits)), dtype=np.uint64)
            following = after, push_weights(number + 1), added_by(layer, grading), share
            steps = 16 + weights.shape[1] * (2 + after.counts.shape[1])
            for start, stop in slices(len(weights), steps, progress, number, len(layers)):
                _spread_choice(layer.edges, start, stop, table, weights, *following)
            if layer.member is not None:
                (shares[layer.member],) = from_limbs(share)
        elif layer.member is not None:
            (shares[layer.member],) = from_limbs(weights[-1:])
        del stack[place]
    return shares


@kernel
def _spread_choice(
    edges: Edges,
    start: int,
    stop: int,
    table: Table,
    weights: Numbers,
    after: Table,
    next_weights: Numbers,
    added: int,
    share: Numbers,
) -> None:
    """Pass on the weights of rows ``start:stop``; add up the second edges in ``share`` if it has a row."""
    _, fewest, depth, _ = table
    next_counts, next_fewest, next_depth, _ = after
    for row in range(start, stop):
        state, excess = divmod(row, depth)
        for branch in range(2):
            successor = edges[branch, state]
            left = excess + fewest_of(fewest, state) - branch * added - fewest_of(next_fewest, successor)
            if successor >= 0 and 0 <= left < next_depth:
                add(next_weights, successor * next_depth + left, weights, row)
                if branch and len(share):
                    add_product(
                        share, len(share) - 1, weights, row, next_counts, successor * next_depth + left
                    )


@kernel
def _spread_split(
    edges: Edges,
    starts: Indices,
    start: int,
    stop: int,
    table: Table,
    weights: Numbers,
    parts: tuple[Table, Table],
    part_weights: tuple[Numbers, Numbers],
) -> None:
    """Pass on the weights of rows ``start:stop`` to each part, times the ways of the other part."""
    _, fewest, depth, _ = table
    (first_counts, first_fewest, first_depth, _), (second_counts, second_fewest, second_depth, _) = parts
    first_weights, second_weights = part_weights
    for row in range(start, stop):
        state, above = divmod(row, depth)
        low, high = arcs_of(starts, state)
        for arc in range(low, high):
            first, second = edges[0, arc], edges[1, arc]
            if first < 0 or second < 0:
                continue
            excess = above + fewest_of(fewest, state)
            excess -= fewest_of(first_fewest, first) + fewest_of(second_fewest, second)
            for part in range(max(0, excess - second_depth + 1), min(excess + 1, first_depth)):
                first_row, second_row = first * first_depth + part, second * second_depth + excess - part
                add_product(first_weights, first_row, weights, row, second_counts, second_row)
                add_product(second_weights, second_row, weights, row, first_counts, first_row)
