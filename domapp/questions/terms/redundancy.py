"""Several dominators for each target: k-tuple domination, and k-domination."""

from __future__ import annotations

from dataclasses import replace

from domapp.questions import features
from domapp.questions.kinds import Whole
from domapp.questions.term import Term
from domapp.wording import counted


def _spare(covers: int | None, noun: str) -> str:
    """All covers but one are spare."""
    return counted(covers - 1, noun) if covers and covers > 1 else f"no {noun}"


K_TUPLE = Term(
    name="k_tuple",
    kind=Whole(least=1, usual=2),
    title="Survive failures (k-tuple)",
    help="each target has K dominators, itself included",
    explanation="Each vertex is covered this many times, so it stays covered if all but one of those fail.",
    value_title="Times covered",
    upshot=lambda question: f"Survives {_spare(question.k_tuple, 'failure')}",
    variant=True,
    adjective=lambda question: f"{question.k_tuple}-tuple",
    features=lambda question: {features.OTHER_NEEDS} if question.k_tuple != 1 else set(),
    task="dominate several times over",
    reach=lambda reach, question: replace(reach, least=question.k_tuple or 1),
)

K_FOLD = Term(
    name="k_fold",
    kind=Whole(least=1, usual=2),
    title="Backups for non-members (k-fold)",
    help="each target outside the set has K dominators",
    explanation="Each vertex outside the set is covered this many times. A member looks after itself.",
    value_title="Times covered",
    upshot=lambda question: f"Non-members have {_spare(question.k_fold, 'backup')}",
    variant=True,
    adjective=lambda question: f"{question.k_fold}-fold",
    features=lambda question: {features.OTHER_NEEDS} if question.k_fold != 1 else set(),
    task="dominate several times over",
    reach=lambda reach, question: replace(reach, least_outside=question.k_fold or 1),
)
