"""The loops behind the invariants.

Each runs either as it stands, on memoryviews, or compiled, on arrays. So each only indexes its arguments, and
calls no other function.
"""

from typing import Any

Integers = Any
"""A flat array of integers, or a memoryview of one."""


def peel(
    starts: Integers, items: Integers, degree: Integers, order: Integers, place: Integers, first: Integers
) -> None:
    """Turn an order by degree into a degeneracy order, and degrees into core numbers (Batagelj, Zaveršnik).

    ``place`` is the inverse of ``order``, whose vertices of degree d begin at ``first[d]``.
    """
    for i in range(len(order)):
        v = order[i]
        for entry in range(starts[v], starts[v + 1]):
            w = items[entry]
            if degree[w] > degree[v]:
                # w swaps with the first vertex of its degree, and so becomes the last of one degree less.
                front = first[degree[w]]
                other = order[front]
                order[front], order[place[w]] = w, other
                place[other], place[w] = place[w], front
                first[degree[w]] += 1
                degree[w] -= 1


def label_components(
    starts: Integers, items: Integers, label: Integers, side: Integers, queue: Integers
) -> bool:
    """Number the components in ``label``, which starts at -1. Returns whether the graph is bipartite."""
    bipartite = True
    count = 0
    for root in range(len(label)):
        if label[root] >= 0:
            continue
        label[root], side[root], queue[0] = count, 0, root
        head, tail = 0, 1
        while head < tail:
            v = queue[head]
            head += 1
            for entry in range(starts[v], starts[v + 1]):
                w = items[entry]
                if label[w] < 0:
                    label[w], side[w], queue[tail] = count, 1 - side[v], w
                    tail += 1
                elif side[w] == side[v]:
                    bipartite = False
        count += 1
    return bipartite


def shorten_cycle(
    starts: Integers,
    items: Integers,
    roots: Integers,
    degree: Integers,
    depth: Integers,
    queue: Integers,
    done: int,
    best: int,
    gain: int,
    work: int,
) -> tuple[int, int]:
    """Seek cycles at least ``gain`` shorter than ``best`` from ``roots[done:]``, for about ``work`` steps.

    Returns the new ``done`` and ``best``. A root is deleted once searched, and so is every vertex that this
    leaves on no cycle. ``degree`` counts the neighbours that remain, and is below 2 for a deleted vertex.
    ``depth`` is -1 between searches.
    """
    while done < len(roots) and work > 0:
        root = roots[done]
        done += 1
        work -= 1
        if degree[root] < 2:
            continue

        depth[root], queue[0] = 0, root
        head, tail = 0, 1
        while head < tail and 2 * depth[queue[head]] + 1 <= best - gain:
            v = queue[head]
            head += 1
            work -= starts[v + 1] - starts[v]
            for entry in range(starts[v], starts[v + 1]):
                w = items[entry]
                if depth[w] >= depth[v]:
                    best = min(best, depth[v] + depth[w] + 1)
                elif depth[w] < 0 and degree[w] >= 2:
                    depth[w], queue[tail] = depth[v] + 1, w
                    tail += 1
        for i in range(tail):
            depth[queue[i]] = -1

        degree[root] = 0
        head, tail = 0, 1
        while head < tail:
            v = queue[head]
            head += 1
            work -= starts[v + 1] - starts[v]
            for entry in range(starts[v], starts[v + 1]):
                w = items[entry]
                degree[w] -= 1
                if degree[w] == 1:
                    queue[tail] = w
                    tail += 1
    return done, best
