"""``domapp shares``: how many of the sets hold each vertex."""

import argparse

from domapp.answers.family import Family
from domapp.answers.shares import ROLE_NAMES
from domapp.cli.budget import add_memory_argument
from domapp.cli.each import answer_each
from domapp.cli.question import add_question_arguments, problem_from
from domapp.cli.source import add_source_arguments, graph_from
from domapp.cli.terminal import note, progress_bar
from domapp.errors import OutOfReachError
from domapp.formats.lists import csv_cell
from domapp.progress import Progress
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    add_memory_argument(parser)
    add_question_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.each:
        answer_each(arguments, None, _line)
    else:
        _print_table(Family(problem_from(graph_from(arguments), arguments), arguments.memory))


def _line(problem: Problem, arguments: argparse.Namespace, progress: Progress) -> str:
    return " ".join(map(str, Family(problem, arguments.memory).shares(progress))) + "\n"


def _print_table(family: Family) -> None:
    """The solver can tell the roles in the smallest sets, even where those are too many to count."""
    with progress_bar("counting") as progress:
        roles, remark = family.roles(progress), ""
        try:
            shares = family.shares(progress)
            remark = "" if family.total(progress) else no_solution(family.problem)
        except OutOfReachError as error:
            shares, remark = None, f"only the roles are given, as {error}"
    print("vertex,sets,role")
    for member, name in enumerate(family.problem.names):
        print(csv_cell(name), "" if shares is None else shares[member], ROLE_NAMES[roles[member]], sep=",")
    if remark:
        note(remark)
