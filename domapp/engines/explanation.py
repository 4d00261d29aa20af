"""What one of the paper's algorithms has just done, for people to look at."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import IndexedGraph, Lists

CANDIDATE, FIXED, OUT = 0, 1, 2
"""A member is in the set and may be removed next; is in the set and stays; or is not in it."""


class Line(Enum):
    """The lines of the pseudocode that do something."""

    START = auto()
    STOP = auto()
    PUT_BACK = auto()
    REMOVE = auto()
    VISIT = auto()
    DEL2 = auto()
    DEL1 = auto()
    SHRINK = auto()


class Cost(NamedTuple):
    """A candidate of the parent that is no candidate of this set."""

    vertex: int
    kind: int
    """The paper's Del₁, Del₂ or Del₃; the first of them, for a vertex that is in two.

    1: all its neighbours are out. 2: it is the last dominator of a vertex that is out. 3: it is larger than
    the vertex removed, so the sets without it came earlier. The removed vertex itself is not listed.
    """
    dependant: int | None
    """The vertex that only ``vertex`` dominates: itself for kind 1, and None for kind 3."""


@dataclass(frozen=True, eq=False)
class Explanation:
    """An enumerator's state after its last set. Members are numbered as the problem numbers them."""

    order: NDArray[np.int64]
    """The members, smallest first. Excluded ones come last."""
    status: NDArray[np.int8]
    path: tuple[int, ...]
    """The members removed on the way from the root; the last has just been removed."""
    returned: tuple[int, ...]
    """The members put back since the previous set, in turn; the one just removed may be among them."""
    costs: tuple[Cost, ...]
    larger: Lists | None = None
    """EDS-D: each member's neighbours that come later in the order."""
    dominators: NDArray[np.int64] | None = None
    """EDS-D: for each member that is out, how many neighbours it has in the set; 0 for the others."""
    local: NDArray[np.bool_] | None = None
    """EDS-G: whether each member is in the local structure."""
    line: Line | None = None
    """For a moment in the middle of a step, the line that has just been run."""

    def lines(self) -> list[Line]:
        """The lines of the pseudocode that a whole step has run, in turn."""
        lines = [Line.START]
        if self.path:
            kinds = {cost.kind for cost in self.costs}
            lines = [Line.PUT_BACK] * len(self.returned) + [Line.REMOVE, Line.VISIT]
            lines += [line for kind, line in ((2, Line.DEL2), (1, Line.DEL1)) if kind in kinds]
            lines += [Line.SHRINK] * (self.local is not None)
        return lines + [Line.STOP] * self.last

    @property
    def indispensable(self) -> list[Cost]:
        """The candidates that the removal has fixed, because the set would not dominate without them."""
        return [cost for cost in self.costs if cost.dependant is not None]

    @property
    def last(self) -> bool:
        """Whether the walk ends here: at a childless root, or once its smallest candidate is removed."""
        childless = len(self.path) <= 1 and CANDIDATE not in self.status
        return childless and not self.indispensable and self.line in (None, Line.STOP)

    def visited(self, graph: IndexedGraph) -> NDArray[np.int32]:
        """The neighbours of the removed member that the algorithm has looked at."""
        neighbours = graph.adjacency[self.path[-1]]
        if self.larger is not None:
            return self.larger[self.path[-1]]
        if self.local is not None:
            return neighbours[_local_structure(self._before_removal(), graph)[neighbours]]
        return neighbours

    def moment(self, number: int, graph: IndexedGraph) -> Explanation:
        """The state after ``lines()[number]``. It is worked back: the kernel runs whole steps."""
        line = self.lines()[number]
        if line in (Line.START, Line.SHRINK, Line.STOP):
            return replace(self, line=line)
        status = self._before_removal()
        if line is Line.PUT_BACK:
            still_out = self.returned[:number:-1]
            if still_out:  # the walk goes further up, so this set has no candidate either
                status[status == CANDIDATE] = FIXED
                status[list(still_out)] = OUT
            path = self.path[:-1] + still_out
            earlier = replace(self, status=status, path=path, returned=(self.returned[number],), costs=())
        else:
            kinds = {Line.DEL2: (3, 2), Line.DEL1: (3, 2, 1)}.get(line, (3,))
            costs = tuple(cost for cost in self.costs if cost.kind in kinds)
            now = status.copy()
            now[self.path[-1]], now[[cost.vertex for cost in costs]] = OUT, FIXED
            earlier = replace(self, status=now, costs=costs)
        return replace(
            earlier, line=line, local=None if self.local is None else _local_structure(status, graph)
        )

    def _before_removal(self) -> NDArray[np.int8]:
        status = self.status.copy()
        status[[self.path[-1], *(cost.vertex for cost in self.indispensable)]] = CANDIDATE
        return status


@runtime_checkable
class Explained(Protocol):
    """An enumerator that can show its state."""

    def explain(self) -> Explanation:
        """The state after the last set; before the first, the state at the root."""


def _local_structure(status: NDArray[np.int8], graph: IndexedGraph) -> NDArray[np.bool_]:
    return (status == CANDIDATE) | (status == OUT) & (graph.adjacency.count_in(status == FIXED) == 0)
