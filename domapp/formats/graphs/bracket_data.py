"""The graph in bracketed data: pairs, links, a dictionary of neighbours, or the rows of a matrix."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from domapp.formats.builder import Builder
from domapp.formats.graphs import matrix
from domapp.formats.graphs.adjacency_list import numbered_from
from domapp.formats.graphs.expressions import Entry, Group, Link, Term
from domapp.formats.source import Malformed, Source, shown
from domapp.formats.values import is_number, is_whole, literal_attributes, typed

_EDGE_HEADS = {"UndirectedEdge": False, "TwoWayRule": False, "DirectedEdge": True, "Rule": True}


def words_of(term: Term, *, called: bool = False) -> list[str] | None:
    """The items of a group of plain names, which is the arguments of a call or is not."""
    if not isinstance(term, Group) or bool(term.head) != called:
        return None
    words = [item for item in term.items if isinstance(item, str)]
    return words if len(words) == len(term.items) else None


def is_list(term: Term) -> bool:
    """Whether it is one row of plain names. Only square brackets make rows of their lines."""
    return isinstance(term, Group) and bool(words_of(term)) and (term.bracket != "[" or len(term.rows()) == 1)


class Collector:
    def __init__(self, source: Source, weights: Sequence[str] = ()) -> None:
        """``weights`` are those of the edges in their order, where they are listed apart."""
        self.builder = Builder(source, ordered=True)
        self._source, self._weights = source, iter(weights)
        self._spellings: dict[str, str] = {}

    def take(self, group: Group, vertices: Sequence[Term] = (), *, is_matrix: bool = False) -> Builder:
        builder, names, items = self.builder, list(map(self._name, vertices)), group.items
        if in_rows := bool(words_of(group)):
            items = [Group("[", group.line, group.start, group.end, row) for row in group.rows()]
        cells = [words for item in items if (words := words_of(item)) is not None]
        if cells and len(cells) == len(items):
            if is_matrix or _is_matrix(cells, in_rows):
                return matrix.from_rows(cells, self._source, names)
            if (first := numbered_from(cells)) is not None:
                items = [Entry(str(number), item) for number, item in enumerate(items, first)]
            elif len(cells) == 3 and all(len(row) == 3 for row in cells):
                builder.note(
                    "read as three weighted edges; a 3×3 matrix needs no brackets and --input-format matrix"
                )
        for name in names:
            builder.vertex(name)
        for item in items:
            if isinstance(item, Entry):
                self._add_neighbours(item)
            else:
                self._add_edge(item, in_set=group.bracket == "{")
        return builder.finish()

    def take_ends(self, arguments: Sequence[Term]) -> Builder:
        """MATLAB's tails and heads, perhaps weights, and perhaps the names or the number of the vertices."""
        lists = [[term] if isinstance(term, str) else words_of(term) or [] for term in arguments]
        tails, heads, weights, names = [*lists, [], []][:4]
        count = max(len(tails), len(heads))
        if not count or not {len(tails), len(heads)} <= {1, count}:  # one alone goes with all the others
            raise Malformed("expected two lists of ends, of the same length")
        if all(map(is_whole, tails + heads)):
            stated = int(names.pop()) if len(names) == 1 and is_whole(names[0]) else len(names)
            numbers = self.builder.number_vertices(max(stated, *map(int, tails + heads)))
            for name, label in zip(numbers, names, strict=False):
                self.builder.vertex(name, {"label": label})
            tails, heads = (list(map(self.builder.numbered, ends)) for ends in (tails, heads))
        self._weights = iter(weights if len(weights) == count else ())
        for u, v in zip(tails * (count // len(tails)), heads * (count // len(heads)), strict=True):
            self._edge(u, v, None, None)
        return self.builder.finish()

    def take_tuple_lines(self, lines: list[list[Term]]) -> Builder | None:
        """Tuples on a line are vertices if they come back or have data after them. If not, they are edges."""
        rows = []
        for *terms, last in lines:
            listed = last.items if isinstance(last, Group) and last.bracket == "[" else [last]
            data = None if all(map(_is_tuple, listed)) else last
            ends = terms + listed if data is None else terms
            if not ends or not all(map(_is_tuple, ends)) or (data is not None and len(ends) != 2):
                return None
            rows.append((list(map(self._name, ends)), data))
        every, widths = [name for names, _ in rows for name in names], {len(names) for names, _ in rows}
        repeats = len(every) - len(set(every))
        come_back = repeats > 0 if widths == {2} else widths != {1} and 5 * repeats > len(every)
        if not come_back and all(data is None for _, data in rows):
            return None
        for (name, *others), data in rows:
            self.builder.vertex(name)
            for other in others:
                self.builder.edge(name, other, self._attributes(data), mirrored=widths != {2})
        return self.builder.finish()

    def _add_neighbours(self, entry: Entry) -> None:
        """Each is a name, a name with its weight in a tuple, or the key of the edge's attributes."""
        name = self.builder.vertex(self._name(entry.key))
        if not isinstance(entry.value, Group):
            raise Malformed(f"expected the neighbours of {shown(name)} in brackets")
        self._source.place = entry.value.line
        for item in entry.value.items:
            other, data = item if isinstance(item, Entry) else (item, None)
            if isinstance(other, Group) and len(other.items) == 2 and isinstance(entry.key, str):
                other, data = other.items
            self.builder.edge(name, self._name(other), self._attributes(data), mirrored=True)

    def _add_edge(self, term: Term, *, in_set: bool) -> None:
        """A set of two is an edge. In a set of edges, as in Maple, a list of two is an arc."""
        if isinstance(term, Link):
            self._edge(term.left, term.right, None, term.one_way)
            return
        if not isinstance(term, Group):
            raise Malformed(f"expected the two ends of an edge, found {shown(self._text(term))}")
        self._source.place = term.line
        data: Term | None
        match term.items:
            case items if term.head == "Trail":
                for u, v in pairwise(items):
                    self._edge(u, v, None, None)
                return
            case [Group(bracket="[" | "{", items=[u, v]) as term, str(weight)]:  # as in Maple
                data = weight
            case [u, v, *more] if len(more) < 2 and term.head in ("", *_EDGE_HEADS):
                data = more[0] if more else None
            case _:
                raise Malformed(f"expected the two ends of an edge, found {shown(self._text(term))}")
        stated = {"{": False, "[": in_set or None}.get(term.bracket)
        self._edge(u, v, data, _EDGE_HEADS.get(term.head, stated))

    def _edge(self, u: Term, v: Term, data: Term | None, one_way: bool | None) -> None:
        attributes = self._attributes(next(self._weights, data))
        self.builder.edge(self._name(u), self._name(v), attributes, one_way=one_way)

    def _attributes(self, data: Term | None) -> dict[str, Any] | None:
        if isinstance(data, Group) and data.bracket == "{":
            return literal_attributes(self._text(data))
        if data is None or data == "None":
            return None
        if not (isinstance(data, str) and is_number(data)):
            raise Malformed(f"expected the two ends of an edge and a weight, found {shown(self._text(data))}")
        return {"weight": typed(data)}

    def _name(self, term: Term) -> str:
        """A vertex that is a tuple is named as it was first written."""
        if isinstance(term, str):
            return term
        if not isinstance(term, Group) or any(isinstance(item, Entry | Link) for item in term.items):
            raise Malformed(f"expected a vertex, found {shown(self._text(term))}")
        return self._spellings.setdefault(self._text(term).replace(" ", ""), self._text(term))

    def _text(self, term: Term) -> str:
        if isinstance(term, Group):
            return term.head + self._source.text[term.start : term.end]
        return term if isinstance(term, str) else f"{self._text(term[0])} … {self._text(term[1])}"


def _is_tuple(term: Term) -> bool:
    return isinstance(term, Group) and term.bracket == "(" and not term.head


def _is_matrix(cells: list[list[str]], in_rows: bool) -> bool:
    """Two pairs are two edges unless they are MATLAB's rows, and three triples need a matrix's looks."""
    if len(cells[0]) != len(cells) or len(cells) < 2:
        return False
    symmetric_pair = len(cells) == 2 and cells[0] == cells[1][::-1] and in_rows
    return len(cells) > 3 or ((len(cells) == 3 or symmetric_pair) and matrix.looks_like_adjacency(cells))
