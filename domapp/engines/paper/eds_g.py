"""EDS-G: O(1) steps per set when the girth is at least 9, and correct on any graph.

It works on a *local structure*: the subgraph on the candidates, and on the vertices that are out and have no
fixed neighbour. Nothing else can make a candidate indispensable.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.explanation import CANDIDATE, FIXED, OUT, Explanation
from domapp.engines.paper import tree as family
from domapp.engines.paper.enumerator import PaperEnumerator
from domapp.engines.paper.tree import Tree
from domapp.engines.state import Index, Indices, blank, indices, rings, xors
from domapp.graphs.indexed import Lists
from domapp.jit import bare_inline, bare_kernel
from domapp.rows import Rows

REMOVE, FIX, FLAG, DELETE = range(4)
"""A log entry is ``4 * vertex + operation``."""


class Local(NamedTuple):
    backward: Indices
    """With ``forward``, one ring of half-edges per vertex, whose head is that vertex."""
    forward: Indices
    target: Indices
    """The vertex that a half-edge leads to; for a head, the vertex itself."""
    twin: Indices
    """The same edge, seen from its other end."""
    present: NDArray[np.bool_]
    settled: NDArray[np.bool_]
    """The paper's f: the vertex has a fixed neighbour."""
    cover: Indices
    """For a vertex that is not settled: how many dominators it has in the set."""
    sole: Indices
    """Their XOR: when there is one, it is indispensable."""
    noted: Indices
    """The last dominators that a removal has found, and is yet to fix."""


@bare_inline
def set_present(tree: Tree, local: Local, u: Index, present: bool) -> None:
    """Hide u from its neighbours, or show it again. Its own ring stays as it is."""
    local.present[u] = present
    edge = local.forward[u]
    while edge != u:
        tree.now.steps += 1
        if present:
            family.relink(local.backward, local.forward, local.twin[edge])
        else:
            family.unlink(local.backward, local.forward, local.twin[edge])
        edge = local.forward[edge]


@bare_inline
def delete(tree: Tree, local: Local, u: Index, operation: int) -> None:
    family.push_log(tree, 4 * u + operation)
    set_present(tree, local, u, False)


@bare_inline
def fix(tree: Tree, local: Local, u: Index) -> None:
    family.retire(tree, u, FIXED)
    delete(tree, local, u, FIX)
    edge = local.forward[u]
    while edge != u:
        tree.now.steps += 1
        w = local.target[edge]
        if not local.settled[w]:
            local.settled[w] = True
            family.push_log(tree, 4 * w + FLAG)
            if tree.status[w] == OUT:
                delete(tree, local, w, DELETE)
        edge = local.forward[edge]


@bare_inline
def recount(tree: Tree, local: Local, v: Index, change: int) -> int:
    """Add v to, or take it from, the counters of its closed neighbourhood. Notes the last dominators."""
    count, edge = 0, v
    while True:
        tree.now.steps += 1
        w = local.target[edge]
        local.cover[w] += change
        local.sole[w] ^= v
        if change < 0 and local.cover[w] == 1 and not local.settled[w]:
            local.noted[count] = local.sole[w]
            count += 1
        edge = local.forward[edge]
        if edge == v:
            return count


@bare_inline
def remove(tree: Tree, local: Local, v: Index) -> None:
    family.retire(tree, v, OUT)
    family.push_log(tree, 4 * v + REMOVE)
    count = recount(tree, local, v, -1)
    if local.settled[v]:
        delete(tree, local, v, DELETE)
    for i in range(count):
        tree.now.steps += 1
        if tree.status[local.noted[i]] == CANDIDATE:
            fix(tree, local, local.noted[i])


@bare_inline
def put_back(tree: Tree, local: Local, v: Index, height: int) -> None:
    while tree.now.height > height:
        entry = family.pop_log(tree)
        u, operation = np.uint32(entry >> 2), entry & 3
        if operation == FLAG:
            local.settled[u] = False
            continue
        if operation == REMOVE:
            recount(tree, local, u, 1)
        else:
            set_present(tree, local, u, True)
        if operation != DELETE:
            family.reinstate(tree, u)
    fix(tree, local, v)


@bare_kernel
def walk_eds_g(tree: Tree, local: Local, limit: int, work: int, rows: Rows) -> int:
    return family.walk(tree, local, remove, put_back, limit, work, rows)


class EdsG(PaperEnumerator):
    log_entries_per_vertex = 4
    _walk = staticmethod(walk_eds_g)

    def _structure(self, closed: Lists, status: NDArray[np.int8]) -> Local:
        n, in_set = len(status), status != OUT
        settled = closed.count_in(status == FIXED) > 0
        present = (status == CANDIDATE) | ~settled
        owners = closed.owners()
        kept = present[owners] & present[closed.items] & (owners != closed.items)
        sources, targets = owners[kept], closed.items[kept]
        # Half-edges are sorted by source, then target; sorting them by target lines each up with its twin.
        twins = np.argsort(targets, kind="stable")
        return Local(
            *rings(n + len(sources), sources, n + np.arange(len(sources))),
            indices(np.append(np.arange(n), targets)),
            indices(np.append(np.arange(n), n + twins)),
            present,
            settled,
            indices(closed.count_in(in_set)),
            xors(closed, in_set),
            blank(n),
        )

    def _fixed_between(self, start: int, stop: int) -> NDArray[np.int64]:
        logged = self._tree.log[start:stop]
        return self._order[logged[logged & 3 == FIX] >> 2]

    def explain(self) -> Explanation:
        return replace(super().explain(), local=self.state[1].present[self._place])
