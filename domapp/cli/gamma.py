"""``domapp gamma``: the smallest size or cost, and a set that has it."""

import argparse
from contextlib import suppress
from copy import copy

from domapp.answers.smallest import Bound, smallest_set
from domapp.batch.printing import Style
from domapp.cli.budget import add_memory_argument
from domapp.cli.each import UNKNOWN, Missed, add_time_limit_argument, answer_each
from domapp.cli.question import add_question_arguments, problem_from
from domapp.cli.source import add_source_arguments, graph_from
from domapp.cli.terminal import note, status_line
from domapp.cli.workers import add_worker_arguments, executor_from
from domapp.errors import NoSolutionError, OutOfReachError, OutOfTimeError
from domapp.formats.lists import set_text
from domapp.progress import Progress, with_deadline
from domapp.questions.problem import Problem
from domapp.rows import Row
from domapp.wording import in_full


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    add_question_arguments(parser)
    add_time_limit_argument(
        parser, "without a proof by then, print the best set found, say the bounds and exit with status 3"
    )
    add_memory_argument(parser)
    add_worker_arguments(parser, "with --each, solve N graphs at once; a hard graph uses every core anyway")


def run(arguments: argparse.Namespace) -> None:
    with executor_from(arguments) as executor:
        if arguments.each:
            answer_each(arguments, executor, _line, style=Style.SMALLEST)
            return
    if arguments.scheduler is not None:
        note("one graph is solved on this machine; the cluster shares out the graphs of --each")
    attempt = Attempt(problem_from(graph_from(arguments), arguments))
    try:
        with status_line() as show:
            attempt.solve(arguments.time_limit, arguments.memory, lambda *_: show(attempt.status))
    except (KeyboardInterrupt, OutOfReachError):
        if attempt.best is not None:
            note(f"stopped: {attempt.bounds()}; the best set found is")
            note(attempt.lines()[1])
        raise
    if attempt.best is not None:
        print(*attempt.lines(), sep="\n")
    attempt.require_proof()


def _line(problem: Problem, arguments: argparse.Namespace, progress: Progress) -> str | Missed:
    attempt = Attempt(problem)
    try:
        attempt.solve(arguments.time_limit, arguments.memory, progress)
        attempt.require_proof()
    except NoSolutionError:
        return "none\n"
    except OutOfReachError as error:
        return Missed(" ".join([UNKNOWN, *attempt.lines()]).rstrip(), copy(error))
    return " ".join(attempt.lines()).rstrip() + "\n"


class Attempt:
    """The best set of one problem so far, and the bound below it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.best: Row | None = None
        self._weight: int | None = None
        self._lower: int | None = None

    def solve(self, seconds: float | None, memory: int, progress: Progress) -> None:
        """However it ends, what was found is kept."""
        timed = with_deadline(progress, seconds, OutOfTimeError)

        def watch(done: int, total: int | None) -> None:
            # However short the limit, there is time for the first, greedy set.
            (progress if self._lower is None else timed)(done, total)

        with suppress(OutOfTimeError):
            smallest_set(self._problem, watch, self._remember, memory)

    def require_proof(self) -> None:
        if self.best is None or self._lower != self._weight:
            raise OutOfTimeError(f"not proved within the time limit: {self.bounds()}")

    def status(self) -> str:
        return "solving ..." if self._lower is None else f"solving: {self.bounds()}"

    def lines(self) -> list[str]:
        if self.best is None:
            return []
        return [self._amount(self._weight), set_text(self._problem.names, self.best)]

    def bounds(self) -> str:
        what = "smallest size" if self._problem.costs is None else "least cost"
        if self.best is None:
            return f"no set has been found yet, and the {what} is at least {self._amount(self._lower)}"
        return f"the {what} is from {self._amount(self._lower)} to {self._amount(self._weight)}"

    def _amount(self, weight: int | None) -> str:
        return in_full(self._problem.price(weight or 0))

    def _remember(self, bound: Bound) -> None:
        weight = None if bound.best is None else self._problem.weight_of(bound.best)
        self.best, self._weight, self._lower = bound.best, weight, bound.lower
