"""METIS graph files, as in the METIS manual: a line of counts, then a line of neighbours for each vertex.

networkx does not read them.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from domapp.formats.builder import Builder, check_size
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_whole, typed, whole
from domapp.wording import counted


class _Header(NamedTuple):
    vertices: int
    edges: int
    sizes: int
    """How many numbers start a vertex's line to give its size; its weights follow."""
    weights: int
    step: int
    """2 if each neighbour is followed by the edge's weight, else 1."""


def fit(source: Source) -> Fit:
    rows = _rows(source)
    try:
        header = _header(next(filter(None, rows), []))
    except Malformed:
        return Fit.NO
    sample = list(islice(rows, min(header.vertices, 200)))
    lists = [row[header.sizes + header.weights :: header.step] for row in sample]
    lines = source.text.count("\n") + 1
    if header.vertices < lines + 1 and len(sample) > 1 and _is_symmetric(lists, header.vertices):
        ends = sum(map(len, lists))
        if ends == 2 * header.edges > 0 if header.vertices <= 200 else len({len(row) for row in sample}) > 1:
            return Fit.LIKELY if len(sample) == 200 or not any(rows) else Fit.READABLE
    return Fit.NO if len(sample) > 1 and {len(row) for row in sample if row} == {2} else Fit.READABLE


def read(source: Source) -> Iterator[Builder]:
    rows, builder = _rows(source), Builder(source)
    header = _header(next(filter(None, rows), []))
    header_line = source.place
    check_size(header.vertices, header.edges)
    names, lines = builder.number_vertices(header.vertices), 0
    for name, row in zip(names, rows, strict=False):
        _add_row(builder, name, row, header)
        lines += 1
    if any(rows):
        raise Malformed(
            f"there are more lines than the {header.vertices:,} vertices that the header promises"
        )
    found = builder.graph.number_of_edges()
    counts = f"the header promises {counted(header.edges, 'edge')}, and there are {found:,}"
    # Blank lines for the last vertices are often trimmed, but then no other line names those vertices.
    if any(builder.graph[name] for name in names[lines:]) or (lines < len(names) and found < header.edges):
        source.place = header_line
        raise Malformed(f"the file is cut short: it has lines for {lines:,} of {len(names):,} vertices")
    if builder.listed < header.edges and not (builder.symmetric and 2 * found == header.edges):
        source.place = header_line
        raise Malformed(f"{counts}; the file is cut short, or the header is wrong")
    if found != header.edges:
        builder.note(counts)
    builder.directed = not builder.symmetric
    yield builder.finish()


def _rows(source: Source) -> Iterator[list[str]]:
    return (line.split() for line in source.lines() if not line.lstrip().startswith(("%", "#")))


def _header(words: list[str]) -> _Header:
    if not 2 <= len(words) <= 4 or (len(words) > 2 and not re.fullmatch("[01]{1,3}", words[2])):
        raise Malformed(
            f"expected the METIS header “vertices edges [format]”, found {shown(' '.join(words))}"
        )
    sizes, weights, edge_weights = map(int, (words[2] if len(words) > 2 else "").zfill(3))
    if len(words) == 4 and weights:
        weights = whole(words[3], "the number of vertex weights") or 1
    return _Header(whole(words[0], "a count"), whole(words[1], "a count"), sizes, weights, 1 + edge_weights)


def _is_symmetric(lists: list[list[str]], order: int) -> bool:
    """Whether these first vertices list each other both ways, and list only vertices."""
    if not all(is_whole(word) and 1 <= int(word) <= order for row in lists for word in row):
        return False
    arcs = {(u, int(word)) for u, row in enumerate(lists, 1) for word in row}
    return all(u != v and (v > len(lists) or (v, u) in arcs) for u, v in arcs)


def _add_row(builder: Builder, name: str, row: list[str], header: _Header) -> None:
    start = header.sizes + header.weights
    if len(row) < start or (len(row) - start) % header.step:
        raise Malformed("a weight that the header's format promises is missing")
    keys = ["size"] * header.sizes + [f"weight{i + 1 if i else ''}" for i in range(header.weights)]
    builder.vertex(name, dict(zip(keys, map(typed, row), strict=False)))
    for place in range(start, len(row), header.step):
        weight = {"weight": typed(row[place + 1])} if header.step == 2 else None
        builder.edge(name, builder.numbered(row[place]), weight, mirrored=True)
