"""EDS: O(Δ) steps per set. A removal updates the whole closed neighbourhood."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.explanation import CANDIDATE, FIXED, OUT
from domapp.engines.paper import tree as family
from domapp.engines.paper.enumerator import PaperEnumerator
from domapp.engines.paper.tree import Tree
from domapp.engines.state import Index, Indices, indices, xors
from domapp.graphs.indexed import Lists
from domapp.jit import bare_inline, bare_kernel
from domapp.rows import Rows


class Neighbourhoods(NamedTuple):
    starts: Indices
    closed: Indices
    cover: Indices
    """How many dominators each vertex has in the set."""
    sole: Indices
    """Their XOR: when there is one, it is indispensable."""


@bare_inline
def fix(tree: Tree, u: Index) -> None:
    family.retire(tree, u, FIXED)
    family.push_log(tree, u)


@bare_inline
def remove(tree: Tree, graph: Neighbourhoods, v: Index) -> None:
    family.retire(tree, v, OUT)
    family.push_log(tree, v)
    for entry in family.scan(tree, graph.starts, v):
        w = graph.closed[entry]
        graph.cover[w] -= 1
        graph.sole[w] ^= v
        if graph.cover[w] == 1 and tree.status[graph.sole[w]] == CANDIDATE:
            fix(tree, graph.sole[w])


@bare_inline
def put_back(tree: Tree, graph: Neighbourhoods, v: Index, height: int) -> None:
    family.count_back_in(tree, graph.starts, graph.closed, graph.cover, graph.sole, v)
    family.fix_in_place(tree, v)
    while tree.now.height > height + 1:
        family.reinstate(tree, family.pop_log(tree))


@bare_kernel
def walk_eds(tree: Tree, graph: Neighbourhoods, limit: int, work: int, rows: Rows) -> int:
    return family.walk(tree, graph, remove, put_back, limit, work, rows)


class Eds(PaperEnumerator):
    _walk = staticmethod(walk_eds)

    def _structure(self, closed: Lists, status: NDArray[np.int8]) -> Neighbourhoods:
        in_set = status != OUT
        cover = indices(closed.count_in(in_set))
        return Neighbourhoods(indices(closed.starts), indices(closed.items), cover, xors(closed, in_set))
