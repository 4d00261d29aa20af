"""The edge lists that domapp writes. Their first line is a comment that tells the reader not to guess."""

import json
import re
from collections.abc import Iterator

import networkx as nx

from domapp.formats.builder import Builder
from domapp.formats.losses import Losses
from domapp.formats.source import Malformed, Source, shown
from domapp.formats.values import finite, is_number, typed
from domapp.formats.words import quote, split_words

_FIRST_LINE = re.compile(r"# edge list: vertices ([0-9]{1,9}), edges ([0-9]{1,9})[ \t]*(?:\n|\Z)")


def is_written(source: Source) -> bool:
    return _FIRST_LINE.match(source.text) is not None


def read(source: Source) -> Iterator[Builder]:
    builder = Builder(source)
    builder.format = "edgelist"
    for line in source.lines():
        try:
            words = [] if line.lstrip().startswith("#") else split_words(line)
        except ValueError as error:
            raise Malformed(str(error)) from None
        if len(words) == 1:
            builder.vertex(words[0])
        elif len(words) == 2:
            builder.edge(words[0], words[1])
        elif len(words) == 3 and is_number(words[2]):
            builder.edge(words[0], words[1], {"weight": typed(words[2])})
        elif words:
            raise Malformed(f"expected two names and perhaps a weight, found {shown(line.strip())}")
    stated = _FIRST_LINE.match(source.text)
    if stated and (len(builder.graph) < int(stated[1]) or builder.listed < int(stated[2])):
        builder.note("there are fewer vertices or edges than the first line says; the file may be cut short")
    yield builder.finish()


def write(graph: nx.Graph, losses: Losses) -> Iterator[str]:
    yield f"# edge list: vertices {len(graph)}, edges {graph.number_of_edges()}\n"
    words = {}
    for vertex in losses.bare_vertices(graph):
        word = quote(str(vertex))
        words[vertex] = json.dumps(word, ensure_ascii=False) if word.startswith("#") else word
        yield ""  # lets the caller report progress
    for u, v, data in graph.edges(data=True):
        kept = losses.keep("edge", data, _is_weight)
        yield f"{words[u]} {words[v]} {kept['weight']}\n" if kept else f"{words[u]} {words[v]}\n"
    for vertex in nx.isolates(graph):
        yield f"{words[vertex]}\n"


def _is_weight(key: str, value: object) -> bool:
    return key == "weight" and type(value) in (int, float) and finite(value) is not None
