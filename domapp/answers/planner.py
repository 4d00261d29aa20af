"""The one place that says which route answers what, and why.

A route is offered only the problems whose features it has declared. Among those that remain, the choice is
a matter of speed alone. ``handicaps`` has the rules for routes that race each other.
"""

from dataclasses import replace
from typing import NamedTuple

from domapp import counting, solver
from domapp.engines.contract import Options
from domapp.engines.registry import EDS_G_GIRTH, ENGINES, Engine
from domapp.errors import QuestionError
from domapp.graphs.invariants import component_labels, girth_at_least
from domapp.progress import Progress, no_progress
from domapp.questions import features, truth_table
from domapp.questions.features import Feature, unsupported
from domapp.questions.greedy import greedy_set
from domapp.questions.problem import Problem

SEARCH_WORK = 500_000_000
"""About a second."""
INDEX_WORK = 3e9
"""Some minutes: a problem that would take the index longer is left to the other routes."""
NEARLY_PROVED = 0.02
"""Bounds on the least weight that differ by no more than this share often soon meet."""

_ALWAYS_SEARCHED = 64
"""Members, up to which a connected question is left to the search."""
_EASY_PART = 400
"""Members, up to which the solver mostly settles a part within a second."""
_SOON_INDEXED = 1_000
"""Members, up to which the index soon answers or gives up."""
_MOST_SPLIT_UNASKED = 20_000
"""Members, beyond which the parts are sought only once the index has failed."""
_SOLVER_SECONDS, _ENTRIES_PER_SECOND = 3.0, 100_000
"""A large network takes a while just to reduce."""
_TABLE_MEMBERS = range(11, 21)
"""With fewer, every route is quick even uncompiled; with more, a truth table grows too long."""
_TABLE_BYTES_PER_SUBSET = 64
_LONG_ROW_MEMBERS = 20_000
"""From here on, writing a row takes Block longer than finding a set takes the paper's algorithms."""


class Route(NamedTuple):
    title: str
    supports: frozenset[Feature]

    def declines(self, problem: Problem) -> str | None:
        tasks = unsupported(problem.features, self.supports)
        return f"{self.title} cannot {' or '.join(tasks)}" if tasks else None


INDEX = Route("counting without listing", counting.SUPPORTS)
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

LOCAL_SEARCH = Route(
    "the local search", solver.SUPPORTS - {features.MINIMAL, features.SIZES, features.BUDGET}
)
MAXSAT = Route("MaxSAT", solver.SUPPORTS - {features.MINIMAL, features.BUDGET})
BRANCHING = Route("branching on bit rows", frozenset({features.OTHER_NEEDS, features.COSTS}))

BURNSIDE = Route("Burnside's lemma", PARTS.supports - {features.QUOTAS})
"""Neither connection nor minimality can be judged on the cycles of a permutation."""

TABLE = Route("a truth table", truth_table.SUPPORTS)

ROUTES = (TABLE, INDEX, SOLVER, SEARCH, PARTS, BURNSIDE, LOCAL_SEARCH, MAXSAT, BRANCHING)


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


def _fits_a_table(problem: Problem, memory: int) -> bool:
    is_small = problem.n in _TABLE_MEMBERS and _TABLE_BYTES_PER_SUBSET << problem.n <= memory
    return is_small and not TABLE.declines(problem)


def counts_by_table(problem: Problem, memory: int) -> bool:
    """The index serves these features too, but would keep a first-time user waiting for the compiler."""
    heavy = {features.MINIMAL, features.CONNECTED, features.QUOTAS, features.VALUES, features.BUDGET}
    return bool(problem.features & heavy) and _fits_a_table(problem, memory)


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


def splits_quickly(problem: Problem, progress: Progress) -> bool:
    """Whether the solver's reductions leave so little that the parts are soon found.

    No clock has a say in this, since the order of the sets depends on it.
    """
    if problem.n > _MOST_SPLIT_UNASKED or not worth_splitting(problem):
        return False
    from domapp.solver.reduction import reduced

    left = reduced(problem, progress)
    hardest = left.parts[-1].problem.n if left and left.parts else 0
    return hardest <= min(_EASY_PART, max(problem.n // 2, _ALWAYS_SEARCHED))


def parts_before_index(problem: Problem, progress: Progress) -> bool:
    """On a large network the index can take longer to give up than the parts take to answer."""
    return problem.n > _SOON_INDEXED and splits_quickly(problem, progress)


def solver_patience(problem: Problem) -> float:
    """The seconds in which the least weight must be nearly proved, if the parts are the only hope of a count.

    Finding the parts takes many more such proofs, so beyond this it would take minutes at the least.
    """
    return _SOLVER_SECONDS + len(problem.needs.items) / _ENTRIES_PER_SECOND


# Listing

PRODUCT = Engine(
    "product",
    "Choices",
    "The best sets fall into independent choices, and are all the combinations of those.",
    "",
    PARTS.supports,
)
"""Only ``auto`` takes it, and goes on to another engine if the ways of some part cannot be counted."""


TABLE_ENGINE = Engine(
    "table", "All subsets", "The graph is small, so all its subsets are tested at once.", "", TABLE.supports
)
"""Only ``auto`` takes it."""


def lists_by_table(problem: Problem, chosen: Engine, options: Options, memory: int) -> bool:
    """In place of the search, which without machine code makes only some thousands of sets a second."""
    return chosen.name == "search" and options.shard is None and _fits_a_table(problem, memory)


def lists_by_parts(problem: Problem, options: Options, progress: Progress) -> bool:
    return options.shard is None and options.order is None and splits_quickly(simplified(problem), progress)


def choose_engine(problem: Problem, options: Options, progress: Progress = no_progress) -> tuple[Engine, str]:
    """The engine that suits a problem, and a sentence that says why."""
    if options.order is not None:
        if reason := ENGINES["eds"].declines(problem, options):
            raise QuestionError(f"only the paper's algorithms follow a vertex order, and {reason}")
        return _choose_from_paper(problem, progress)
    if problem.minimal and not problem.connected:
        return ENGINES["search"], "The Search engine lists minimal sets directly, and passes over the rest."
    if problem.minimum or _is_tight(problem, progress):
        return ENGINES["search"], "The Search engine skips what cannot end in a set this small."
    if reason := ENGINES["block"].declines(problem.spelled_out(), options):
        return ENGINES["search"], f"Only the Search engine can{reason.removeprefix('Block cannot')}."
    if problem.n >= _LONG_ROW_MEMBERS and not ENGINES["eds"].declines(problem, options):
        return _choose_from_paper(problem, progress)
    return ENGINES["block"], "The Block engine is fastest here: it writes many similar sets at a time."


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


def is_searched_alone(problem: Problem) -> bool:
    """Whether the search is the only route, or so quick that a race would be a waste."""
    return is_beyond_solver(problem) or (problem.connected and problem.n <= _ALWAYS_SEARCHED)
