"""DIMACS and PACE: comments start with c, a p line gives the counts, and vertices are numbered from 1.

PACE leaves out the letter before each edge. networkx reads neither.
"""

import re
from collections.abc import Iterator

import networkx as nx

from domapp.formats.builder import Builder, check_size
from domapp.formats.losses import Losses
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_number, typed, whole
from domapp.wording import counted

_DIMACS_PROBLEMS = ("edge", "edges", "col", "clq", "sp", "max", "min", "asn", "mat", "graph")
_PACE_PROBLEMS = ("ds", "tw", "td", "tdp", "cep", "tww", "ocr", "vc")
_NOT_GRAPHS = {"hs": "a hitting-set instance", "cnf": "a formula", "wcnf": "a formula"}
_START = re.compile(r"(?:\s++|[cC#%][^\n]*+)*+[pP][ \t]+(\w+)[ \t]+-?\d+(?:[ \t]+\S+)?")
_EDGE_LINE = re.compile(r"^[ \t]*[ea][ \t]+\d+[ \t]+\d+", re.MULTILINE)


def fit(source: Source) -> Fit:
    start = _START.match(source.head)
    if start and start[1].lower() in (*_DIMACS_PROBLEMS, *_PACE_PROBLEMS, *_NOT_GRAPHS):
        return Fit.CERTAIN
    lines = [line for line in source.head.split("\n")[:200] if line.strip() and not line.startswith("c")]
    if len(lines) > 1 and sum(not _EDGE_LINE.match(line) for line in lines) <= (start is not None):
        return Fit.LIKELY
    return Fit.READABLE if start or (lines and lines[0].split()[0].isdecimal()) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    builder, promised, problem_line = None, 0, source.place
    for line in source.lines():
        words = line.split()
        if not words or words[0][0] in "cC#%":
            continue
        letter = words[0].lower()
        if letter == "p":
            if builder:
                yield _finished(builder, promised, problem_line, source)
            builder, problem_line = Builder(source), source.place
            promised = _start(builder, words)
        elif builder is None:
            raise Malformed(f"expected the “p” line that gives the counts, found {shown(line.strip())}")
        elif letter in ("e", "a"):
            builder.format = "dimacs"
            _add_edge(builder, words[1:], one_way=letter == "a")
        elif letter == "n" and len(words) > 1:
            builder.vertex(
                builder.numbered(words[1]), {"weight": typed(words[2])} if len(words) > 2 else None
            )
        elif letter == "v" and len(words) > 3:
            builder.vertex(builder.numbered(words[1]), {"x": words[2], "y": words[3]})
        elif letter not in ("d", "x", "v"):  # these describe how the graph was generated
            _add_edge(builder, words)
    if builder is None:
        raise Malformed("there is no “p” line")
    yield _finished(builder, promised, problem_line, source)


def write(graph: nx.Graph, losses: Losses, problem: str = "edge", prefix: str = "e ") -> Iterator[str]:
    number = losses.numbers(graph, first=1)
    yield f"p {problem} {len(graph)} {graph.number_of_edges()}\n"
    for u, v in losses.bare_edges(graph):
        yield f"{prefix}{number[u]} {number[v]}\n"


def write_pace(graph: nx.Graph, losses: Losses) -> Iterator[str]:
    return write(graph, losses, "ds", "")


def _start(builder: Builder, words: list[str]) -> int:
    """Act on a p line, and return the number of edges that it promises."""
    problem = words[1].lower() if len(words) > 1 else ""
    if problem in _NOT_GRAPHS:
        raise Malformed(f"this is {_NOT_GRAPHS[problem]}, not a graph")
    needed = 3 if problem == "ocr" else 2  # a two-layer graph gives the size of each layer
    if len(words) < 2 + needed:
        raise Malformed("the “p” line needs a problem name and the numbers of vertices and edges")
    *layers, edges = (whole(word, "a count") for word in words[2 : 2 + needed])
    check_size(sum(layers), edges)
    builder.number_vertices(sum(layers))
    builder.format = "dimacs" if problem in _DIMACS_PROBLEMS else "pace"
    return edges


def _add_edge(builder: Builder, words: list[str], one_way: bool = False) -> None:
    if len(words) < 2 or not all(map(is_number, words[2:])):
        raise Malformed(f"expected the two ends of an edge, found {shown(' '.join(words))}")
    weight = {"weight": typed(words[2])} if len(words) > 2 else None
    builder.edge(builder.numbered(words[0]), builder.numbered(words[1]), weight, one_way=one_way)


def _finished(builder: Builder, promised: int, problem_line: int | str | None, source: Source) -> Builder:
    counts = f"the “p” line promises {counted(promised, 'edge')}, and {builder.listed:,} follow"
    # Many of the colouring benchmarks count each edge twice and list it once.
    if builder.listed < promised and not (builder.format == "dimacs" and 2 * builder.listed == promised):
        source.place = problem_line
        raise Malformed(f"{counts}; the file is cut short, or that line is wrong")
    if promised not in (builder.listed, builder.graph.number_of_edges()):
        builder.note(counts)
    return builder.finish()
