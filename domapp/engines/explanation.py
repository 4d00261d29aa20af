"""What one of the paper's algorithms has just done, for people to look at."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import Lists

CANDIDATE, FIXED, OUT = 0, 1, 2
"""A member is in the set and may be removed next; is in the set and stays; or is not in it."""

_MOST_NAMES = 4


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

    def sentence(self, names: Sequence[str]) -> str:
        """What happened, in plain words."""
        if not self.path:
            start = "every vertex that is not excluded" if OUT in self.status else "every vertex"
            count = np.count_nonzero(self.status == CANDIDATE)
            return f"Started with {start}. {count or 'None'} of them can be removed."
        removed = names[self.path[-1]]
        if self.returned:
            parts = [f"Put back {_listed(self.returned, names)}, then removed {removed}."]
        else:
            parts = [f"Removed {removed}."]
        needed = [(cost.vertex, cost.dependant) for cost in self.costs if cost.dependant is not None]
        for vertex, dependant in needed[:2]:
            last = f"it is the last dominator of {names[dependant]}"
            why = "all its neighbours are out" if dependant == vertex else last
            parts.append(f"Vertex {names[vertex]} must now stay: {why}.")
        if rest := [vertex for vertex, _ in needed[2:]]:
            parts.append(f"So must {_listed(rest, names)}.")
        if CANDIDATE not in self.status:
            parts.append("No candidate is left.")
        return " ".join(parts)


@runtime_checkable
class Explained(Protocol):
    """An enumerator that can show its state."""

    def explain(self) -> Explanation:
        """The state after the last set; before the first, the state at the root."""


def _listed(members: Sequence[int], names: Sequence[str]) -> str:
    words = [names[member] for member in members[:_MOST_NAMES]]
    if len(members) > _MOST_NAMES:
        words[-1] = f"{len(members) - _MOST_NAMES + 1:,} more"
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"
