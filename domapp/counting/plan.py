"""For the top-down builder: the order in which members are decided, and where the rest fall into parts."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import log2

from domapp.caching import cached_property
from domapp.counting.budget import watched
from domapp.counting.order_search import Orders, OrderSearch
from domapp.counting.ordering import Links
from domapp.counting.reduction import Reduced
from domapp.progress import Progress

_UNPLANNED_MEMBERS = 12
"""So few members are counted in any order sooner than a better one is found."""

_SMALLEST_PART = 4
"""Fewer members than this are decided in passing: a split would take more layers than they do."""

_TRIALS = (3, 12, 48)
"""The numbers of attempts after which the best plan so far is tried."""

_OWNER_BITS = 1.4
"""A decided member counts 1 towards a width, and so does an open need. Together they have under 4 states."""

_SHARED_BITS = 0.4
"""A need that crosses a split adds a state: the one where a side is banned from serving it."""

_BITS_PER_MEMBER = 2.5
"""However many needs are open, a few last members can tell only so many states apart."""


@dataclass(frozen=True)
class Plan:
    """A tree of steps, in preorder. Each part, the whole included, is a run of consecutive members."""

    steps: list[int]
    """A member to decide; or -k, to split the next k members from the rest of the current part."""
    widths: list[float]
    """For each step, a guess at the logarithm of its number of states."""

    @cached_property
    def cost(self) -> float:
        return sum(2 ** min(width, 900) for width in self.widths)


def plans(
    reduced: Reduced, orders: Orders, stake: float, progress: Progress
) -> Iterator[tuple[Plan, int | None]]:
    """Ever better plans, each with the number of states that it is worth a trial of; the last has no limit.

    The trials are for dense graphs, which have far fewer states than their widths suggest. No more than
    ``stake`` states will be made.
    """
    if len(reduced.free) <= _UNPLANNED_MEMBERS:
        yield Plan(reduced.free, [0.0] * len(reduced.free)), None
        return
    links, owners = orders.links, {centre for centre in reduced.needs if centre >= 0}
    search = OrderSearch(orders, lambda order: _plan_from(order, links, owners, progress), stake)
    for attempts, spent in enumerate(search.attempts(), 1):
        if attempts in _TRIALS and search.best.cost > 10 * spent:
            yield search.best, spent
    yield search.best, None


@dataclass
class _Subtree:
    """A subtree of the elimination tree. No link joins two of its ``parts``."""

    root: int
    parts: list["_Subtree"]
    """Those with members, smallest first."""
    size: int
    width: float
    shared: int = 0
    """How many of the vertices above are linked both to it and to a larger sibling."""


def _plan_from(order: list[int], links: Links, owners: set[int], progress: Progress) -> Plan:
    plan = Plan([], [])
    # Each entry has whether to split the subtree off, and the width of whatever is carried along with it.
    stack = _entries(_forest(order, links, owners, progress), 0.0, 0.0)
    done = 0
    while stack:
        progress(done, len(order))
        done += 1
        tree, apart, carried = stack.pop()
        if apart:
            plan.steps.append(-tree.size)
            plan.widths.append(carried + _SHARED_BITS * tree.shared + log2(1 + tree.shared))
            carried = 0.0
        if tree.root >= 0:
            plan.steps.append(tree.root)
            plan.widths.append(max(carried, min(tree.width, _BITS_PER_MEMBER * tree.size)))
        stack += _entries(tree.parts, max(carried, tree.width + 1), carried)
    return plan


def _entries(parts: list[_Subtree], together: float, last: float) -> list[tuple[_Subtree, bool, float]]:
    """The largest part goes last, and needs no split."""
    others = [(part, part.size >= _SMALLEST_PART, together) for part in reversed(parts[:-1])]
    return [(part, False, last) for part in parts[-1:]] + others


def _forest(order: list[int], links: Links, owners: set[int], progress: Progress) -> list[_Subtree]:
    """The elimination trees that have members, smallest first."""
    place = {v: i for i, v in enumerate(order)}
    below: dict[int | None, list[tuple[_Subtree, set[int]]]] = {}
    for i, v in enumerate(watched(order, progress)):
        children = sorted(below.pop(v, ()), key=lambda child: child[0].size)
        context: set[int] = set()  # the later vertices that are linked to the subtree
        for child, linked in reversed(children):
            child.shared = len(linked & context)
            context |= linked
        context.update([u for u in links[v] if place[u] > i])
        context.discard(v)
        parts = [child for child, _ in children if child.size]
        size = (v >= 0) + sum([part.size for part in parts])
        tree = _Subtree(v, parts, size, len(context) + (_OWNER_BITS - 1) * len(context & owners))
        below.setdefault(min(context, key=place.__getitem__, default=None), []).append((tree, context))
    return sorted((tree for tree, _ in below[None] if tree.size), key=lambda tree: tree.size)
