"""Independent domination: adjacent members are rivals."""

from __future__ import annotations

from dataclasses import replace

from domapp.questions import features
from domapp.questions.kinds import Switch
from domapp.questions.term import Term

INDEPENDENT = Term(
    name="independent",
    kind=Switch(),
    title="Independent",
    help="no two members are adjacent",
    explanation="No two members are neighbours.",
    variant=True,
    saved_format=1,
    adjective=lambda question: "independent",
    features=lambda question: {features.RIVALS},
    task="keep to independent sets",
    # The members of one vertex are adjacent, so these include any rivals that there were.
    refine=lambda problem, reach: replace(problem, rivals=problem.graph.adjacency),
)
