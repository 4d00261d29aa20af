"""Tropical domination: every value of a vertex attribute appears in the set."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from domapp.errors import QuestionError
from domapp.graphs.indexed import Lists
from domapp.questions import features
from domapp.questions.kinds import Attribute
from domapp.questions.problem import Problem
from domapp.questions.reach import Reach
from domapp.questions.term import Term


def _with_classes(problem: Problem, reach: Reach) -> Problem:
    """One more need for each distinct value. A vertex whose value is None or "" is in no class."""
    attribute = problem.question.tropical
    assert attribute is not None
    numbers: dict[object, int] = {}
    class_of = np.full(problem.vertices.n, -1)
    for vertex, value in enumerate(reach.network.values(attribute)):
        if value is not None and not (isinstance(value, str) and not value):
            class_of[vertex] = numbers.setdefault(_class_key(value), len(numbers))
    if problem.n and not numbers:
        raise QuestionError(f"no vertex has the attribute “{attribute}”")
    members = np.flatnonzero(class_of[problem.vertex] >= 0)
    classes = Lists.from_pairs(len(numbers), class_of[problem.vertex[members]], members)
    return replace(problem, needs=problem.needs.followed_by(classes), classes=[str(key) for key in numbers])


def _class_key(value: object) -> object:
    try:
        hash(value)
    except TypeError:
        return repr(value)
    return value if value == value else "nan"


TROPICAL = Term(
    name="tropical",
    kind=Attribute("vertex", example="colour"),
    title="Tropical",
    help="each value of this vertex attribute appears",
    explanation="Every value of an attribute, such as each colour or district, has a member.",
    variant=True,
    saved_format=1,
    adjective=lambda question: "tropical",
    clause=lambda question: f"with a member of every {question.tropical}",
    features=lambda question: {features.OTHER_NEEDS},
    task="list tropical sets",
    refine=_with_classes,
)
