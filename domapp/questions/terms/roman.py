"""Roman domination: a vertex has 0, 1 or 2, and one with 0 has a neighbour with 2."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.questions import features
from domapp.questions.kinds import Switch
from domapp.questions.problem import Problem
from domapp.questions.reach import Reach
from domapp.questions.term import Labels, Term

if TYPE_CHECKING:
    from domapp.questions.question import Question

_COMBINES_WITH = (
    "roman", "targets", "directed", "distance", "radius", "total", "independent", "connected", "tropical"
)  # fmt: skip


def _refusal(question: Question) -> str | None:
    others = [term.name for term in question.in_force() if term.variant and term.name not in _COMBINES_WITH]
    if not others:
        return None
    return f"roman does not combine with {' or '.join(others)}: each has its own rule of cover"


def _build(reach: Reach, question: Question) -> Problem:
    """Member 2v is vertex v with 1, and member 2v + 1 is v with 2. The two are rivals."""
    graph, others, ones = reach.network.indexed, reach.others, 2 * reach.targets
    own = np.arange(2 * graph.n).reshape(-1, 2)
    across = 2 * graph.edges()[:, None] + np.array([(0, 0), (0, 1), (1, 0), (1, 1)])
    nodes = [(node, value) for node in graph.nodes for value in (1, 2)]
    members = IndexedGraph.from_edges(nodes, np.concatenate([own, across.reshape(-1, 2)]))

    needs, subjects = (
        Lists(others.starts, 2 * others.items + 1).with_one_more(ones).with_one_more(ones + 1),
        ones,
    )
    if not reach.itself:  # in total Roman domination, each also has a neighbour with 1 or 2
        any_value = Lists(2 * others.starts, own[others.items].astype(np.int32).ravel())
        needs, subjects = needs.followed_by(any_value), np.append(ones, ones)
    return replace(
        Problem.unconstrained(reach, question, members),
        values=own.ravel() % 2 + 1,
        max_size=3 * graph.n,
        rivals=IndexedGraph.from_edges(nodes, own).adjacency,
        needs=needs,
        subjects=subjects,
    )


ROMAN = Term(
    name="roman",
    kind=Switch(),
    title="Roman",
    help="Roman domination, written vertex:1 or vertex:2; the size is the sum",
    explanation="A vertex holds one guard, two or none, and one with none has a neighbour with two.",
    variant=True,
    adjective=lambda question: "Roman",
    features=lambda question: {features.OTHER_NEEDS, features.RIVALS, features.VALUES},
    task="list Roman dominating functions",
    refusal=_refusal,
    labels=lambda question: Labels(2, noun="value", unit="guard", exclusive=True),
    build=_build,
)
