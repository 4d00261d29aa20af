"""The automorphisms of a graph whose vertices and arcs have colours.

*Twins* are vertices that can trade places while all others stay. They make groups huge, so they are set
apart: every automorphism is a shuffle of twins, followed by one that keeps the order among twins.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.rows import Numbers

_MOST_VERTICES = 3000
"""The library takes seconds beyond this, and cannot be interrupted."""
_REFINING_ROUNDS = 30


class Arcs(NamedTuple):
    """Each ordered pair at most once. An edge is two arcs."""

    tails: Numbers
    heads: Numbers
    colours: Numbers


class Automorphisms(NamedTuple):
    twins: list[Numbers]
    """The classes of two or more, each in increasing order."""
    generators: Numbers
    """Rows that give the image of each vertex. They generate those that keep the order among twins."""
    order: float
    """About how many of those there are."""


def automorphisms(colours: Numbers, arcs: Arcs, progress: Progress, *, with_twins: bool) -> Automorphisms:
    """Without ``with_twins``, the generators are those of the whole group."""
    n, colours = len(colours), _refined(colours, arcs, progress)
    movable = np.flatnonzero(np.bincount(colours)[colours] > 1).tolist()
    outward: dict[int, dict[int, int]] = {v: {} for v in movable}
    inward: dict[int, dict[int, int]] = {v: {} for v in movable}
    for done, (tail, head, colour) in enumerate(zip(*(column.tolist() for column in arcs), strict=True)):
        if not done % 10_000:
            progress(done, len(arcs.tails))
        if tail in outward:
            outward[tail][head] = colour
        if head in inward:
            inward[head][tail] = colour
    classes = _twins(colours, outward, inward, progress) if with_twins else [[v] for v in movable]

    # One vertex stands for each class. Its arcs to the vertices that cannot move become part of its colour.
    place = {members[0]: i for i, members in enumerate(classes)}
    marks = numbered(
        (
            colours[first],
            len(rest),
            outward[first].get(rest[0]) if rest else None,
            *(
                frozenset(arc for arc in side[first].items() if arc[0] not in side)
                for side in (outward, inward)
            ),
        )
        for first, *rest in classes
    )
    among = {(place[u], place[v]): colour for u in place for v, colour in outward[u].items() if v in place}
    found, order = _generators(marks.tolist(), among)
    generators = np.tile(np.arange(n), (len(found), 1))
    moved = [v for members in classes for v in members]
    for images, generator in zip(generators, found, strict=True):
        images[moved] = [v for i in range(len(classes)) for v in classes[generator[i]]]
    return Automorphisms([np.array(members) for members in classes if len(members) > 1], generators, order)


def numbered(keys: Iterable[Hashable]) -> Numbers:
    """The same number for equal keys, from 0."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)


def _refined(colours: Numbers, arcs: Arcs, progress: Progress) -> Numbers:
    """Colour refinement by hashing. A collision could only leave more for the library to tell apart."""
    for _ in range(_REFINING_ROUNDS):
        progress(0, None)
        hashes = np.zeros(len(colours), dtype=np.uint64)
        for salt, (own, other) in enumerate(((arcs.tails, arcs.heads), (arcs.heads, arcs.tails)), 1):
            mixed = (colours[other] + (arcs.colours << 32) + (salt << 60)).astype(np.uint64)
            for _ in range(2):
                mixed = (mixed ^ mixed >> np.uint64(29)) * np.uint64(0x9E3779B97F4A7C15)
            np.add.at(hashes, own, mixed ^ mixed >> np.uint64(32))
        keys = colours << 32 | np.unique(hashes, return_inverse=True)[1]
        before, colours = colours, np.unique(keys, return_inverse=True)[1]
        if colours.max(initial=0) == before.max(initial=0):
            break
    return colours


def _twins(
    colours: Numbers,
    outward: dict[int, dict[int, int]],
    inward: dict[int, dict[int, int]],
    progress: Progress,
) -> list[list[int]]:
    """Adjacent twins have the same arcs once each is given a loop in the colour of the arcs between them."""
    first_with: dict[Hashable, int] = {}
    classes: dict[int, list[int]] = {}
    for v, arcs_out in outward.items():
        progress(0, None)
        out, into, first = frozenset(arcs_out.items()), frozenset(inward[v].items()), v
        alike = {colour for u, colour in arcs_out.items() if colours[u] == colours[v]}
        for loop in (set(), *({(v, colour)} for colour in alike)):
            first = min(first, first_with.setdefault((colours[v], out | loop, into | loop), v))
        classes.setdefault(first, []).append(v)
    return list(classes.values())


def _generators(colours: list[int], arcs: dict[tuple[int, int], int]) -> tuple[list[list[int]], float]:
    """The library colours only vertices, so an arc that is not of the commonest colour gets one."""
    n = len(colours)
    if len(set(colours)) == n:
        return [], 1
    directed = any(arcs.get((v, u)) != colour for (u, v), colour in arcs.items())
    commonest = max(counts := Counter(arcs.values()), key=counts.__getitem__, default=0)
    edges, colours = [], list(colours)
    for (u, v), colour in arcs.items():
        if (directed or u < v) and colour == commonest:
            edges.append((u, v))
        elif directed or u < v:
            edges += (u, len(colours)), (len(colours), v)
            colours.append(n + colour)
    if len(colours) > _MOST_VERTICES:
        raise OutOfReachError(
            f"the symmetries are out of reach: over {_MOST_VERTICES:,} vertices and edges look like others"
        )
    try:
        from canonaut import raw
    except ImportError:
        raise OutOfReachError(
            "finding symmetries needs the package canonaut, which is not installed"
        ) from None
    group = raw.canonize(len(colours), edges, directed=directed, colors=colours, generators=True)
    order = group.group_size1 * 10.0 ** min(group.group_size2, 99)
    return [list(images[:n]) for images in group.generators], order
