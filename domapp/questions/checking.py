"""Whether one given set answers a problem, in about linear time."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import component_labels
from domapp.rows import Flags, Numbers
from domapp.wording import in_full

if TYPE_CHECKING:
    from domapp.questions.problem import Problem


def flaw(problem: Problem, chosen: Flags) -> str | None:
    """The first thing that is wrong with a set, or None. Only ``minimum`` is not looked at."""
    names, rivals, quotas = problem.names, problem.rivals, problem.quotas
    for need in np.flatnonzero(problem.needs.count_in(chosen) == 0).tolist():
        if need < len(problem.subjects):
            return f"{subject_name(problem, problem.subjects[need])} is not dominated"
        if (place := need - len(problem.subjects)) < len(problem.classes):
            return f"no member has {problem.question.tropical} {problem.classes[place]}"
        return "a vertex has too few dominators"
    for q in np.flatnonzero(~quotas.met_by(chosen)).tolist():
        return f"{subject_name(problem, quotas.subjects[q])} has too few dominators"
    for u in np.flatnonzero(chosen & (rivals.count_in(chosen) > 0)).tolist():
        return f"{names[u]} and {names[rivals[u][chosen[rivals[u]]][0]]} cannot both be members"
    if problem.connected and len(np.unique(piece_labels(problem.graph, chosen)[chosen])) > 1:
        return "the set is not connected"
    for v in np.flatnonzero(problem.included & ~chosen | problem.excluded & chosen).tolist():
        return f"the set goes against the pin on {names[v]}"
    if not problem.min_size <= problem.values[chosen].sum() <= problem.max_size:
        return "the set is outside the size range"
    if problem.max_cost is not None and (cost := int(problem.weights[chosen].sum())) > problem.max_cost:
        return f"the set costs {in_full(problem.price(cost))}, which is over the budget"
    for v in np.flatnonzero(spare_members(problem, chosen)).tolist() if problem.minimal else ():
        return f"{names[v]} can be spared, so the set is not minimal"
    return None


def subject_name(problem: Problem, subject: int) -> str:
    return problem.vertex_names[problem.vertex[subject]]


def spare_members(problem: Problem, chosen: Flags) -> Flags:
    """The members that could each leave without harm to a need, a quota or the connection."""
    needs, spare = problem.needs, chosen & ~problem.quotas.leaning_on(chosen)
    spare[needs.items[np.repeat(needs.count_in(chosen) == 1, needs.lengths())]] = False
    if problem.connected and spare.any():
        import networkx as nx

        spare[list(nx.articulation_points(nx.Graph(_inner_edges(problem.graph, chosen).tolist())))] = False
    return spare


def piece_labels(graph: IndexedGraph, kept: Flags) -> Numbers:
    """Each vertex's component in the subgraph on those that are kept. Any other vertex is alone in one."""
    return component_labels(IndexedGraph.from_edges(graph.nodes, _inner_edges(graph, kept)))


def _inner_edges(graph: IndexedGraph, chosen: Flags) -> Numbers:
    edges = graph.edges()
    return edges[chosen[edges].all(axis=1)]
