"""What the three algorithms share outside their kernels: the root, the results and the explanation."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.engines.contract import Options
from domapp.engines.explanation import CANDIDATE, FIXED, OUT, Cost, Explanation
from domapp.engines.paper.tree import Tree
from domapp.engines.state import KernelEnumerator, blank, indices, rings, xors
from domapp.graphs.indexed import Lists
from domapp.graphs.invariants import degeneracy_order
from domapp.jit.records import record
from domapp.questions.problem import Problem
from domapp.rows import Row, Rows, pack


class PaperEnumerator(KernelEnumerator):
    """Walks the family tree from the set of all vertices that are not excluded."""

    log_entries_per_vertex = 1
    _walk: Callable[[Tree, Any, int, int, Rows], int]
    """The kernel."""

    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        n, graph = problem.n, problem.graph
        order = np.arange(n) if options.order == "given" else degeneracy_order(graph)[0]
        # With the excluded vertices last, every vertex that is out is larger than every candidate.
        self._order = order[np.argsort(problem.excluded[order], kind="stable")]
        self._place = np.argsort(self._order)
        owners, items = self._place[graph.adjacency.owners()], self._place[graph.adjacency.items]
        own = np.arange(n)
        closed = Lists.from_pairs(n, np.append(owners, own), np.append(items, own))

        in_set = ~problem.excluded[self._order]
        cover = closed.count_in(in_set)
        status = np.where(in_set, CANDIDATE, OUT).astype(np.int8)
        status[problem.included[self._order] & in_set] = FIXED
        status[xors(closed, in_set)[cover == 1]] = FIXED
        self._root_size = np.count_nonzero(in_set)
        self.done = bool((cover == 0).any() or (problem.included & problem.excluded).any())

        candidates = np.flatnonzero(status == CANDIDATE)
        below, above = rings(n + 1, np.full(len(candidates), n), candidates)
        row = pack(self._order[in_set], n)
        tree = Tree(
            status=status,
            below=below,
            above=above,
            path=blank(n),
            heights=blank(n),
            log=blank(self.log_entries_per_vertex * n),
            members=indices(self._order),
            row=row,
            smallest=row.copy(),
            depths=np.zeros(n + 1, dtype=np.int64),
            now=record(
                depth=0, height=0, steps=0, deepest=0, done=not len(candidates), previous_depth=0, replaced=0
            ),
        )
        self.state = tree, self._structure(closed, status)

    @abstractmethod
    def _structure(self, closed: Lists, status: NDArray[np.int8]) -> Any:
        """What the kernel keeps beside the tree, at the root; ``closed`` lists the closed neighbourhoods."""

    @property
    def _tree(self) -> Tree:
        return self.state[0]

    def _run(self, limit: int, work: int, rows: Rows) -> int:
        tree, structure = self.state
        root = int(limit > 0 and self.found == 0)
        if root:
            rows[:1], tree.depths[0] = tree.row, 1
        produced = root + self._walk(tree, structure, limit - root, work, rows[root:])
        if produced:
            self.done = bool(tree.now.done)
            reached = max(tree.now.depth, tree.now.deepest)
            self.sizes[self._root_size - reached : self._root_size + 1] = tree.depths[reached::-1]
        return produced

    def current(self) -> Row | None:
        return self._tree.row.copy() if self.found else None

    def smallest(self) -> Row | None:
        tree = self._tree
        return tree.smallest.copy() if 0 < tree.now.deepest >= tree.now.depth else self.current()

    @property
    def steps(self) -> int:
        return int(self._tree.now.steps)

    def explain(self) -> Explanation:
        tree, now = self._tree, self._tree.now
        status = tree.status[self._place]
        returned = []
        if 0 < now.depth <= now.previous_depth:
            returned = [now.replaced, *tree.path[now.depth : now.previous_depth]]
        return Explanation(
            order=self._order.copy(),
            status=status,
            path=tuple(self._order[tree.path[: now.depth]].tolist()),
            returned=tuple(self._order[returned[::-1]].tolist()),
            costs=self._costs(status != OUT) if now.depth else (),
        )

    def _fixed_between(self, start: int, stop: int) -> NDArray[np.int64]:
        """The members that this stretch of the log has fixed."""
        logged = self._tree.log[start:stop]
        return self._order[logged[self._tree.status[logged] == FIXED]]

    def _costs(self, in_set: NDArray[np.bool_]) -> tuple[Cost, ...]:
        tree, depth, needs = self._tree, self._tree.now.depth, self.problem.needs
        height = tree.heights[depth - 1]
        cover = needs.count_in(in_set)
        costs = []
        for u in self._fixed_between(height, tree.now.height).tolist():
            dependant = u if cover[u] == 1 else int(needs[u][cover[needs[u]] == 1][0])
            costs.append(Cost(u, 1 if dependant == u else 2, dependant))
        # Below that height lie the vertices that the parent cannot spare, then those of its earlier children.
        cover[needs[self._order[tree.path[depth - 1]]]] += 1
        indispensable = needs.count_in(cover == 1) > 0
        earlier = self._fixed_between(tree.heights[depth - 2] if depth > 1 else 0, height)
        return (*costs, *(Cost(u, 3, None) for u in earlier[~indispensable[earlier]].tolist()))
