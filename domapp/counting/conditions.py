"""What earlier choices demand of the undecided members, and how each kind of step changes that.

A *condition* is a set of members that must be *hit*, or one that is *banned*. It is an integer: bit 0 is set
for a hit, and bit i + 1 stands for the i-th member of the current part. A *branch* says what the conditions
of one layer become in the next, as pairs (bit of the old one, new one).
"""

from collections.abc import Iterable

ALWAYS = 0
"""The ban on no members. Every state holds it, as bit 0, so what it turns into is unconditional."""

NEVER = 1
"""The demand to hit no members."""

Conditions = list[tuple[int, int]]
"""Pairs of (bit in a state, condition)."""


def hit(places: list[int], start: int) -> int:
    return sum([2 << place - start for place in places]) | 1


def _ban(place: int) -> int:
    return 2 << place


def decide(conditions: Conditions, rivals: Iterable[int]) -> list[Conditions]:
    """The branches without and with the first member; ``rivals`` are the places that it would ban."""
    without = [(bit, condition >> 2 << 1 | condition & 1) for bit, condition in conditions]
    chosen = [
        (bit, NEVER) if condition & 2 else moved
        for (bit, condition), moved in zip(conditions, without, strict=True)
        if condition & 3 != 3
    ]
    return [without, chosen + [(0, _ban(place - 1)) for place in rivals]]


def crosses(condition: int, cut: int) -> bool:
    """Whether this is a hit that members on either side of the cut could serve."""
    return bool(condition & 1 and condition >> cut + 1 and condition & (2 << cut) - 2)


def assign(conditions: Conditions, crossing: tuple[int, int], cut: int) -> list[Conditions]:
    """Two disjoint ways to serve a crossing hit: from its larger side alone, or from its smaller side."""
    bit, condition = crossing
    first = condition & (2 << cut) - 2
    smaller, larger = sorted((first, condition ^ first ^ 1), key=int.bit_count)
    others = [pair for pair in conditions if pair != crossing]
    return [[*others, (bit, smaller), (bit, larger | 1)], [*others, (bit, smaller | 1)]]


def separate(conditions: Conditions, cut: int) -> tuple[Conditions, Conditions]:
    """The conditions on the members before the cut, and on the rest. No hit may cross it."""
    mask = (2 << cut) - 1
    first = [(bit, condition & mask) for bit, condition in conditions]
    second = [(bit, condition >> cut + 1 << 1 | condition & 1) for bit, condition in conditions]
    return [pair for pair in first if pair[1] != NEVER], [pair for pair in second if pair[1] != NEVER]
