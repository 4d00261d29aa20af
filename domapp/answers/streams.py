"""An enumerator's sets as Python iterators. Each closes the enumerator when it ends or is dropped."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, compress, repeat
from operator import or_

import numpy as np
from numpy.typing import NDArray

from domapp.engines.contract import Enumerator
from domapp.rows import Rows, pack, unpack

_BATCH_WORDS = 1 << 16
"""512 KiB, which stays in a core's own cache."""

_BUSY_MEMBERS = 10
_SAMPLE_FLAGS = 1 << 17


def batches(enumerator: Enumerator, *, reuse: bool = False) -> Iterator[Rows]:
    """The remaining sets as batches of rows, none empty. With ``reuse`` a batch is valid until the next."""
    words = enumerator.problem.words
    room = max(1, _BATCH_WORDS // max(words, 1))
    rows = _aligned_rows(room, words)
    try:
        while not enumerator.done:
            count = enumerator.advance(room, rows)
            if reuse and count:
                yield rows if count == room else rows[:count]
            elif count == room:
                yield rows
                rows = np.empty_like(rows)
            elif count:
                yield rows[:count].copy()
    finally:
        enumerator.close()


def _aligned_rows(count: int, words: int) -> Rows:
    """Rows that start on a cache line, so that wide stores do not straddle two."""
    space = np.empty(count * words + 8, dtype=np.uint64)
    start = -space.ctypes.data % 64 // 8
    return space[start : start + count * words].reshape(count, words)


def frozensets(enumerator: Enumerator) -> Iterator[frozenset[Hashable]]:
    """The remaining sets, as sets of the graph's own nodes."""
    return chain.from_iterable(
        _as_frozensets(batches(enumerator, reuse=True), enumerator.problem.graph.nodes)
    )


def _as_frozensets(
    source: Iterator[Rows], nodes: Sequence[Hashable]
) -> Iterator[Iterator[frozenset[Hashable]]]:
    """Build each set as the union of two that exist already, which is far quicker than from its members.

    Neighbouring rows mostly differ in a few *busy* members. Every subset of those is in a table, and the
    rest of a set is shared by a whole run of rows.
    """
    busy: list[int] = []
    table = _subsets([])
    for rows in source:
        if len(rows) >= len(table) and (busiest := _busiest(rows, len(nodes))) != busy:
            busy, table = busiest, _subsets([nodes[member] for member in busiest])
        codes = np.zeros(len(rows), dtype=np.uint64)
        for place, member in enumerate(busy):
            codes |= (rows[:, member // 64] >> member % 64 & 1) << place
        rests = rows & ~pack(busy, len(nodes))
        starts = np.flatnonzero(np.append(True, (rests[1:] != rests[:-1]).any(axis=1)))
        shared = (frozenset(compress(nodes, flags.data)) for flags in unpack(rests[starts], len(nodes)))
        runs = map(repeat, shared, np.diff(starts, append=len(rows)).tolist())
        yield map(or_, chain.from_iterable(runs), table[codes.view(np.int64)].tolist())


def _busiest(rows: Rows, members: int) -> list[int]:
    """The members that change most often from row to row: as many as are worth a table for these rows."""
    step = 1 + len(rows) * members // _SAMPLE_FLAGS | 1  # odd, as changes come at multiples of powers of 2
    changes = unpack(rows[1::step] ^ rows[:-1:step], members).sum(axis=0)
    most = min(_BUSY_MEMBERS, len(rows).bit_length() - 1, np.count_nonzero(changes))
    return sorted(np.argsort(-changes, kind="stable")[:most].tolist())


def _subsets(nodes: Sequence[Hashable]) -> NDArray[np.object_]:
    """Entry i holds the nodes whose bits are set in i."""
    subsets: list[frozenset[Hashable]] = [frozenset()]
    for node in nodes:
        subsets += [subset | {node} for subset in subsets]
    return np.fromiter(subsets, dtype=object)
