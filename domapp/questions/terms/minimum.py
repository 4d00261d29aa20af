"""The smallest sets, or with a cost the cheapest."""

from __future__ import annotations

from dataclasses import replace

from domapp.questions import features
from domapp.questions.kinds import Switch
from domapp.questions.term import Term

MINIMUM = Term(
    name="minimum",
    kind=Switch(),
    title="Minimum",
    help="only the smallest sets; with --cost, the cheapest",
    explanation="Only the smallest sets, or with a cost the cheapest.",
    saved_format=1,
    adjective=lambda question: "smallest" if question.cost is None else "cheapest",
    features=lambda question: {features.MINIMUM},
    task=features.MINIMUM.task,
    refine=lambda problem, reach: replace(problem, minimum=True),
)
