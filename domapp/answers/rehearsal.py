"""Quick jobs that between them call the kernels, so that those can be compiled or loaded ahead of need."""

from typing import Any

import networkx as nx
import numpy as np

from domapp.answers.export import discard_sets
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.counting.bounds import evident_bound
from domapp.counting.screening import is_far_too_wide
from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.formats.lists import load_encoder
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.invariants import girth
from domapp.progress import Progress, no_progress
from domapp.questions.problem import Problem, pose, pose_indexed
from domapp.questions.question import Question
from domapp.solver.branching import Branching
from domapp.solver.local_search import find_again
from domapp.solver.record import Record
from domapp.solver.reduction import reduced

_LARGE_CYCLE = 51_000
"""Just too long for the passes that run as Python on smaller graphs."""


def rehearse(progress: Progress = no_progress) -> None:
    """What is usually needed first comes first."""
    plain = _on_cycle(9)
    _list(plain, "search", progress)
    _list(plain, "block", progress)
    _ask_everything(plain, progress)
    load_encoder("txt")
    _list(_on_cycle(9, minimal=True), "search", progress)
    _ask_everything(_on_cycle(9, minimal=True), progress)
    Family(plain).largest_minimal(progress)
    _list(_on_cycle(9, max_size=8), "block", progress)
    for name in ENGINES:
        _list(plain, name, progress)
    find_again(Record(plain), 1, progress)
    Branching()(Record(plain), progress)
    _as_on_large_graphs(progress)
    _list(_on_cycle(9, up_to_symmetry=True), "search", progress)


def _on_cycle(n: int, **terms: Any) -> Problem:
    edges = np.column_stack([np.arange(n), np.roll(np.arange(n), 1)])
    return pose_indexed(IndexedGraph.from_edges(range(n), edges), Question(**terms))


def _list(problem: Problem, algorithm: str, progress: Progress) -> None:
    discard_sets(start_listing(problem, algorithm, Options(tally=True), progress).enumerator, 10, progress)


def _ask_everything(problem: Problem, progress: Progress) -> None:
    family = Family(problem)
    family.total(progress)
    family.by_size(progress)
    family.sets(0, 2, progress)
    family.shares(progress)
    family.sample(1, 0, progress)


def _as_on_large_graphs(progress: Progress) -> None:
    large = _on_cycle(_LARGE_CYCLE)
    girth(large.graph, progress)
    reduced(large, progress)
    cubic = pose(nx.random_regular_graph(3, 600, seed=1), Question())
    evident_bound(cubic, progress)
    is_far_too_wide(cubic.graph.adjacency, 30, progress)
