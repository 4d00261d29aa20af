"""Graphs that have been found, in a form that is cheap to hand to another core."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from domapp.batch.masks import Text
from domapp.formats.graphs.graph6 import LineBlock
from domapp.formats.reading import Loaded, load_block
from domapp.graphs.series import Series
from domapp.progress import Progress


@dataclass(frozen=True)
class Generated:
    series: Series
    index: int


Entry = Loaded | Generated | LineBlock
"""One graph, or for a LineBlock any number."""


def generated(series: Series) -> Iterator[Generated]:
    return (Generated(series, index) for index in range(series.count))


def graphs_in(entry: Entry, progress: Progress) -> Iterator[Loaded]:
    if isinstance(entry, LineBlock):
        yield from load_block(entry, progress)
    elif isinstance(entry, Generated):
        yield Loaded(entry.series.graph(entry.index, progress), [], "generated")
    else:
        yield entry


class Lines:
    """A block as bytes, with the place of each line."""

    def __init__(self, block: LineBlock) -> None:
        self._block = replace(block, text="")
        self.text: Text = np.frombuffer(bytearray(block.text, "utf-8", "surrogatepass"), dtype=np.uint8)
        self.starts: NDArray[np.int64] = np.append(0, np.flatnonzero(self.text == ord("\n")) + 1)
        """One more than there are lines."""

    def __len__(self) -> int:
        return len(self.starts) - 1

    def cut(self, start: int, stop: int) -> LineBlock:
        text = self.text[self.starts[start] : self.starts[stop]].tobytes().decode("utf-8", "surrogatepass")
        return replace(self._block, first_line=self._block.first_line + start, text=text)

    def claimed_orders(self) -> NDArray[np.int64]:
        """How many vertices each line seems to have, by its first characters. Above 62 it is only large."""
        starts = self.starts[:-1]
        return self.text[starts + (self.text[starts] == ord(":"))].astype(np.int64) - ord("?")


def runs(flags: NDArray[np.bool_]) -> Iterator[tuple[int, int, bool]]:
    """The start, the stop and the value of each run of equal flags."""
    edges = [0, *(np.flatnonzero(flags[1:] != flags[:-1]) + 1).tolist(), len(flags)]
    return ((start, stop, bool(flags[start])) for start, stop in pairwise(edges) if stop)
