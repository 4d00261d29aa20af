"""Who dominates whom, who must be dominated, and how often."""

import heapq
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from domapp.caching import cached_property
from domapp.errors import OutOfReachError
from domapp.graphs.indexed import Lists
from domapp.graphs.network import Network
from domapp.progress import Progress
from domapp.rows import Numbers

MAX_ENTRIES = 100_000_000
"""The most members that all needs together may list."""


@dataclass(frozen=True, eq=False)
class Reach:
    network: Network
    progress: Progress
    targets: Numbers
    """The vertices that must be dominated, in increasing order."""
    itself: bool = True
    """Whether a member dominates its own vertex."""
    directed: bool = False
    radius: int = 1
    lengths: Sequence[int] | None = None
    """Of the network's links, in the unit of ``radius``. Without them, each is 1."""
    least: int = 1
    """How many dominators each target needs."""
    least_outside: int = 1
    """How many it needs unless it is a member."""
    notes: tuple[str, ...] = ()

    @cached_property
    def others(self) -> Lists:
        """For each target, the other vertices that dominate it."""
        graph = self.network.indexed
        if self.lengths is not None:
            return self._searched(self._by_length(self.lengths))
        into = graph.adjacency
        if self.directed:
            tails, heads, _ = self.arcs()
            into = Lists.from_pairs(graph.n, heads, tails)
        if self.radius > 1:
            return self._searched(self._by_steps(into))
        return into if len(self.targets) == graph.n else into.select(self.targets)

    def dominators(self) -> Lists:
        """For each target, all the vertices that dominate it."""
        return self.others.with_one_more(self.targets) if self.itself else self.others

    def arcs(self) -> tuple[Numbers, Numbers, Numbers]:
        """The tail, the head and the link of each way in which a link can be travelled."""
        links = self.network.links
        return (links if self.directed else replace(links, one_way=np.zeros_like(links.one_way))).arcs()

    def _by_steps(self, into: Lists) -> Callable[[int], Collection[int]]:
        """A breadth-first search against the arcs."""
        before = [into[v].tolist() for v in range(len(into))]

        def search(centre: int) -> Collection[int]:
            seen, rim = {centre}, {centre}
            for _ in range(self.radius):
                rim = set().union(*(before[v] for v in rim)) - seen
                if not rim:
                    break
                seen |= rim
            return seen

        return search

    def _by_length(self, lengths: Sequence[int]) -> Callable[[int], Collection[int]]:
        """Dijkstra's search against the arcs, in Python's integers, which never round."""
        radius = self.radius
        before: list[dict[int, int]] = [{} for _ in range(self.network.indexed.n)]
        for tail, head, link in zip(*(numbers.tolist() for numbers in self.arcs()), strict=True):
            if lengths[link] <= before[head].get(tail, radius):
                before[head][tail] = lengths[link]

        def search(centre: int) -> Collection[int]:
            distance, queue = {centre: 0}, [(0, centre)]
            while queue:
                so_far, v = heapq.heappop(queue)
                if so_far == distance[v]:
                    for u, length in before[v].items():
                        if (further := so_far + length) < distance.get(u, radius + 1):
                            distance[u] = further
                            heapq.heappush(queue, (further, u))
            return distance

        return search

    def _searched(self, search: Callable[[int], Collection[int]]) -> Lists:
        found = [np.empty(0, dtype=np.int32)]
        starts = np.zeros(len(self.targets) + 1, dtype=np.int64)
        for place, centre in enumerate(self.targets.tolist()):
            self.progress(place, len(self.targets))
            near = np.sort(np.fromiter(search(centre), dtype=np.int32))
            found.append(near[near != centre])
            starts[place + 1] = starts[place] + len(near) - 1
            if starts[place + 1] > MAX_ENTRIES:
                raise OutOfReachError(
                    f"over {MAX_ENTRIES:,} pairs of vertices are within reach of each other"
                )
        return Lists(starts, np.concatenate(found))
