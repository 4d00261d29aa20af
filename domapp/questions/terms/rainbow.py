"""k-rainbow domination, whose solutions are the dominating sets of G □ K_k."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from domapp.errors import QuestionError
from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.questions.kinds import Whole
from domapp.questions.problem import Problem
from domapp.questions.reach import MAX_ENTRIES, Reach
from domapp.questions.term import Labels, Term

if TYPE_CHECKING:
    from domapp.questions.question import Question

_COMBINES_WITH = ("rainbow", "targets", "directed")


def _refusal(question: Question) -> str | None:
    others = [term.name for term in question.in_force() if term.variant and term.name not in _COMBINES_WITH]
    if not others:
        return None
    return (
        f"rainbow does not combine with {' or '.join(others)}: "
        "those are defined for sets of vertices, and a rainbow solution is a colouring"
    )


def _build(reach: Reach, question: Question) -> Problem:
    """A target has a need for each colour: any colour on itself, or that one on a neighbour."""
    graph, k = reach.network.indexed, question.rainbow or 1
    if k * (graph.n * k + 2 * graph.m) > MAX_ENTRIES:
        raise QuestionError(f"{k} colours are too many for a graph of this size")
    colours, others = np.arange(k), reach.others
    nodes = [(node, colour) for node in graph.nodes for colour in range(1, k + 1)]
    layers = graph.edges()[None] * k + colours[:, None, None]
    cliques = np.arange(graph.n)[:, None, None] * k + np.column_stack(np.triu_indices(k, 1))
    product = IndexedGraph.from_edges(nodes, np.concatenate([layers.reshape(-1, 2), cliques.reshape(-1, 2)]))

    subjects = (reach.targets[:, None] * k + colours).ravel()
    needs = Lists.from_pairs(
        len(subjects),
        np.append(others.owners()[:, None] * k + colours, np.repeat(np.arange(len(subjects)), k)),
        np.append(others.items[:, None] * k + colours, (subjects // k * k)[:, None] + colours),
    )
    return replace(Problem.unconstrained(reach, question, product), needs=needs, subjects=subjects)


RAINBOW = Term(
    name="rainbow",
    kind=Whole(least=1, usual=2),
    title="Rainbow",
    help="K-rainbow assignments, written vertex:colour",
    explanation="Vertices take colours, and one without a colour sees all of them on its neighbours.",
    variant=True,
    saved_format=1,
    adjective=lambda question: f"{question.rainbow}-rainbow",
    refusal=_refusal,
    labels=lambda question: Labels(question.rainbow or 1, noun="colour", unit="colour mark", exclusive=False),
    build=_build,
)
