"""Why nobody could have meant the graph that a loose reading gives. Each objection says what was seen.

In the examples, “ / ” stands for the end of a line.
"""

import re
from itertools import islice
from typing import NamedTuple

import networkx as nx

from domapp.formats.builder import Builder
from domapp.formats.graphs.cells import SPACE
from domapp.formats.graphs.edge_columns import are_measurements
from domapp.formats.graphs.headings import TAGS, are_nouns, are_paired, id_rank, is_measure, named_ends
from domapp.formats.graphs.table import Table
from domapp.formats.source import shown
from domapp.formats.values import is_number, is_whole

_NAMES_SEEN = 1000
_MARKS = re.compile(r"[^\w+#?]+")
_SCRAP = re.compile(r".*[:,;]|\\.*|\w+ ?=.*|.* -{1,2}> .*")
"""Such as “a:”, “\\draw”, “n=5” and “a -> b”."""
_KEYWORD = re.compile(r"(?i)(num_?)?(nodes|vertices|edges|arcs|links)|size|order|graph|data|begin|end|eof")
_WORD = re.compile(r"\D{3,}")


class _Ends(NamedTuple):
    """The first rows of an edge table, below any header, and what was made of them."""

    graph: nx.Graph
    rows: list[list[str]]
    headings: list[str]
    """Those of the two ends, if there is a header."""
    tails: list[str]
    heads: list[str]


def objection_to_rows(table: Table) -> str | None:
    """Lines that each start with a tag, as in “node a / node b / edge a b”, are in no format that is read."""
    rows = table.sample
    tags, widths = {row[0].lower() for row in rows}, set(map(len, rows))
    if len(tags) < 2 or not tags <= TAGS or any(cell.lower() in tags for row in rows for cell in row[1:]):
        return None
    # In “a b 1 / e c 2”, the letters are vertices.
    if max(widths) < 3 or (len(widths) == 1 and max(map(len, tags)) == 1):
        return None
    return f"each line starts with a tag, such as {shown(rows[-1][0])}; write just two names a line"


def objection_to_graph(builder: Builder, table: Table, *, from_lists: bool) -> str | None:
    """A header that names the two ends is taken at its word, unless it is a sentence with “from” and “to”."""
    graph, ends, names = builder.graph, builder.ends, list(islice(builder.graph, _NAMES_SEEN))
    if ends is not None:
        rows, headed = table.sample[table.has_header :], table.has_header
        if headed and _is_sentence(table) and not all(map(is_number, names)):
            return f"the rows do not match {shown(table.line(0))} above them, so this is no table"
        if headed and named_ends(builder.columns):
            return None
        tails, heads = ([row[end] for row in rows if len(row) > max(ends)] for end in ends)
        headings = [builder.columns[end] for end in ends] if headed else []
        for objection in (_few_edges, _size_line, _ragged, _vertex_table, _measurements, _prose):
            if tails and (said := objection(_Ends(graph, rows, headings, tails, heads))):
                return said
    said = _scraps(graph, names) or _words_among_numbers(graph, names)
    return said or (_not_lists(graph, names) if from_lists else None)


def _is_sentence(table: Table) -> bool:
    """Whether the first row is many words, as “Flights from Oslo to Rome”, and few below are as many."""
    full = sum(len(row) >= table.width for row in table.sample[1:])
    return table.separator == SPACE and table.width > 4 and 2 * full < len(table.sample)


def _not_lists(graph: nx.Graph, names: list[str]) -> str | None:
    """Phrases, records and settings make rows of many lengths too."""
    # Clauses of prose, parted at its commas.
    phrases = [name for name in names if name.count(" ") > 3]
    if 4 * len(phrases) > len(names) and 2 * len(graph.edges(names)) < 3 * len(names):
        return f"phrases such as {shown(phrases[0])} would be vertices"
    # “Ann: 1.62 / Bob: 1.85”
    measured = [name for name in names if are_measurements([name])]
    if 3 * len(measured) > len(names) > len(measured):
        return f"values such as {shown(measured[0])} look like measurements, not vertices"
    degrees = graph.degree
    # “colour: green / shape: round / …”
    paired = [name for name in names if degrees[name] == 1 == degrees[next(iter(graph[name]))]]
    if len(paired) > 5 and 2 * len(paired) > len(names) and 2 * len("".join(paired)) > 7 * len(paired):
        return f"no name is used twice, so lines such as that of {shown(paired[0])} are hardly edges"
    return None


def _scraps(graph: nx.Graph, names: list[str]) -> str | None:
    """Punctuation in the names, as in “a: b / b c”, is the trace of a notation that was not understood."""
    scraps = [
        name
        for name in names
        if _SCRAP.fullmatch(name)
        or any(name.count(opening) != name.count(closing) for opening, closing in ("()", "[]", "{}"))
        or (name.endswith("]") and name.partition("[")[0] in graph)  # “a[red]” beside “a”
    ]
    if 20 * len(scraps) < len(names) and not all(is_number(name) or name in scraps for name in names):
        scraps = []  # in a long list, a few real names are odd
    scraps += [name for name in names if name.isascii() and _MARKS.fullmatch(name)]
    return f"{shown(scraps[0])} would be a vertex; write just two names a line" if scraps else None


def _words_among_numbers(graph: nx.Graph, names: list[str]) -> str | None:
    """Among numbered vertices, some words are a title or a remark.

    Those are a keyword, as in “edges 5”, and words that are joined only to each other, as in “second part”.
    """
    words = [name for name in names if not is_number(name)]
    if len(words) > 10 or len(names) - len(words) < max(4, 2 * len(words)):
        return None
    for word in words:
        partners = list(islice(graph[word], 100))
        is_keyword = _KEYWORD.fullmatch(word) and len(partners) <= (word.lower() not in ("begin", "end"))
        if is_keyword or (partners and all(map(_WORD.fullmatch, [word, *partners]))):
            return f"the vertices are numbers, but {shown(word)} would be one too; start a remark with #"
    return None


def _few_edges(seen: _Ends) -> str | None:
    """Rows that are nearly all loops or repeats come from a matrix, or from the wrong columns.

    That is “0 1 / 1 0 / 1 1 / 0 1”, or “1 1 / 2 2 / 3 3 / 4 4”.
    """
    if len(seen.tails) < 4:
        return None
    if all(cell in ("0", "1") for row in seen.rows for cell in row):
        return "the rows hold only 0 and 1, as in a matrix, but it is not square and has no names"
    loops = sum(map(str.__eq__, seen.tails, seen.heads))
    if 4 * loops > 3 * len(seen.tails) and len(seen.graph) > 2 * seen.graph.number_of_edges():
        return "most rows would join a vertex to itself"
    return None


def _size_line(seen: _Ends) -> str | None:
    """A first row that is wider than an edge and counts the others, or that ends far beyond their ids."""
    first, *rest = seen.rows
    counts = [int(cell) for cell in first if is_whole(cell)]
    if seen.headings or len(rest) < 3 or len(counts) < 2 or len(set(map(len, rest))) > 1:
        return None
    ids = {int(name) for name in seen.graph if is_whole(name)} - {counts[-1]}
    is_order = bool(ids) and counts[-2] - max(ids) in (0, 1) and 5 * len(ids) > 4 * max(ids)
    # “4 5 3 / 1 2 / 1 3 / 3 4”
    wider = len(first) > len(rest[0]) and (counts[-1] == len(rest) or (is_order and len(first) > 3))
    # “6 20” above edges among the vertices 1 to 6.
    beyond = len(rest) > 4 and len(first) == 2 and is_order and counts[1] > counts[0] + 2
    if wider or (beyond and len(seen.graph.adj.get(first[1], ())) == 1):
        return (
            f"the first row, {shown(' '.join(first))}, looks like counts; "
            "it must be just the numbers of vertices and of the edges that follow"
        )
    return None


def _ragged(seen: _Ends) -> str | None:
    """Vertices beyond the second cell, as in “1 2 / 1 3 4 5 / 4 5”, would be left unexplained."""
    widths = sorted({len(row) for row in seen.rows} - {1})
    extras = [cell for row in seen.rows for cell in row[3:]]
    if (
        seen.headings
        or widths[-1] - widths[0] < 2
        or 3 * sum(cell in seen.graph for cell in extras) < len(extras)
    ):
        return None
    return f"the rows have from {widths[0]} to {widths[-1]} cells, and only two of each would be read"


def _vertex_table(seen: _Ends) -> str | None:
    """Each row has an id of its own, and beside it is a name or a quantity: “id,name” or “town,cost”."""
    if not seen.headings or are_paired(*seen.headings):
        return None
    first, second = seen.headings
    own_rows = len(set(seen.tails)) == len(seen.tails) and set(seen.tails).isdisjoint(seen.heads)
    if are_nouns(seen.headings):  # such as Actor and Movie, unless the first is just “name” or “id”
        described = id_rank(first) and (id_rank(second) or len(seen.rows[0]) > 2)
    else:
        described = id_rank(first) or (
            all(map(is_number, seen.heads)) and not any(map(is_number, seen.tails))
        )
    if not (is_measure(second) or (own_rows and described)):
        return None
    return (
        f"this table lists vertices, not edges, under {shown(first)} and {shown(second)}; "
        "open the table of edges, and add this one with --vertices"
    )


def _measurements(seen: _Ends) -> str | None:
    """“53.08 8.81 / 52.52 13.41” are places. “1.1 1.2 / 1.2 2.1” are ids, as the columns share them."""
    shared = len(set(seen.tails) & set(seen.heads))
    all_measured = 2 * sum(name.startswith(("0.", "-")) for name in seen.tails) > len(seen.tails)
    for cells in (seen.tails, seen.heads):
        if are_measurements(cells) and (all_measured or 4 * shared < len({*seen.tails, *seen.heads})):
            return (
                f"values such as {shown(cells[0])} look like measurements, not vertices; "
                "a table of places needs the headings latitude and longitude, or x and y"
            )
    return None


def _prose(seen: _Ends) -> str | None:
    """In a list of people, “Ann Lee / Bob Ray / …”, or in a few sentences, no word comes back."""
    names = list(islice(seen.graph, _NAMES_SEEN))
    lone = [row[0] for row in seen.rows if len(row) == 1 and len(row[0]) > 10]
    if len(lone) > max(7, 3 * len(seen.tails)):
        return f"most lines, such as {shown(lone[0])}, hold no edge"
    if len(names) < (6 if 3 * len(seen.tails) < len(names) < len(seen.rows) * 2 else 10):
        return None
    words = list(filter(_WORD.fullmatch, names))
    if any(len(seen.graph[name]) > 1 for name in names) or 2 * len(words) <= len(names):
        return None
    if seen.headings and (are_paired(*seen.headings) or are_nouns(seen.headings)):
        return None
    example = shown(f"{seen.tails[0]} {seen.heads[0]}")
    return f"no name is used twice, so lines such as {example} are hardly edges"
