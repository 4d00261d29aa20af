"""The QUESTION flags that the commands share."""

import argparse
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import fields
from functools import partial

import networkx as nx

from domapp.errors import QuestionError
from domapp.graphs.names import display_names
from domapp.questions.problem import Problem, pose
from domapp.questions.question import Question


def whole_number(least: int) -> Callable[[str], int]:
    """An argparse type for integers of at least ``least``."""

    def convert(text: str) -> int:
        try:
            if int(text) >= least:
                return int(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"expected a whole number of at least {least}, not {text!r}")

    return convert


def name_text(word: str) -> str:
    """An argparse type for names: bytes that the locale cannot decode are taken as UTF-8, like the output."""
    with suppress(UnicodeError):
        return word.encode("utf-8", "surrogateescape").decode()
    return word


def add_question_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--labels", action="store_true", help="write vertices by label instead of by id")
    group = parser.add_argument_group("question")
    kind = group.add_mutually_exclusive_group()
    kind.add_argument("--minimal", action="store_true", help="only sets from which nothing can be removed")
    kind.add_argument("--minimum", action="store_true", help="only the smallest sets")
    add = group.add_argument
    add("--min-size", type=whole_number(0), metavar="N", help="at least N members")
    add("--max-size", type=whole_number(0), metavar="N", help="at most N members")
    pin = partial(add, action="append", default=[], type=name_text, metavar="V")
    pin("--include", help="only sets with V (repeatable)")
    pin("--exclude", help="only sets without V (repeatable)")
    add("--total", action="store_true", help="members need a neighbour in the set too")
    add("--independent", action="store_true", help="no two members are adjacent")
    add("--connected", action="store_true", help="the set induces a connected subgraph")
    add("--distance", type=whole_number(1), default=1, metavar="K", help="members dominate K edges far")
    add("--tropical", type=name_text, metavar="ATTRIBUTE", help="each value of this vertex attribute appears")
    add("--rainbow", type=whole_number(1), metavar="K", help="K-rainbow assignments, written vertex:colour")


def problem_from(graph: nx.Graph, arguments: argparse.Namespace) -> Problem:
    terms = {field.name: getattr(arguments, field.name) for field in fields(Question)}
    for pins in ("include", "exclude"):
        terms[pins] = [_member(graph, word, arguments.rainbow) for word in terms[pins]]
    return pose(graph, Question(**terms), display_names(graph.nodes(data=True)) if arguments.labels else None)


def find_vertex(graph: nx.Graph, word: str) -> Hashable:
    """The vertex with this id, or else the one that is shown under this name."""
    if word in graph:
        return word
    for node, name in zip(graph, display_names(graph.nodes(data=True)), strict=True):
        if name == word:
            return node
    raise QuestionError(f"the graph has no vertex “{word}”")


def _member(graph: nx.Graph, word: str, colours: int | None) -> Hashable:
    name, colon, colour = word.rpartition(":")
    if colours is None or not colon or not colour.isdecimal():
        return find_vertex(graph, word)
    if 1 <= int(colour) <= colours:
        return find_vertex(graph, name), int(colour)
    if word in graph:
        return word
    raise QuestionError(f"“{word}” has a colour outside 1 to {colours}")
