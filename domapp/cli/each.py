"""``--each``: a line for every graph, in their order, whoever works it out."""

import argparse
import select
import sys
from collections.abc import Callable
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from domapp.batch.masks import Text
from domapp.batch.printing import Style, lines_of
from domapp.batch.survey import survey
from domapp.batch.truth import Counted, Terms, small_terms
from domapp.cli.question import problem_from, question_from, self_contained
from domapp.cli.source import Remarks, entries_from, require_graphs
from domapp.cli.terminal import note, progress_bar
from domapp.errors import DomappError, GraphFileError, OutOfReachError, OutOfTimeError
from domapp.executors.contract import Executor
from domapp.formats.reading import Loaded
from domapp.progress import Progress, no_progress
from domapp.questions.problem import Problem

UNKNOWN = "unknown"
"""How the line of a graph that was missed begins."""

_MOST_REASONS = 100
_QUIET_SECONDS = 0.05

Answer = Callable[[Problem, argparse.Namespace, Progress], Any]


def add_time_limit_argument(parser: argparse.ArgumentParser, alone: str = "give up after S seconds") -> None:
    """``alone`` says what it does without --each."""
    help = f"{alone}; with --each, mark the line of a graph that takes longer, and go on"
    parser.add_argument("--time-limit", type=_seconds, metavar="S", help=help)


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if float(text) >= 0:
            return float(text)
    raise argparse.ArgumentTypeError(f"expected a number of seconds, such as 30 or 0.5, not {text!r}")


class Missed(NamedTuple):
    """What an answer returns if it has something to show in place of the plain mark."""

    line: str
    error: DomappError


class _Misses:
    """Notes the graphs that had no answer, and ends the run with the status that says so."""

    def __init__(self) -> None:
        self._count, self._for_time = 0, True

    def add(self, number: int, error: DomappError) -> None:
        self._count += 1
        self._for_time &= isinstance(error, OutOfTimeError)
        if self._count <= _MOST_REASONS:
            note(f"graph {number}: {error}")

    def raise_if_any(self, graphs: int) -> None:
        if self._count:
            kind = OutOfTimeError if self._for_time else OutOfReachError
            raise kind(f"{self._count:,} of {graphs:,} graphs {'was' if self._count == 1 else 'were'} missed")


@dataclass(frozen=True)
class _Job:
    arguments: argparse.Namespace
    answer: Answer
    style: Style | None

    @property
    def terms(self) -> Terms | None:
        return None if self.style is None else small_terms(question_from(self.arguments))

    def for_small(self, text: Text, counted: Counted) -> tuple[str, list[str]]:
        assert self.style is not None
        return lines_of(counted, self.style), []

    def for_one(self, loaded: Loaded, progress: Progress) -> tuple[Any, list[str]]:
        notes: list[str] = []
        problem = problem_from(loaded, self.arguments, notes.append)
        return self.answer(problem, self.arguments, progress), notes


def answer_each(
    arguments: argparse.Namespace,
    executor: Executor | None,
    answer: Answer,
    *,
    style: Style | None = None,
    show: Callable[[Any], object] | None = None,
    mark: str = UNKNOWN,
) -> None:
    """Print what ``answer`` gives for each graph, or let ``show`` print it.

    With a ``style``, small graphs are answered by the truth table instead, where that serves the question.
    """
    job, remarks, misses, done = _Job(self_contained(arguments), answer, style), Remarks(), _Misses(), 0
    stalled = _is_input_quiet if arguments.source == "-" else lambda: False
    # A bar would garble the lines on a terminal, where they show the progress themselves.
    with nullcontext(no_progress) if sys.stdout.isatty() else progress_bar("graphs answered:") as bar:
        outcomes = survey(entries_from(arguments), job, executor, lambda *_: bar(done, None), stalled)
        with closing(outcomes):
            for graphs, result, notes, error in outcomes:
                result, more_notes = result if error is None else (Missed(mark, error), [])
                remarks.add(done + 1, [*notes, *more_notes])
                if isinstance(result, Missed):
                    _require_missable(done + 1, result.error)
                    print(result.line)
                    misses.add(done + 1, result.error)
                elif show is None:
                    sys.stdout.write(result)
                else:
                    show(result)
                sys.stdout.flush()  # the next graph may be long in coming
                done += graphs
    require_graphs(done, arguments)
    misses.raise_if_any(done)


def _require_missable(number: int, error: DomappError) -> None:
    """A damaged file or a mistaken question ends the run."""
    if isinstance(error, GraphFileError):
        raise error
    if not isinstance(error, OutOfReachError):
        raise DomappError(f"graph {number}: {error}")


def _is_input_quiet() -> bool:
    with suppress(OSError, ValueError):  # Windows cannot watch a pipe
        return not select.select([sys.stdin], [], [], _QUIET_SECONDS)[0]
    return False
