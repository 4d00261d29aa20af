"""The needs that are not yet conditions, each filed under the place of its first undecided member.

Most sleep until that member is decided. But deciding a hub would wake thousands, and every later layer would
carry them all. So they sleep on as a *bundle*: needs that are all open or all served, which one bit of a
state tells. A bundle's key is negative, unlike any condition; the key ALWAYS stands for the untouched needs.
"""

from bisect import bisect_left
from collections.abc import Collection

from domapp.counting.budget import watched
from domapp.counting.conditions import ALWAYS, Conditions, hit
from domapp.progress import Progress

_SMALLEST_BUNDLE = 32
_NEXT_FEW = 6
_FAR = 32
"""A need is worth bundling if its next few members, which may be hubs too, reach this many places on."""

Bundles = dict[int, int]
"""For each bundle that is open in some state of a layer, its bit."""


class Dormant:
    def __init__(self, needs: Collection[frozenset[int]], place: dict[int, int], progress: Progress) -> None:
        self._filed: dict[int, list[tuple[int, list[int]]]] = {}
        self._places: dict[int, list[int]] = {}
        """For each bundle, the sorted places where its needs were filed."""
        for need in watched(needs, progress):
            self._file(ALWAYS, sorted(map(place.__getitem__, need)))

    def wake_at(self, start: int, bundles: Bundles) -> tuple[Conditions, Conditions]:
        """The needs of the member at ``start``: as conditions, and as new bundles for if it is left out."""
        groups: dict[int, list[list[int]]] = {}
        for key, places in self._filed.pop(start, ()):
            if key == ALWAYS or key in bundles:
                groups.setdefault(bundles.get(key, 0), []).append(places)
        woken, bundled = [], []
        for bit, needs in groups.items():
            far = [places[1:] for places in needs if _goes_far(places)]
            if len(far) >= _SMALLEST_BUNDLE:
                key = ~len(self._places)
                self._places[key] = sorted(places[0] for places in far)
                for places in far:
                    self._file(key, places)
                bundled.append((bit, key))
                needs = [places for places in needs if not _goes_far(places)]
            woken += [(bit, hit(places, start)) for places in needs]
        return woken, bundled

    def wake_across(self, start: int, middle: int, bundles: Bundles) -> Conditions:
        """The needs with members both in ``start:middle`` and beyond, as conditions."""
        woken = []
        for place in range(start, middle):
            for key, places in self._filed.pop(place, ()):
                if places[-1] < middle:
                    self._file(key, places)
                elif key == ALWAYS or key in bundles:
                    woken.append((bundles.get(key, 0), hit(places, start)))
        return woken

    def carried(self, bundles: Bundles, start: int, stop: int) -> Conditions:
        """The bundles that still matter to the members in ``start:stop``."""
        return [
            (bit, key)
            for key, bit in bundles.items()
            if bisect_left(self._places[key], start) < bisect_left(self._places[key], stop)
        ]

    def _file(self, key: int, places: list[int]) -> None:
        self._filed.setdefault(places[0], []).append((key, places))


def _goes_far(places: list[int]) -> bool:
    return places[:_NEXT_FEW][-1] - places[0] >= _FAR
