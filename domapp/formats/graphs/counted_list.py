"""An edge list below its counts, "n m" or "n", as in contests and the Gset. No library reads it."""

from collections.abc import Iterator
from itertools import islice

from domapp.formats.builder import Builder, check_size
from domapp.formats.columns import read_attributes
from domapp.formats.graphs.table import table_of
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_whole, whole
from domapp.wording import counted

_CONVINCING = 5
"""With fewer edges than this, a first edge matches the counts too easily by chance."""


def fit(source: Source) -> Fit:
    table = table_of(source)
    counts, above = _counts(table.sample)
    body = table.sample[above:]
    if not body or not all(map(is_whole, counts)) or not 0 < len(counts) < 3:
        return Fit.NO
    if len(set(map(len, body))) > 1 or not all(
        len(row) > 1 and is_whole(row[0]) and is_whole(row[1]) for row in body
    ):
        return Fit.NO
    order, ends = int(counts[0]), {int(end) for row in body for end in row[:2]}
    if max(ends) > order - (0 in ends):
        return Fit.NO
    if len(counts) == 1:
        return Fit.LIKELY if len(body) > 1 else Fit.POSSIBLE
    edges = int(counts[1])
    if table.may_have_height(edges + above) and table.height == edges + above:
        pairs = {frozenset(row[:2]) for row in body}
        # “5 4” is hardly an edge above a row “4 5”, nor “4 3” above edges among the vertices 0 to 3.
        repeated = frozenset(counts) in pairs and len(pairs) == len(body)
        from_zero = 0 in ends and order == max(ends) + 1
        unlike_an_edge = edges > max(ends) or len(body[0]) != len(table.sample[0]) or repeated or from_zero
        return Fit.LIKELY if edges >= _CONVINCING or (unlike_an_edge and len(body) > 1) else Fit.POSSIBLE
    return Fit.POSSIBLE if edges > order and len(body) >= _CONVINCING and order <= max(ends) + 1 else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    table, builder = table_of(source), Builder(source, ordered=True)
    counts, above = _counts(table.sample)
    if not 0 < len(counts) < 3:
        raise Malformed("the first line must give the number of vertices, and may give that of edges")
    order, *edges = (whole(word, "a count") for word in counts)
    check_size(order, *edges)
    first = 0 if any("0" in row[:2] for row in islice(table.rows(), above, None)) else 1
    builder.number_vertices(order, first)
    for row in islice(table.rows(), above, None):
        if len(row) < 2:
            raise Malformed(f"expected the two ends of an edge, found {shown(row[0])}")
        u, v = (str(whole(word, "a vertex number")) for word in row[:2])
        for end in (u, v):
            if end not in builder:
                raise Malformed(
                    f"vertex {end} is out of range: the vertices are {first} to {first + order - 1}"
                )
        builder.edge(u, v, {"weight": row[2]} if len(row) > 2 else None)
    builder.notes += read_attributes(builder.edge_attributes(), ["weight"], table.separator, source)
    if edges and builder.listed != edges[0]:
        raise Malformed(f"the counts promise {counted(edges[0], 'edge')}, and {builder.listed:,} follow")
    builder.notes += table.notes()
    yield builder.finish()


def _counts(rows: list[list[str]]) -> tuple[list[str], int]:
    """The counts, and the number of rows that they take."""
    if len(rows) > 1 and len(rows[0]) == len(rows[1]) == 1:
        return rows[0] + rows[1], 2
    counts = rows[0] if rows else []
    return counts[1:] if len(counts) == 3 and counts[0] == counts[1] else counts, 1  # as for a square matrix
