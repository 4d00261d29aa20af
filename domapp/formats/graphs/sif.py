"""Cytoscape's simple interaction format: a vertex, a relation, and its partners.

networkx does not read it.
"""

import unicodedata
from collections.abc import Iterator
from itertools import islice

from domapp.formats.builder import Builder
from domapp.formats.graphs.table import table_of
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_number

_RELATIONS = frozenset(("pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interactswith", "interacts"))


def fit(source: Source) -> Fit:
    """As in “a pp b / b pp c”, a few words that name no vertex stand between columns that share names."""
    rows = [row for row in islice(_rows(source), 200) if len(row) > 1]
    if not rows or any(len(row) == 2 for row in rows):
        return Fit.NO if rows and all(len(row) == 2 for row in rows) else Fit.READABLE
    firsts, relations = {row[0] for row in rows}, {row[1] for row in rows}
    partners = {name for row in rows for name in row[2:]}
    if relations & (firsts | partners) or any(is_number(word) or not word[0].isalpha() for word in relations):
        return Fit.READABLE
    if any("," in word or ";" in word for row in rows for word in row[:2]):
        return Fit.READABLE
    if all(relation.lower() in _RELATIONS for relation in relations):
        return Fit.LIKELY
    if table_of(source).has_header and len(set(map(len, rows))) == 1:
        return Fit.READABLE
    return Fit.LIKELY if firsts & partners and 2 * len(relations) <= len(rows) else Fit.READABLE


def read(source: Source) -> Iterator[Builder]:
    builder = Builder(source, ordered=True)
    for row in _rows(source):
        if len(row) == 2:
            raise Malformed(f"expected a vertex, a relation and another vertex, found {shown(' '.join(row))}")
        builder.vertex(row[0])
        for partner in row[2:]:
            builder.edge(row[0], partner, {"interaction": row[1]})
    yield builder.finish()


def _rows(source: Source) -> Iterator[list[str]]:
    """If there is a tab anywhere, only tabs separate, and names may hold spaces."""
    separator = "\t" if "\t" in source.text else None
    for line in source.lines():
        cells = unicodedata.normalize("NFC", line).split(separator)
        row = [cell for cell in map(str.strip, cells) if cell]
        if row and not line.startswith("# "):
            yield row
