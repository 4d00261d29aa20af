"""A question about one graph, in the terms that engines, index and solver share."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from domapp.caching import cached_property
from domapp.errors import QuestionError
from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.graphs.network import BareNetwork, Network, NetworkxNetwork
from domapp.progress import Progress, no_progress
from domapp.questions import features
from domapp.questions.amounts import EXACT
from domapp.questions.checking import flaw
from domapp.questions.features import Feature
from domapp.questions.quotas import NO_QUOTAS, Quotas, spell_out
from domapp.questions.reach import Reach
from domapp.rows import Flags, Numbers, Row, Rows, indices_of, row_of, words_for

if TYPE_CHECKING:
    import networkx as nx

    from domapp.questions.question import Question
    from domapp.questions.symmetry import Symmetry


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """A set of *members* is wanted that hits every *need*, and obeys the rest.

    The needs, quotas, rivals and connection define a family, in which minimality is judged. That is why
    pins are not folded into the needs.
    """

    question: Question
    """What was asked, for messages. No route reads it."""
    vertices: IndexedGraph
    """The user's graph."""
    vertex_names: Sequence[str]

    graph: IndexedGraph
    """The graph on the members, which ``connected`` speaks of."""
    names: Sequence[str]
    """What each member is called in lists and messages."""
    vertex: Numbers
    """The vertex of each member."""
    values: Numbers
    """What each member adds to the size of a set: 1 or more."""
    costs: Numbers | None = None
    """In whole multiples of ``unit``. Their sum is below 2**62."""
    unit: Decimal = Decimal(1)

    needs: Lists
    """First one for each of ``subjects``, then one for each of ``classes``, then any others."""
    subjects: Numbers
    """The member that each of the first needs is there to dominate."""
    classes: Sequence[str] = ()
    quotas: Quotas = NO_QUOTAS
    rivals: Lists
    """For each member, those that cannot be in a set with it."""
    connected: bool = False

    minimal: bool = False
    included: Flags
    excluded: Flags
    min_size: int = 0
    max_size: int
    """At most ``full_size``."""
    max_cost: int | None = None
    minimum: bool = False
    """Whether only the sets of least weight count. An engine gets such a problem once it is narrowed."""
    symmetry: Symmetry | None = None
    """If only one set of each class counts."""

    neighbourhoods: Lists | None = None
    """The very object ``needs``, for as long as need i is just the closed neighbourhood of member i."""
    declared: frozenset[Feature] = frozenset()
    """The features that the fields do not show."""
    notes: tuple[str, ...] = ()
    """What the user should know about how the question was read."""

    @classmethod
    def unconstrained(cls, reach: Reach, question: Question, graph: IndexedGraph | None = None) -> Problem:
        """With no need yet. ``graph`` is that on the members, if the question labels the vertices."""
        vertices, vertex_names, labels = reach.network.indexed, reach.network.names, question.labels
        graph, each, names = graph or vertices, labels.number if labels else 1, vertex_names
        if labels:
            names = [f"{name}:{label}" for name in vertex_names for label in range(1, each + 1)]
        return cls(
            question=question,
            vertices=vertices,
            vertex_names=vertex_names,
            graph=graph,
            names=names,
            vertex=np.arange(graph.n) // each,
            values=np.ones(graph.n, dtype=np.int64),
            needs=Lists.empty(0),
            subjects=np.empty(0, dtype=np.int64),
            rivals=Lists.empty(graph.n),
            included=np.zeros(graph.n, dtype=np.bool_),
            excluded=np.zeros(graph.n, dtype=np.bool_),
            max_size=graph.n,
            notes=reach.notes,
        )

    @property
    def n(self) -> int:
        return self.graph.n

    @property
    def words(self) -> int:
        return words_for(self.n)

    @cached_property
    def full_size(self) -> int:
        """The size of the set of all members."""
        return int(self.values.sum())

    @property
    def size_bounded(self) -> bool:
        return self.min_size > 0 or self.max_size < self.full_size

    @property
    def weights(self) -> Numbers:
        """What ``minimum`` minimises."""
        return self.values if self.costs is None else self.costs

    @property
    def max_weight(self) -> int:
        """No set weighs more."""
        if self.costs is None:
            return self.max_size
        return int(self.costs.sum()) if self.max_cost is None else self.max_cost

    @cached_property
    def features(self) -> frozenset[Feature]:
        shown = {
            features.OTHER_NEEDS: self.needs is not self.neighbourhoods,
            features.PINS: self.included.any() or self.excluded.any(),
            features.SIZES: self.size_bounded,
            features.MINIMUM: self.minimum,
            features.MINIMAL: self.minimal,
            features.CONNECTED: self.connected,
            features.RIVALS: len(self.rivals.items),
            features.QUOTAS: len(self.quotas.least),
            features.VALUES: self.full_size > self.n,
            features.SYMMETRY: self.symmetry is not None,
            features.COSTS: self.costs is not None,
            features.BUDGET: self.max_cost is not None or (self.minimum and self.costs is not None),
        }
        return self.declared.difference(shown) | {feature for feature, used in shown.items() if used}

    @cached_property
    def minimal_anyway(self) -> bool:
        """Whether each member is alone in a need of its own, as in an independent dominating set."""
        if not len(self.rivals.items):
            return self.n == 0
        # The last need of each vertex is the one to try; any other could only be missed, never misjudged.
        own = np.full(self.vertices.n, -1)
        own[self.vertex[self.subjects]] = np.arange(len(self.subjects))
        if (own < 0).any():
            return False
        needs, everyone = self.needs.select(own[self.vertex]), np.arange(self.n)
        return bool(self.rivals.with_one_more(everyone).holds(needs.owners(), needs.items).all())

    def dominates_nearby(self) -> bool:
        """Whether every vertex must be dominated, and only by itself or a neighbour."""
        needs, targets = self.needs.select(np.arange(len(self.subjects))), self.vertex[self.subjects]
        dominated, dominators = targets[needs.owners()], self.vertex[needs.items]
        near = (dominated == dominators) | self.vertices.adjacency.holds(dominated, dominators)
        return bool(near.all() and np.bincount(targets, minlength=self.vertices.n).all())

    def served(self) -> Lists:
        """For each member, the needs that hold it."""
        return self._served

    @cached_property
    def _served(self) -> Lists:
        return self.needs if self.needs is self.neighbourhoods else self.needs.transposed(self.n)

    def spelled_out(self) -> Problem:
        """The same family, with plain needs for all quotas but those of hubs."""
        return self._spelled_out if len(self.quotas.least) else self

    @cached_property
    def _spelled_out(self) -> Problem:
        needs, quotas = spell_out(self.quotas)
        return replace(self, needs=self.needs.followed_by(needs), quotas=quotas)

    def without_symmetry(self) -> Problem:
        """With all the sets of each class."""
        if self.symmetry is None:
            return self
        return replace(self, symmetry=None, question=replace(self.question, up_to_symmetry=False))

    def narrowed_to(self, best: Row | None) -> Problem:
        """With only the sets that weigh no more than this lightest one; or, given None, with no set."""
        if best is None:
            return replace(self, min_size=self.full_size + 1)
        weight = self.weight_of(best)
        if self.costs is None:
            return replace(self, min_size=weight, max_size=weight)
        return replace(self, max_cost=weight)

    def no_heavier_than(self, weight: int) -> Problem:
        weight = min(weight, self.max_weight)
        return replace(self, max_size=weight) if self.costs is None else replace(self, max_cost=weight)

    def flaw(self, chosen: Flags) -> str | None:
        """Why a set is no solution, or None. Only ``minimum`` and ``symmetry`` are not looked at."""
        return flaw(self, chosen)

    def members_of(self, row: Row) -> frozenset[Hashable]:
        return frozenset(self.graph.nodes[i] for i in indices_of(row))

    def size_of(self, row: Row) -> int:
        return int(self.values[indices_of(row)].sum())

    def sizes_of(self, rows: Rows) -> np.ndarray:
        """The size of each set of a batch, in the smallest type that holds any."""
        kind = np.min_scalar_type(self.full_size)
        sizes = np.bitwise_count(rows).sum(axis=1, dtype=kind)
        for value in range(1, int(self.values.max(initial=1))):
            sizes += np.bitwise_count(rows & row_of(self.values > value)).sum(axis=1, dtype=kind)
        return sizes

    def weight_of(self, row: Row) -> int:
        return int(self.weights[indices_of(row)].sum())

    def price(self, weight: int) -> Decimal:
        """A weight in the user's own unit. ``wording.in_full`` prints it."""
        return EXACT.multiply(Decimal(int(weight)), self.unit)


def pose(graph: nx.Graph, question: Question, names: Sequence[str] | None = None) -> Problem:
    """Put a question to a networkx graph."""
    return pose_network(NetworkxNetwork(graph, names), question)


def pose_indexed(graph: IndexedGraph, question: Question) -> Problem:
    """Put a question to a bare graph."""
    return pose_network(BareNetwork(graph), question)


def pose_network(network: Network, question: Question, progress: Progress = no_progress) -> Problem:
    """Let each term in force do its part. QuestionError if one cannot."""
    if reason := question.refusal():
        raise QuestionError(reason)
    terms = question.in_force()
    reach = Reach(network, progress, np.arange(network.indexed.n))
    for term in terms:
        reach = term.reach(reach, question) if term.reach else reach
    problem = next((term.build for term in terms if term.build), _on_vertices)(reach, question)
    for term in terms:
        problem = term.refine(problem, reach) if term.refine else problem
    declared = problem.declared.union(*(term.features(question) for term in terms))
    textbook = features.OTHER_NEEDS not in declared
    return replace(problem, declared=declared, neighbourhoods=problem.needs if textbook else None)


def _on_vertices(reach: Reach, question: Question) -> Problem:
    needs, targets, quotas = reach.dominators(), reach.targets, NO_QUOTAS
    for lists, least, waiver in (
        (needs, reach.least, np.full_like(targets, -1)),
        (reach.others, reach.least_outside, targets),
    ):
        if least > 1:
            demand = np.full_like(targets, min(least, reach.network.indexed.n + 1))
            quotas = quotas.followed_by(Quotas(lists, demand, waiver, targets))
    return replace(Problem.unconstrained(reach, question), needs=needs, subjects=targets, quotas=quotas)
