"""``domapp sample``: uniformly random sets, one to a line."""

import argparse
from collections.abc import Iterator
from functools import partial
from random import Random

from domapp.answers.family import Family
from domapp.batch.survey import within
from domapp.cli.budget import add_memory_argument
from domapp.cli.each import UNKNOWN, Missed, add_time_limit_argument, answer_each
from domapp.cli.question import add_question_arguments, problem_from, whole_number
from domapp.cli.source import add_source_arguments, graph_from
from domapp.cli.terminal import progress_bar
from domapp.errors import NoSolutionError, OutOfReachError
from domapp.formats.words import quote
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import indices_of

_BATCH_WORDS = 100_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument(
        "-n", dest="draws", type=whole_number(0), default=1, metavar="N", help="how many sets (default: 1)"
    )
    parser.add_argument("--seed", type=int, metavar="S", help="the same seed draws the same sets")
    add_memory_argument(parser)
    add_time_limit_argument(parser)
    add_question_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    random = Random(arguments.seed)
    if arguments.each:  # in this thread, since the graphs draw in turn on one stream of random numbers
        answer_each(arguments, None, partial(_draw_or_mark, random), mark=_marks(arguments.draws))
        return
    problem = problem_from(graph_from(arguments), arguments)
    for lines in _draw(problem, arguments, random):
        print(*lines, sep="\n")


def _draw_or_mark(
    random: Random, problem: Problem, arguments: argparse.Namespace, progress: Progress
) -> str | Missed:
    left = arguments.draws
    try:
        for lines in _draw(problem, arguments, random):
            print(*lines, sep="\n")
            left -= len(lines)
    except NoSolutionError:
        return "none\n" * left
    except OutOfReachError as error:
        return Missed(_marks(left), error)
    return ""


def _marks(lines: int) -> str:
    return "\n".join([UNKNOWN] * lines)


def _draw(problem: Problem, arguments: argparse.Namespace, random: Random) -> Iterator[list[str]]:
    """The lines, in batches. The time limit is for counting, which is where the time goes."""
    family = Family(problem, arguments.memory, enumerate_up_to=arguments.time_limit)
    words = [quote(name) for name in problem.names]
    batch = _BATCH_WORDS // max(problem.words, 1) + 1
    for drawn in range(0, arguments.draws, batch):
        with progress_bar("drawing") as progress:
            within(arguments.time_limit, family.total, progress)
            rows = family.sample(min(batch, arguments.draws - drawn), random, progress)
        yield [" ".join([words[member] for member in indices_of(row)]) for row in rows]
