"""The range of sizes, ends included."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from domapp.questions import features
from domapp.questions.kinds import Whole
from domapp.questions.problem import Problem
from domapp.questions.reach import Reach
from domapp.questions.term import Term

if TYPE_CHECKING:
    from domapp.questions.question import Question


def _at_least(problem: Problem, reach: Reach) -> Problem:
    return replace(problem, min_size=min(problem.question.min_size or 0, problem.full_size + 1))


def _at_most(problem: Problem, reach: Reach) -> Problem:
    return replace(problem, max_size=min(problem.question.max_size or 0, problem.full_size))


def _clause(question: Question) -> str:
    """The same for both terms, so that it is said once."""
    least, most = question.min_size, question.max_size
    if least is None or most is None:
        return f"of size at most {most}" if least is None else f"of size at least {least}"
    return f"of size {least}" if least == most else f"of size {least} to {most}"


MIN_SIZE = Term(
    name="min_size",
    kind=Whole(least=0, usual=1, letter="N"),
    title="Least size",
    help="at least N members",
    explanation="Only sets with at least this many members.",
    saved_format=1,
    clause=_clause,
    features=lambda question: {features.SIZES} if question.min_size else set(),
    task=features.SIZES.task,
    refine=_at_least,
)

MAX_SIZE = Term(
    name="max_size",
    kind=Whole(least=0, usual=5, letter="N"),
    title="Greatest size",
    help="at most N members",
    explanation="Only sets with at most this many members.",
    saved_format=1,
    clause=_clause,
    features=lambda question: {features.SIZES},
    task=features.SIZES.task,
    refine=_at_most,
)
