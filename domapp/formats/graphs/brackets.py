"""Graphs as Python, Sage and Mathematica print them: ``[(0, 1), (1, 2)]``, ``{0: [1, 2]}``, or matrix rows.

No library reads these without evaluating them.
"""

import json
import re
from collections.abc import Iterator

from domapp.formats.builder import Builder
from domapp.formats.graphs import matrix
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_number, literal_attributes, typed

_NAME = r"""(?:"(?:[^"\\\n]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+"|'[^'\\\n]*+'|[\w.+-]++)"""
_GROUP = rf"[\[({{]\s*+(?P<names>(?:{_NAME}\s*+,?\s*+)*+)[\])}}]"
_PIECE = re.compile(rf"(?P<skip>[\s,;]++)|(?:(?P<head>{_NAME})\s*+:\s*+)?{_GROUP}|(?P<other>.)", re.DOTALL)
_NAMES = re.compile(_NAME)
_START = re.compile(r"\s*+[\[({]")
_JSON_KEYS = re.compile(r'"(?:nodes|vertices|edges|links|elements|graphs)"\s*:')
_SET_NAME = r"\w{1,20}+(?:\(\w\))?\s*+=\s*+"
_DEFINITION = re.compile(rf"\s*+(?:(?i:V|V\(\w\)|nodes|vertices)\s*+=\s*+{_GROUP}[\s,;]*+)?{_SET_NAME}")
"""What precedes the edges in ``V = {1, 2}, E = {{1, 2}}``."""

_TUPLE = r"\([^()\n]*+\)"
_BETWEEN_TUPLES = re.compile(rf"\s*+({_TUPLE})[\s,;]*+({_TUPLE})(?:[\s,;]++(?:(\{{.*)|([\d.eE+-]++)))?\s*+")
"""An edge of a graph whose vertices are tuples, as networkx writes it."""

_PAIR_AS_SET = re.compile(r"(?:^|[\[({,=])\s*+\{[^{}:]*+\}")
_CLOSING = {"[": "]", "(": ")", "{": "}"}


def fit(source: Source) -> Fit:
    if _joins_tuples(source):
        return Fit.CERTAIN
    definition = _DEFINITION.match(source.head)
    head = source.head[definition.end() if definition else 0 :][:2000]
    if not _START.match(head) or _JSON_KEYS.search(source.head):
        return Fit.NO
    pieces = [piece for piece in _PIECE.finditer(head) if not piece["skip"]]
    if pieces[0]["other"]:
        pieces = pieces[1:]
    if not pieces or pieces[0]["other"] or not (pieces[0]["head"] or len(_names(pieces[0]["names"])) > 1):
        return Fit.NO
    return Fit.CERTAIN if len(pieces) == 1 or (pieces[1]["other"] or "]") in "[](){}" else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    if _joins_tuples(source):
        yield _read_tuples(source)
        return
    definition = _DEFINITION.match(source.head)
    rows = list(_groups(source, definition.end() if definition else 0))
    if len(rows) > 2 and not any(head for head, _, _ in rows):
        cells = [names for _, names, _ in rows]
        if len(cells[0]) == len(cells) and (len(cells) > 3 or matrix.looks_like_adjacency(cells)):
            yield from matrix.from_rows(iter(cells), source)
            return
    builder = Builder(source, ordered=True)
    builder.ordered = not _PAIR_AS_SET.search(source.head, definition.end() if definition else 0)
    for name in _names(definition["names"] or "") if definition else ():
        builder.vertex(name)
    for head, names, source.place in rows:
        if head is not None:
            builder.vertex(head)
            for name in names:
                builder.edge(head, name, mirrored=True)
        elif len(names) == 2 or (len(names) == 3 and (is_number(names[2]) or names[2] == "None")):
            weighted = len(names) == 3 and names[2] != "None"
            builder.edge(names[0], names[1], {"weight": typed(names[2])} if weighted else None)
        else:
            raise Malformed(f"expected the two ends of an edge, found {shown(', '.join(names))}")
    if len(rows) == 3 and all(len(names) == 3 and head is None for head, names, _ in rows):
        builder.note("read as three weighted edges; a 3×3 matrix needs no brackets and --input-format matrix")
    yield builder.finish()


def _joins_tuples(source: Source) -> bool:
    """Two tuples a line are vertices if they come back or have data after them, and else two edges."""
    lines = [line for line in source.head.split("\n", 100)[:100] if line.strip()]
    matches = [match for match in map(_BETWEEN_TUPLES.fullmatch, lines) if match]
    ends = [end for match in matches for end in match.group(1, 2)]
    with_data = any(match[3] or match[4] for match in matches)
    return len(matches) == len(lines) and (with_data or len(set(ends)) < len(ends))


def _read_tuples(source: Source) -> Builder:
    builder = Builder(source, ordered=True)
    for line in filter(str.strip, source.lines()):
        match = _BETWEEN_TUPLES.fullmatch(line)
        if match is None:
            raise Malformed(f"expected two vertices in round brackets, found {shown(line.strip())}")
        weight = {"weight": typed(match[4])} if match[4] else None
        builder.edge(match[1], match[2], literal_attributes(match[3].strip()) if match[3] else weight)
    return builder.finish()


def _groups(source: Source, start: int) -> Iterator[tuple[str | None, list[str], int | str | None]]:
    """The innermost groups, each with the name before its colon and its line."""
    closing, first = None, True
    for piece in source.tokens(_PIECE):
        if piece.start() < start:
            continue
        if piece["other"] is None:
            yield _names(piece["head"])[0] if piece["head"] else None, _names(piece["names"]), source.place
        elif first and piece["other"] in _CLOSING:
            closing = _CLOSING[piece["other"]]
        elif piece["other"] == closing:
            closing = None
        else:
            raise Malformed(f"a bracket is not closed, or {shown(piece['other'])} is out of place")
        first = False
    if closing:
        raise Malformed(f"the text is cut short: the last “{closing}” is missing")
    source.place = None


def _names(text: str) -> list[str]:
    return [
        json.loads(name, strict=False) if name[0] == '"' else name.strip("'") for name in _NAMES.findall(text)
    ]
