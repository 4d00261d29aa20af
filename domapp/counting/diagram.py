"""The decision diagram of a family: layers of states, in the shape of a tree.

A state stands for some ways to decide the members of its part. Each of those ways follows exactly one route
through the layers below, so counts only ever add and multiply.
"""

from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int32]

ONE_EACH = np.empty(0, dtype=np.int32)

LAYER_BYTES = 400
"""What a layer takes as a Python object."""


class Kind(Enum):
    CHOICE = "the sum of two states of the next layer"
    SPLIT = "a sum of arcs: products of a state of the next layer and one of the layer after that part's end"
    END = "one way, with nothing left to decide"


class Layer(NamedTuple):
    kind: Kind
    edges: Indices
    """Of shape (2, arcs): the two states that each arc leads to, or -1."""
    size: int
    """How many members the part has."""
    member: int | None = None
    """The member, if any, that the second edge of a choice adds, or the last state of an end."""
    starts: Indices = ONE_EACH
    """The arcs of state i are ``starts[i]:starts[i + 1]``; or, if this is empty, just arc i."""

    @property
    def states(self) -> int:
        return len(self.starts) - 1 if len(self.starts) else self.edges.shape[1]

    @property
    def nbytes(self) -> int:
        return self.edges.nbytes + self.starts.nbytes + LAYER_BYTES

    def owners(self) -> NDArray[np.int64]:
        """The state of each arc."""
        states = np.arange(self.states)
        return np.repeat(states, np.diff(self.starts)) if len(self.starts) else states


END = Layer(Kind.END, np.zeros((2, 1), dtype=np.int32), 0)
_TWO_STATES = np.zeros((2, 2), dtype=np.int32)


def either_way(member: int | None) -> Layer:
    """An end with two states: without the member, and with it."""
    return Layer(Kind.END, _TWO_STATES, int(member is not None), member)


def split_of(owners: NDArray[np.integer], edges: NDArray[np.integer], states: int, size: int) -> Layer:
    """A split with these arcs, whose ``owners`` are in order."""
    starts = np.searchsorted(owners, np.arange(states + 1)).astype(np.int32)
    return Layer(Kind.SPLIT, np.ascontiguousarray(edges, dtype=np.int32), size, None, starts)


class Diagram:
    def __init__(self, layers: list[Layer], forced: list[int], freedom: float = 0.75) -> None:
        self.layers = layers
        """In preorder. The first has one state."""
        self.forced = forced
        """The members that every set holds, beside those that the layers add."""
        self.freedom = freedom
        """For forecasts: about how many bits of a count, and how many sizes, each member adds."""
        self.nbytes = sum(layer.nbytes for layer in layers)
        self.second_parts: dict[int, int] = {}
        """For the number of each split layer, that of the layer where its second part begins."""
        splits = []
        for number, layer in enumerate(layers):
            if layer.kind is Kind.SPLIT:
                splits.append(number)
            elif layer.kind is Kind.END and splits:
                self.second_parts[splits.pop()] = number + 1

    def members(self) -> list[int]:
        return [layer.member for layer in self.layers if layer.member is not None]


NO_SETS = Diagram([Layer(Kind.CHOICE, np.full((2, 1), -1, dtype=np.int32), 0), END], [])
NO_SETS.nbytes = 0  # it is there anyway, so no budget is too small for it
