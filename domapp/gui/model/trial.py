"""What is right and wrong with a set chosen by hand."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import component_labels
from domapp.gui.wording import listed
from domapp.questions.problem import Problem
from domapp.rows import Flags


@dataclass(frozen=True)
class Trial:
    undominated: Flags
    redundant: Flags
    """The members that can each leave without any vertex, or colour class, losing its last dominator."""
    links: NDArray[np.int64]
    """Pairs (member, another that it dominates)."""
    sole: Flags
    """For each link, whether the member is the only dominator."""
    verdict: str


def judge(problem: Problem, chosen: Flags) -> Trial:
    needs, owners = problem.needs, problem.needs.owners()
    cover = needs.count_in(chosen)
    active = chosen[needs.items]
    redundant = chosen.copy()
    redundant[needs.items[active & (cover[owners] == 1)]] = False
    shown = active & (owners < problem.n) & (owners != needs.items)
    shown[shown] = problem.question.total | ~chosen[owners[shown]]
    links = np.column_stack([needs.items[shown], owners[shown]])
    verdict = _verdict(problem, chosen, cover, redundant)
    return Trial(cover[: problem.n] == 0, redundant, links, cover[owners[shown]] == 1, verdict)


def _verdict(problem: Problem, chosen: Flags, cover: NDArray[np.int64], redundant: Flags) -> str:
    def named(flags: Flags) -> str:
        return listed([problem.names[i] for i in np.flatnonzero(flags).tolist()], 6)

    question, edges = problem.question, problem.graph.edges()
    inner = edges[chosen[edges].all(axis=1)]
    if not cover[: problem.n].all():
        return f"Not dominated: {named(cover[: problem.n] == 0)}."
    if not cover.all():
        absent = [problem.classes[i] for i in np.flatnonzero(cover[problem.n :] == 0).tolist()]
        return f"Dominating, but no member has {question.tropical} {listed(absent, 6)}."
    if question.independent and len(inner):
        return f"Dominating, but {' and '.join(problem.names[v] for v in inner[0])} are adjacent."
    if question.connected:
        labels = component_labels(IndexedGraph.from_edges(range(problem.n), inner))
        if len(set(labels[chosen].tolist())) > 1:
            return "Dominating, but not connected."
    if (against := problem.included & ~chosen | problem.excluded & chosen).any():
        return f"Dominating, but against the pins on {named(against)}."
    if not problem.min_size <= chosen.sum() <= problem.max_size:
        return "Dominating, but outside the size range."
    return f"Dominating. Redundant: {named(redundant)}." if redundant.any() else "Dominating, and minimal."
