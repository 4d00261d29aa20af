"""One set of each class of symmetric sets.

The search lists only packed sets. One of those is accepted if no image of it is nearer to a *reference* set,
comparing the members in order; it is then replaced by the set that stands for its class. The reference is
where the search starts, so that the sets which come first are accepted, however large the graph.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Self, cast

import numpy as np
from numpy.typing import NDArray

from domapp.engines.batched import BatchEnumerator
from domapp.engines.contract import Branching, Enumerator, Options
from domapp.engines.search.enumerator import Search
from domapp.engines.search.mmcs import Mmcs
from domapp.jit import bare_inline, bare_kernel
from domapp.questions.problem import Problem
from domapp.questions.symmetry import Group
from domapp.rows import Flags, Numbers, Row, Rows, row_of, rows_of, unpack

_BATCH_WORDS = 1 << 14
_WORK = 3_000_000


@bare_inline
def _holds(rows: Rows, index: int, member: int) -> bool:
    return (rows[index, member >> 6] >> np.uint64(member & 63)) & np.uint64(1) != 0


@bare_kernel
def sift(rows: Rows, moved: Numbers, elements: NDArray[np.int32], reference: Flags, chosen: Numbers) -> int:
    """For each row, note in ``chosen`` the element that gives the set to write, or -1 to reject it.

    Returns how far it got in a few milliseconds.
    """
    index = work = 0
    while index < len(rows) and work < _WORK:
        best = 0
        for element in range(1, len(elements)):
            for place in range(len(moved)):
                work += 1
                own = _holds(rows, index, moved[place])
                if own != _holds(rows, index, moved[elements[element, place]]):
                    best = best if own == reference[place] else -1
                    break
            if best < 0:
                break
        for element in range(1, len(elements) if best == 0 else 0):
            for place in range(len(moved)):
                work += 1
                image = _holds(rows, index, moved[elements[element, place]])
                if image != _holds(rows, index, moved[elements[best, place]]):
                    best = element if image else best
                    break
        chosen[index] = best
        index += 1
    return index


class Classes(BatchEnumerator):
    def __init__(self, problem: Problem, options: Options, group: Group, search: Search | Mmcs) -> None:
        super().__init__(problem, options)
        self._group, self._search = group, search
        # Shards must agree on the reference; and where any member may be added, the search soon has them all.
        is_open = not (
            problem.minimal or len(problem.rivals.items) or problem.minimum or problem.size_bounded
        )
        is_fixed = options.shard is not None or (is_open and problem.max_cost is None)
        self._reference = np.ones(len(group.moved), dtype=np.bool_) if is_fixed else None
        self._unsifted = self._ready = np.empty((0, problem.words), dtype=np.uint64)
        self._doubtful: Rows = self._ready
        """Sets that have passed only some elements of a group that is too large to list."""
        self._trial: Iterator[Row | None] | None = None
        self.done, self.can_split = search.done, group.is_listed

    def follow(self, guide: Row) -> None:
        self._search.follow(guide)

    def advance(self, limit: int, rows: Rows | None = None) -> int:
        if not len(self._ready) and not self.done:
            self._work(limit)
        produced, self._ready = self._deliver(self._ready[:limit], rows), self._ready[limit:]
        self.done = self._search.done and not len(self._ready) + len(self._unsifted) + len(self._doubtful)
        return produced

    def fork(self) -> Self:
        twin = super().fork()
        twin._search = self._search.fork()
        return twin

    def branchings(self) -> list[Branching]:
        """Both parts must sift by the same reference, so there are none until that is known."""
        return self._search.branchings() if self.can_split and self._reference is not None else []

    def split(self, branching: Branching) -> Classes:
        later = self.fork()
        later._search = cast("Search | Mmcs", self._search.split(branching))
        later._unsifted = later._ready = self._ready[:0]
        return later

    def probe(self, seconds: float) -> Enumerator:
        """Of the search alone, even where the sifting cannot be split. So it has less work, and more sets."""
        return self._search.probe(seconds)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_trial": None}  # a copy starts that one set's trial again

    def _work(self, limit: int) -> None:
        if len(self._doubtful):
            self._try_doubtful()
            return
        if not len(self._unsifted):
            most = min(_BATCH_WORDS // (self.problem.words + 1) + 1, 16 * limit)
            batch = np.empty((most, self.problem.words), dtype=np.uint64)
            self._unsifted = batch[: self._search.advance(most, batch)]
        group, rows = self._group, self._unsifted
        if self._reference is None and len(rows):
            self._reference = unpack(rows[0], group.n)[group.moved]
        chosen = np.empty(len(rows), dtype=np.int64)
        reference = np.ones(0, dtype=np.bool_) if self._reference is None else self._reference
        reached = sift(rows, group.moved, group.elements, reference, chosen)
        accepted, self._unsifted = np.flatnonzero(chosen[:reached] >= 0), rows[reached:]
        if group.is_listed:
            self._ready = self._mapped(rows[accepted], chosen[accepted])
        else:
            self._doubtful = rows[accepted]

    def _mapped(self, rows: Rows, elements: Numbers) -> Rows:
        group, changed = self._group, np.flatnonzero(elements)
        flags = unpack(rows[changed], group.n)
        flags[:, group.moved] = np.take_along_axis(
            flags, group.moved[group.elements[elements[changed]]], axis=1
        )
        rows[changed] = rows_of(flags)
        return rows

    def _try_doubtful(self) -> None:
        self._trial = self._trial or self._against_all_images(unpack(self._doubtful[0], self._group.n))
        verdict = next(self._trial, False)
        if verdict is not None:
            self._trial, self._doubtful = None, self._doubtful[1:]
            self._ready = verdict[None] if isinstance(verdict, np.ndarray) else self._ready

    def _against_all_images(self, flags: Flags) -> Iterator[Row | None]:
        """None while it works; then the set that stands for this one, unless it is rejected."""
        moved = self._group.moved
        own, first = (flags[moved] == self._reference).tobytes(), b""
        for batch in self._group.images(flags):
            if any(agreement.tobytes() > own for agreement in batch == self._reference):
                return
            first = max([first, *(image.tobytes() for image in batch)])
            yield None
        flags[moved] = np.frombuffer(first, dtype=np.bool_)
        yield row_of(flags)
