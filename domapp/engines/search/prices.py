"""Pruning under a greatest size, by Lagrangian relaxation.

Give each unmet need a price, and call the total price of a member's unmet needs its load. Whatever the
prices, meeting those needs takes at least  Σ prices − Σ max(0, load − 1)  more members, and a further
1 − load  if a member with a load below 1 is among them. Subgradient steps tune the prices, which pass from
node to node. They are whole multiples of 1 / UNIT, so that every machine prunes alike.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.search.node import FREE, Node, bar, entries, unmet_head
from domapp.engines.state import Indices, Packed
from domapp.jit import bare_inline

UNIT = 1 << 20
_MOST_ROUNDS = 24
_MOST_VISITS = 1_000_000
"""Fewer rounds are made where they would visit more entries than this."""


class Market(NamedTuple):
    """The prices, and room for a compact copy of what is left of the problem."""

    price: NDArray[np.int64]
    needs: Indices
    left: Packed
    """The free members of each of those unmet needs."""
    useful: Indices
    """The same members, each once."""
    gain: Indices
    """How many unmet needs each member meets; 0 between calls."""
    load: NDArray[np.int64]
    slope: NDArray[np.int64]


@bare_inline
def _copy_what_is_left(node: Node, market: Market) -> int:
    count = useful = filled = 0
    need = node.forward[unmet_head(node)]
    while need != unmet_head(node):
        for entry in entries(node, node.members, need):
            v = node.members.items[entry]
            if node.status[v] == FREE:
                market.left.items[np.uint32(filled)] = market.useful[np.uint32(useful)] = v
                filled += 1
                useful += market.gain[v] == 0
                market.gain[v] += 1
        market.needs[count] = need
        count += 1
        market.left.starts[count] = filled
        need = node.forward[need]
    return useful


@bare_inline
def _places(market: Market, i: int) -> range:
    return range(np.uint64(market.left.starts[i]), np.uint64(market.left.starts[i + 1]))


@bare_inline
def _price_evenly(market: Market, unmet: int) -> None:
    """Price each need at its share of the member that meets the most."""
    for i in range(unmet):
        most = np.uint32(1)
        for place in _places(market, i):
            most = max(most, market.gain[market.left.items[place]])
        market.price[market.needs[i]] = UNIT // most


@bare_inline
def _bound(market: Market, unmet: int, useful: int) -> int:
    for v in market.useful[:useful]:
        market.load[v] = 0
    bound = 0
    for i in range(unmet):
        price = market.price[market.needs[i]]
        bound += price
        for place in _places(market, i):
            market.load[market.left.items[place]] += price
    for v in market.useful[:useful]:
        bound -= max(0, market.load[v] - UNIT)
    return bound


@bare_inline
def _adjust(market: Market, unmet: int, shortfall: int) -> bool:
    """Raise the price of a need that no overloaded member meets, and lower it if several do."""
    norm = 0
    for i in range(unmet):
        slope = 1
        for place in _places(market, i):
            slope -= market.load[market.left.items[place]] > UNIT
        market.slope[i] = slope if slope > 0 or market.price[market.needs[i]] else 0
        norm += market.slope[i] ** 2
    for i in range(unmet if norm else 0):
        need = market.needs[i]
        market.price[need] = min(max(market.price[need] + market.slope[i] * (shortfall // norm), 0), UNIT)
    return norm > 0


@bare_inline
def prune_by_size(node: Node, market: Market, afresh: bool) -> None:
    """Get stuck if the unmet needs call for too many members, and bar those that would be wasted."""
    now = node.now
    budget, unmet = (now.max_size - now.size) * UNIT, now.unmet
    useful = _copy_what_is_left(node, market)
    visits = int(market.left.starts[unmet])
    if now.forget_prices:
        for need in range(len(market.price)):
            market.price[need] = 0
        afresh, now.forget_prices = True, False
    if afresh or budget <= 2 * UNIT:
        _price_evenly(market, unmet)
    for _ in range(1 if budget <= 2 * UNIT else min(_MOST_ROUNDS, _MOST_VISITS // visits + 1)):
        now.work -= 2 * visits
        bound = _bound(market, unmet, useful)
        if bound > budget:
            now.stuck = True
        elif bound > budget - UNIT:
            for v in market.useful[:useful]:
                if bound + UNIT - market.load[v] > budget and node.status[v] == FREE:
                    bar(node, v)
        if now.stuck or not _adjust(market, unmet, budget + UNIT // 2 - bound):
            break
    for v in market.useful[:useful]:
        market.gain[v] = 0
