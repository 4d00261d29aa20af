"""``domapp info``: the size, degeneracy and girth of a graph."""

import argparse
import json
import math
from typing import Any

from domapp.batch.facts import facts_of
from domapp.cli.source import add_source_arguments, graphs_from
from domapp.cli.terminal import progress_bar
from domapp.formats.reading import Loaded
from domapp.graphs.indexed import IndexedGraph

_KEYS = ("vertices", "edges", "components", "max_degree", "degeneracy", "girth")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument("--json", action="store_true", help="write one JSON object for each graph")


def run(arguments: argparse.Namespace) -> None:
    for loaded in graphs_from(arguments):
        facts = _facts(loaded)
        words = {key: "none" if value is None else value for key, value in facts.items()}
        if arguments.json:
            text = json.dumps(facts | {"notes": loaded.notes})
        elif arguments.each:
            text = " ".join(f"{key}={word}" for key, word in words.items())
        else:
            text = "\n".join(f"{key:12}{word}" for key, word in words.items())
        print(text)


def _facts(loaded: Loaded) -> dict[str, Any]:
    with progress_bar("finding the girth") as progress:
        values = facts_of(IndexedGraph.from_networkx(loaded.graph), progress)
    facts = {key: None if value == math.inf else value for key, value in zip(_KEYS, values, strict=True)}
    return facts | {"format": loaded.format}
