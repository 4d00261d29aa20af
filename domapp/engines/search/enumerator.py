"""Sets the search up for a problem."""

from typing import Self

import numpy as np

from domapp.engines.contract import Branching, Enumerator, Options
from domapp.engines.search.connection import Sweep
from domapp.engines.search.node import BARRED, FREE, NOT_YET, Ledger, Node
from domapp.engines.search.prices import new_market
from domapp.engines.search.shards import new_dealer
from domapp.engines.search.walk import RIPE, Walk, walk_search
from domapp.engines.state import KernelEnumerator, blank, indices, packed, rings
from domapp.graphs.indexed import Lists
from domapp.jit.records import Record, record
from domapp.questions.problem import Problem
from domapp.rows import Numbers, Row, Rows, pack, unpack


class Search(KernelEnumerator):
    """Any question, on any number of members, in memory linear in the needs."""

    can_split = True

    def __init__(
        self,
        problem: Problem,
        options: Options,
        needs: Lists,
        hopeless: bool,
        twins: tuple[Numbers, Numbers] | None = None,
    ) -> None:
        """With ``twins``, each member's previous one and its next or -1, it lists only packed sets."""
        super().__init__(problem, options)
        n, count, dealer = problem.n, len(needs), new_dealer(options)
        free = np.flatnonzero(~problem.excluded)
        heads = np.repeat([count, count + 1], [count, len(free)])
        backward, forward = rings(count + 2 + n, heads, np.append(np.arange(count), count + 2 + free))
        node = Node(
            members=packed(needs),
            meets=packed(needs.transposed(n)),
            neighbours=packed(problem.graph.adjacency if problem.connected else Lists.empty(n)),
            rivals=packed(problem.rivals),
            values=problem.values.copy(),
            costs=np.zeros(n, dtype=np.int64) if problem.max_cost is None else problem.weights.copy(),
            ledger=_ledger(problem),
            twins=np.empty((2, 0), dtype=np.int64) if twins is None else np.array(twins),
            status=np.where(problem.excluded, BARRED, FREE).astype(np.int8),
            backward=backward,
            forward=forward,
            cover=blank(count),
            sole=blank(count),
            options=indices(needs.lengths()),
            private=blank(n),
            private_xor=blank(n),
            taken=blank(n),
            trail=blank(n),
            row=pack([], n),
            now=_registers(problem, count, int(dealer.pieces), hopeless),
        )
        sweep = Sweep(np.zeros(n, dtype=np.int64), blank(n), blank(n))
        pins = indices(np.flatnonzero(problem.included))
        walk = Walk(pins, blank(n), blank(n), np.zeros(n, dtype=np.int64), pack([], n), pack([], n), dealer)
        self.state = node, new_market(problem, needs), sweep, walk
        self.done = hopeless
        self.work_done, self._ripe = 0, RIPE

    def follow(self, guide: Row) -> None:
        """Before the first set: begin at this solution, and vary it from its least useful member back."""
        node, market, sweep, walk = self.state
        members = np.flatnonzero(unpack(guide, self.problem.n) & ~self.problem.included)
        members = members[np.argsort(-np.diff(node.meets.starts.astype(np.int64))[members], kind="stable")]
        self.state = node, market, sweep, walk._replace(opening=indices(np.append(walk.opening, members)))

    def _run(self, limit: int, work: int, rows: Rows) -> int:
        node, market, sweep, walk = self.state
        node.now.work = work
        produced = walk_search(node, market, sweep, walk, self.sizes, limit, rows)
        self.work_done += work - int(node.now.work)
        self.done = bool(node.now.stuck and node.now.choices == node.now.given_away)
        return produced

    def branchings(self) -> list[Branching]:
        now, walk = self.state[0].now, self.state[-1]
        depths = np.arange(now.given_away, now.choices)
        is_own = walk.levels[depths] + 1 >= now.shared_levels
        depths = depths[is_own & (now.serial - walk.serials[depths] > self._ripe)]
        return list(zip(depths.tolist(), walk.serials[depths].tolist(), strict=True))

    def split(self, branching: Branching) -> Enumerator:
        later = self.fork()
        now = later.state[0].now
        now.choices = self.state[0].now.given_away = branching[0] + 1
        now.stuck = True
        return later

    def probe(self, seconds: float) -> Self:
        probe = super().probe(seconds)
        probe._ripe = RIPE // 4  # where each choice is slow, a sample cannot wait for more
        return probe

    def current(self) -> Row | None:
        return self.state[-1].last.copy() if self.found else None

    def smallest(self) -> Row | None:
        return self.state[-1].smallest.copy() if self.found else None


def _ledger(problem: Problem) -> Ledger:
    quotas = problem.quotas
    quotas_of, shares = quotas.shares(problem.n)
    lack, slack = quotas.least.copy(), quotas.surplus(~problem.excluded)
    return Ledger(packed(quotas.lists), quotas.waiver.copy(), packed(quotas_of), shares, lack, slack)


def _registers(problem: Problem, needs: int, pieces: int, hopeless: bool) -> Record:
    by_needs_alone = not problem.connected and not len(problem.quotas.least)
    return record(
        minimal=problem.minimal or problem.minimal_anyway,
        guarded=problem.minimal_anyway or (problem.minimal and by_needs_alone),
        connected=problem.connected,
        min_size=problem.min_size,
        max_size=problem.max_size,
        max_cost=problem.max_cost or 0,
        top_value=int(problem.values.max(initial=1)),
        pins=int(problem.included.sum()),
        shared_levels=(pieces - 1).bit_length(),
        count=0,
        size=0,
        cost=0,
        lacking=int(problem.quotas.least.sum()),
        free=int((~problem.excluded).sum()),
        unmet=needs,
        height=0,
        solved_at=NOT_YET,
        stuck=hopeless,
        work=0,
        choices=0,
        given_away=0,
        serial=0,
        forget_prices=0,
        level=0,
        opened=0,
        audited=0,
        is_new=False,
        may_be_split=True,
        stamp=0,
        smallest_size=problem.full_size + 1,
    )
