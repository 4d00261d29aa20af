"""Pruning under a greatest size or cost, by Lagrangian relaxation.

Give each unmet need a price, and call the total price of a member's unmet needs its load. Whatever the
prices, meeting those needs adds at least  Σ prices − Σ max(0, load − weight)  to the weight of the set, and
a further  weight − load  if a member with a load below its weight is among them. A quota counts as often as
it still lacks. Subgradient steps tune the prices, which pass from node to node. They are whole numbers, so
that every machine prunes alike.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.search.node import FREE, Node, bar, entries, unmet_head
from domapp.engines.state import Index, Indices, Packed, blank
from domapp.graphs.indexed import Lists
from domapp.jit import bare_inline
from domapp.questions.problem import Problem
from domapp.rows import Numbers

SIZE, COST = 0, 1
"""The two bounds."""

_USUAL_BITS = 21
"""Weights are scaled to about this length, and rounded down, which only weakens the pruning."""
_MOST_BITS = 32
_MOST_ROUNDS = 24
_MOST_VISITS = 1_000_000
"""Fewer rounds are made where they would visit more entries than this."""

_SCALE = np.dtype([(name, np.int64) for name in ("up", "down", "top", "heaviest", "small", "margin")])
"""The shifts that scale a weight, the greatest weight before and after them, a room too small to be worth
tuning for, and how far above the room the tuning aims."""


class Market(NamedTuple):
    """For each bound its scale, weights and prices; then room for a compact copy of what is left to meet."""

    scales: NDArray[Any]
    weights: Numbers
    price: Numbers
    """Of the needs, then of the quotas."""
    needs: Indices
    demand: Numbers
    left: Packed
    """The free members of each of those needs."""
    useful: Indices
    """The same members, each once."""
    gain: Indices
    """How many unmet needs each member meets; 0 between calls."""
    load: Numbers
    slope: Numbers


def new_market(problem: Problem, needs: Lists) -> Market:
    n, quotas = problem.n, problem.quotas
    bounds = [problem.values] if problem.max_cost is None else [problem.values, problem.weights]
    scales, weights = zip(*map(_scaled, bounds), strict=True)
    rows, places = len(needs) + len(quotas.least), len(needs.items) + len(quotas.lists.items)
    return Market(
        scales=np.array(list(scales), dtype=_SCALE),
        weights=np.array(weights),
        price=np.zeros((len(bounds), rows), dtype=np.int64),
        needs=blank(rows),
        demand=np.zeros(rows, dtype=np.int64),
        left=Packed(blank(rows + 1), blank(places + int(quotas.least.sum()))),
        useful=blank(n + 1),
        gain=blank(n),
        load=np.zeros(n, dtype=np.int64),
        slope=np.zeros(rows, dtype=np.int64),
    )


def _scaled(weights: Numbers) -> tuple[tuple[int, ...], Numbers]:
    positive = np.sort(weights[weights > 0]).tolist() or [1]
    shift = _USUAL_BITS - positive[len(positive) // 2].bit_length()
    up, down = max(shift, 0), max(-shift, 0)
    scaled = np.minimum(weights >> down, 1 << _MOST_BITS - up) << up
    margin = max(1 << up, 1 << _USUAL_BITS - 3) // 2
    return (up, down, positive[-1], int(scaled.max(initial=1)), 2 * positive[0], margin), scaled


@bare_inline
def _room(node: Node, bound: int) -> int:
    return node.now.max_size - node.now.size if bound == SIZE else node.now.max_cost - node.now.cost


@bare_inline
def is_tight(node: Node, market: Market, bound: int) -> bool:
    """Whether a member for each thing that is unmet might break the bound."""
    now, scale, room = node.now, market.scales[bound], _room(node, bound)
    return room // scale.top < min(now.unmet + now.lacking, now.free) and room >> scale.down < 1 << 37


@bare_inline
def _note(node: Node, market: Market, v: Index, filled: int, useful: int) -> tuple[int, int]:
    if node.status[v] != FREE:
        return filled, useful
    market.left.items[np.uint32(filled)] = market.useful[np.uint32(useful)] = v
    market.gain[v] += 1
    return filled + 1, useful + int(market.gain[v] == 1)


@bare_inline
def _copy_what_is_left(node: Node, market: Market) -> tuple[int, int]:
    """Returns how many needs and quotas are unmet, and how many members could help."""
    count = useful = filled = 0
    need, ledger = node.forward[unmet_head(node)], node.ledger
    while need != unmet_head(node):
        for entry in entries(node, node.members, need):
            filled, useful = _note(node, market, node.members.items[entry], filled, useful)
        market.needs[count], market.demand[count] = need, 1
        count += 1
        market.left.starts[count] = filled
        need = node.forward[need]
    for quota in range(len(ledger.lack)):
        if ledger.lack[quota] > 0:
            for entry in entries(node, ledger.members, np.uint32(quota)):
                filled, useful = _note(node, market, ledger.members.items[entry], filled, useful)
            for _ in range(ledger.lack[quota] if ledger.waiver[quota] >= 0 else 0):
                filled, useful = _note(node, market, np.uint32(ledger.waiver[quota]), filled, useful)
            market.needs[count], market.demand[count] = len(node.cover) + quota, ledger.lack[quota]
            count += 1
            market.left.starts[count] = filled
    return count, useful


@bare_inline
def _places(market: Market, i: int) -> range:
    return range(np.uint64(market.left.starts[i]), np.uint64(market.left.starts[i + 1]))


@bare_inline
def _price_evenly(market: Market, price: Numbers, weights: Numbers, unmet: int) -> None:
    """Price each need at its share of the member that is the best bargain."""
    for i in range(unmet):
        weight, gain = 1 << _MOST_BITS, np.int64(1)
        for place in _places(market, i):
            v = market.left.items[place]
            if weights[v] * gain < weight * np.int64(market.gain[v]):
                weight, gain = weights[v], np.int64(market.gain[v])
        price[market.needs[i]] = weight // gain


@bare_inline
def _least_weight(market: Market, price: Numbers, weights: Numbers, unmet: int, useful: int) -> int:
    for v in market.useful[:useful]:
        market.load[v] = -weights[v]  # from here on, a load is counted beyond the member's weight
    least = 0
    for i in range(unmet):
        each = price[market.needs[i]]
        least += each * market.demand[i]
        for place in _places(market, i):
            market.load[market.left.items[place]] += each
    for v in market.useful[:useful]:
        least -= max(0, market.load[v])
    return least


@bare_inline
def _adjust(market: Market, price: Numbers, unmet: int, shortfall: int, highest: int) -> bool:
    """Raise the price of a need that too few overloaded members meet, and lower it if too many do."""
    norm = 0
    for i in range(unmet):
        slope = market.demand[i]
        for place in _places(market, i):
            slope -= market.load[market.left.items[place]] > 0
        market.slope[i] = slope if slope > 0 or price[market.needs[i]] else 0
        norm += market.slope[i] ** 2
    for i in range(unmet if norm else 0):
        need = market.needs[i]
        price[need] = min(max(price[need] + market.slope[i] * (shortfall // norm), 0), highest)
    return norm > 0


@bare_inline
def prune_by_price(node: Node, market: Market, bound: int, afresh: bool) -> None:
    """Get stuck if what is unmet calls for too much weight, and bar the members that would be wasted."""
    now, scale, price, weights = node.now, market.scales[bound], market.price[bound], market.weights[bound]
    room, is_small = _room(node, bound) >> scale.down << scale.up, _room(node, bound) <= scale.small
    unmet, useful = _copy_what_is_left(node, market)
    visits = int(market.left.starts[unmet])
    if now.forget_prices >> bound & 1:
        for need in range(len(price)):
            price[need] = 0
        afresh = True
        now.forget_prices ^= 1 << bound
    if afresh or is_small:
        _price_evenly(market, price, weights, unmet)
    for _ in range(1 if is_small else min(_MOST_ROUNDS, _MOST_VISITS // visits + 1)):
        now.work -= 2 * visits
        least = _least_weight(market, price, weights, unmet, useful)
        if least > room:
            now.stuck = True
        elif least > room - scale.heaviest:
            for v in market.useful[:useful]:
                if least - market.load[v] > room:
                    bar(node, v)
        if now.stuck or not _adjust(market, price, unmet, room + scale.margin - least, scale.heaviest):
            break
    for v in market.useful[:useful]:
        market.gain[v] = 0
