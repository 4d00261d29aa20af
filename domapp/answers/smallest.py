"""The smallest sets of a problem: their size, one of them, and who is in them."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from domapp.errors import NoSolutionError, OutOfReachError
from domapp.progress import Progress, no_progress
from domapp.questions.greedy import Flags, completed, greedy_set
from domapp.questions.obstacles import no_solution, why_empty
from domapp.questions.problem import Problem
from domapp.rows import Row, pack, unpack

NEVER, SOMETIMES, ALWAYS = 0, 1, 2

_SEARCH_WORK = 500_000_000
"""About a second."""

_ALWAYS_SEARCHED = 64
_MOST_PROBED = 500
"""Members: beyond these, a search for each takes longer than the solver's few rounds."""

_EDGES_AT_ONCE = 5000
_SPARSE_NEED = 8
_INDEX_MEMORY = 256 * 2**20


class Bound(NamedTuple):
    """How far the work has come. ``best`` is proved smallest only once its size equals ``lower``."""

    best: Row | None
    lower: int


class _Record:
    """The smallest solution so far and the greatest lower bound, reported whenever either improves."""

    def __init__(self, problem: Problem, report: Callable[[Bound], None] | None) -> None:
        self._problem, self._report = problem, report
        self.best: Flags | None = None
        self.lower = 0
        self.ceiling = problem.max_size
        """The greatest size that would be an improvement."""

    def update(self, found: Flags | None, lower: int = 0) -> None:
        before = self.lower, self.ceiling
        if found is not None and self._problem.min_size <= np.count_nonzero(found) <= self.ceiling:
            self.best, self.ceiling = found, int(np.count_nonzero(found)) - 1
        self.lower = min(max(self.lower, lower), self.ceiling + 1)
        if self._report and before != (self.lower, self.ceiling):
            self._report(Bound(None if self.best is None else _row(self.best), self.lower))


def smallest_set(
    problem: Problem, progress: Progress = no_progress, report: Callable[[Bound], None] | None = None
) -> Row:
    """A solution that is proved smallest. NoSolutionError says why if there is none."""
    if obstacle := why_empty(problem):
        raise NoSolutionError(obstacle)
    problem = _with_cut_vertices(problem, progress)
    record = _Record(problem, report)
    record.update(greedy_set(problem, progress), _evident_bound(problem))
    # The solver learns what "connected" means only by trial and error, so the search is mostly faster.
    searched = problem.question.connected or _is_beyond_solver(problem)
    if record.lower <= record.ceiling and not (searched and _improve_by_search(problem, record, progress)):
        _improve_by_solver(problem, record, progress)
    if record.best is None:
        raise NoSolutionError(no_solution(problem))
    record.update(None, record.ceiling + 1)
    return _row(record.best)


def narrowed(problem: Problem, progress: Progress = no_progress) -> Problem:
    """The problem with both sizes set to the optimum. If it has no solution, its size range is empty."""
    try:
        return narrowed_to(problem, smallest_set(problem, progress))
    except NoSolutionError:
        return narrowed_to(problem, None)


def narrowed_to(problem: Problem, smallest: Row | None) -> Problem:
    if smallest is None:
        return replace(problem, min_size=problem.n + 1)
    size = int(np.bitwise_count(smallest).sum())
    return replace(problem, min_size=size, max_size=size)


def guiding_set(problem: Problem, progress: Progress = no_progress) -> Row | None:
    """A set for a search to start from: a solution, but perhaps too small. None if that is hard to find.

    NoSolutionError says why if there proves to be no solution.
    """
    relaxed = replace(problem, min_size=0)
    found = greedy_set(relaxed, progress)
    if found is None or np.count_nonzero(found) > problem.max_size:
        if _is_beyond_solver(relaxed):
            return None
        found = _any_solution(relaxed, progress)
        if found is None:
            raise NoSolutionError(no_solution(problem))
        found = trimmed if (trimmed := completed(relaxed, found, progress)) is not None else found
    return _row(found)


def _any_solution(problem: Problem, progress: Progress) -> Flags | None:
    from domapp.answers.probing import Prober
    from domapp.solver.optimum import Solver

    with suppress(OutOfReachError):
        return Prober(progress, _SEARCH_WORK).first_set(problem)
    costs, shortcut = np.ones(problem.n, dtype=np.int64), partial(_smallest_by_index, problem, progress)
    with Solver(problem, progress) as solver:
        return solver.cheapest(costs, problem.max_size, target=problem.max_size, shortcut=shortcut)


def classify(problem: Problem, progress: Progress = no_progress) -> NDArray[np.int8]:
    """For each member, whether it is NEVER, SOMETIMES or ALWAYS in a smallest set."""
    seen_in, seen_out = _seen_in_and_out(problem, smallest_set(problem, progress), progress)
    return np.where(seen_in, np.where(seen_out, SOMETIMES, ALWAYS), NEVER).astype(np.int8)


def _seen_in_and_out(problem: Problem, smallest: Row, progress: Progress) -> tuple[Flags, Flags]:
    from domapp.answers.probing import Prober
    from domapp.solver.membership import seen_in_and_out

    known = unpack(smallest, problem.n)
    if problem.n <= _MOST_PROBED or _is_beyond_solver(problem):
        with suppress(OutOfReachError):
            return Prober(progress, _search_work(problem)).seen_in_and_out(
                narrowed_to(problem, smallest), known
            )
    return seen_in_and_out(problem, known, progress)


def _is_beyond_solver(problem: Problem) -> bool:
    """Whether the solver's smallest set might not be minimal."""
    question = problem.question
    return question.minimal and bool(problem.min_size or (question.connected and problem.included.any()))


def _with_cut_vertices(problem: Problem, progress: Progress) -> Problem:
    """Include the vertices whose loss would split the graph: a connected dominating set holds them all."""
    question, included = problem.question, problem.included.copy()
    if not question.connected or question.distance > 1 or question.minimal:
        return problem
    graph, edges = nx.empty_graph(problem.n), problem.graph.edges()
    for start in range(0, len(edges), _EDGES_AT_ONCE):
        progress(0, None)
        graph.add_edges_from(edges[start : start + _EDGES_AT_ONCE].tolist())
    for v in nx.articulation_points(graph):
        progress(0, None)
        if problem.excluded[v]:
            raise NoSolutionError(
                f"vertex {problem.names[v]} is excluded, and no set is connected without it"
            )
        included[v] = True
    return replace(problem, included=included)


def _evident_bound(problem: Problem) -> int:
    most_met = int(np.bincount(problem.needs.items).max(initial=1))
    return max(problem.min_size, int(problem.included.sum()), -(-len(problem.needs) // most_met))


def _improve_by_solver(problem: Problem, record: _Record, progress: Progress) -> None:
    from domapp.solver.optimum import Solver

    def watch(found: Flags | None, lower: int) -> None:
        # The solver's sets are minimal once they are smallest, and not always before.
        if found is not None and problem.question.minimal:
            found = completed(problem, found, progress)
        record.update(found, lower)

    costs, shortcut = np.ones(problem.n, dtype=np.int64), partial(_smallest_by_index, problem, progress)
    with Solver(problem, progress) as solver:
        watch(solver.cheapest(costs, record.ceiling, record.lower, watch, shortcut), 0)


def _smallest_by_index(problem: Problem, progress: Progress) -> Flags | None:
    """Grids and road networks make the solver branch for long, and are just what the index is good at."""
    question = problem.question
    is_sparse = len(problem.needs.items) <= _SPARSE_NEED * problem.n
    if not is_sparse or question.connected or (question.minimal and problem.included.any()):
        return None
    from domapp.counting.index import Index

    try:
        rows = Index(problem, _INDEX_MEMORY, progress).ranked([0], progress)
    except OutOfReachError:
        return None
    if not len(rows):
        raise NoSolutionError(no_solution(problem))
    return unpack(rows[0], problem.n)


def _improve_by_search(problem: Problem, record: _Record, progress: Progress) -> bool:
    """Whether the search has settled the question."""
    from domapp.answers.probing import Prober

    prober = Prober(progress, _search_work(problem))
    try:
        while record.lower <= record.ceiling:
            if (found := prober.first_set(replace(problem, max_size=record.ceiling))) is None:
                break
            record.update(found)
    except OutOfReachError:
        return False
    return True


def _search_work(problem: Problem) -> float:
    """How long the search may try before the solver takes over."""
    is_small_and_connected = problem.question.connected and problem.n <= _ALWAYS_SEARCHED
    return math.inf if _is_beyond_solver(problem) or is_small_and_connected else _SEARCH_WORK


def _row(flags: Flags) -> Row:
    return pack(np.flatnonzero(flags), len(flags))
