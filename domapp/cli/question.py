"""The QUESTION flags that the commands share."""

import argparse
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import Any

import networkx as nx

from domapp.cli.terminal import note
from domapp.errors import DomappError, QuestionError
from domapp.formats.name_lists import read_text
from domapp.formats.reading import Loaded
from domapp.graphs.names import display_names
from domapp.graphs.network import NetworkxNetwork
from domapp.questions.amounts import amount
from domapp.questions.kinds import Amount, Attribute, Kind, Vertices, Whole
from domapp.questions.naming import Directory
from domapp.questions.problem import Problem, pose_network
from domapp.questions.question import TERMS, Question
from domapp.questions.term import Labels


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


def decimal_number(text: str) -> Decimal:
    """An argparse type for exact numbers of zero or more."""
    if (number := amount(text)) is None or number < 0:
        raise argparse.ArgumentTypeError(f"expected a number of zero or more, such as 2.5, not {text!r}")
    return number


def add_question_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--labels", action="store_true", help="write vertices by label instead of by id")
    group = parser.add_argument_group(
        "question", "V is a vertex, ATTRIBUTE=VALUE for all that have it, or @FILE for those that it names"
    )
    either = group.add_mutually_exclusive_group()
    for name, term in TERMS.items():
        place = either if name in ("minimal", "minimum") else group
        repeats = " (repeatable)" * isinstance(term.kind, Vertices)
        place.add_argument(term.option, dest=name, help=term.help + repeats, **_reading(term.kind))


def _reading(kind: Kind) -> dict[str, Any]:
    match kind:
        case Whole():
            return {"type": whole_number(kind.least), "default": kind.default, "metavar": kind.letter}
        case Amount():
            return {"type": decimal_number, "metavar": kind.letter}
        case Attribute():
            return {"type": name_text, "metavar": "ATTRIBUTE"}
        case Vertices():
            return {"type": name_text, "metavar": "V", "action": "append"}
    return {"action": "store_true"}


def question_from(arguments: argparse.Namespace) -> Question:
    """As far as it is the same for every graph: vertices are still the words that were typed."""
    return Question(**{name: getattr(arguments, name) for name in TERMS})


def self_contained(arguments: argparse.Namespace) -> argparse.Namespace:
    """The arguments for another process, with the text of each @FILE, which it might not be able to read."""
    texts: dict[str, str] = {}
    for term in question_from(arguments).in_force():
        for word in getattr(arguments, term.name) if isinstance(term.kind, Vertices) else ():
            with suppress(DomappError):  # it may be a vertex's name; if not, each graph will say so
                texts |= {word: _text_of(word[1:])} if word.startswith("@") else {}
    values = {name: value for name, value in vars(arguments).items() if not callable(value)}
    return argparse.Namespace(**values, texts=texts)


def problem_from(
    loaded: Loaded, arguments: argparse.Namespace, note: Callable[[str], None] = note
) -> Problem:
    """Its notes go to standard error, or to ``note``."""
    texts = getattr(arguments, "texts", {})
    graph, question = loaded.graph, question_from(arguments)
    typed = {term.name: term.kind for term in question.in_force() if isinstance(term.kind, Vertices)}
    shown = display_names(graph.nodes(data=True)) if typed or arguments.labels else None
    network = NetworkxNetwork(graph, shown if arguments.labels else None, lambda: loaded.links)
    directory = Directory(network, shown)
    for name, kind in typed.items():
        labels = question.labels if kind.pins else None
        found: Any = [
            one for word in getattr(arguments, name) for one in _meant(directory, word, labels, texts)
        ]
        question = replace(question, **{name: found})
    problem = pose_network(network, question)
    for text in problem.notes:
        note(text)
    return problem


def find_vertex(graph: nx.Graph, word: str) -> Hashable:
    """The vertex with this id, or else the one that is shown under this name."""
    return Directory(NetworkxNetwork(graph, display_names(graph.nodes(data=True)))).vertex(word)


def _meant(directory: Directory, word: str, labels: Labels | None, texts: dict[str, str]) -> list[Hashable]:
    """A vertex's own name always comes first."""
    try:
        return [directory.member(word, labels)]
    except QuestionError:
        if word.startswith("@") and len(word) > 1:
            return directory.listed(texts[word] if word in texts else _text_of(word[1:]), word[1:], labels)
        attribute, equals, value = word.partition("=")
        if not equals:
            raise
    return directory.with_value(attribute, value)


_text_of = cache(read_text)  # a pipe can be read only once, however many graphs there are
