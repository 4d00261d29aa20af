"""Evident reasons why a question has no solution."""

import numpy as np

from domapp.graphs.invariants import component_labels
from domapp.questions.checking import piece_labels, spare_members, subject_name
from domapp.questions.problem import Problem
from domapp.wording import in_full


def why_empty(problem: Problem) -> str | None:
    """A reason that takes about linear time to find. None does not promise a solution."""
    for check in (_pins, _unmet_need, _unmet_quota, _sizes, _budget, _rivalry, _connection, _minimality):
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
        limits = [f"at least {least}"] * (least > 0) + [f"at most {most}"] * (most < problem.full_size)
        terms.append(f"of size {least if least == most else ' and '.join(limits)}")
    if question.max_cost is not None:
        terms.append(f"at a cost of at most {in_full(question.max_cost)}")
    if question.include or question.exclude:
        terms.append("that obeys the pins")
    return why_empty(problem) or " ".join([f"the graph has no {kind}", *terms])


def _pins(problem: Problem) -> str | None:
    for v in np.flatnonzero(problem.included & problem.excluded).tolist():
        return f"vertex {problem.names[v]} is both included and excluded"
    return None


def _unmet_need(problem: Problem) -> str | None:
    for need in np.flatnonzero(problem.needs.count_in(~problem.excluded) == 0).tolist():
        if need < len(problem.subjects):
            name = subject_name(problem, problem.subjects[need])
            if len(problem.needs[need]):
                return f"every vertex that could dominate {name} is excluded"
            alone = not len(problem.vertices.adjacency[problem.vertex[problem.subjects[need]]])
            lack = "has no neighbour" if alone else "is reached by no other"
            return f"vertex {name} {lack}, so no set is totally dominating"
        if (place := need - len(problem.subjects)) < len(problem.classes):
            return f"every vertex whose {problem.question.tropical} is {problem.classes[place]} is excluded"
        return "too few vertices can be chosen to dominate another often enough"
    return None


def _unmet_quota(problem: Problem) -> str | None:
    quotas = problem.quotas
    for q in np.flatnonzero(~quotas.met_by(~problem.excluded)).tolist():
        possible = np.count_nonzero(~problem.excluded[quotas.lists[q]])
        name = subject_name(problem, quotas.subjects[q])
        return f"vertex {name} needs more dominators than the {possible} that it can have"
    return None


def _sizes(problem: Problem) -> str | None:
    least, most = problem.min_size and (problem.question.min_size or 0), problem.max_size
    allowed, included = problem.values[~problem.excluded].sum(), problem.values[problem.included].sum()
    if least > allowed:
        return f"the least size, {least}, is more than the {allowed} that can be chosen"
    if least > most:
        return f"the least size, {least}, is more than the greatest, {most}"
    if included > most:
        return f"the greatest size, {most}, is less than the {included} included"
    if len(problem.classes) > most:
        values = f"the {len(problem.classes)} values of {problem.question.tropical}"
        return f"the greatest size, {most}, is less than {values}"
    if most == 0 < len(problem.needs):
        return "the empty set dominates nothing"
    return None


def _budget(problem: Problem) -> str | None:
    if problem.max_cost is not None and (spent := problem.weights[problem.included].sum()) > problem.max_cost:
        return f"the included vertices cost {in_full(problem.price(spent))}, which is over the budget"
    return None


def _rivalry(problem: Problem) -> str | None:
    included, rivals, subjects = problem.included, problem.rivals, problem.subjects
    if not len(rivals.items):
        return None
    for u in np.flatnonzero(included & (rivals.count_in(included) > 0)).tolist():
        v = rivals[u][included[rivals[u]]][0]
        pair = f"{problem.names[u]} and {problem.names[v]}"
        if problem.vertex[u] == problem.vertex[v]:
            return f"{pair} are both included, and a vertex takes only one"
        return f"the included vertices {pair} are adjacent, so no set is independent"
    if problem.question.total and problem.question.independent and problem.dominates_nearby():
        return "a total set gives each member a neighbour in the set, so it cannot be independent"
    is_single = problem.connected and problem.question.independent and len(subjects)
    if is_single and not (problem.served().lengths() == len(problem.needs)).any():
        return "a connected independent set is a single vertex, and no single vertex is enough"
    return None


def _connection(problem: Problem) -> str | None:
    if not problem.connected or problem.n == 0:
        return None
    targets, names = problem.vertex[problem.subjects], problem.vertex_names
    labels = component_labels(problem.vertices)[targets]
    for v in targets[labels != labels[:1]].tolist():
        return f"no path joins {names[targets[0]]} and {names[v]}, so no dominating set is connected"
    labels, pins = piece_labels(problem.graph, ~problem.excluded), np.flatnonzero(problem.included)
    for v in pins[labels[pins] != labels[pins[:1]]].tolist():
        return f"every path from {problem.names[pins[0]]} to {problem.names[v]} has an excluded vertex"
    return None


def _minimality(problem: Problem) -> str | None:
    if not problem.minimal or problem.connected:
        return None
    for v in np.flatnonzero(spare_members(problem, problem.included)).tolist():
        return f"the other included vertices make {problem.names[v]} redundant, so no set is minimal"
    return None
