"""The search for a good tree decomposition, in the form of an elimination order.

The effort is in proportion to the work at stake. No clock is read, so one problem always gets one order.
"""

import threading
from collections.abc import Callable, Iterator
from itertools import count, cycle
from random import Random
from typing import Any, Generic, Protocol, TypeVar

from domapp.caching import cached_property
from domapp.counting.budget import watched
from domapp.counting.ordering import Links, elimination_order, given_order, straight_order
from domapp.counting.reduction import Reduced
from domapp.progress import Progress

_WIDEST = (2, 16, 1, 3, 2, 16, 4, 1, 16, 6)
"""Where each attempt turns from least fill to a sweep."""

_STATES_PER_LINK = 120
"""An attempt takes about as long as this many states, for each link."""

_MOST_EFFORT = 25_000_000
_MOST_ATTEMPTS = 100
_FEWEST_ATTEMPTS = 2
"""However large the graph, a sweep alone is not trusted."""

_HOPELESS_COST = 10**15

_LIBRARY_ATTEMPTS = 20
"""A call of goatd takes about as long as this many attempts."""

_LIBRARY_OUTDONE = 8
"""If its plan costs this many times ours, as on a mesh, another seed will not help."""

_LIBRARY_CALLS = 4
_LIBRARY_EFFORT = 200_000_000
_LIBRARY_COST = 10**12
"""No decomposition brings a plan that costs more within reach."""


class _Costed(Protocol):
    @property
    def cost(self) -> float:
        """About how many states of the top-down builder would take as long."""


Planned = TypeVar("Planned", bound=_Costed)


class Orders:
    """Elimination orders for one graph. Each is made once, for whichever builder asks first."""

    def __init__(self, reduced: Reduced, progress: Progress) -> None:
        self._reduced, self._progress = reduced, progress
        self._own: list[list[int]] = []
        self._from_library: dict[int, list[int] | None] = {}

    @cached_property
    def links(self) -> Links:
        """The graph to decompose: each need and quota joined to its members, and rivals and neighbours."""
        reduced = self._reduced
        links = {v: {*reduced.rivals.get(v, ()), *reduced.neighbours.get(v, ())} for v in reduced.free}
        for centre, members in watched(reduced.scopes.items(), self._progress):
            links.setdefault(centre, set()).update(members)
            for v in members:
                links[v].add(centre)
            links[centre].discard(centre)
        return links

    @cached_property
    def _more(self) -> Iterator[list[int]]:
        return _own_orders(self.links, self._progress)

    def own(self) -> Iterator[list[int]]:
        """Without end."""
        for attempt in count():
            if attempt == len(self._own):
                self._own.append(next(self._more))
            yield self._own[attempt]

    def from_library(self, seed: int) -> list[int] | None:
        if seed not in self._from_library:
            self._from_library[seed] = _library_order(self.links, seed, self._progress)
        return self._from_library[seed]


class OrderSearch(Generic[Planned]):
    def __init__(self, orders: Orders, plan: Callable[[list[int]], Planned], stake: float) -> None:
        """``plan`` judges an order. No plan that costs more than ``stake`` would be carried out."""
        self._orders, self._own, self._plan, self._stake = orders, orders.own(), plan, stake
        self.best = plan(next(self._own))

    def attempts(self) -> Iterator[int]:
        """Improve on ``best``, for as long as that pays. Before each attempt, yields the effort so far."""
        links = self._orders.links
        effort = spent = _STATES_PER_LINK * (1 + len(links) + sum(map(len, links.values())))
        most = min(max(_MOST_EFFORT, _FEWEST_ATTEMPTS * effort), _MOST_ATTEMPTS * effort)
        while spent < min(self._worth(), most):
            if spent >= len(_WIDEST) * effort and self.best.cost > _HOPELESS_COST:
                break
            yield spent
            self._try(next(self._own))
            spent += effort
        for seed in range(_LIBRARY_CALLS):
            spent += _LIBRARY_ATTEMPTS * effort
            if self.best.cost > _LIBRARY_COST or spent > min(self._worth(), _LIBRARY_EFFORT):
                break
            order = self._orders.from_library(seed)
            if not order or self._try(order).cost > _LIBRARY_OUTDONE * self.best.cost:
                break

    def _worth(self) -> float:
        return min(self.best.cost, self._stake) / 3

    def _try(self, order: list[int]) -> Planned:
        plan = self._plan(order)
        if plan.cost < self.best.cost:
            self.best = plan
        return plan


def _own_orders(links: Links, progress: Progress) -> Iterator[list[int]]:
    random = Random(0)
    for attempt, widest in enumerate(cycle(_WIDEST)):
        yield elimination_order(links, widest, random, progress)
        if attempt == _FEWEST_ATTEMPTS:
            yield given_order(links)
            yield from (straight_order(links, side, progress) for side in (0, 1))


def _library_order(links: Links, seed: int, progress: Progress) -> list[int] | None:
    """By goatd's portfolio, which reads no clock unless it has a deadline. None if it is not installed."""
    try:
        import goatd
    except ImportError:
        return None
    vertices = list(links)
    number = {v: i for i, v in enumerate(vertices)}
    graph = goatd.Graph(len(vertices), [(number[u], number[v]) for u in vertices for v in links[u] if u < v])
    found: list[Any] = []
    # It cannot be interrupted, so a job that is cancelled leaves it to finish by itself.
    thread = threading.Thread(target=lambda: found.append(goatd.decompose(graph, seed=seed)), daemon=True)
    thread.start()
    while thread.is_alive():
        progress(0, None)
        thread.join(0.02)
    return [vertices[i] for i in _order_from(found[0].bags, found[0].edges)] if found else None


def _order_from(bags: list[list[int]], edges: list[tuple[int, int]]) -> list[int]:
    """Eliminate from the leaves of each tree towards its largest bag."""
    unseen: dict[int, list[int]] = {bag: [] for bag in range(len(bags))}
    for first, second in edges:
        unseen[first].append(second)
        unseen[second].append(first)
    met: dict[int, None] = {}
    stack = sorted(unseen, key=lambda bag: len(bags[bag]))
    while stack:
        if (bag := stack.pop()) in unseen:
            met.update(dict.fromkeys(bags[bag]))
            stack += unseen.pop(bag)
    return list(reversed(met))
