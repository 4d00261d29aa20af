"""GAL, the neighbours of areas in GeoDa and PySAL: the count, then for each "id k" and a line of k ids.

libpysal would bring GeoPandas and SciPy with it.
"""

from collections.abc import Iterator
from itertools import islice

from domapp.formats.builder import Builder, check_size
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_whole, whole
from domapp.wording import counted

_SAMPLED = 100


def fit(source: Source) -> Fit:
    """The first areas must follow the pattern, and have each other as neighbours or be all that there is."""
    rows, lists = _rows(source), {}
    try:
        order = _order(next(rows, []))
        for name, neighbours in islice(_areas(rows), _SAMPLED):
            lists[name] = neighbours
    except Malformed:
        if len(lists) < 3:
            return Fit.READABLE if lists else Fit.NO
    arcs = [(u, v) for u, neighbours in lists.items() for v in neighbours if v in lists]
    closed = len(lists) == order > 1 and len(arcs) == sum(map(len, lists.values())) > 0
    mutual = len(lists) > 2 and len(arcs) > 1 and all(u != v and u in lists[v] for u, v in arcs)
    if closed and mutual:
        return Fit.CERTAIN
    return Fit.LIKELY if closed or mutual or len(lists) == _SAMPLED else Fit.READABLE


def read(source: Source) -> Iterator[Builder]:
    rows, builder = _rows(source), Builder(source, ordered=True)
    order = _order(next(rows, []))
    check_size(order)
    areas = []
    for name, neighbours in _areas(rows):
        builder.declare(name, {})
        areas.append((name, neighbours, source.place))
    if len(areas) != order:
        raise Malformed(f"the first line promises {counted(order, 'area')}, and {len(areas):,} follow")
    for name, neighbours, source.place in areas:
        for other in neighbours:
            if other not in builder:
                raise Malformed(f"the neighbour {shown(other)} is not among the areas")
            builder.edge(name, other, mirrored=True)
    source.place, builder.directed = None, not builder.symmetric
    yield builder.finish()


def _rows(source: Source) -> Iterator[list[str]]:
    return filter(None, map(str.split, source.lines()))


def _order(header: list[str]) -> int:
    """The count stands alone, or between a 0 and the names of the map and its key."""
    if len(header) > 1 and header[0] == "0" and not any(map(is_whole, header[2:3])):
        header = header[1:2]
    return whole(" ".join(header), "the number of areas")


def _areas(rows: Iterator[list[str]]) -> Iterator[tuple[str, list[str]]]:
    for row in rows:
        if len(row) != 2 or not is_whole(row[1]):
            raise Malformed(f"expected an id and its number of neighbours, found {shown(' '.join(row))}")
        neighbours = next(rows, []) if int(row[1]) else []
        if len(neighbours) != int(row[1]):
            raise Malformed(f"expected {row[1]} neighbours of {shown(row[0])}, found {len(neighbours):,}")
        yield row[0], neighbours
