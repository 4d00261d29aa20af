"""Connected domination."""

from __future__ import annotations

from dataclasses import replace

from domapp.questions import features
from domapp.questions.kinds import Switch
from domapp.questions.term import Term

CONNECTED = Term(
    name="connected",
    kind=Switch(),
    title="Connected",
    help="the set induces a connected subgraph",
    explanation="The members form one piece, like the backbone of a network.",
    variant=True,
    saved_format=1,
    adjective=lambda question: "connected",
    features=lambda question: {features.CONNECTED},
    task=features.CONNECTED.task,
    refine=lambda problem, reach: replace(problem, connected=True),
)
