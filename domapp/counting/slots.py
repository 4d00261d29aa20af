"""Gives each member, need and quota of a schedule its slots, and each bag its rules in terms of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from domapp.counting.budget import watched
from domapp.counting.joining import Rules
from domapp.counting.reduction import Reduced
from domapp.counting.schedule import Bag
from domapp.progress import Progress

_NO_QUOTAS = np.empty((0, 4), dtype=np.int64)


class BagRules(NamedTuple):
    passing: Rules
    """For each join but the last, once ``arriving`` is filled in."""
    leaving: int
    closing: int
    member_bits: int
    need_bits: int


class Slots:
    """A thing keeps its slots for life, so that the tables of two children agree on them."""

    def __init__(self, reduced: Reduced, bags: list[Bag], progress: Progress) -> None:
        self._reduced = reduced
        self.of_member: dict[int, int] = {}
        self.of_need: dict[int, int] = {}
        self._of_quotas: dict[int, list[int]] = {}
        self._of_centre: dict[int, int] = {}
        for bag in watched(bags[::-1], progress):
            if (v := bag.vertex) is None:
                continue
            if v >= 0:
                self.of_member[v] = next(_unused(self._mask(bag.members)))
            unused = _unused(sum(map(self._of_centre.__getitem__, bag.centres)))
            if v in reduced.needs:
                self.of_need[v] = next(unused)
            if v in reduced.quotas:
                lengths = [quota.least + reduced.minimal for quota in reduced.quotas[v]]
                self._of_quotas[v] = [sum(next(unused) for _ in range(length)) for length in lengths]
            self._of_centre[v] = self.of_need.get(v, 0) + sum(self._of_quotas.get(v, ()))
        self._rivals = {v: frozenset(others) for v, others in reduced.rivals.items()}
        self._neighbours = {v: frozenset(others) for v, others in reduced.neighbours.items()}

    def rules(self, bag: Bag) -> BagRules:
        reduced, v, of_member = self._reduced, bag.vertex, self.of_member
        members, centres = bag.members, bag.centres
        leaving = closing = 0
        if v is not None:
            leaving, closing = of_member.get(v, 0), self._of_centre[v]
            members, centres = members | {v} if leaving else members, centres | {v}
        # Even an empty bag has a slot, since the pieces keep a flag there.
        member_bits = (self._mask(members) | 1).bit_length()
        served = dict.fromkeys(members, 0)
        plain = used = 0
        quotas = []
        for centre in centres:
            used |= self._of_centre[centre]
            if slot := self.of_need.get(centre):
                plain |= slot
                for u in members & reduced.needs[centre]:
                    served[u] |= slot
            if centre in self._of_quotas:
                for quota, slots in zip(reduced.quotas[centre], self._of_quotas[centre], strict=True):
                    present = members & quota.members
                    waiver = of_member[quota.waiver] if quota.waiver in members else 0
                    quotas.append((slots, self._mask(present), waiver, quota.least))
                    for u in present:
                        served[u] |= 1 << slots.bit_length() - 1
        masks = [[0] * member_bits for _ in range(3)]
        for u in members:
            place = of_member[u].bit_length() - 1
            masks[0][place] = served[u]
            if u in self._rivals:
                masks[1][place] = self._mask(members & self._rivals[u])
            if u in self._neighbours:
                masks[2][place] = self._mask(members & self._neighbours[u])
        table = np.array(masks, dtype=np.int64)
        counted = np.array(quotas, dtype=np.int64) if quotas else _NO_QUOTAS
        rules = Rules(reduced.minimal, reduced.connected, table[0], table[1], table[2], counted, plain)
        return BagRules(rules, leaving, closing, member_bits, used.bit_length())

    def _mask(self, members: set[int]) -> int:
        return sum(map(self.of_member.__getitem__, members))


def _unused(mask: int) -> Iterator[int]:
    """The bits that a mask lacks, the lowest first."""
    while True:
        bit = ~mask & mask + 1
        mask |= bit
        yield bit
