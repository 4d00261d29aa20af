"""``domapp count``: the exact number of sets, in all or of each size."""

import argparse

from domapp.answers.family import Family
from domapp.cli.budget import add_memory_argument
from domapp.cli.question import add_question_arguments, problem_from
from domapp.cli.source import add_source_arguments, graphs_from
from domapp.cli.terminal import note, progress_bar
from domapp.questions.obstacles import no_solution


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument(
        "--by-size",
        action="store_true",
        help='lines of "size count"; with --each, the counts of the sizes 0 to n on one line',
    )
    add_memory_argument(parser)
    add_question_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    for loaded in graphs_from(arguments):
        family = Family(problem_from(loaded, arguments), arguments.memory)
        with progress_bar("counting") as progress:
            counts = family.by_size(progress) if arguments.by_size else [family.total(progress)]
        if arguments.each or not arguments.by_size:
            print(*counts)
        else:
            for size, count in enumerate(counts):
                if count:
                    print(size, count)
        if not any(counts) and not arguments.each:
            note(no_solution(family.problem))
