"""The symmetries of a problem, and the set that stands for each class.

A set is *packed* if it holds the first few of each class of twins. Of the packed sets in a class, the one
that holds the earliest members stands for it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import comb, prod
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from domapp.caching import cached_property
from domapp.errors import OutOfReachError
from domapp.graphs.automorphisms import Arcs, automorphisms, numbered
from domapp.progress import Progress, no_progress
from domapp.rows import Flags, Numbers, Row, row_of, unpack

if TYPE_CHECKING:
    from domapp.questions.problem import Problem

_MOST_ELEMENTS = 100_000
_MOST_ENTRIES = 16_000_000
_SOME_ELEMENTS = 2000
_MOST_IMAGE_BYTES = 200_000_000
_STEP_FLAGS = 200_000


@dataclass(frozen=True, eq=False)
class Symmetry:
    """The edges as a question sees them: with their directions and lengths, if it looks at those."""

    arcs: Arcs
    _groups: dict[bytes, Group] = field(default_factory=dict)

    def group(self, problem: Problem, progress: Progress = no_progress) -> Group:
        """The automorphisms that also keep all that the problem says of each vertex."""
        colours = _vertex_colours(problem)
        if (key := colours.tobytes()) not in self._groups:
            each = problem.n // max(problem.vertices.n, 1)
            twins, generators, order = automorphisms(colours, self.arcs, progress, with_twins=each == 1)
            lifted = (generators[:, :, None] * each + np.arange(each)).reshape(len(generators), problem.n)
            self._groups[key] = Group(problem.n, twins, lifted, order, progress)
        return self._groups[key]


def _vertex_colours(problem: Problem) -> Numbers:
    class_of = np.full(problem.n, -1)
    classes = problem.needs.select(len(problem.subjects) + np.arange(len(problem.classes)))
    class_of[classes.items] = classes.owners()
    is_target = np.bincount(problem.subjects, minlength=problem.n) > 0
    marks = np.column_stack([problem.included, problem.excluded, problem.weights, is_target, class_of])
    return numbered(map(bytes, marks.reshape(problem.vertices.n, -1))) if problem.n else class_of


class Group:
    """Its twins, and the permutations of the members that keep the order among those."""

    def __init__(self, n: int, twins: list[Numbers], generators: Numbers, order: float, progress: Progress):
        self.n, self.twins, self.generators = n, twins, generators
        self.moved = np.flatnonzero((generators != np.arange(n)).any(axis=0))
        room = min(_MOST_ELEMENTS, _MOST_ENTRIES // max(len(self.moved), 1))
        self.is_listed = order <= room
        """Whether ``elements`` has them all."""
        self._local = np.searchsorted(self.moved, generators[:, self.moved]).astype(np.int32)
        self.elements = _products(
            self._local, room if self.is_listed else min(room, _SOME_ELEMENTS), progress
        )
        """Permutations of the places in ``moved``, the identity first."""

    @property
    def is_trivial(self) -> bool:
        return not self.twins and not len(self.moved)

    @cached_property
    def twin_links(self) -> tuple[Numbers, Numbers]:
        """Each member's previous twin and its next, or -1."""
        before, after = np.full((2, self.n), -1)
        for members in self.twins:
            before[members[1:]], after[members[:-1]] = members[:-1], members[1:]
        return before, after

    def packed(self, row: Row) -> Row:
        flags = unpack(row, self.n)
        for members in self.twins:
            flags[members] = np.arange(len(members)) < flags[members].sum()
        return row_of(flags)

    def images(self, flags: Flags) -> Iterator[Flags]:
        """The images of a packed set on ``moved``, each once, in quick batches that may be empty."""
        seen, waiting = {np.packbits(flags[self.moved]).tobytes()}, [flags[self.moved][None]]
        yield waiting[0]
        at_once = _STEP_FLAGS // (self._local.size + 64 * len(self._local) + 1) + 1
        while waiting and len(self.moved):
            batch = waiting.pop()
            waiting += [batch[at_once:]] * (len(batch) > at_once)
            near = batch[:at_once, self._local].reshape(-1, len(self.moved))
            places = {key.tobytes(): place for place, key in enumerate(np.packbits(near, axis=1))}
            fresh = near[[place for key, place in places.items() if key not in seen]]
            seen.update(places)
            if len(seen) * (len(self.moved) + 100) > _MOST_IMAGE_BYTES:
                raise OutOfReachError(f"one set has over {len(seen):,} symmetric copies, too many to compare")
            waiting += [fresh] * (len(fresh) > 0)
            yield fresh

    def class_size(self, row: Row, progress: Progress = no_progress) -> int:
        """How many sets are the same as this one up to symmetry."""
        flags = unpack(self.packed(row), self.n)
        if self.is_listed:
            own = flags[self.moved]
            images = len(self.elements) // int((own[self.elements] == own).all(axis=1).sum())
        else:
            images = 0
            for batch in self.images(flags):
                progress(images, None)
                images += len(batch)
        return images * prod(comb(len(members), int(flags[members].sum())) for members in self.twins)

    def conjugacy_classes(self, progress: Progress) -> Iterator[tuple[Numbers, int]]:
        """A permutation of the members from each class of a listed group, and the size of that class."""
        left = {element.tobytes() for element in self.elements}
        inverses = np.argsort(self._local, axis=1)
        for element in self.elements:
            if element.tobytes() not in left:
                continue
            left.remove(element.tobytes())
            found = [element]
            for known in found:
                progress(len(self.elements) - len(left), len(self.elements))
                for conjugate in np.take_along_axis(self._local, known[inverses], axis=1):
                    if conjugate.tobytes() in left:
                        left.remove(conjugate.tobytes())
                        found.append(conjugate)
            images = np.arange(self.n)
            images[self.moved] = self.moved[element]
            yield images, len(found)


def _products(generators: NDArray[np.int32], most: int, progress: Progress) -> NDArray[np.int32]:
    """The group's elements breadth first, up to about ``most``."""
    found = [np.arange(generators.shape[1], dtype=np.int32)]
    seen = {found[0].tobytes()}
    for element in found:
        if len(found) > most:
            break
        progress(len(found), None)
        for product in element[generators]:
            if (key := product.tobytes()) not in seen:
                seen.add(key)
                found.append(product.copy())
    return np.array(found)
