"""The reduction rules for hitting sets, applied until none applies.

1. A demand that can be met in only one way is met that way.
2. A need is dropped if it holds all the members of another demand.
3. A member is dropped if another, no heavier, could always take its place.
4. A member is dropped if it weighs as much as other members that meet its needs between them.
5. A member that meets nothing is dropped, and one that is free and has no rival is taken.

With a ``margin`` of 1, a replacement must be strictly lighter and free members are left alone, so that every
optimum is kept. Members and demands are the nodes of one bipartite graph, members first.

The loop runs either as it stands, on memoryviews, or compiled, on arrays. Its steps are inner functions
because those are cheap both ways.
"""

from typing import Any, NamedTuple

OPEN, TAKEN, DROPPED = 0, 1, 2
HEAD, TAIL, MARGIN, LIGHTEST, IMPOSSIBLE = range(5)


class Table(NamedTuple):
    starts: Any
    items: Any
    rival_starts: Any
    rivals: Any
    weights: Any
    pins: Any
    """For each member OPEN, or what it must become. The pinned ones are first in the queue."""
    least: Any
    """For each node that is a demand, how many more members it asks for."""
    waiver: Any
    fate: Any
    degree: Any
    """How many neighbours of each node are open."""
    queue: Any
    """A ring of the nodes that a rule may apply to."""
    queued: Any
    now: Any


def apply_rules(table: Table, work: int) -> None:
    """Go on until the queue is empty, or about ``work`` entries have been read."""
    starts, items, rival_starts, rivals, weights, pins, least, waiver, fate, degree, queue, queued, now = (
        table
    )
    members, margin = len(weights), now[MARGIN]

    def revisit(node: int) -> None:
        if not queued[node]:
            queued[node] = True
            queue[now[TAIL] % len(queue)] = node
            now[TAIL] += 1

    def drop(node: int) -> None:
        fate[node] = DROPPED
        for other in items[starts[node] : starts[node + 1]]:
            if fate[other] == OPEN:
                degree[other] -= 1
                revisit(other)

    def take(v: int) -> None:
        drop(v)
        fate[v] = TAKEN
        for demand in items[starts[v] : starts[v + 1]]:
            if fate[demand] == OPEN:
                least[demand] -= least[demand] if waiver[demand] == v else 1
                if least[demand] == 0:
                    drop(demand)
                elif least[demand] == 1:
                    for other in items[starts[demand] : starts[demand + 1]]:
                        revisit(other)
        for rival in rivals[rival_starts[v] : rival_starts[v + 1]]:
            if fate[rival] == OPEN:
                drop(rival)

    def is_within(firsts: Any, lists: Any, node: int, other: int) -> bool:
        """Whether the list of ``other`` holds all that is open in that of ``node``, but for itself."""
        low = firsts[other]
        for sought in lists[firsts[node] : firsts[node + 1]]:
            if fate[sought] == OPEN and sought != other:
                high = firsts[other + 1]
                while low < high:
                    middle = (low + high) >> 1
                    if lists[middle] < sought:
                        low = middle + 1
                    else:
                        high = middle
                if low == firsts[other + 1] or lists[low] != sought:
                    return False
        return True

    def has_rival(v: int) -> bool:
        found = False
        for rival in rivals[rival_starts[v] : rival_starts[v + 1]]:
            found |= fate[rival] == OPEN
        return found

    def is_undercut(v: int) -> bool:
        """Rule 4."""
        room = weights[v] - margin
        for need in items[starts[v] : starts[v + 1]]:
            if fate[need] == OPEN and room >= 0:
                lightest = room + 1
                for other in items[starts[need] : starts[need + 1]]:
                    if (
                        fate[other] == OPEN
                        and other != v
                        and weights[other] < lightest
                        and not has_rival(other)
                    ):
                        lightest = weights[other]
                room -= lightest
        return room >= 0

    while now[HEAD] < now[TAIL] and work > 0 and not now[IMPOSSIBLE]:
        node = queue[now[HEAD] % len(queue)]
        now[HEAD] += 1
        queued[node] = False
        if fate[node] != OPEN:
            continue
        # Whatever holds all the neighbours of the node is found among the neighbours of the rarest one.
        rarest, meets_needs_only = -1, True
        for other in items[starts[node] : starts[node + 1]]:
            if fate[other] == OPEN and other != waiver[node]:
                meets_needs_only &= least[other] <= 1
                if rarest < 0 or degree[other] < degree[rarest]:
                    rarest = other
        work -= 1 + degree[node]

        forced, is_spare = -1, False
        if node >= members:
            waives = waiver[node] >= 0 and fate[waiver[node]] == OPEN
            others = degree[node] - 1 if waives else degree[node]
            if others < least[node]:
                now[IMPOSSIBLE] = not waives
                forced = waiver[node] if waives else -1
            elif others == least[node] and not waives:
                forced = rarest
            else:
                for other in items[starts[rarest] : starts[rarest + 1]]:
                    if fate[other] == OPEN and other != node and degree[other] >= degree[node]:
                        work -= 4
                        if least[other] == 1 and is_within(starts, items, node, other):
                            work -= degree[other]
                            drop(other)
        elif pins[node] != OPEN:
            forced, is_spare = node if pins[node] == TAKEN else -1, True
        elif rarest < 0:
            is_spare = weights[node] >= margin
        elif weights[node] == margin == 0 and not has_rival(node):
            forced = node
        elif meets_needs_only:
            for other in items[starts[rarest] : starts[rarest + 1]]:
                if fate[other] == OPEN and other != node and degree[other] >= degree[node]:
                    work -= 4
                    if (
                        weights[other] + margin <= weights[node]
                        and is_within(starts, items, node, other)
                        and is_within(rival_starts, rivals, other, node)
                    ):
                        is_spare = True
                        break
            if not is_spare and weights[node] >= 2 * now[LIGHTEST]:
                work -= 2 * degree[rarest]
                is_spare = is_undercut(node)

        if forced >= 0:
            take(forced)
        elif is_spare:
            drop(node)
