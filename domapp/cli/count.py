"""``domapp count``: the exact number of sets, in all or of each size."""

import argparse

from domapp.answers.family import Family
from domapp.batch.printing import Style
from domapp.batch.survey import within
from domapp.cli.budget import add_memory_argument
from domapp.cli.each import add_time_limit_argument, answer_each
from domapp.cli.question import add_question_arguments, problem_from
from domapp.cli.source import add_source_arguments, graph_from
from domapp.cli.terminal import note, progress_bar
from domapp.cli.workers import add_worker_arguments, executor_from
from domapp.executors.contract import Executor
from domapp.progress import Progress
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem
from domapp.wording import in_full


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument(
        "--by-size",
        action="store_true",
        help='lines of "size count"; with --each, the counts of all sizes from 0 on one line',
    )
    add_memory_argument(parser)
    add_time_limit_argument(parser)
    add_question_arguments(parser)
    add_worker_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    with executor_from(arguments) as executor:
        if arguments.each:
            answer_each(arguments, executor, _line, style=Style.BY_SIZE if arguments.by_size else Style.TOTAL)
            return
        problem = problem_from(graph_from(arguments), arguments)
        with progress_bar("counting") as progress:
            counts = _counts(problem, arguments, progress, executor)
    if arguments.by_size:
        for size, count in enumerate(counts):
            if count:
                print(size, count)
    else:
        print(*counts)
    if not any(counts):
        note(no_solution(problem))


def _counts(
    problem: Problem, arguments: argparse.Namespace, progress: Progress, executor: Executor | None = None
) -> list[int]:
    family = Family(problem, arguments.memory, enumerate_up_to=arguments.time_limit, executor=executor)
    if arguments.by_size:
        return within(arguments.time_limit, family.by_size, progress)
    return [within(arguments.time_limit, family.total, progress)]


def _line(problem: Problem, arguments: argparse.Namespace, progress: Progress) -> str:
    return " ".join(map(in_full, _counts(problem, arguments, progress))) + "\n"
