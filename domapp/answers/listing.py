"""From a problem to an enumerator that is ready to run."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from domapp.answers.guiding import guiding_set
from domapp.answers.planner import (
    PRODUCT,
    TABLE_ENGINE,
    choose_engine,
    lists_by_parts,
    lists_by_table,
    needs_a_guide,
)
from domapp.answers.smallest import Bound, smallest_set
from domapp.answers.table import TableEnumerator
from domapp.counting.budget import DEFAULT_MEMORY
from domapp.engines.contract import Enumerator, Options
from domapp.engines.registry import EDS_G_GIRTH, ENGINES, Engine
from domapp.errors import NoSolutionError, OutOfReachError, QuestionError
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import degeneracy_order, girth_at_least
from domapp.progress import Progress, no_progress
from domapp.questions.obstacles import no_solution, why_empty
from domapp.questions.problem import Problem
from domapp.questions.truth_table import all_solutions
from domapp.rows import Row

_DEFAULTS = Options()
_SMALL_MEMBERS = 64


@runtime_checkable
class Guided(Protocol):
    def follow(self, guide: Row) -> None:
        """Before the first set: begin at this one."""


class Listing(NamedTuple):
    enumerator: Enumerator
    engine: Engine
    reason: str
    """Why ``auto`` chose the engine; for an engine that was asked for, its summary."""
    notes: list[str]
    """What to tell the user: a bound that does not apply, or why there will be no set."""


def start_listing(
    problem: Problem,
    algorithm: str = "auto",
    options: Options = _DEFAULTS,
    progress: Progress = no_progress,
    memory: int = DEFAULT_MEMORY,
    report: Callable[[Bound], None] | None = None,
) -> Listing:
    """Choose an engine, find the size of a minimum question, and compile. QuestionError if it is declined.

    ``report`` is told of the solver's bounds on that size.
    """
    if algorithm == "auto":
        if lists_by_parts(problem, options, progress):
            with suppress(OutOfReachError):
                return _by_parts(problem, options, memory, progress)
        engine, reason = choose_engine(problem, options, progress)
        if lists_by_table(problem, engine, options, memory):
            return _by_table(problem, options, progress)
    elif algorithm in ENGINES:
        engine, reason = ENGINES[algorithm], ENGINES[algorithm].summary
    else:
        raise QuestionError(f"there is no algorithm “{algorithm}”: choose auto, {', '.join(ENGINES)}")
    if refusal := engine.declines(problem.spelled_out(), options):
        raise QuestionError(refusal)
    notes = _caveats(engine, problem, options, progress)
    guide = None
    try:
        problem, guide = _settled(problem, engine, memory, progress, report)
    except NoSolutionError as error:
        problem = problem.narrowed_to(None)
        notes.append(str(error))
    return Listing(enumerator_from(guide, engine, problem, options, progress), engine, reason, notes)


def enumerator_from(
    guide: Row | None, engine: Engine, problem: Problem, options: Options, progress: Progress
) -> Enumerator:
    """For a problem whose sizes are known. Its first set is the guide, if it can follow one."""
    if problem.symmetry:
        group = problem.symmetry.group(problem, progress)
        guide = None if guide is None else group.packed(guide)
    progress(0, None)
    enumerator = engine.create(problem, options)
    # Shards must walk one tree, and another version of the solver may find another guide.
    if guide is not None and options.shard is None and isinstance(enumerator, Guided):
        enumerator.follow(guide)
    enumerator.advance(0)
    return enumerator


def _by_parts(problem: Problem, options: Options, memory: int, progress: Progress) -> Listing:
    from domapp.answers.family import Family
    from domapp.answers.odometer import Odometer

    product = Family(problem, memory, enumerate_up_to=0).product(progress)
    problem = problem.narrowed_to(product.numbered([0], progress)[0])
    return Listing(Odometer(problem, options, product, progress), PRODUCT, PRODUCT.summary, [])


def _by_table(problem: Problem, options: Options, progress: Progress) -> Listing:
    rows = all_solutions(problem, progress)
    notes = [] if len(rows) else [no_solution(problem)]
    if problem.minimum:
        problem = problem.narrowed_to(rows[0] if len(rows) else None)
    return Listing(TableEnumerator(problem, options, rows), TABLE_ENGINE, TABLE_ENGINE.summary, notes)


def _settled(
    problem: Problem, engine: Engine, memory: int, progress: Progress, report: Callable[[Bound], None] | None
) -> tuple[Problem, Row | None]:
    """The problem with its sizes known, and a set that keeps a large search from getting lost."""
    large = problem.n > _SMALL_MEMBERS
    if obstacle := why_empty(problem):
        raise NoSolutionError(obstacle)
    if problem.minimum:
        smallest = smallest_set(problem, progress, report, memory)
        return problem.narrowed_to(smallest), smallest if large else None
    guided = large and needs_a_guide(problem, engine)
    return problem, guiding_set(problem.without_symmetry(), memory, progress) if guided else None


def _caveats(engine: Engine, problem: Problem, options: Options, progress: Progress) -> list[str]:
    if engine.name == "eds-g" and not girth_at_least(problem.graph, EDS_G_GIRTH, progress):
        return [f"the girth is below {EDS_G_GIRTH}: EDS-G lists every set, but its time bound does not apply"]
    if engine.name == "eds-d" and options.order == "given" and not _is_in_degeneracy_order(problem.graph):
        return ["in the given order EDS-D lists every set, but its time bound does not apply"]
    return []


def _is_in_degeneracy_order(graph: IndexedGraph) -> bool:
    larger_neighbours = np.bincount(graph.edges().min(axis=1))
    return bool(larger_neighbours.max(initial=0) <= degeneracy_order(graph)[1])
