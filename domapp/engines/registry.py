"""Every engine, and what it supports. An engine's code loads only when it is used."""

from __future__ import annotations

from dataclasses import dataclass
from pkgutil import resolve_name

from domapp.engines.contract import Enumerator, Options
from domapp.errors import QuestionError
from domapp.questions.features import (
    BUDGET,
    CONNECTED,
    COSTS,
    MINIMAL,
    MINIMUM,
    OTHER_NEEDS,
    PINS,
    QUOTAS,
    RIVALS,
    SIZES,
    SYMMETRY,
    VALUES,
    Feature,
    unsupported,
)
from domapp.questions.problem import Problem
from domapp.questions.question import Question

EDS_G_GIRTH = 9
"""The least girth at which EDS-G takes constant time per set."""

ORDER = Feature("follow a vertex order")
SHARDS = Feature("list a shard")

_PAPER = frozenset({PINS, COSTS, ORDER})
_BLOCK = frozenset({OTHER_NEEDS, PINS, SIZES, MINIMUM, COSTS, SHARDS})
_SEARCH = _BLOCK | {MINIMAL, CONNECTED, RIVALS, QUOTAS, VALUES, BUDGET, SYMMETRY}


@dataclass(frozen=True)
class Engine:
    name: str
    title: str
    summary: str
    location: str
    """The enumerator's class, as ``module:name`` within this package."""
    supports: frozenset[Feature]

    def declines(self, asked: Question | Problem, options: Options) -> str | None:
        """Why this engine cannot serve a problem, or a question on any graph; or None."""
        if isinstance(asked, Question):
            tasks = asked.unsupported(self.supports)
        else:
            # A question is declined even on a graph where its terms happen to change nothing.
            tasks = asked.question.unsupported(self.supports) or unsupported(asked.features, self.supports)
        wishes = [ORDER] * bool(options.order) + [SHARDS] * (options.shard not in (None, (1, 1)))
        tasks += unsupported(wishes, self.supports)
        return f"{self.title} cannot {' or '.join(tasks)}" if tasks else None

    def create(self, problem: Problem, options: Options) -> Enumerator:
        """An enumerator at its start."""
        problem = problem.spelled_out()
        # An empty size range only marks a problem that is known to have no set.
        is_empty = problem.min_size > problem.max_size
        if reason := self.declines(problem.question if is_empty else problem, options):
            raise QuestionError(reason)
        is_open = problem.min_size < problem.max_size if problem.costs is None else problem.max_cost is None
        if problem.minimum and is_open and not is_empty:
            raise ValueError("a minimum question must first be narrowed to its least weight")
        return resolve_name(f"{__package__}.{self.location}")(problem, options)


ENGINES = {
    engine.name: engine
    for engine in (
        Engine(
            "eds",
            "EDS",
            "The paper's basic algorithm: its time per set grows with the largest degree.",
            "paper.eds:Eds",
            _PAPER,
        ),
        Engine(
            "eds-d",
            "EDS-D",
            "The paper's algorithm for sparse graphs: its time per set grows only with the degeneracy.",
            "paper.eds_d:EdsD",
            _PAPER,
        ),
        Engine(
            "eds-g",
            "EDS-G",
            "The paper's algorithm for graphs of girth 9 or more: constant time per set.",
            "paper.eds_g:EdsG",
            _PAPER,
        ),
        Engine(
            "block",
            "Block",
            "Writes whole blocks of sets at a time: the fastest way to list very many.",
            "block.enumerator:BlockEnumerator",
            _BLOCK,
        ),
        Engine(
            "search",
            "Search",
            "Builds sets up and prunes: for minimal, minimum, small, independent and connected sets.",
            "search.choice:search_enumerator",
            _SEARCH,
        ),
    )
}
