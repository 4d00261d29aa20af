"""Members that every set holds, and those that none does."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import replace

import numpy as np

from domapp.errors import QuestionError
from domapp.questions import features
from domapp.questions.kinds import Vertices
from domapp.questions.problem import Problem
from domapp.questions.term import Term, unknown_vertex
from domapp.rows import Flags


def _pinned(problem: Problem, pins: Iterable[Hashable], *, inside: bool) -> Flags:
    """Where vertices are labelled, to exclude a bare vertex is to exclude it with every label."""
    flags, labels = np.zeros(problem.n, dtype=np.bool_), problem.question.labels
    index = {node: i for i, node in enumerate(problem.graph.nodes)}
    for pin in pins:
        if pin in index:
            flags[index[pin]] = True
        elif labels is None or (pin, 1) not in index:
            raise unknown_vertex(problem.graph, pin, "to pin")
        elif inside:
            raise QuestionError(f"this question includes a vertex with a {labels.noun}, such as {pin}:1")
        else:
            flags[index[pin, 1] : index[pin, 1] + labels.number] = True
    return flags


INCLUDE = Term(
    name="include",
    kind=Vertices(pins=True),
    title="Pinned in",
    help="only sets with V",
    explanation="These vertices are in every set.",
    saved_format=1,
    clause=lambda question: f"with {len(question.include):,} pinned in",
    features=lambda question: {features.PINS},
    task=features.PINS.task,
    refine=lambda problem, reach: replace(
        problem, included=_pinned(problem, problem.question.include, inside=True)
    ),
)

EXCLUDE = Term(
    name="exclude",
    kind=Vertices(pins=True),
    title="Pinned out",
    help="only sets without V",
    explanation="These vertices are ruled out: they are in no set.",
    saved_format=1,
    clause=lambda question: f"with {len(question.exclude):,} pinned out",
    features=lambda question: {features.PINS},
    task=features.PINS.task,
    refine=lambda problem, reach: replace(
        problem, excluded=_pinned(problem, problem.question.exclude, inside=False)
    ),
)
