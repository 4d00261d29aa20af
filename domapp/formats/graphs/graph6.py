"""graph6, sparse6 and digraph6, as in McKay's formats.txt: one graph a line.

networkx builds a graph of any size that a line claims, keeps sparse6 repeats, and reads no digraph6.
"""

import codecs
import io
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import networkx as nx

from domapp.formats import limits
from domapp.formats.builder import Builder, check_size
from domapp.formats.losses import Losses, Unwritable
from domapp.formats.source import Fit, Malformed, Source, line_too_long, shown

_HEADER = re.compile(r">>(?:graph6|sparse6|digraph6)<<")
_CODE = re.compile(r"[:;&]?[?-~]*")
_NOT_ZERO = re.compile(r"[^?]")
_BITS = {chr(63 + value): f"{value:06b}" for value in range(64)}
_ONES = {character: [i for i, bit in enumerate(bits) if bit == "1"] for character, bits in _BITS.items()}
_SIX_BITS = bytes((63 + value) % 256 for value in range(256))
_MOST_WRITTEN = 20_000
"""The line grows with the square of the order, and is 33 MB long at this."""


def fit(source: Source) -> Fit:
    if _HEADER.match(source.head.lstrip()):
        return Fit.CERTAIN
    found = list(codes(source.head.split("\n")[:50]))
    if not found or any(len(code.split()) > 1 or "," in code for code in found):
        return Fit.NO
    if _is_complete(found[0]):
        return Fit.CERTAIN
    # Long lines, and damaged ones, which are then refused with the right cause.
    return Fit.LIKELY if _CODE.fullmatch(found[0]) and not found[0].isalpha() else Fit.READABLE


def starts_stream(head: bytes) -> bool:
    """Whether these first bytes begin a file of this format, in ASCII."""
    lines = head[: head.rfind(b"\n", 0, 1 << 16) + 1]
    return lines.isascii() and not lines.startswith(b"#") and fit(Source("", lines.decode())) == Fit.CERTAIN


@dataclass(frozen=True)
class LineBlock:
    """Whole lines of a file, each with its line feed, that have not been looked at."""

    name: str
    directed: bool
    notes: tuple[str, ...]
    """About the whole file."""
    first_line: int
    text: str

    def lines(self, source: Source) -> Iterator[str]:
        """Each line, with its number in ``source.place``."""
        for source.place, line in enumerate(self.text.split("\n")[:-1], self.first_line):
            yield line


def stream_text(chunks: Iterable[bytes]) -> Iterator[str]:
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder("latin-1")(), translate=True)
    return map(decoder.decode, chunks)


def blocks(pieces: Iterable[str], source: Source, notes: Iterable[str] = ()) -> Iterator[LineBlock]:
    """The lines of some text, as soon as they have arrived."""
    block = partial(LineBlock, source.name, source.directed, tuple(notes))
    unfinished: list[str] = []
    number, length = 1, 0
    for piece in pieces:
        source.tick()
        if end := piece.rfind("\n") + 1:
            yield block(number, "".join([*unfinished, piece[:end]]))
            number, unfinished, length = number + piece.count("\n"), [], 0
        unfinished.append(piece[end:])
        source.place, length = number, length + len(piece) - end
        if length > limits.LINE_LENGTH:
            raise Malformed(line_too_long())
    if length:
        yield block(number, "".join([*unfinished, "\n"]))
    source.place = None


def codes(lines: Iterable[str]) -> Iterator[str]:
    """The lines that hold a graph, without headers. Comments and nauty's own reports are passed over."""
    for line in lines:
        line = line.strip()
        if line.startswith(">>"):
            line = _HEADER.sub("", line, count=1)
        if line and not line.startswith(("#", ">A ", ">Z ")):
            yield line


def read(source: Source) -> Iterator[Builder]:
    return (decode(code, source) for code in codes(source.lines()))


def decode(code: str, source: Source) -> Builder:
    kind, order, data = _parts(code)
    if kind == ";":
        raise Malformed("incremental sparse6 is not read; expand it with nauty's copyg -s")
    check_size(order)
    builder = Builder(source)
    builder.format = {"": "graph6", ":": "sparse6", "&": "digraph6"}[kind]
    builder.directed = kind == "&"
    if kind == ":":
        pairs = _sparse_pairs(order, data)
    else:
        if len(data) != _length(kind, order):
            needed = f"{order:,} vertices need {_length(kind, order):,} characters"
            raise Malformed(
                f"the {builder.format} text is cut short or too long: {needed}, not {len(data):,}"
            )
        if 6 * len(data) > limits.EDGES:
            check_size(order, _count_ones(data, source))
        pairs = _dense_pairs(kind, order, data)
    names = builder.number_vertices(order, first=0)
    for u, v in pairs:
        builder.edge(names[u], names[v])
    return builder.finish()


def write(graph: nx.Graph, losses: Losses) -> Iterator[str]:
    order = len(graph)
    if order > _MOST_WRITTEN:
        raise Unwritable(f"graph6 is impractical above {_MOST_WRITTEN:,} vertices; choose another format")
    number = losses.numbers(graph, first=0)
    groups = bytearray(_length("", order))
    for u, v in losses.bare_edges(graph):
        low, high = sorted((number[u], number[v]))
        group, bit = divmod(high * (high - 1) // 2 + low, 6)
        groups[group] |= 32 >> bit
        yield ""  # lets the caller report progress
    size = [order] if order < 63 else [63, order >> 12, order >> 6 & 63, order & 63]
    yield (bytes(size) + groups).translate(_SIX_BITS).decode() + "\n"


def _parts(code: str) -> tuple[str, int, str]:
    """The character that marks the kind, the number of vertices, and the rest."""
    valid = _CODE.match(code)
    assert valid is not None
    if valid.end() < len(code):
        raise Malformed(f"{shown(code[valid.end()])} cannot appear in graph6 or sparse6")
    kind = code[0] if code[0] in ":;&" else ""
    start = len(kind)
    skip, width = (
        (2, 6) if code.startswith("~~", start) else (1, 3) if code.startswith("~", start) else (0, 1)
    )
    digits = code[start + skip : start + skip + width]
    if len(digits) < width and kind != ";":
        raise Malformed("the graph6 text is cut short in its number of vertices")
    return kind, int("0" + "".join(_BITS[digit] for digit in digits), 2), code[start + skip + width :]


def _is_complete(code: str) -> bool:
    try:
        kind, order, data = _parts(code)
    except Malformed:
        return False
    return kind == ":" or (kind != ";" and len(data) == _length(kind, order))


def _length(kind: str, order: int) -> int:
    return ((order * order if kind else order * (order - 1) // 2) + 5) // 6


def _count_ones(data: str, source: Source) -> int:
    values, total = bytes((byte - 63) % 256 for byte in range(256)), 0
    for start in range(0, len(data), 1 << 20):
        source.tick()
        total += int.from_bytes(data[start : start + (1 << 20)].encode().translate(values)).bit_count()
    return total


def _dense_pairs(kind: str, order: int, data: str) -> Iterator[tuple[int, int]]:
    for group in _NOT_ZERO.finditer(data):
        for bit in _ONES[group[0]]:
            place = 6 * group.start() + bit
            if kind:  # the whole matrix, by rows
                row, column = divmod(place, order)
            else:  # the upper triangle, by columns
                column = (1 + math.isqrt(1 + 8 * place)) // 2
                row = place - column * (column - 1) // 2
            if row < order and column < order:  # the rest is padding
                yield row, column


def _sparse_pairs(order: int, data: str) -> Iterator[tuple[int, int]]:
    """Each unit is one bit that advances the current vertex, then a vertex to join it to or jump to."""
    width = max(order - 1, 0).bit_length()
    current = bits = held = 0
    for character in data:
        bits, held = bits << 6 | ord(character) - 63, held + 6
        while held > width:
            held -= width + 1
            unit, bits = divmod(bits, 1 << held)
            current += unit >> width
            other = unit & (1 << width) - 1
            if other >= order or current >= order:  # padding
                return
            if other > current:
                current = other
            else:
                yield other, current
