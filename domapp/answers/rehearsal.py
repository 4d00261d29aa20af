"""Small jobs that between them call the kernels, so that those can be compiled or loaded ahead of need."""

from domapp.answers.export import discard_sets
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.formats.lists import load_encoder
from domapp.graphs.indexed import IndexedGraph
from domapp.progress import Progress, no_progress
from domapp.questions.problem import Problem, pose_indexed
from domapp.questions.question import Question
from domapp.solver.branching import Branching
from domapp.solver.local_search import improve_by_swaps
from domapp.solver.record import Record
from domapp.solver.reduction import reduced


def rehearse(progress: Progress = no_progress) -> None:
    """What is usually needed first comes first."""
    plain = _on_cycle(9, Question())
    _list(plain, "auto", progress)
    _ask_everything(plain, progress)
    load_encoder("txt")
    for question in Question(minimal=True), Question(connected=True), Question(max_size=8):
        _list(_on_cycle(9, question), "auto", progress)
    _ask_everything(_on_cycle(9, Question(minimal=True)), progress)
    Family(plain).largest_minimal(progress)
    for name in ENGINES:
        _list(plain, name, progress)
    _race(plain, progress)


def _on_cycle(n: int, question: Question) -> Problem:
    return pose_indexed(IndexedGraph.from_edges(range(n), [(v, (v + 1) % n) for v in range(n)]), question)


def _list(problem: Problem, algorithm: str, progress: Progress) -> None:
    discard_sets(start_listing(problem, algorithm, Options(tally=True), progress).enumerator, 10, progress)


def _race(problem: Problem, progress: Progress) -> None:
    record = Record(problem)
    next(improve_by_swaps(record, progress))
    reduced(_on_cycle(20_000, Question()), progress)  # a smaller one would be reduced as Python
    Branching()(record, progress)


def _ask_everything(problem: Problem, progress: Progress) -> None:
    family = Family(problem)
    family.total(progress)
    family.by_size(progress)
    family.sets(0, 2, progress)
    family.shares(progress)
    family.sample(1, 0, progress)
