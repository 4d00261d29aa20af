"""What a benchmark reports, and the yardsticks that several share."""

import functools
import time
from dataclasses import dataclass
from itertools import islice

import networkx as nx


@dataclass(frozen=True)
class Figure:
    """One row of the table. With neither bound, it is reported for information."""

    job: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def met(self):
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


def best_seconds(job, repeats=3):
    """The shortest wall-clock time of several calls."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def grid(rows, columns):
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns))


def graphillion_family(graph):
    """Graphillion's family of the dominating sets: those that hit every closed neighbourhood."""
    from graphillion import setset

    setset.set_universe(list(graph))
    return setset([{v, *graph[v]} for v in graph]).hitting()


@functools.cache
def graphillion_rate(rows, columns, sets=100_000):
    """Sets a second from Graphillion's iterator on a grid, not counting the time to build its diagram."""
    family = graphillion_family(grid(rows, columns))
    return sets / best_seconds(lambda: sum(1 for _ in islice(family, sets)))
