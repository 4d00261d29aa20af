"""Distance domination, which counts edges."""

from __future__ import annotations

from dataclasses import replace

from domapp.questions import features
from domapp.questions.kinds import Whole
from domapp.questions.term import Term

DISTANCE = Term(
    name="distance",
    kind=Whole(least=1, usual=2, off=1),
    title="Distance",
    help="members dominate K edges far",
    explanation="A member covers everything within this many edges.",
    variant=True,
    saved_format=1,
    adjective=lambda question: f"distance-{question.distance}",
    features=lambda question: {features.OTHER_NEEDS},
    task="dominate at a distance",
    reach=lambda reach, question: replace(reach, radius=question.distance),
)
