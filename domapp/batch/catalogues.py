"""Many graphs, any of which can be had by its number. None is built until it is wanted."""

import os
import pickle
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from domapp.batch.columns import Column
from domapp.batch.entries import Entry, Generated, Lines, graphs_in
from domapp.errors import DomappError
from domapp.formats.graphs.graph6 import Block, codes
from domapp.formats.reading import Loaded, load_in_blocks
from domapp.graphs.generators import GENERATORS
from domapp.graphs.series import Series
from domapp.progress import Progress

MOST_ROWS = 4_000_000
"""A table takes about 80 bytes for each, besides the text of the graphs."""


class Catalogue(ABC):
    title: str
    rows: int
    is_whole: bool
    """If not, there were more than MOST_ROWS graphs."""
    path: Path | None = None

    @abstractmethod
    def entries(self, start: int, stop: int) -> Iterator[Entry]: ...

    def load(self, row: int, progress: Progress) -> Loaded:
        return next(graphs_in(next(self.entries(row, row + 1)), progress))

    def row_title(self, row: int) -> str:
        return f"{self.title} (graph {row + 1:,})"

    def name(self, row: int) -> str:
        """What the source itself calls the graph, such as its graph6, if anything."""
        return ""

    def headings(self, progress: Progress) -> list[Column]:
        """The columns that tell the rows apart."""
        column = Column("Graph", self.rows)
        column.keys[:] = np.arange(1, self.rows + 1)
        return [column]


class SeriesCatalogue(Catalogue):
    def __init__(self, series: Series) -> None:
        if series.count > MOST_ROWS:
            raise DomappError(f"those are {series.count:,} graphs, and a table holds {MOST_ROWS:,}")
        self._series, self.rows, self.is_whole = series, series.count, True
        self.title = GENERATORS[series.family].title

    def entries(self, start: int, stop: int) -> Iterator[Entry]:
        return (Generated(self._series, row) for row in range(start, stop))

    def row_title(self, row: int) -> str:
        return self._series.title(row)

    def headings(self, progress: Progress) -> list[Column]:
        columns, stride = [], self.rows
        for parameter in self._series.ranging:
            span, column = self._series.spans[parameter.name], Column(parameter.title, self.rows)
            stride //= span.count
            for row in range(self.rows):
                progress(row, self.rows)
                column[row] = span.first + row // stride % span.count * span.step
            columns.append(column)
        return columns or super().headings(progress)


class FileCatalogue(Catalogue):
    """Lines of graph6 are kept as text, and other graphs pickled, which takes far less room than they do."""

    def __init__(self, path: Path, format: str | None, progress: Progress) -> None:
        self.path, self.title, self.is_whole = path, os.fsdecode(path.name), True
        self._parts: list[tuple[Lines, np.ndarray] | tuple[bytes, str]] = []
        """A block with the lines of it that hold a graph, or one graph with its name."""
        firsts = [0]
        for found in load_in_blocks(path, format=format, progress=progress):
            if firsts[-1] >= MOST_ROWS:
                self.is_whole = False
                break
            firsts.append(firsts[-1] + self._keep(found))
        self._firsts, self.rows = np.array(firsts), min(firsts[-1], MOST_ROWS)
        self.is_whole &= self.rows == firsts[-1]

    def entries(self, start: int, stop: int) -> Iterator[Entry]:
        while start < stop:
            part, place = self._locate(start)
            kept, details = self._parts[part]
            end = min(stop, int(self._firsts[part + 1]))
            if isinstance(kept, bytes):
                yield pickle.loads(kept)
            else:
                yield kept.cut(int(details[place]), int(details[place + end - start - 1]) + 1)
            start = end

    def name(self, row: int) -> str:
        if isinstance(name := self._parts[self._locate(row)[0]][1], str):
            return name
        block = next(self.entries(row, row + 1))
        assert isinstance(block, Block)
        return next(codes([block.text]))

    def _locate(self, row: int) -> tuple[int, int]:
        part = int(np.searchsorted(self._firsts, row, side="right")) - 1
        return part, row - int(self._firsts[part])

    def _keep(self, found: Loaded | Block) -> int:
        """Return how many graphs that was."""
        if isinstance(found, Loaded):
            self._parts.append((pickle.dumps(replace(found, native=False)), str(found.graph.name)))
            return 1
        lines = Lines(found)
        orders = lines.claimed_orders()
        holds_graph = (orders >= 0) & (orders < 64)
        for line in np.flatnonzero(~holds_graph).tolist():
            holds_graph[line] = any(codes([lines.cut(line, line + 1).text]))
        self._parts.append((lines, np.flatnonzero(holds_graph).astype(np.int32)))
        return int(holds_graph.sum())
