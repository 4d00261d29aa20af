"""The order in which members are decided, and where the undecided ones fall into separate parts."""

from dataclasses import dataclass
from itertools import cycle
from random import Random

from domapp.counting.ordering import Links, elimination_order
from domapp.counting.reduction import Reduced
from domapp.progress import Progress

_UNPLANNED_MEMBERS = 12
"""So few members are counted in any order sooner than a better one is found."""

_SMALLEST_PART = 4
"""Fewer members than this are decided in passing: a split would take more layers than they do."""

_WIDEST = (24, 2, 24, 1, 24, 4, 24, 3, 24, 6)
"""Where each attempt turns from least fill to a sweep."""

_STATES_PER_LINK = 100
"""An attempt takes about as long as this many states, for each link."""

_MOST_EFFORT = 30_000_000
_OWNER_BITS = 1.4
_HOPELESS_BITS = 60


@dataclass(frozen=True)
class Plan:
    """A tree of steps, in preorder. Each part, the whole included, is a run of consecutive members."""

    steps: list[int]
    """A member to decide; or -k, to split the next k members from the rest of the current part."""
    widths: list[float]
    """For each step, a guess at the logarithm of its number of states."""

    @property
    def cost(self) -> float:
        return sum(2 ** min(width, _HOPELESS_BITS) for width in self.widths)


def choose_plan(reduced: Reduced, progress: Progress) -> Plan:
    """The best of several attempts, with an effort in proportion to the work at stake. Repeatable."""
    if len(reduced.free) <= _UNPLANNED_MEMBERS:
        return Plan(reduced.free, [0.0] * len(reduced.free))
    links, owners = _link(reduced, progress)
    effort = _STATES_PER_LINK * sum(len(neighbours) + 1 for neighbours in links.values())
    random = Random(0)
    widest = cycle(_WIDEST)

    def attempt() -> Plan:
        return _plan_from(elimination_order(links, next(widest), random, progress), links, owners, progress)

    best = attempt()
    cost, spent = best.cost, effort
    while spent < min(cost, _MOST_EFFORT):
        plan = attempt()
        spent += effort
        if plan.cost < cost:
            best, cost = plan, plan.cost
    return best


def _link(reduced: Reduced, progress: Progress) -> tuple[Links, set[int]]:
    """Join each need to its members, and rivals to each other; also find the members that own a need.

    Need i shares the vertex of member i if it holds it, and is the vertex ~i otherwise.
    """
    links = {v: set(reduced.rivals.get(v, ())) for v in reduced.free}
    owners = set()
    for number, need in reduced.needs.items():
        progress(0, None)
        centre = number if number in need else ~number
        if centre >= 0:
            owners.add(centre)
        links.setdefault(centre, set()).update(need)
        for v in need:
            links[v].add(centre)
        links[centre].discard(centre)
    return links, owners


def _plan_from(order: list[int], links: Links, owners: set[int], progress: Progress) -> Plan:
    """Walk the elimination tree from its roots. No link joins two subtrees of one vertex."""
    place = {v: i for i, v in enumerate(order)}
    children: dict[int | None, list[int]] = {v: [] for v in [*order, None]}
    above: dict[int, set[int]] = {}  # the later vertices that are linked to a subtree
    size: dict[int, int] = {}
    width: dict[int | None, float] = {None: 0.0}
    for i, v in enumerate(order):
        progress(0, None)
        context = {u for u in links[v] if place[u] > i}
        for child in children[v]:
            context |= above.pop(child)
        context.discard(v)
        above[v] = context
        size[v] = (v >= 0) + sum(size[child] for child in children[v])
        width[v] = len(context) + (_OWNER_BITS - 1) * len(context & owners)
        children[min(context, key=place.__getitem__, default=None)].append(v)

    plan = Plan([], [])
    stack: list[tuple[int | None, bool, float]] = [(None, False, 0.0)]
    while stack:
        progress(0, None)
        vertex, apart, outer = stack.pop()
        if vertex is not None:
            if apart:
                plan.steps.append(-size[vertex])
                plan.widths.append(outer)
            if vertex >= 0:
                plan.steps.append(vertex)
                plan.widths.append(min(width[vertex], size[vertex]) if apart or not outer else outer)
        inner = max(width[vertex] + 1, 0.0 if apart else outer)
        parts = sorted((child for child in children[vertex] if size[child]), key=size.__getitem__)
        stack += [(child, False, 0.0 if apart else outer) for child in parts[-1:]]
        stack += [(child, size[child] >= _SMALLEST_PART, inner) for child in reversed(parts[:-1])]
    return plan
