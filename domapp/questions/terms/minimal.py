"""Sets that contain no other set of the family."""

from __future__ import annotations

from dataclasses import replace

from domapp.questions import features
from domapp.questions.kinds import Switch
from domapp.questions.term import Term

MINIMAL = Term(
    name="minimal",
    kind=Switch(),
    title="Minimal",
    help="only sets from which nothing can be removed",
    explanation="No member can be spared.",
    saved_format=1,
    adjective=lambda question: "minimal",
    features=lambda question: {features.MINIMAL},
    task=features.MINIMAL.task,
    refine=lambda problem, reach: replace(problem, minimal=True),
)
