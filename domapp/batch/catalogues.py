"""Many graphs, any of which can be had by its number. None is built until it is wanted."""

import pickle
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from domapp.batch.columns import Column
from domapp.batch.entries import Entry, Generated, Lines, graphs_in
from domapp.errors import DomappError
from domapp.formats.graphs.graph6 import LineBlock, codes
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


class _Codes:
    """Lines of graph6, kept as text."""

    def __init__(self, block: LineBlock) -> None:
        self._lines = lines = Lines(block)
        orders = lines.claimed_orders()
        holds_graph = (orders >= 0) & (orders < 64)
        for line in np.flatnonzero(~holds_graph).tolist():
            holds_graph[line] = any(codes([lines.cut(line, line + 1).text]))
        self._line_of = np.flatnonzero(holds_graph).astype(np.int32)
        self.graphs = len(self._line_of)

    def entry(self, start: int, stop: int) -> LineBlock:
        return self._lines.cut(int(self._line_of[start]), int(self._line_of[stop - 1]) + 1)

    def name(self, place: int) -> str:
        return next(codes([self.entry(place, place + 1).text]))


class _Pickled:
    """One graph of any other format. Its pickle takes far less room than it does."""

    graphs = 1

    def __init__(self, loaded: Loaded) -> None:
        self._pickle, self._name = pickle.dumps(replace(loaded, native=False)), str(loaded.graph.name)

    def entry(self, start: int, stop: int) -> Loaded:
        return pickle.loads(self._pickle)

    def name(self, place: int) -> str:
        return self._name


class FileCatalogue(Catalogue):
    def __init__(self, path: Path, format: str | None, progress: Progress) -> None:
        self.path, self.title = path, path.name
        self._parts: list[_Codes | _Pickled] = []
        self._firsts = [0]
        """The row at which each part begins, and the one after the last."""
        for found in load_in_blocks(path, format=format, progress=progress):
            self._parts.append(_Codes(found) if isinstance(found, LineBlock) else _Pickled(found))
            self._firsts.append(self._firsts[-1] + self._parts[-1].graphs)
            if self._firsts[-1] > MOST_ROWS:
                break
        self.rows, self.is_whole = min(self._firsts[-1], MOST_ROWS), self._firsts[-1] <= MOST_ROWS

    def entries(self, start: int, stop: int) -> Iterator[Entry]:
        while start < stop:
            part, place = self._locate(start)
            count = min(stop - start, part.graphs - place)
            yield part.entry(place, place + count)
            start += count

    def name(self, row: int) -> str:
        part, place = self._locate(row)
        return part.name(place)

    def _locate(self, row: int) -> tuple[_Codes | _Pickled, int]:
        number = bisect_right(self._firsts, row) - 1
        return self._parts[number], row - self._firsts[number]
