"""Edges as people type them, several to a line: ``1-2, 2-3``, ``a -> b -> c`` and ``a -> b, c``.

That covers plain Mermaid flowcharts and Mathematica's ``{1 <-> 2, 2 <-> 3}``. No library reads them.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from domapp.formats.builder import Builder
from domapp.formats.graphs.cells import ARROW, is_one_way
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_number

_ARROW = re.compile(rf"{ARROW}|(?<=\s)[-–—](?=\s)")
_HYPHEN = re.compile("[-–—]")
"""A link only in text without arrows; elsewhere it is part of a name."""

_NAME = re.compile(r"\w[\w.'’–—-]*+(?: [\w.'’–—-]++)*+")
_OPENING = re.compile(r"(?:graph|flowchart) (?:TD|TB|BT|LR|RL)\b|\{|[Ee]dges\s*:")
_VERTICES = re.compile(r"(?:vertices|nodes)\s*:(.*)", re.IGNORECASE)
_LINK = "\0"
"""No text holds this, so it can stand for every kind of link."""

_Chain = list[str]


def fit(source: Source) -> Fit:
    link = _link(source)
    try:
        lines = [_chains(line, link) for line in islice(_lines(Source("", _sample(source))), 100)]
    except Malformed:
        return Fit.NO
    chains = [chain for line in lines for chain in line]
    edges = [chain for chain in chains if len(chain) > 1]
    if 2 * len(edges) <= len(lines):
        return Fit.NO
    tails = {name for chain in edges for name in chain[:-1]}
    if any(" " in chain[-1] for chain in chains) and not any(" " in name for name in tails):
        return Fit.NO  # weights, as in “a -> b 5”, or lists of neighbours
    if re.search(ARROW, _sample(source)):
        fans = [chain[0] for line in lines for chain in line[1:] if len(chain) == 1]
        if any(map(is_number, fans)) and not any(map(is_number, tails)):
            return Fit.NO  # weights, as in “a -> b, 5”
    elif any(len(line) > 1 for line in lines) and not _are_edges(lines, whole=_sample(source) == source.text):
        return Fit.NO
    elif all(len(line) == 2 for line in lines) and ", " not in _sample(source):
        return Fit.POSSIBLE  # “0-0 0-1 / 0-1 1-1” is sooner two edges between hyphenated names
    return Fit.READABLE if _is_edge_list(source, link) else Fit.LIKELY


def read(source: Source) -> Iterator[Builder]:
    builder, link = Builder(source), _link(source)
    for line in _lines(source, builder):
        tail, one_way, marks = None, False, iter(link.findall(line))
        for chain in _chains(line, link):
            if len(chain) > 1:
                tail = chain[-2]
                for u, v in pairwise(chain):
                    one_way = is_one_way(next(marks))
                    builder.edge(u, v, one_way=one_way)
            elif tail is not None and link is _ARROW and ";" not in line.rstrip(";"):
                builder.edge(tail, chain[0], one_way=one_way)
            else:
                builder.vertex(chain[0])
    yield builder.finish()


def _sample(source: Source) -> str:
    """The start of the text, up to the end of a line or else of a run."""
    head = source.text[:8000]
    return head if len(head) == len(source.text) else head.rpartition("\n")[0] or head.rpartition(",")[0]


def _link(source: Source) -> re.Pattern[str]:
    lines = _lines(Source("", _sample(source)))
    return _ARROW if any(map(_ARROW.search, lines)) else _HYPHEN


def _lines(source: Source, builder: Builder | None = None) -> Iterator[str]:
    """The lines that hold edges. A list of the vertices above them goes to the builder."""
    first = True
    for line in map(str.strip, source.lines()):
        if first and (listed := _VERTICES.match(line)):
            names = listed[1].split("," if "," in listed[1] else None)
            if builder and len(names) > 1:  # one alone is their number
                for name in filter(str.strip, names):
                    builder.vertex(name.strip())
        elif line and not line.startswith(("#", "%", "//")):
            opening = _OPENING.match(line) if first else None
            line, first = line[opening.end() if opening else 0 :].rstrip("}"), False
            if line.strip(" ;"):
                yield line


def _chains(line: str, link: re.Pattern[str]) -> list[_Chain]:
    """The runs of linked names. Spaces part two runs only if every word has a link."""
    chains = []
    for piece in filter(str.strip, re.split("[,;]", line)):
        piece = _LINK.join(part.strip() for part in link.split(piece))
        words = piece.split()
        runs = words if all(_LINK in word for word in words) else [piece]
        chains += [run.split(_LINK) for run in runs]
    names = [name for chain in chains for name in chain]
    if not all(map(_NAME.fullmatch, names)) or (link is _HYPHEN and " " in "".join(names)):
        raise Malformed(f"expected names joined by dashes or arrows, found {shown(line)}")
    return chains


def _are_edges(lines: list[list[_Chain]], whole: bool) -> bool:
    """Whether the runs are edges, which meet and do not come back, as in “1-2, 2-3 / 3-1, 3-4”.

    Those of “a-1,b-2 / b-2,c-3” are a table's hyphenated names.
    """
    runs = [tuple(chain) for line in lines for chain in line]
    names = [name for run in runs for name in run]
    if any(len(chain) == 1 for line in lines if len(line) > 1 for chain in line):
        return False
    convincing = len(lines[0]) > 4 or (whole and max(map(len, runs)) == 2)
    return convincing and len(set(runs)) == len(runs) and len(set(names)) < len(names)


def _is_edge_list(source: Source, link: re.Pattern[str]) -> bool:
    """Whether each line is one bare edge."""
    lines = (line for line in _sample(source).split("\n") if line.strip() and line[0] not in "#%/")
    parts = [[part.strip() for part in link.split(line.rstrip("; "))] for line in islice(lines, 100)]
    return all(len(ends) == 2 and not re.search(r"[\s,;{]", "".join(ends)) for ends in parts)
