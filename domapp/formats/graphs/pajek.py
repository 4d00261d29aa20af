"""Pajek networks and project files, as in the Pajek manual.

networkx identifies vertices by label, skips list sections, and needs a line for every vertex.
"""

import re
from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import Any

from domapp.formats.builder import Builder
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import finite, is_number, typed, whole

_START = re.compile(r"^[ \t]*\*vertices[ \t]+-?\d", re.IGNORECASE | re.MULTILINE)
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "circle", "house", "man", "woman")
_COLUMNS = ("*partition", "*vector")
"""Sections of a project file that give each vertex a value."""

_OTHER_DATA = ("*permutation", "*cluster", "*hierarchy", "*description")


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if _START.search(source.head) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    network: _Network | None = None
    title, in_network = "", True
    handle: Callable[[list[str]], None] | None = None  # None passes over free text
    for line in source.lines():
        words = _words(line)
        if not words or line.lstrip().startswith(("%", "#")):
            continue
        if not line.lstrip().startswith("*"):
            if handle:
                handle(words)
            continue
        section = words[0].lower().partition(":")[0]
        if network:
            network.end_matrix()
        if section == "*network":
            title, in_network, handle = " ".join(words[1:]), True, None
        elif section in _COLUMNS + _OTHER_DATA:
            in_network = False
            handle = (
                network.column(" ".join(words[1:]) or section[1:])
                if network and section in _COLUMNS
                else None
            )
        elif not in_network:
            if network and handle and words[1:2] != [str(len(network.names))]:
                handle = None  # the values belong to another network
        elif section == "*vertices":
            if network:
                yield network.builder.finish()
            network = _Network(source, words[1:], title)
            handle = network.add_vertex
        elif network:
            handle = network.section(section)
        elif section in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"):
            raise Malformed(f"{shown(words[0])} comes before “*Vertices”")
    if network is None:
        raise Malformed("there is no “*Vertices” line")
    network.end_matrix()
    if handle == network.add_vertex and 0 < network.described < len(network.names):
        raise Malformed(
            f"the file is cut short: it ends after {network.described:,} of {len(network.names):,} vertices"
        )
    yield network.builder.finish()


class _Network:
    def __init__(self, source: Source, counts: list[str], title: str) -> None:
        self.builder = Builder(source, ordered=True)
        self.names = self.builder.number_vertices(
            whole(counts[0] if counts else "", "the number of vertices")
        )
        first_mode = int(counts[1]) if len(counts) > 1 and counts[1] in self.builder else 0
        self._rows, self._columns = self.names[:first_mode] or self.names, self.names[first_mode:]
        self._entries: int | None = None  # how many of an open matrix have been read
        self._directed = False
        self.described = 0
        """How many vertices have had a line."""
        if title:
            self.builder.graph.graph["name"] = title

    def section(self, name: str) -> Callable[[list[str]], None]:
        """What to do with each line of a section."""
        self._directed = name.startswith("*arcs")
        if name in ("*edges", "*arcs"):
            return self._add_edge
        if name in ("*edgeslist", "*arcslist"):
            return self._add_list
        if name == "*matrix":
            self._entries = 0
            return self._add_entries
        raise Malformed(f"the Pajek section {shown(name)} is not read")

    def column(self, key: str) -> Callable[[list[str]], None]:
        names = iter(self.names)

        def add(words: list[str]) -> None:
            for word, name in zip(words, names, strict=False):
                self.builder.vertex(name, {key: typed(word)})

        return add

    def add_vertex(self, words: list[str]) -> None:
        """A number, a label, coordinates, then a shape and pairs of a parameter and its value."""
        name, rest = self.builder.numbered(words[0]), words[2:]
        attributes: dict[str, Any] = {"label": words[1]} if len(words) > 1 else {}
        if len(rest) > 3 and rest[0] == "ic":  # SocNetV puts the colour first
            attributes["ic"], rest = rest[1], rest[2:]
        position = [word.replace(",", ".") for word in takewhile(is_number, rest)]
        rest = rest[len(position) :]
        if len(position) > 1:
            attributes |= {"x": position[0], "y": position[1]}
        if rest and rest[0].lower() in _SHAPES:
            attributes["shape"], rest = rest[0], rest[1:]
        self.builder.vertex(name, _parameters(rest) | attributes)
        self.described += 1

    def end_matrix(self) -> None:
        if self._entries is not None:
            if self._entries < len(self._rows) * len(self._columns):
                raise Malformed(
                    f"the matrix is cut short: it needs {len(self._rows)}×{len(self._columns)} entries"
                )
            self.builder.directed |= len(self._rows) == len(self.names) and not self.builder.symmetric
        self._entries = None

    def _add_edge(self, words: list[str]) -> None:
        if len(words) < 2:
            raise Malformed(f"expected the two ends of an edge, found {shown(words[0])}")
        weighted = len(words) > 2 and is_number(words[2])
        attributes = _parameters(words[2 + weighted :]) | ({"weight": typed(words[2])} if weighted else {})
        u, v = map(self.builder.numbered, words[:2])
        self.builder.edge(u, v, attributes, one_way=self._directed)

    def _add_list(self, words: list[str]) -> None:
        """A minus sign marks a negative tie, which is still an edge."""
        first = self.builder.numbered(words[0])
        for word in words[1:]:
            self.builder.edge(first, self.builder.numbered(word.removeprefix("-")), one_way=self._directed)

    def _add_entries(self, words: list[str]) -> None:
        assert self._entries is not None
        for word in words:
            if self._entries == len(self._rows) * len(self._columns):
                raise Malformed(f"the matrix has more than {len(self._rows)}×{len(self._columns)} entries")
            value = finite(word)
            if value is None:
                raise Malformed(f"expected a number, found {shown(word)}")
            if value:
                row, column = divmod(self._entries, len(self._columns))
                self.builder.edge(
                    self._rows[row], self._columns[column], {"weight": typed(word)}, mirrored=True
                )
            self._entries += 1


def _words(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(line)] if '"' in line else line.split()


def _parameters(words: list[str]) -> dict[str, Any]:
    """Pairs of a name and a value. Names that would be taken for the position are passed over."""
    pairs = zip(words[::2], words[1::2], strict=False)
    return {key: typed(value) for key, value in pairs if key not in ("x", "y") and key[:1].isalpha()}
