"""Total domination: nobody dominates itself."""

from __future__ import annotations

from dataclasses import replace

from domapp.questions import features
from domapp.questions.kinds import Switch
from domapp.questions.term import Term

TOTAL = Term(
    name="total",
    kind=Switch(),
    title="Total",
    help="members need a neighbour in the set too",
    explanation="Members need a neighbour in the set too, so that the guards are guarded.",
    variant=True,
    saved_format=1,
    adjective=lambda question: "total",
    features=lambda question: {features.OTHER_NEEDS},
    task="list total dominating sets",
    reach=lambda reach, question: replace(reach, itself=False),
)
