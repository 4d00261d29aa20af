"""The dominating sets of small graphs, from a truth table with one bit for every subset of the vertices.

Subset s is bit ``s % 64`` of word ``s // 64``. So the six *low* vertices choose the bit, the *high* ones
choose the word, and one operation on a word tests 64 subsets.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.batch.masks import (
    MOST_VERTICES,
    UNREAD,
    Masks,
    Text,
    first_of,
    line_end,
    mode_for,
    read_graph,
    size_of,
)
from domapp.jit import bare_inline, bare_kernel
from domapp.jit.instructions import population_count, trailing_zeros
from domapp.questions.question import Question

Words = NDArray[np.uint64]

_LOW = 6
_LANES = 8
"""How many words are searched for connection together. Any past the end of a small table go unused."""

_ALL = ~np.uint64(0)
_NONE = np.uint64(0)
_MEETING = np.array([sum(1 << s for s in range(64) if s & low) for low in range(64)], dtype=np.uint64)
"""For each set of low vertices, the subsets that hold one of them."""

_OF_SIZE = np.array([sum(1 << s for s in range(64) if s.bit_count() == k) for k in range(7)], dtype=np.uint64)


class Terms(NamedTuple):
    """All that a question may say, for the truth table to answer it."""

    total: bool
    independent: bool
    connected: bool
    minimal: bool
    minimum: bool
    min_size: int
    max_size: int


def small_terms(question: Question) -> Terms | None:
    """None if any other term is in force, so that a new term goes the general way until it is added here."""
    if any(term.name not in Terms._fields for term in question.in_force()):
        return None
    shapes = (bool(getattr(question, name)) for name in Terms._fields[:-2])
    most = MOST_VERTICES if question.max_size is None else min(question.max_size, MOST_VERTICES)
    return Terms._make([*shapes, min(question.min_size or 0, MOST_VERTICES + 1), most])


class Counted(NamedTuple):
    """The answers, with an entry for each line."""

    orders: NDArray[np.int32]
    """The number of vertices, or UNREAD."""
    by_size: NDArray[np.int32]
    smallest: NDArray[np.int32]
    """One smallest set as a mask, or -1 if there is no set."""

    def cut(self, start: int, stop: int) -> "Counted":
        return Counted(self.orders[start:stop], self.by_size[start:stop], self.smallest[start:stop])


class _Room(NamedTuple):
    neighbours: Masks
    table: Words
    present: Words
    """For each vertex and lane, the subsets that hold it."""
    reached: Words
    """Those of them in which a path within the subset joins it to the first member."""
    near: Words
    """The subsets in which one of its neighbours has been reached."""


def count_lines(text: Text, terms: Terms) -> Counted:
    """Answer for each line of graph6 or sparse6. The text ends with a line feed."""
    lines = int(np.count_nonzero(text == ord("\n")))
    counted = Counted(
        np.empty(lines, np.int32), np.zeros((lines, MOST_VERTICES + 1), np.int32), np.empty(lines, np.int32)
    )
    room = _Room(
        np.empty(MOST_VERTICES, np.int64),
        np.zeros(1 << (MOST_VERTICES - _LOW), np.uint64),
        *np.empty((3, MOST_VERTICES, _LANES), np.uint64),
    )
    with mode_for(lines):
        _count_lines(text, terms, room, counted)
    return counted


@bare_inline
def _meeting(vertices: np.int64, word: int) -> np.uint64:
    """The subsets in this word that hold one of the vertices."""
    return _MEETING[vertices & 63] | (_ALL if vertices >> _LOW & word else _NONE)


@bare_inline
def _tabulate(room: _Room, n: int, words: int, terms: Terms) -> None:
    for word in range(words):
        room.table[word] = _ALL >> np.uint64(64 - (1 << min(n, _LOW)))
    for v in range(n):
        alone, neighbours = np.int64(1) << v, room.neighbours[v]
        dominators = neighbours if terms.total else neighbours | alone
        for word in range(words):
            room.table[word] &= _meeting(dominators, word)
        if terms.independent:
            for word in range(words):
                room.table[word] &= ~(_meeting(alone, word) & _meeting(neighbours, word))


@bare_inline
def _spread(room: _Room, n: int) -> bool:
    """Let each vertex be reached from its neighbours. Whether another round might reach more."""
    gained = missing = _NONE
    for v in range(np.uint64(n)):
        rest = room.neighbours[v]
        while rest:
            u, rest = np.uint64(first_of(rest)), rest & (rest - 1)
            for lane in range(_LANES):
                room.near[v, lane] |= room.reached[u, lane]
        for lane in range(_LANES):
            fresh = room.near[v, lane] & room.present[v, lane] & ~room.reached[v, lane]
            room.reached[v, lane] |= fresh
            gained |= fresh
            missing |= room.present[v, lane] ^ room.reached[v, lane]
    return bool(gained != _NONE and missing != _NONE)


@bare_inline
def _keep_connected(room: _Room, n: int, start: int) -> None:
    for v in range(n):
        alone = np.int64(1) << v
        for lane in range(_LANES):
            room.present[v, lane] = room.table[start + lane] & _meeting(alone, start + lane)
            room.reached[v, lane] = room.present[v, lane] & ~_meeting(alone - 1, start + lane)
            room.near[v, lane] = _NONE
    while _spread(room, n):
        pass
    for v in range(n):
        for lane in range(_LANES):
            room.table[start + lane] &= ~(room.present[v, lane] ^ room.reached[v, lane])


@bare_inline
def _minimal(table: Words, n: int, word: int) -> np.uint64:
    """Under these terms, a set that contains another solution contains one that is just one smaller."""
    spare = _NONE
    for v in range(_LOW):
        spare |= (table[word] & ~_MEETING[1 << v]) << np.uint64(1 << v)
    for high in range(n - _LOW):
        if word >> high & 1:
            spare |= table[word ^ 1 << high]
    return table[word] & ~spare


@bare_inline
def _tally(room: _Room, n: int, words: int, terms: Terms, counted: Counted, line: int) -> None:
    least, smallest = n + 1, -1
    for word in range(words):
        if room.table[word] == _NONE:
            continue
        sets = _minimal(room.table, n, word) if terms.minimal else room.table[word]
        high = int(size_of(np.int64(word)))
        for size in range(max(high, terms.min_size), min(high + _LOW, terms.max_size) + 1):
            found = sets & _OF_SIZE[size - high]
            counted.by_size[line, size] += np.int64(population_count(found))
            if size < least and found != _NONE:
                least, smallest = size, word << _LOW | int(np.int64(trailing_zeros(found)))
    counted.smallest[line] = smallest
    if terms.minimum:
        for size in range(least + 1, n + 1):
            counted.by_size[line, size] = 0


@bare_kernel
def _count_lines(text: Text, terms: Terms, room: _Room, counted: Counted) -> None:
    start = 0
    for line in range(len(counted.orders)):
        stop = line_end(text, start)
        n = read_graph(text, start, stop, room.neighbours)
        counted.orders[line], start = n, stop + 1
        if n != UNREAD:
            words = 1 << max(n - _LOW, 0)
            _tabulate(room, n, words, terms)
            if terms.connected:
                for first in range(0, words, _LANES):
                    _keep_connected(room, n, first)
            _tally(room, n, words, terms, counted, line)
