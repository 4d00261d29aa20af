"""The one place that says which route answers what, and why.

A route is offered only the problems whose features it has declared. Among those that remain, the choice is
a matter of speed alone.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from domapp import counting, solver
from domapp.engines.contract import Options
from domapp.engines.registry import EDS_G_GIRTH, ENGINES, Engine
from domapp.errors import NoSolutionError, OutOfReachError, QuestionError
from domapp.graphs.invariants import component_labels, girth_at_least
from domapp.progress import Progress, no_progress
from domapp.questions import features
from domapp.questions.features import Feature, unsupported
from domapp.questions.greedy import greedy_set
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem
from domapp.rows import Flags, unpack

SEARCH_WORK = 500_000_000
"""About a second."""

_ALWAYS_SEARCHED = 64
_SPARSE_NEED = 8
_LONG_ROW_MEMBERS = 20_000
"""From here on, writing a row takes Block longer than finding a set takes the paper's algorithms."""


class Route(NamedTuple):
    title: str
    supports: frozenset[Feature]

    def declines(self, problem: Problem) -> str | None:
        tasks = unsupported(problem.features, self.supports)
        return f"{self.title} cannot {' or '.join(tasks)}" if tasks else None


INDEX = Route("the index", counting.SUPPORTS)
SOLVER = Route("the solver", solver.SUPPORTS)
SEARCH = Route("the search", ENGINES["search"].supports)
"""It serves every feature that anything does."""

PARTS = Route(
    "independent choices",
    frozenset(
        {features.OTHER_NEEDS, features.PINS, features.SIZES, features.MINIMUM}
        | {features.RIVALS, features.QUOTAS, features.VALUES, features.COSTS, features.BUDGET}
    ),
)
"""The best sets, part by part. Connection and minimality are matters of the whole set."""

ROUTES = (INDEX, SOLVER, SEARCH, PARTS)


def require_a_route(problem: Problem) -> None:
    if reason := SEARCH.declines(problem):
        raise QuestionError(reason)


def simplified(problem: Problem) -> Problem:
    """Without ``minimal`` where every wanted set is minimal anyway, so that more routes can serve."""
    if not problem.minimal:
        return problem
    # Taking a spare member away gives a lighter set, unless it is free or something holds it.
    lightest = problem.minimum and problem.weights.all() and not (problem.min_size or problem.included.any())
    return replace(problem, minimal=False) if lightest or problem.minimal_anyway else problem


def worth_splitting(problem: Problem) -> bool:
    """Whether the best sets are likely to fall into parts, and it is worth the solver's time to find those.

    In a small graph the search is soon done. In one whose vertices are much alike, such as a board or a
    cube, nobody is in every set, and nothing falls apart.
    """
    if not problem.minimum or problem.n <= _ALWAYS_SEARCHED or PARTS.declines(problem):
        return False
    lengths = problem.needs.lengths()
    is_even = len(lengths) >= problem.n and lengths.max() <= 2 * lengths.min() and problem.costs is None
    return not is_even or bool(component_labels(problem.graph).any())


# Listing

PRODUCT = Engine(
    "product",
    "Product",
    "The best sets fall into independent choices, and are all the combinations of those.",
    "",
    PARTS.supports,
)
"""Only ``auto`` takes it, and goes on to the engine that it chose if the parts are not soon found."""
SPLITTING_SECONDS = 20


def lists_by_parts(problem: Problem, options: Options) -> bool:
    """Shards must agree on their order, so they cannot depend on a time limit."""
    return options.shard is None and options.order is None and worth_splitting(simplified(problem))


def choose_engine(problem: Problem, options: Options, progress: Progress = no_progress) -> tuple[Engine, str]:
    """The engine that suits a problem, and a sentence that says why."""
    if options.order is not None:
        if reason := ENGINES["eds"].declines(problem, options):
            raise QuestionError(f"only the paper's algorithms follow a vertex order, and {reason}")
        return _choose_from_paper(problem, progress)
    if problem.minimal and not problem.connected:
        return ENGINES["search"], "Search lists minimal sets directly, by the MMCS algorithm."
    if problem.minimum or _is_tight(problem, progress):
        return ENGINES["search"], "Search prunes the branches that cannot end in a set this small."
    if reason := ENGINES["block"].declines(problem.spelled_out(), options):
        return ENGINES["search"], f"Only Search can{reason.removeprefix('Block cannot')}."
    if problem.n >= _LONG_ROW_MEMBERS and not ENGINES["eds"].declines(problem, options):
        return _choose_from_paper(problem, progress)
    return ENGINES["block"], "Block lists these sets fastest, many at a time."


def needs_a_guide(problem: Problem, engine: Engine) -> bool:
    """Whether the engine could wander for long before its first set, were the problem large."""
    shaped = problem.minimal or problem.connected or len(problem.rivals.items) > 0
    capped = problem.max_size < problem.full_size or problem.max_cost is not None
    return engine.name == "search" and (shaped or capped)


def _is_tight(problem: Problem, progress: Progress) -> bool:
    """Whether the greatest size is so near the least possible that pruning matters more than writing."""
    if problem.max_size == problem.full_size:
        return False
    quick = greedy_set(replace(problem, min_size=0), progress)
    size = 0 if quick is None else int(problem.values[quick].sum())
    return problem.max_size <= size + size // 2


def _choose_from_paper(problem: Problem, progress: Progress) -> tuple[Engine, str]:
    if girth_at_least(problem.graph, EDS_G_GIRTH, progress):
        name, reason = (
            "eds-g",
            f"No cycle is shorter than {EDS_G_GIRTH}, so EDS-G takes constant time per set.",
        )
    else:
        name, reason = (
            "eds-d",
            "The graph has short cycles, and EDS-D visits only each vertex's larger neighbours.",
        )
    return ENGINES[name], reason


# One best set


def is_beyond_solver(problem: Problem) -> bool:
    """Whether the solver declines the problem, or its best set might not be minimal."""
    pinned_awkwardly = problem.included.any() and (problem.connected or len(problem.quotas.least))
    return bool(SOLVER.declines(problem) or (problem.minimal and (problem.min_size or pinned_awkwardly)))


def search_work(problem: Problem) -> float:
    """How long the search may try before the solver takes over."""
    is_small_and_connected = problem.connected and problem.n <= _ALWAYS_SEARCHED
    return math.inf if is_beyond_solver(problem) or is_small_and_connected else SEARCH_WORK


def smallest_by_index(problem: Problem, memory: int, progress: Progress) -> Flags | None:
    """Grids and road networks make the solver branch for long, and are just what the index is good at."""
    problem = simplified(replace(problem, minimum=True)).spelled_out()
    if len(problem.needs.items) > _SPARSE_NEED * problem.n or INDEX.declines(problem):
        return None
    from domapp.counting.index import Index

    try:
        rows = Index(problem, memory, progress).ranked([0], progress)
    except OutOfReachError:
        return None
    if not len(rows):
        raise NoSolutionError(no_solution(problem))
    return unpack(rows[0], problem.n)
