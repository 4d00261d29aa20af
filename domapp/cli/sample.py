"""``domapp sample``: uniformly random sets, one to a line."""

import argparse
from random import Random

from domapp.answers.family import Family
from domapp.cli.budget import add_memory_argument
from domapp.cli.question import add_question_arguments, problem_from, whole_number
from domapp.cli.source import add_source_arguments, graphs_from
from domapp.cli.terminal import progress_bar
from domapp.errors import NoSolutionError
from domapp.formats.words import quote
from domapp.rows import indices_of

_BATCH_WORDS = 100_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument(
        "-n", dest="draws", type=whole_number(0), default=1, metavar="N", help="how many sets (default: 1)"
    )
    parser.add_argument("--seed", type=int, metavar="S", help="the same seed draws the same sets")
    add_memory_argument(parser)
    add_question_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    random = Random(arguments.seed)
    for loaded in graphs_from(arguments):
        family = Family(problem_from(loaded, arguments), arguments.memory)
        try:
            _draw(family, arguments.draws, random)
        except NoSolutionError:
            if not arguments.each:
                raise
            for _ in range(arguments.draws):
                print("none")


def _draw(family: Family, draws: int, random: Random) -> None:
    words = [quote(name) for name in family.problem.names]
    batch = _BATCH_WORDS // max(family.problem.words, 1) + 1
    for drawn in range(0, draws, batch):
        with progress_bar("drawing") as progress:
            rows = family.sample(min(batch, draws - drawn), random, progress)
        for row in rows:
            print(" ".join([words[member] for member in indices_of(row)]))
