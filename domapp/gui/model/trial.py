"""What is right and wrong with a set chosen by hand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from domapp.gui.wording import listed
from domapp.questions.checking import spare_members
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers


@dataclass(frozen=True)
class Trial:
    """All in terms of vertices, whatever the members are."""

    undominated: Flags
    short: Flags
    """Dominated, but by too few."""
    redundant: Flags
    """With a member that can leave without harm."""
    links: Numbers
    """Pairs (a vertex of the set, another that it dominates)."""
    sole: Flags
    """For each link, whether the first is the only dominator."""
    verdict: str


def vertices_with(problem: Problem, members: Flags | Numbers) -> Flags:
    """Flags for the vertices of these members."""
    flags = np.zeros(problem.vertices.n, dtype=np.bool_)
    flags[problem.vertex[members]] = True
    return flags


def judge(problem: Problem, chosen: Flags) -> Trial:
    quotas, needs = problem.quotas, problem.needs.select(np.arange(len(problem.subjects)))
    cover, owners = needs.count_in(chosen), needs.owners()
    undominated = vertices_with(problem, problem.subjects[cover == 0])
    short = vertices_with(problem, quotas.subjects[~quotas.met_by(chosen)]) & ~undominated
    spare = spare_members(problem, chosen)

    active = chosen[needs.items]
    owners, tails = owners[active], problem.vertex[needs.items[active]]
    heads = problem.vertex[problem.subjects[owners]]
    # A vertex that looks after itself gets no arrows, unless it wants several dominators.
    wanting = vertices_with(problem, quotas.subjects[quotas.waiver < 0])
    shown = (tails != heads) & (~np.isin(owners, owners[tails == heads]) | wanting[heads])
    links, sole = np.column_stack([tails, heads])[shown], cover[owners[shown]] == 1
    verdict = _verdict(problem, chosen, undominated, short, spare)
    return Trial(undominated, short, vertices_with(problem, spare), links, sole, verdict)


def _verdict(problem: Problem, chosen: Flags, undominated: Flags, short: Flags, spare: Flags) -> str:
    def named(flags: Flags, names: Sequence[str] = problem.vertex_names) -> str:
        return listed([names[i] for i in np.flatnonzero(flags).tolist()], 6)

    if undominated.any():
        return f"Not dominated: {named(undominated)}."
    if short.any():
        return f"Too few dominators: {named(short)}."
    if flaw := replace(problem, minimal=False).flaw(chosen):
        return f"Dominating, but {flaw}."
    if spare.any():
        return f"Dominating. Redundant: {named(spare, problem.names)}."
    return "Dominating, and minimal."
