"""For the bottom-up builder: the tree decomposition that an elimination order gives, and what it will cost.

Each vertex of the order has a bag. There the tables of its children are joined, the members that it asks
about are decided, its needs and quotas are judged, and its own member leaves.
"""

from dataclasses import dataclass
from math import inf
from operator import attrgetter
from typing import NamedTuple

from domapp.counting.budget import watched
from domapp.counting.joining import WORD
from domapp.counting.order_search import Orders, OrderSearch
from domapp.counting.ordering import Links, series_parallel_order
from domapp.counting.pieces import MOST_SLOTS
from domapp.counting.reduction import Reduced
from domapp.progress import Progress

_STATES_PER_PAIR = 2
"""Joining two states takes as long as the top-down builder does for this many."""

_SHARE_FOR_ONE = 1 / 8
"""Of the pairs, about this share is left when only one best set is wanted."""

_MOST_BITS = WORD - 2
"""The members and the needs of a bag share a word."""

_BROAD = 6
"""A narrower bag costs too little to be looked at closely."""

_UNFIT = 1000
"""How much dearer a schedule counts as, if its bags have too many slots to be carried out."""

_OVERESTIMATE = 3000
"""The widths are guesses. A schedule is worth starting unless it seems this many times too dear."""

_WIDTH = attrgetter("width")


class _Rates(NamedTuple):
    """How many bits each thing in a bag adds to the number of states. They were measured on grids."""

    member: float
    need: float
    own_need: float
    """The need of a member that is itself in the bag."""
    linked: float
    """What each saves at most, if the bag has many links within it."""


_RATES = {  # by (minimal, connected)
    (False, False): _Rates(1, 0.8, 0.58, 0.58),
    (True, False): _Rates(1.2, 1.1, 1, 0.3),
    (False, True): _Rates(1.5, 0.8, 0.4, 0.9),
    (True, True): _Rates(1.6, 1, 0.9, 0.9),
}


@dataclass(eq=False, slots=True)
class Bag:
    vertex: int | None
    """None at the root, which joins the components."""
    children: list["Bag"]
    """The widest first."""
    new: list[int]
    """The members that no child has decided."""
    members: set[int]
    centres: set[int]
    """Of the needs and quotas that are open. Like ``members``, they are without the vertex itself."""
    widths: list[float]
    """For each join, a guess at the logarithm of its number of pairs of states."""
    width: float


class Schedule(NamedTuple):
    bags: list[Bag]
    """Each comes after its children."""
    cost: float
    fits: bool


def schedule_for(
    reduced: Reduced, orders: Orders, work: float, dearest: float, finds_one: bool, progress: Progress
) -> Schedule | None:
    """The best schedule that is worth looking for.

    None if it has no hope within ``work`` pairs of states, or if its cost is above ``dearest``.
    """
    pair_cost = _STATES_PER_PAIR * (_SHARE_FOR_ONE if finds_one else 1)
    scheduler = _Scheduler(reduced, orders.links, pair_cost, progress)
    narrowest = series_parallel_order(orders.links, progress)
    best = scheduler.schedule(narrowest) if narrowest else None
    if best is None or not best.fits:
        search = OrderSearch(orders, scheduler.schedule, min(_STATES_PER_PAIR * work, dearest))
        for _ in search.attempts():
            pass
        best = search.best
    return best if best.fits and best.cost < min(_STATES_PER_PAIR * _OVERESTIMATE * work, dearest) else None


class _Scheduler:
    def __init__(self, reduced: Reduced, links: Links, pair_cost: float, progress: Progress) -> None:
        self._reduced, self._links, self._pair_cost, self._progress = reduced, links, pair_cost, progress
        self._asks = {
            v: {v, *reduced.rivals.get(v, ()), *reduced.neighbours.get(v, ())} for v in reduced.free
        }
        """For each vertex, the members that must be decided before it goes."""
        self._holders: dict[int, set[int]] = {v: set() for v in links}
        """For each vertex, the centres that speak of it. A centre is among its own."""
        for centre, members in watched(reduced.scopes.items(), progress):
            self._asks.setdefault(centre, set()).update(members)
            self._holders[centre].add(centre)
            for v in members:
                self._holders[v].add(centre)
        self._slots = dict.fromkeys(reduced.scopes, 0) | dict.fromkeys(reduced.needs, 1)
        for centre, quotas in reduced.quotas.items():
            self._slots[centre] += sum(quota.least + reduced.minimal for quota in quotas)
        self._rates = _RATES[reduced.minimal, reduced.connected]
        if reduced.quotas:
            self._rates = self._rates._replace(
                need=self._rates.need + 0.6, own_need=self._rates.own_need + 0.6
            )

    def schedule(self, order: list[int]) -> Schedule:
        place, later = {v: i for i, v in enumerate(order)}.__getitem__, set(order)
        slots = self._slots.__getitem__ if self._reduced.quotas else None
        waiting: dict[int | None, list[Bag]] = {}
        most_members = most_needs = 0
        for v in watched(order, self._progress):
            bag = self._bag(v, waiting.pop(v, []), self._asks[v] & later)
            members, centres = bag.members, bag.centres
            centres |= self._holders[v] & later
            needs = sum(map(slots, centres)) if slots else len(centres)
            if len(members) > most_members or needs > most_needs:
                most_members, most_needs = max(most_members, len(members)), max(most_needs, needs)
                if most_members + most_needs > 2 * _MOST_BITS:
                    return Schedule([], inf, False)
            later.remove(v)
            members.discard(v)
            centres.discard(v)
            bag.width = self._width(members, centres)
            parent = min(members | centres, key=place) if members or centres else None
            waiting.setdefault(parent, []).append(bag)

        bags, stack = [], [self._bag(None, waiting.get(None, []), set())]
        while stack:
            bags.append(stack.pop())
            stack += bags[-1].children
        cost = self._pair_cost * sum(2**width for bag in bags for width in bag.widths)
        fits = most_members + most_needs <= _MOST_BITS
        fits &= most_members <= MOST_SLOTS or not self._reduced.connected
        return Schedule(bags[::-1], cost if fits else _UNFIT * cost, fits)

    def _bag(self, vertex: int | None, children: list[Bag], asked: set[int]) -> Bag:
        """The narrow children are joined with each other first, so that the widest is gone through once."""
        members: set[int] = set()
        centres: set[int] = set()
        widths, width = [], 0.0
        children.sort(key=_WIDTH, reverse=True)
        for child in reversed(children):
            widths.append(width + child.width - len(members & child.members))
            members |= child.members
            centres |= child.centres
            width = self._width(members, centres) if len(widths) > 1 else child.width
        new = sorted(asked - members)
        members |= asked
        for i in range(len(new)):
            widths.append(width + 1 + self._rates.member * i)
        return Bag(vertex, children, new, members, centres, widths[1:] or widths or [0.0], 0.0)

    def _width(self, members: set[int], centres: set[int]) -> float:
        own, rates = len(members & centres), self._rates
        width = rates.member * len(members) + rates.own_need * own + rates.need * (len(centres) - own)
        if len(members) >= _BROAD or len(centres) >= _BROAD:
            breadth, vertices = max(len(members), len(centres)), members | centres
            links = sum([len(self._links[v] & vertices) for v in vertices]) / 2
            width -= rates.linked * breadth * (1 - 2 ** (-links / len(vertices)))
        return width
