"""From a problem to an enumerator that is ready to run."""

from __future__ import annotations

from typing import NamedTuple

from domapp.answers.smallest import narrowed
from domapp.engines.contract import Enumerator, Options
from domapp.engines.registry import EDS_G_GIRTH, ENGINES, Engine, choose
from domapp.errors import QuestionError
from domapp.graphs.invariants import girth_at_least
from domapp.progress import Progress, no_progress
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import Problem

_DEFAULTS = Options()


class Listing(NamedTuple):
    enumerator: Enumerator
    engine: Engine
    reason: str
    """Why ``auto`` chose the engine; for an engine that was asked for, its summary."""
    notes: list[str]
    """What to tell the user: a bound that does not apply, or why there will be no set."""


def start_listing(
    problem: Problem, algorithm: str = "auto", options: Options = _DEFAULTS, progress: Progress = no_progress
) -> Listing:
    """Choose an engine, find the size of a minimum question, and compile. QuestionError if it is declined."""
    if algorithm == "auto":
        engine, reason = choose(problem, options, progress)
    elif algorithm in ENGINES:
        engine, reason = ENGINES[algorithm], ENGINES[algorithm].summary
    else:
        raise QuestionError(f"there is no algorithm “{algorithm}”: choose auto, {', '.join(ENGINES)}")
    if refusal := engine.declines(problem.question, options):
        raise QuestionError(refusal)
    notes = _caveats(engine, problem, options, progress)
    if obstacle := why_empty(problem):
        notes.append(obstacle)
    elif problem.question.minimum:
        problem = narrowed(problem, progress)
    progress(0, None)
    enumerator = engine.create(problem, options)
    enumerator.advance(0)
    return Listing(enumerator, engine, reason, notes)


def _caveats(engine: Engine, problem: Problem, options: Options, progress: Progress) -> list[str]:
    if engine.name == "eds-g" and not girth_at_least(problem.graph, EDS_G_GIRTH, progress):
        return [f"the girth is below {EDS_G_GIRTH}: EDS-G lists every set, but its time bound does not apply"]
    if engine.name == "eds-d" and options.order == "given":
        return ["in the given order EDS-D lists every set, but its time bound does not apply"]
    return []
