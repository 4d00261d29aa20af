"""Domination along arcs, from tail to head."""

from __future__ import annotations

from dataclasses import replace

from domapp.questions import features
from domapp.questions.kinds import Switch
from domapp.questions.term import Term

DIRECTED = Term(
    name="directed",
    kind=Switch(),
    title="Directed",
    help="members dominate along arcs, from tail to head",
    explanation="A member covers only along the arrows. An edge without one goes both ways.",
    variant=True,
    adjective=lambda question: "directed",
    features=lambda question: {features.OTHER_NEEDS},
    task="follow directions",
    reach=lambda reach, question: replace(reach, directed=True),
)
