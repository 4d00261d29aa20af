"""UCINET's DL, as in its manual: full and half matrices, edge lists and node lists, of one mode or two.

networkx does not read it. Each matrix of a file is a graph.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, takewhile

from domapp.formats.builder import Builder, check_size
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import finite, is_whole, typed

_START = re.compile(r"(?i)\s*dl\b[\s,]*+(?:(?:n[rcm]?\s*+[=\s]\s*+\d|format\b)|(?:\w+ )?labels\b)")
_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_LABELS = r"(?:(row|col(?:umn)?|matrix|level)s?\s+)?labels"
_PHRASE = re.compile(
    rf"(?i)[\s,]*+(?:dl\b|(?P<count>n[rcm]?)\s*+=?\s*+(?P<number>\d{{1,12}})|format\s*+=?\s*+(?P<format>\w+)"
    rf"|diag(?:onal)?\s*+=?\s*+(?P<diagonal>\w+)|(?P<embedded>(?:{_LABELS}\s*+=?\s*+)?embedded):?"
    rf"|(?P<labels>{_LABELS})\s*+:|(?P<data>data)\s*+:)"
)
_TOO_FEW = "the file is cut short: it has fewer networks than “nm” promises"
_FORMATS = {
    "fullmatrix": "fm full",
    "upperhalf": "uh",
    "lowerhalf": "lh",
    "edgelist": "el el1 el2 edgelist1 edgelist2",
    "nodelist": "nl nl1 nl2 nodelist1 nodelist2",
    "nodelist1b": "nl1b",
}


@dataclass
class _Header:
    counts: dict[str, int] = field(default_factory=dict)
    format: str = "fullmatrix"
    diagonal: bool = True
    embedded: set[str] = field(default_factory=set)
    """Which labels stand among the data: those of each "row", of each "col", or both."""
    labels: dict[str, list[str]] = field(default_factory=dict)
    """The lines of each list of labels."""


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if _START.match(source.head) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    lines = source.lines()
    header, rest = _header(lines)
    rows = filter(None, map(_words, chain([rest], lines)))
    words = chain.from_iterable(rows)
    listed, networks = "list" in header.format, header.counts.get("nm") or 1
    if networks > len(source.text):  # matrices without entries would never reach the end of the file
        raise Malformed(_TOO_FEW)
    for number in range(networks):
        network = _Network(header, source)
        if listed:
            own = takewhile(lambda row: row != ["!"], rows)
            if not network.add_lists(own) and number:
                raise Malformed(_TOO_FEW)
        else:
            network.add_matrix(words)
        yield network.finish()
    if (extra := next(words, None)) is not None:
        raise Malformed(f"there are more data than the header promises, from {shown(extra)} on")


def _header(lines: Iterator[str]) -> tuple[_Header, str]:
    """The header, and what follows “data:” on its line."""
    header = _Header()
    labels: list[str] | None = None
    for line in lines:
        phrase = _PHRASE.match(line)
        if labels is not None and phrase and not re.search("[:=]|(?i:embedded)", phrase[0]):
            phrase = None  # a label such as N1
        while phrase:
            line, labels = line[phrase.end() :], None
            sides = {"row", "col"} & {phrase[0].strip(" \t,")[:3].lower()} or {"row", "col"}
            if phrase["data"]:
                return header, line
            if phrase["count"]:
                header.counts[phrase["count"].lower()] = int(phrase["number"])
            elif phrase["format"]:
                header.format = _format(phrase["format"].lower())
            elif phrase["diagonal"]:
                header.diagonal = phrase["diagonal"].lower() not in ("absent", "no")
            elif phrase["embedded"]:
                header.embedded |= sides
            elif phrase["labels"]:
                labels = []
                if not re.match("(?i)matrix|level", phrase["labels"]):
                    header.labels |= dict.fromkeys(sides, labels)
                break
            phrase = _PHRASE.match(line)
        if line.strip(" \t,"):
            if labels is None:
                raise Malformed(f"expected a DL keyword or “data:”, found {shown(line.strip())}")
            labels.append(line.strip())
    raise Malformed("the file is cut short: it has no “data:”")


def _format(word: str) -> str:
    name = next((name for name, others in _FORMATS.items() if word in (name, *others.split())), None)
    if name is None:
        raise Malformed(f"DL's format {shown(word)} is not read; export it as a full matrix or an edge list")
    return name


def _words(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


class _Side:
    """The vertices of the rows or of the columns. They are numbered, and any names are their labels."""

    def __init__(self, builder: Builder, count: int, prefix: str, lines: list[str]) -> None:
        self.names = [builder.vertex(f"{prefix}{number + 1}") for number in range(count)]
        self._builder = builder
        self._labelled: dict[str, str] = {}
        self._used = 0
        labels = [word for line in lines for word in _words(line)]
        if len(labels) > count == len(lines):  # a label a line, with spaces in it
            labels = [line.strip('",') for line in lines]
        for label in labels:
            self.add_label(label)

    def add_label(self, label: str) -> str:
        if self._used == len(self.names):
            raise Malformed(
                f"{shown(label)} is one label more than the {self._used:,} that the header promises"
            )
        name = self._builder.vertex(self.names[self._used], {"label": label})
        self._used += 1
        return self._labelled.setdefault(label.casefold(), name)

    def find(self, word: str, embedded: bool) -> str:
        """UCINET does not tell capitals from small letters."""
        if is_whole(word) and not embedded:
            if not 1 <= int(word) <= len(self.names):
                raise Malformed(f"vertex {word} is out of range: the vertices are 1 to {len(self.names)}")
            return self.names[int(word) - 1]
        return self._labelled.get(word.casefold()) or self.add_label(word)


class _Network:
    def __init__(self, header: _Header, source: Source) -> None:
        self._header, self._builder = header, Builder(source, ordered="half" not in header.format)
        counts, labels = header.counts, header.labels
        height, width = (counts.get(key, counts.get("n")) for key in ("nr", "nc"))
        if height is None or width is None:
            raise Malformed("the header must give the number of vertices, as in “n=5”")
        check_size(max(height, width))
        same_labels = "row" in labels and labels["row"] == labels.get("col")
        self._two_mode = height != width or ("n" not in counts and not same_labels)
        if self._two_mode:
            self._rows = _Side(self._builder, height, "r", labels.get("row", []))
            self._columns = _Side(self._builder, width, "c", labels.get("col", []))
            self._builder.note(
                "there are two modes, so the rows (r1, …) and columns (c1, …) are all vertices"
            )
        else:
            self._rows = self._columns = _Side(
                self._builder, height, "", labels.get("row") or labels.get("col", [])
            )

    def add_lists(self, rows: Iterator[list[str]]) -> int:
        """Returns how many lines there were."""
        header, count = self._header, 0
        for count, (first, *others) in enumerate(rows, 1):
            numbered = header.format == "nodelist1b"  # a line starts with its length
            tail = self._rows.find(
                str(count) if numbered else first, "row" in header.embedded and not numbered
            )
            value = others[1] if header.format == "edgelist" and len(others) > 1 else "1"
            for word in others[:1] if header.format == "edgelist" else others:
                self._add(tail, self._columns.find(word, "col" in header.embedded), value)
        return count

    def add_matrix(self, words: Iterator[str]) -> None:
        header, width = self._header, len(self._columns.names)

        def take() -> str:
            if (word := next(words, None)) is None:
                raise Malformed("the matrix is cut short")
            return word

        columns = self._columns.names
        if "col" in header.embedded:
            columns = [self._columns.find(take(), True) for _ in range(width)]
        for row, tail in enumerate(self._rows.names):
            if "row" in header.embedded:
                tail = self._rows.find(take(), True)
            span = {"upperhalf": range(row, width), "lowerhalf": range(min(row + 1, width))}
            for column in span.get(header.format, range(width)):
                if column != row or header.diagonal:
                    self._add(tail, columns[column], take())

    def finish(self) -> Builder:
        if self._header.format == "fullmatrix" and not self._two_mode:
            self._builder.directed = not self._builder.symmetric
        return self._builder.finish()

    def _add(self, tail: str, head: str, value: str) -> None:
        number = finite(value)
        if number is None and value.lower() not in (".", "na"):
            raise Malformed(f"expected a number, found {shown(value)}")
        if number and abs(number) < 1e37:  # UCINET writes 1e38 for a missing value
            self._builder.edge(tail, head, None if number == 1 else {"weight": typed(value)}, mirrored=True)
