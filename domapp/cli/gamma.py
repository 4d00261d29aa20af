"""``domapp gamma``: the smallest size or cost, and a set that has it."""

import argparse
import math

from domapp.answers.smallest import Bound, smallest_set
from domapp.cli.budget import add_memory_argument
from domapp.cli.question import add_question_arguments, problem_from
from domapp.cli.source import add_source_arguments, graphs_from
from domapp.cli.terminal import note, status_line
from domapp.errors import NoSolutionError, OutOfReachError, OutOfTimeError
from domapp.formats.lists import set_text
from domapp.progress import no_progress, with_deadline
from domapp.questions.problem import Problem
from domapp.rows import Row
from domapp.wording import counted, in_full


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    add_question_arguments(parser)
    parser.add_argument(
        "--time-limit",
        type=_seconds,
        metavar="SECONDS",
        help="without a proof by then, print the best set found, say the bounds and exit with status 3",
    )
    add_memory_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    unproved = 0
    for number, loaded in enumerate(graphs_from(arguments), 1):
        attempt = Attempt(problem_from(loaded, arguments))
        try:
            attempt.solve(arguments.time_limit, arguments.memory)
        except NoSolutionError:
            if not arguments.each:
                raise
            print("none")
            continue
        if arguments.each:
            print(" ".join(attempt.lines()).rstrip() or "unknown")
        elif attempt.best is not None:
            print(*attempt.lines(), sep="\n")
        if not attempt.is_proved:
            if not arguments.each:
                raise OutOfTimeError(f"not proved within the time limit: {attempt.bounds()}")
            note(f"graph {number}: not proved within the time limit: {attempt.bounds()}")
            unproved += 1
    if unproved:
        raise OutOfTimeError(f"the time limit left {counted(unproved, 'graph')} without a proof")


class Attempt:
    """The best set of one problem so far, and the bound below it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.best: Row | None = None
        self._weight: int | None = None
        self._lower: int | None = None

    @property
    def is_proved(self) -> bool:
        return self.best is not None and self._lower == self._weight

    def solve(self, seconds: float | None, memory: int) -> None:
        """On a terminal the bounds are shown as they close. Ctrl+C or a failure keeps what was found."""
        timed = with_deadline(no_progress, seconds, OutOfTimeError)

        def progress(done: int, total: int | None) -> None:
            if self._lower is not None:  # however short the limit, there is time for the first, greedy set
                timed(done, total)
            show(lambda: "solving ..." if self._lower is None else f"solving: {self.bounds()}")

        try:
            with status_line() as show:
                smallest_set(self._problem, progress, self._remember, memory)
        except OutOfTimeError:
            pass
        except (KeyboardInterrupt, OutOfReachError):
            if self.best is not None:
                note(f"stopped: {self.bounds()}; the best set found is")
                note(self.lines()[1])
            raise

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


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(f"expected a number of seconds, such as 30 or 0.5, not {text!r}")
    return seconds
