"""Matrix Market, as NIST defines it: every stored entry of a coordinate matrix is an edge.

SciPy refuses the files without a banner that graph collections hold, and allocates what a header claims.
"""

import re
from collections.abc import Iterator
from itertools import islice

from domapp.formats.builder import Builder, check_size
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import finite, is_number, is_whole, typed, whole
from domapp.wording import counted

_BANNER = re.compile(r"\s*%+ ?MatrixMarket\b(.*)", re.IGNORECASE)
_COMMENTED_SIZE = re.compile(r"^% *\d+ +\d+ +\d+ *$", re.MULTILINE)


def fit(source: Source) -> Fit:
    if banner := _BANNER.match(source.head):
        # Collections of graphs put a comment's mark before the size line, which leaves a plain edge list.
        sizeless = "coordinate" in banner[1].lower() and _COMMENTED_SIZE.search(source.head[:4000])
        return Fit.NO if sizeless and len(next(_rows(source), [])) == 2 else Fit.CERTAIN
    size, *entries = [*islice(_rows(source), 200)] or [[]]
    if len(size) != 3 or not all(map(is_whole, size)):
        return Fit.NO
    height, width, count = map(int, size)
    if not all(len(row) > 1 and _within(row[0], height) and _within(row[1], width) for row in entries):
        return Fit.READABLE if height == width else Fit.NO
    if (
        height == width
        and 0 < count <= source.text.count("\n")
        and sum(1 for _ in _rows(source)) == count + 1
    ):
        return Fit.LIKELY
    return Fit.READABLE


def read(source: Source) -> Iterator[Builder]:
    banner = _BANNER.match(source.head)
    terms = banner[1].lower().split() if banner else []
    if "vector" in terms:
        raise Malformed("this is a vector, not a matrix")
    dense, triangular = "array" in terms, any(term.endswith(("symmetric", "hermitian")) for term in terms)
    rows, builder = _rows(source), Builder(source, ordered=not triangular)
    size = next(rows, [])
    size_line = source.place
    if len(size) != (2 if dense else 3):
        raise Malformed(f"expected the numbers of rows, columns and entries, found {shown(' '.join(size))}")
    height, width, *stated = (whole(word, "a count") for word in size)
    check_size(height if height == width else height + width, stated[0] if stated else 0)
    row_names, column_names = _add_vertices(builder, height, width)
    if dense:
        lowest = None if not triangular else int("skew-symmetric" in terms)
        promised = height * width if lowest is None else (height - lowest) * (height - lowest + 1) // 2
        places = ((i, j) for j in range(width) for i in range(0 if lowest is None else j + lowest, height))
    else:
        promised = stated[0]
    found = 0
    for row in rows:
        found += 1
        if found > promised:
            raise Malformed(f"there are more entries than the {promised:,} that the size line promises")
        i, j, values = (*next(places, (0, 0)), row) if dense else _entry(row, height, width)
        if not all(is_number(value) or value.lstrip("+-").lower() in ("inf", "nan") for value in values):
            raise Malformed(f"expected a number, found {shown(' '.join(values))}")
        if not dense or any(map(finite, values)):
            weight = {"weight": typed(values[0])} if values else None
            builder.edge(row_names[i], column_names[j], weight, mirrored=not triangular)
    if found < promised:
        source.place = size_line
        raise Malformed(f"the file is cut short: it has {found:,} of {counted(promised, 'entry', 'entries')}")
    builder.directed = "general" in terms and height == width and not builder.symmetric
    yield builder.finish()


def _rows(source: Source) -> Iterator[list[str]]:
    return (words for words in map(str.split, source.lines()) if words and words[0][0] not in "%#")


def _within(word: str, most: int) -> bool:
    return is_whole(word) and 1 <= int(word) <= most


def _add_vertices(builder: Builder, height: int, width: int) -> tuple[list[str], list[str]]:
    if height == width:
        names = builder.number_vertices(height)
        return names, names
    builder.note(
        f"the matrix is {height:,}×{width:,}, so its rows (r1, …) and columns (c1, …) are all vertices"
    )
    rows = [builder.vertex(f"r{number + 1}") for number in range(height)]
    return rows, [builder.vertex(f"c{number + 1}") for number in range(width)]


def _entry(row: list[str], height: int, width: int) -> tuple[int, int, list[str]]:
    if len(row) < 2:
        raise Malformed(f"expected a row and a column, found {shown(row[0])}")
    i, j = whole(row[0], "a row number"), whole(row[1], "a column number")
    if not (1 <= i <= height and 1 <= j <= width):
        raise Malformed(f"entry ({i}, {j}) is out of range: the matrix is {height}×{width}, numbered from 1")
    return i - 1, j - 1, row[2:]
