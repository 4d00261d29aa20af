"""What a benchmark reports, and the peer and the yardstick that several share."""

import functools
import time
from collections import deque
from dataclasses import dataclass
from itertools import islice

import networkx as nx

import domapp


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


def peak_megabytes():
    """Of this process alone, on Linux. ``getrusage`` would report its parent's peak, if that is higher."""
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


def grid(rows, columns):
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns))


GRAPHILLION_ORDERS = (nx.utils.reverse_cuthill_mckee_ordering, nx.dfs_preorder_nodes)
"""Its manual says that the order of the universe matters. The first suits meshes, and the second trees."""


def graphillion_family(graph, order=GRAPHILLION_ORDERS[0]):
    """Graphillion's family of the dominating sets: those that hit every closed neighbourhood."""
    from graphillion import setset

    setset.set_universe(list(order(graph)))
    return setset([{v, *graph[v]} for v in graph]).hitting()


def python_rate(start, sets):
    """Sets a second, over the first that ``start()`` yields."""
    return sets / best_seconds(lambda: deque(islice(start(), sets), maxlen=0))


@functools.cache
def graphillion_rate(rows, columns, minimal=False):
    """Python sets a second from Graphillion's iterator on a grid, once its diagram is built."""
    rates = []
    for order in GRAPHILLION_ORDERS:
        family = graphillion_family(grid(rows, columns), order)
        rates.append(python_rate((family.minimal() if minimal else family).__iter__, 50_000))
    return max(rates)


def against_graphillion(job, rows, columns, at_least=None, **keywords):
    """The same question on the same grid, both making Python sets."""
    own = python_rate(lambda: domapp.dominating_sets(grid(rows, columns), **keywords), 1_000_000)
    peer = graphillion_rate(rows, columns, keywords.get("minimal", False))
    detail = f"{own / 1e3:,.0f} k against {peer / 1e3:.0f} k sets/s"
    return Figure(f"{job}, as Python sets", own / peer, "× Graphillion", at_least, detail=detail)


def against_yardstick(job, rate, at_least=None):
    """Not a comparison, since the work differs: it only takes the machine's speed out of a target."""
    yardstick = graphillion_rate(5, 6)
    detail = f"{rate / 1e6:.1f} M sets/s; the yardstick is {yardstick / 1e3:.0f} k"
    return Figure(job, rate / yardstick, "× the yardstick", at_least, detail=detail)
