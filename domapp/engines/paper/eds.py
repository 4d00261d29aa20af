"""EDS: O(Δ) steps per set. A removal updates the whole closed neighbourhood."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.explanation import CANDIDATE, FIXED, OUT
from domapp.engines.paper import tree as family
from domapp.engines.paper.enumerator import PaperEnumerator
from domapp.engines.paper.tree import Tree
from domapp.engines.state import Indices, indices, xors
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
def fix(tree: Tree, u: int) -> None:
    family.retire(tree, u, FIXED)
    family.push_log(tree, u)


@bare_inline
def remove(tree: Tree, graph: Neighbourhoods, v: int) -> None:
    family.retire(tree, v, OUT)
    family.push_log(tree, v)
    tree.now.steps += graph.starts[v + 1] - graph.starts[v]
    for entry in range(graph.starts[v], graph.starts[v + 1]):
        w = graph.closed[entry]
        graph.cover[w] -= 1
        graph.sole[w] ^= v
        if graph.cover[w] == 1 and tree.status[graph.sole[w]] == CANDIDATE:
            fix(tree, graph.sole[w])


@bare_inline
def put_back(tree: Tree, graph: Neighbourhoods, v: int, height: int) -> None:
    while tree.now.height > height:
        family.reinstate(tree, family.pop_log(tree))
    tree.now.steps += graph.starts[v + 1] - graph.starts[v]
    for entry in range(graph.starts[v], graph.starts[v + 1]):
        w = graph.closed[entry]
        graph.cover[w] += 1
        graph.sole[w] ^= v


@bare_kernel
def walk_eds(tree: Tree, graph: Neighbourhoods, limit: int, work: int, rows: Rows) -> int:
    produced, deadline = 0, tree.now.steps + work
    while produced < limit and tree.now.steps < deadline and not tree.now.done:
        tree.now.previous_depth = tree.now.depth
        while not family.has_candidate(tree):
            v, height = family.ascend(tree)
            put_back(tree, graph, v, height)
            fix(tree, v)
        remove(tree, graph, family.descend(tree))
        deadline -= family.emit(tree, rows, produced)
        produced += 1
    return produced


class Eds(PaperEnumerator):
    _walk = staticmethod(walk_eds)

    def _structure(self, closed: Lists, status: NDArray[np.int8]) -> Neighbourhoods:
        in_set = status != OUT
        cover = indices(closed.count_in(in_set))
        return Neighbourhoods(indices(closed.starts), indices(closed.items), cover, xors(closed, in_set))
