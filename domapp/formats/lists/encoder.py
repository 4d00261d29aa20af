"""What every list format offers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from domapp.rows import Rows

Octets = NDArray[np.uint8]

SLACK = 32
"""How far past its output an encoder may scribble."""


class Encoder(ABC):
    """Turns rows into bytes. Several threads may encode at once."""

    counts_rows = False
    """Whether the header states how many rows follow."""

    @abstractmethod
    def __init__(self, names: Sequence[str]) -> None: ...

    @abstractmethod
    def header(self, rows: int) -> list[bytes]:
        """The header, in pieces. A piece that depends on ``rows`` is a single byte.

        So a header keeps its length even when each piece is compressed, and can be rewritten at the end.
        """

    @abstractmethod
    def row_bytes(self, size: float) -> float:
        """The mean length of a row with this many members; for all the members, the greatest length."""

    @abstractmethod
    def encode(self, rows: Rows, space: Octets) -> memoryview:
        """The bytes, which lie in ``rows`` or in ``space``; that holds the longest rows and SLACK more."""
