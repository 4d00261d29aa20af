"""Gives each member, need and quota of a schedule its slots, and writes the bags out in terms of them."""

from collections.abc import Sequence

import numpy as np

from domapp.counting.budget import watched
from domapp.counting.reduction import Reduced
from domapp.counting.schedule import Bag
from domapp.counting.workspace import BAG, MEMBER, Program
from domapp.jit.records import Records
from domapp.progress import Progress


class Slots:
    """A thing keeps its slots for life, so that the tables of two children agree on them."""

    def __init__(self, reduced: Reduced, bags: list[Bag], progress: Progress) -> None:
        self._reduced = reduced
        self.of_member: dict[int, int] = {}
        self.of_need: dict[int, int] = {}
        self._of_quotas: dict[int, list[int]] = {}
        self._of_centre: dict[int, int] = {}
        self._used: dict[int | None, tuple[int, int]] = {None: (0, 0)}
        """For the bag of each vertex, the slots of all its members and of all its centres."""
        of_member, of_centre = self.of_member.__getitem__, self._of_centre.__getitem__
        for bag in watched(bags[-2::-1], progress):
            v = bag.vertex
            assert v is not None
            members, others = sum(map(of_member, bag.members)), sum(map(of_centre, bag.centres))
            if v >= 0:
                self.of_member[v] = ~members & members + 1
                members |= members + 1
            centres = others
            if v in reduced.needs:
                self.of_need[v] = ~centres & centres + 1
                centres |= centres + 1
            for quota in reduced.quotas.get(v, ()):
                before = centres
                for _ in range(quota.least + reduced.minimal):
                    centres |= centres + 1
                self._of_quotas.setdefault(v, []).append(centres ^ before)
            self._of_centre[v], self._used[v] = centres ^ others, (members, centres)
        self._related = [
            (kind, {v: frozenset(others) for v, others in lists.items()})
            for kind, lists in enumerate((reduced.rivals, reduced.neighbours), 1)
            if lists
        ]

    def members(self, weights: Sequence[int] | None) -> Records:
        members = np.zeros(max(self.of_member, default=0) + 1, dtype=MEMBER)
        members["slot"][list(self.of_member)] = list(self.of_member.values())
        if self._reduced.pinned:
            members["pinned"][list(self._reduced.pinned)] = 1
        if weights:
            members["weight"] = weights[: len(members)]
        return members

    def program(self, bags: list[Bag]) -> Program:
        heads: list[int] = []
        details: list[int] = []
        of_member, of_need, needs = self.of_member, self.of_need, self._reduced.needs
        for bag in bags:
            v, members, centres = bag.vertex, bag.members, [*bag.centres]
            leaving = closing = plain = 0
            if v is not None:
                leaving, closing = of_member.get(v, 0), self._of_centre[v]
                members = members | {v} if leaving else members
                centres.append(v)
            member_slots, need_slots = self._used[v]
            # Even an empty bag has a slot, since the pieces keep a flag there.
            bits = member_slots.bit_length() or 1
            masks = [0] * (3 * bits)  # for each slot what its member serves, then its rivals, then neighbours
            for centre in centres:
                if centre in of_need:
                    plain |= (slot := of_need[centre])
                    for u in members & needs[centre]:
                        masks[of_member[u].bit_length() - 1] |= slot
            for kind, related in self._related:
                for u in members & related.keys():
                    masks[kind * bits + of_member[u].bit_length() - 1] = self._mask(members & related[u])
            quotas = self._add_quotas(members, centres, masks) if self._of_quotas else 0
            heads += len(bag.children), len(bag.new), quotas, len(details), plain, leaving, closing
            heads += bits, need_slots.bit_length(), v is None
            details += bag.new
            details += masks
        return Program(np.array(heads, dtype=np.int64).view(BAG), np.array(details, dtype=np.int64))

    def _add_quotas(self, members: set[int], centres: list[int], masks: list[int]) -> int:
        """Append a row of ``Rules.quotas`` for each, and return their number."""
        count = 0
        for centre in centres:
            own = zip(self._reduced.quotas.get(centre, ()), self._of_quotas.get(centre, ()), strict=True)
            for quota, slots in own:
                present = members & quota.members
                waiver = self.of_member[quota.waiver] if quota.waiver in members else 0
                masks += slots, self._mask(present), waiver, quota.least
                for u in present:
                    masks[self.of_member[u].bit_length() - 1] |= 1 << slots.bit_length() - 1
                count += 1
        return count

    def _mask(self, members: set[int]) -> int:
        return sum(map(self.of_member.__getitem__, members))
