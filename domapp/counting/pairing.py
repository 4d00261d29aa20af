"""Runs the kernels over all the pairs of states of a join, in batches, within the allowance."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from domapp.counting.arc_kernels import UNREACHED, group_arcs, keep_lightest, number_rows
from domapp.counting.budget import Allowance
from domapp.counting.diagram import Indices
from domapp.counting.joining import WORD, Arcs, Matches, Rules, Side, join, words_needed
from domapp.progress import Progress
from domapp.rows import Numbers

_BATCH = 2**15
"""Pairs: their rows stay in the cache until they are looked up."""

_BYTES_PER_PAIR = 32
_NONE = np.empty(0, dtype=np.int64)
_ALL = Matches(_NONE, _NONE, _NONE)


class Joined(NamedTuple):
    side: Side
    suspects: int
    arcs: Arcs
    least: Numbers


def join_all(
    sides: tuple[Side, Side],
    shared: int,
    rules: Rules,
    shape: tuple[int, int, int],
    weights: tuple[Numbers, Numbers] | None,
    allowance: Allowance,
    step: int,
    progress: Progress,
) -> Joined:
    """Join the states that agree on the ``shared`` members.

    ``shape`` has the member bits and need bits of the result, and a bound on its suspects outside the bag.
    Given the least ``weights`` of each side, most arcs that are not the lightest to their state are left out.
    """
    (left, right), (member_bits, need_bits, suspects) = sides, shape
    matches = _matches(left.rows, right.rows, shared)
    batches = list(_batches(len(left.rows), len(right.rows), matches))
    pairs = sum(batch[2] for batch in batches)
    allowance.look_ahead(step, pairs, 0 if weights else _BYTES_PER_PAIR)
    allowance.spend(pairs)

    words = words_needed(member_bits, need_bits, rules.minimal, rules.connected, suspects)
    room = min(pairs, 2 * max(len(left.rows), len(right.rows)))
    allowance.require((room * (8 * words + 24)) + 20 * (room if weights else pairs))
    states, least = _Numbering(room, words), _NONE
    arcs, count, most = np.empty((room if weights else pairs, 3), dtype=np.int32), 0, 0
    scratch = np.empty((WORD + suspects, 2), dtype=np.int64)
    for start, stop, length in batches:
        progress(step, allowance.steps)
        if count + length > len(arcs):
            allowance.require(states.nbytes + 40 * (count + length))
            arcs = _extended(arcs[:count], 2 * (count + length))
        made = Side(np.zeros((length, words), dtype=np.int64), member_bits, need_bits)
        length, own_most = join(left, right, matches, start, stop, rules, made, arcs[count:], scratch)
        if states.found + length > len(states.rows):
            allowance.require(3 * states.nbytes + arcs.nbytes + 2 * least.nbytes)
            states = states.grown(min(2 * (states.found + length), pairs))
        fresh = arcs[count : count + length]
        states.number(made.rows[:length], fresh)
        if weights:
            if len(least) < len(states.rows):
                least = np.append(least, np.full(len(states.rows) - len(least), UNREACHED))
            length = keep_lightest(fresh, *weights, least)
        count, most = count + length, max(most, own_most)
    words = words_needed(member_bits, need_bits, rules.minimal, rules.connected, most)
    side = Side(states.rows[: states.found, :words].copy(), member_bits, need_bits)
    return Joined(side, most, arcs[:count], least[: states.found])


def sorted_arcs(arcs: Arcs, states: int) -> tuple[Indices, Indices]:
    """The starts and the edges of the layer that has these arcs."""
    starts, edges = np.zeros(states + 1, dtype=np.int32), np.empty((2, len(arcs)), dtype=np.int32)
    group_arcs(arcs, starts, edges)
    return starts, edges


def groups_of(rows: Numbers, order: Numbers) -> tuple[Indices, Indices]:
    """Where each group of equal rows starts, and their numbers; within a group they keep the given order."""
    groups, arcs = _Numbering(*rows.shape), np.empty((len(rows), 3), dtype=np.int32)
    groups.number(rows, arcs)
    arcs[:, 0], arcs[:, 2] = order, arcs[:, 2].take(order)
    starts, edges = sorted_arcs(arcs, groups.found)
    return starts, edges[1]


class _Numbering:
    """The distinct rows so far, in the order of their first appearance."""

    def __init__(self, room: int, words: int) -> None:
        self.rows, self.found = np.empty((room, words), dtype=np.int64), 0
        self._slots = np.zeros(1 << (room + room // 4).bit_length(), dtype=np.int32)
        self.nbytes = self.rows.nbytes + self._slots.nbytes

    def number(self, rows: Numbers, arcs: Arcs) -> None:
        self.found = number_rows(rows, self._slots, self.rows, self.found, arcs)

    def grown(self, room: int) -> "_Numbering":
        larger = _Numbering(room, self.rows.shape[1])
        larger.number(self.rows[: self.found], np.empty((self.found, 3), dtype=np.int32))
        return larger


def _matches(left: Numbers, right: Numbers, shared: int) -> Matches:
    if not shared:
        return _ALL
    keys, wanted = right[:, 0] & shared, left[:, 0] & shared
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    return Matches(order, keys.searchsorted(wanted), keys.searchsorted(wanted, side="right"))


def _batches(lefts: int, rights: int, matches: Matches) -> Iterator[tuple[int, int, int]]:
    """Runs of left states, each with its number of pairs."""
    if matches is _ALL:
        length = _BATCH // (rights + 1) + 1
        for start in range(0, lefts, length):
            yield start, min(start + length, lefts), min(length, lefts - start) * rights
    elif lefts:
        before = np.append(0, np.cumsum(matches.high - matches.low))
        cuts = [0, *(np.flatnonzero(np.diff(before[:-1] // _BATCH)) + 1).tolist(), lefts]
        for start, stop in pairwise(cuts):
            yield start, stop, int(before[stop] - before[start])


def _extended(arcs: Arcs, room: int) -> Arcs:
    longer = np.empty((room, 3), dtype=np.int32)
    longer[: len(arcs)] = arcs
    return longer
