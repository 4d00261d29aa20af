"""``domapp gamma``: the smallest size, and a set of that size."""

import argparse

from domapp.answers.smallest import Bound, smallest_set
from domapp.cli.question import add_question_arguments, problem_from
from domapp.cli.source import add_source_arguments, graphs_from
from domapp.cli.terminal import note, progress_bar
from domapp.errors import NoSolutionError
from domapp.formats.lists import set_text
from domapp.questions.problem import Problem
from domapp.rows import Row
from domapp.wording import in_full


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    add_question_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    for loaded in graphs_from(arguments):
        problem = problem_from(loaded, arguments)
        try:
            row = _solve(problem)
        except NoSolutionError:
            if not arguments.each:
                raise
            print("none")
            continue
        size, members = in_full(problem.price(problem.weight_of(row))), set_text(problem.names, row)
        print(f"{size} {members}".rstrip() if arguments.each else f"{size}\n{members}")


def _solve(problem: Problem) -> Row:
    """Solve under a bar that shows the bound closing on the best size. Ctrl+C keeps what was found."""
    bound, size = Bound(None, 0), None

    def remember(latest: Bound) -> None:
        nonlocal bound, size
        bound, size = latest, None if latest.best is None else problem.weight_of(latest.best)

    try:
        with progress_bar("solving") as show:
            return smallest_set(problem, lambda *_: show(bound.lower, size), remember)
    except KeyboardInterrupt:
        if bound.best is not None:
            note(f"stopped: the smallest size is from {bound.lower} to {size}; the best set found is")
            note(set_text(problem.names, bound.best))
        raise
