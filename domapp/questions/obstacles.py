"""Evident reasons why a question has no solution."""

import numpy as np

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import component_labels
from domapp.questions.problem import Problem


def why_empty(problem: Problem) -> str | None:
    """A reason that takes about linear time to find. None does not promise a solution."""
    for check in (_pins, _unmet_need, _sizes, _independence, _connection, _minimality):
        if reason := check(problem):
            return reason
    return None


def no_solution(problem: Problem) -> str:
    """What to say of a question that is known to have no solution."""
    question = problem.question
    kind = " ".join(["minimal"] * question.minimal + question.variants() + ["dominating set"])
    terms = []
    if problem.size_bounded:
        least, most = problem.min_size, problem.max_size
        limits = [f"at least {least}"] * (least > 0) + [f"at most {most}"] * (most < problem.n)
        terms.append(f"of size {least if least == most else ' and '.join(limits)}")
    if question.include or question.exclude:
        terms.append("that obeys the pins")
    return why_empty(problem) or " ".join([f"the graph has no {kind}", *terms])


def _pins(problem: Problem) -> str | None:
    for v in np.flatnonzero(problem.included & problem.excluded).tolist():
        return f"vertex {problem.names[v]} is both included and excluded"
    return None


def _unmet_need(problem: Problem) -> str | None:
    for need in np.flatnonzero(problem.needs.count_in(~problem.excluded) == 0).tolist():
        if need >= problem.n:
            value = problem.classes[need - problem.n]
            return f"every vertex whose {problem.question.tropical} is {value} is excluded"
        if len(problem.needs[need]) == 0:
            return f"vertex {problem.names[need]} has no neighbour, so no set is totally dominating"
        return f"every vertex that could dominate {problem.names[need]} is excluded"
    return None


def _sizes(problem: Problem) -> str | None:
    least, most = problem.question.min_size or 0, problem.max_size
    allowed, included = np.count_nonzero(~problem.excluded), np.count_nonzero(problem.included)
    if least > allowed:
        return f"the least size, {least}, is more than the {allowed} that can be chosen"
    if least > most:
        return f"the least size, {least}, is more than the greatest, {most}"
    if included > most:
        return f"the greatest size, {most}, is less than the {included} included"
    if len(problem.classes) > most:
        values = f"the {len(problem.classes)} values of {problem.question.tropical}"
        return f"the greatest size, {most}, is less than {values}"
    if most == 0 < problem.n:
        return "the empty set dominates nothing"
    return None


def _independence(problem: Problem) -> str | None:
    question, included, adjacency = problem.question, problem.included, problem.graph.adjacency
    if not question.independent:
        return None
    if question.total and question.distance == 1 and problem.n:
        return "a total set gives each member a neighbour in the set, so it cannot be independent"
    for u in np.flatnonzero(included & (adjacency.count_in(included) > 0)).tolist():
        v = adjacency[u][included[adjacency[u]]][0]
        pair = f"{problem.names[u]} and {problem.names[v]}"
        return f"the included vertices {pair} are adjacent, so no set is independent"
    if question.connected and problem.n and not (problem.served().lengths() == len(problem.needs)).any():
        return "a connected independent set is a single vertex, and no single vertex is enough"
    return None


def _connection(problem: Problem) -> str | None:
    if not problem.question.connected or problem.n == 0:
        return None
    for v in np.flatnonzero(component_labels(problem.graph)).tolist():
        return f"no path joins {problem.names[0]} and {problem.names[v]}, so no dominating set is connected"
    edges = problem.graph.edges()
    rest = IndexedGraph.from_edges(problem.graph.nodes, edges[~problem.excluded[edges].any(axis=1)])
    labels, pins = component_labels(rest), np.flatnonzero(problem.included)
    for v in pins[labels[pins] != labels[pins[:1]]].tolist():
        return f"every path from {problem.names[pins[0]]} to {problem.names[v]} has an excluded vertex"
    return None


def _minimality(problem: Problem) -> str | None:
    if not problem.question.minimal or problem.question.connected:
        return None
    needs, needed = problem.needs, np.zeros(problem.n, dtype=np.bool_)
    needed[needs.items[(needs.count_in(problem.included) == 1)[needs.owners()]]] = True
    for v in np.flatnonzero(problem.included & ~needed).tolist():
        return f"the other included vertices make {problem.names[v]} redundant, so no set is minimal"
    return None
