"""Every engine, what it declines, and how ``auto`` chooses. An engine's code loads only when it is used."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from pkgutil import resolve_name

from domapp.engines.contract import Enumerator, Options
from domapp.errors import QuestionError
from domapp.graphs.invariants import girth_at_least
from domapp.progress import Progress, no_progress
from domapp.questions.greedy import greedy_set
from domapp.questions.problem import Problem
from domapp.questions.question import Question

EDS_G_GIRTH = 9
"""The least girth at which EDS-G takes constant time per set."""

_LONG_ROW_MEMBERS = 20_000
"""From here on, writing a row takes Block longer than finding a set takes the paper's algorithms."""


@dataclass(frozen=True)
class Engine:
    name: str
    title: str
    summary: str
    location: str
    """The enumerator's class, as ``module:name`` within this package."""
    lacks: Callable[[Question, Options], dict[str, object]]
    """What it cannot do, each with a true value if that is being asked."""

    def declines(self, question: Question, options: Options) -> str | None:
        """Why this engine cannot serve, or None if it can."""
        asked = [what for what, wanted in self.lacks(question, options).items() if wanted]
        return f"{self.title} cannot {' or '.join(asked)}" if asked else None

    def create(self, problem: Problem, options: Options) -> Enumerator:
        """An enumerator at its start."""
        if reason := self.declines(problem.question, options):
            raise QuestionError(reason)
        if problem.question.minimum and problem.min_size < problem.max_size:
            raise ValueError("a minimum question must first be narrowed to its size")
        return resolve_name(f"{__package__}.{self.location}")(problem, options)


def _search_lacks(question: Question, options: Options) -> dict[str, object]:
    return {"follow a vertex order": options.order}


def _shapes(question: Question) -> dict[str, object]:
    return {
        f"keep to {shape} sets": getattr(question, shape) for shape in ("minimal", "independent", "connected")
    }


def _block_lacks(question: Question, options: Options) -> dict[str, object]:
    return _shapes(question) | _search_lacks(question, options)


def _paper_lacks(question: Question, options: Options) -> dict[str, object]:
    return _shapes(question) | {
        "keep to minimum sets": question.minimum,
        "keep to a size range": question.min_size or question.max_size is not None,
        "list total dominating sets": question.total,
        "dominate at a distance": question.distance > 1,
        "list tropical sets": question.tropical is not None,
        "list a shard": options.shard not in (None, (1, 1)),
    }


ENGINES = {
    engine.name: engine
    for engine in (
        Engine(
            "eds",
            "EDS",
            "The paper's basic algorithm: its time per set grows with the largest degree.",
            "paper.eds:Eds",
            _paper_lacks,
        ),
        Engine(
            "eds-d",
            "EDS-D",
            "The paper's algorithm for sparse graphs: its time per set grows only with the degeneracy.",
            "paper.eds_d:EdsD",
            _paper_lacks,
        ),
        Engine(
            "eds-g",
            "EDS-G",
            "The paper's algorithm for graphs of girth 9 or more: constant time per set.",
            "paper.eds_g:EdsG",
            _paper_lacks,
        ),
        Engine(
            "block",
            "Block",
            "Writes whole blocks of sets at a time: the fastest way to list very many.",
            "block.enumerator:BlockEnumerator",
            _block_lacks,
        ),
        Engine(
            "search",
            "Search",
            "Builds sets up and prunes: for minimal, minimum, small, independent and connected sets.",
            "search.enumerator:search_enumerator",
            _search_lacks,
        ),
    )
}


def choose(problem: Problem, options: Options, progress: Progress = no_progress) -> tuple[Engine, str]:
    """The engine that suits a problem, and a sentence that says why."""
    question = problem.question
    if options.order is not None:
        if reason := ENGINES["eds"].declines(question, options):
            raise QuestionError(f"only the paper's algorithms follow a vertex order, and {reason}")
        return _choose_from_paper(problem, progress)
    if question.connected or question.independent:
        shape = "connected" if question.connected else "independent"
        return ENGINES["search"], f"Only Search keeps to {shape} sets."
    if question.minimal:
        return ENGINES["search"], "Search lists minimal sets directly, by the MMCS algorithm."
    if question.minimum or _is_tight(problem, progress):
        return ENGINES["search"], "Search prunes the branches that cannot end in a set this small."
    if problem.n >= _LONG_ROW_MEMBERS and not ENGINES["eds"].declines(question, options):
        return _choose_from_paper(problem, progress)
    return ENGINES["block"], "Block lists these sets fastest, many at a time."


def _is_tight(problem: Problem, progress: Progress) -> bool:
    """Whether the greatest size is so near the least possible that pruning matters more than writing."""
    if problem.max_size == problem.n:
        return False
    quick = greedy_set(replace(problem, min_size=0), progress)
    size = 0 if quick is None else int(quick.sum())
    return problem.max_size <= size + size // 2


def _choose_from_paper(problem: Problem, progress: Progress) -> tuple[Engine, str]:
    if girth_at_least(problem.graph, EDS_G_GIRTH, progress):
        return ENGINES[
            "eds-g"
        ], f"No cycle is shorter than {EDS_G_GIRTH}, so EDS-G takes constant time per set."
    return ENGINES[
        "eds-d"
    ], "The graph has short cycles, and EDS-D visits only each vertex's larger neighbours."
