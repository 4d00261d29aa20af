"""EDS-D: O(k) steps per set in a degeneracy order, where no vertex has over k larger neighbours.

Whatever is out is larger than every candidate. So a candidate's smaller neighbours are all in the set, and
are never visited. The paper uses its dominated lists only through their sizes; counters replace them.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.explanation import CANDIDATE, FIXED, OUT, Explanation
from domapp.engines.paper import tree as family
from domapp.engines.paper.enumerator import PaperEnumerator
from domapp.engines.paper.tree import Tree
from domapp.engines.state import Index, Indices, indices, rings, xors
from domapp.graphs.indexed import Lists
from domapp.jit import bare_inline, bare_kernel
from domapp.rows import Rows


class Oriented(NamedTuple):
    starts: Indices
    larger: Indices
    smaller_count: Indices
    smaller_xor: Indices
    cover: Indices
    """For a vertex that is out: how many neighbours it has in the set."""
    sole: Indices
    """Their XOR: when there is one, it is indispensable."""
    backward: Indices
    """With ``forward``, a ring L(v) with head n + v: the candidates u < v whose smallest neighbour is v."""
    forward: Indices


@bare_inline
def retire(tree: Tree, graph: Oriented, u: Index, status: int) -> None:
    family.retire(tree, u, status)
    family.unlink(graph.backward, graph.forward, u)
    family.push_log(tree, u)


@bare_inline
def fix_last_dominator(tree: Tree, graph: Oriented, w: Index) -> None:
    """Del₂."""
    if tree.status[graph.sole[w]] == CANDIDATE:
        retire(tree, graph, graph.sole[w], FIXED)


@bare_inline
def fix_stranded(tree: Tree, graph: Oriented, v: Index) -> None:
    """Del₁. The scan of u is paid for: u is either fixed by it, or gives this set a child."""
    head = np.uint32(len(tree.status) + v)
    u = graph.forward[head]
    while u != head:
        tree.now.steps += 1
        for entry in range(np.uint64(graph.starts[u]), np.uint64(graph.starts[np.uint32(u + 1)])):
            tree.now.steps += 1
            if tree.status[graph.larger[entry]] != OUT:
                break
        else:
            retire(tree, graph, u, FIXED)
        u = graph.forward[u]


@bare_inline
def remove(tree: Tree, graph: Oriented, v: Index) -> None:
    retire(tree, graph, v, OUT)
    cover, sole = np.int64(graph.smaller_count[v]), np.int64(graph.smaller_xor[v])
    for entry in family.scan(tree, graph.starts, v):
        w = graph.larger[entry]
        # The counters of a vertex in the set mean nothing, so changing them is cheaper than a branch.
        graph.cover[w] -= 1
        graph.sole[w] ^= v
        is_in = tree.status[w] != OUT
        cover += is_in
        sole ^= w * is_in
        if graph.cover[w] + 2 * is_in == 1:
            fix_last_dominator(tree, graph, w)
    graph.cover[v], graph.sole[v] = cover, sole
    if cover == 1:
        fix_last_dominator(tree, graph, v)
    fix_stranded(tree, graph, v)


@bare_inline
def put_back(tree: Tree, graph: Oriented, v: Index, height: int) -> None:
    family.fix_in_place(tree, v)
    while tree.now.height > height + 1:
        u = family.pop_log(tree)
        family.reinstate(tree, u)
        family.relink(graph.backward, graph.forward, u)
    family.count_back_in(tree, graph.starts, graph.larger, graph.cover, graph.sole, v)


@bare_kernel
def walk_eds_d(tree: Tree, graph: Oriented, limit: int, work: int, rows: Rows) -> int:
    return family.walk(tree, graph, remove, put_back, limit, work, rows)


class EdsD(PaperEnumerator):
    _walk = staticmethod(walk_eds_d)

    def _structure(self, closed: Lists, status: NDArray[np.int8]) -> Oriented:
        n, in_set = len(status), status != OUT
        owners = closed.owners()
        upward = closed.items > owners
        larger = Lists.from_pairs(n, owners[upward], closed.items[upward])
        smaller = larger.transposed(n)
        lowest = np.flatnonzero((status == CANDIDATE) & (smaller.lengths() == 0))
        return Oriented(
            indices(larger.starts),
            indices(larger.items),
            indices(smaller.lengths()),
            xors(smaller, in_set),
            indices(closed.count_in(in_set)),
            xors(closed, in_set),
            *rings(2 * n, n + larger.items[larger.starts[lowest]], lowest),
        )

    def explain(self) -> Explanation:
        tree, graph = self.state
        owners = np.repeat(self._order, np.diff(graph.starts))
        return replace(
            super().explain(),
            larger=Lists.from_pairs(self.problem.n, owners, self._order[graph.larger]),
            dominators=np.where(tree.status == OUT, graph.cover, 0).astype(np.int64)[self._place],
        )
