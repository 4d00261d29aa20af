"""Adjacency lists: a vertex, perhaps a colon, and its neighbours.

networkx needs to be told the separator, and reads neither quotes nor colons.
"""

import re
from collections.abc import Iterator
from itertools import islice

from domapp.formats.builder import Builder
from domapp.formats.graphs.cells import SPACE
from domapp.formats.graphs.table import table_of
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_number, is_whole

_WITH_COLON = re.compile(r"\s*+(?:([^:\t{\",;]{1,200}?) *+:(?=\s|$)|(\d++):(?!.*:))(.*)")


def fit(source: Source) -> Fit:
    if _has_colons(source):
        return Fit.CERTAIN
    table = table_of(source)
    rows = [[cell for cell in row if cell] for row in table.sample]
    heads, extras = {row[0] for row in rows}, {cell for row in rows for cell in row[2:]}
    if not extras or table.has_header or len(rows) < 2:
        return Fit.READABLE
    names = {cell for row in rows for cell in row[:2]}
    numbered = all(map(is_whole, names))
    if any(
        cell.startswith("{") or (is_number(cell) and not (numbered and is_whole(cell)))
        for cell in extras - names
    ):
        return Fit.READABLE  # weights
    widths = set(map(len, rows))
    if len(heads) < len(rows):
        return Fit.POSSIBLE if len(widths - {1}) > 1 else Fit.READABLE
    if _is_symmetric(rows):
        return Fit.LIKELY
    if numbered and len(widths) == 1:
        return (
            Fit.POSSIBLE
            if extras <= names and all(len(set(row)) == len(row) for row in rows)
            else Fit.READABLE
        )
    long_lists = len(widths) > 1 and max(widths) > 3 and (numbered or table.separator != SPACE)
    mostly_heads = len(widths) > 1 and 2 * len(extras & heads) >= len(extras)
    return Fit.LIKELY if extras <= names or long_lists or mostly_heads else Fit.POSSIBLE


def read(source: Source) -> Iterator[Builder]:
    """With colons, a blank line and the first vertex again start another graph, as in the House of Graphs."""
    builder, colons = Builder(source), _has_colons(source)
    first, previous = None, 0
    for row in _colon_rows(source) if colons else table_of(source).rows():
        head, *neighbours = filter(None, row)
        assert isinstance(source.place, int)
        if colons and head == first and source.place > previous + 1:
            yield builder.finish()
            builder = Builder(source)
        first, previous = first or head, source.place
        builder.vertex(head)
        for neighbour in neighbours:
            builder.edge(head, neighbour, mirrored=True)
    if not colons:
        builder.notes += table_of(source).notes()
    yield builder.finish()


def _lines(source: Source) -> Iterator[str]:
    return (line for line in source.lines() if line.strip() and not line.lstrip().startswith(("#", "%")))


def _has_colons(source: Source) -> bool:
    """What precedes the colons must look like vertices: single words, or names that also follow a colon."""
    found = [_WITH_COLON.match(line) for line in islice(_lines(Source("", source.head)), 20)]
    matches = [match for match in found if match]
    if len(found) < 2 or len(matches) < len(found):
        return False
    heads, neighbours = [match[1] or match[2] for match in matches], "\n".join(match[3] for match in matches)
    return not any(SPACE in head for head in heads) or any(head in neighbours for head in heads)


def _colon_rows(source: Source) -> Iterator[list[str]]:
    separator = next((mark for mark in ",;" if re.search(rf"{mark} *\w", source.head)), None)
    for line in _lines(source):
        match = _WITH_COLON.match(line)
        if match is None:
            raise Malformed(f"expected a vertex, a colon and its neighbours, found {shown(line.strip())}")
        neighbours = match[3].strip().rstrip(";").strip("[]{}").split(separator)
        yield [match[1] or match[2], *map(str.strip, neighbours)]


def _is_symmetric(rows: list[list[str]]) -> bool:
    lists = {row[0]: set(row[1:]) for row in rows}
    arcs = [(u, v) for u, neighbours in lists.items() for v in neighbours if v in lists]
    return bool(arcs) and all(u != v and u in lists[v] for u, v in arcs)
