"""The vertices that must be dominated, where not all must."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from domapp.questions import features
from domapp.questions.kinds import Vertices
from domapp.questions.reach import Reach
from domapp.questions.term import Term, unknown_vertex
from domapp.wording import counted

if TYPE_CHECKING:
    from domapp.questions.question import Question


def _only_targets(reach: Reach, question: Question) -> Reach:
    graph, targets = reach.network.indexed, question.targets or frozenset()
    for stranger in targets.difference(graph.nodes):
        raise unknown_vertex(graph, stranger, "to dominate")
    return replace(reach, targets=np.flatnonzero([node in targets for node in graph.nodes]))


TARGETS = Term(
    name="targets",
    flag="--target",
    kind=Vertices(pins=False),
    title="Targets",
    help="only these vertices must be dominated",
    explanation="Only some vertices must be covered. Any vertex may still be a member.",
    variant=True,
    clause=lambda question: f"for {counted(len(question.targets or ()), 'target')}",
    features=lambda question: {features.OTHER_NEEDS},
    task="dominate only some targets",
    reach=_only_targets,
)
