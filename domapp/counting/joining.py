"""Joins the states of two subtrees of a tree decomposition into those of their union, within a kernel.

Each member and each need of the bag has a *slot*, and sets of them are bit masks. A state tells:

- which members are *chosen*, and which needs are *met*. A quota has a slot for each member that it counts;
- for connected sets, the *pieces* (see ``pieces``);
- for minimal sets, which chosen members are *settled*: known to be indispensable, because they are alone in
  some need or, in a connected set, because they are cut vertices. Each of the others is a *suspect*.

A suspect that has left the bag is remembered by its *claims*, the needs that it alone has met so far. With
connected sets, every suspect also has the pieces that the set would have without it. A state is dropped as
soon as one of its suspects has no hope left.

These fields are packed end to end into a row of 63-bit words, so that all arithmetic is on signed integers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.counting.diagram import Indices
from domapp.counting.pieces import BROKEN, FINISHED, lowest, merged, refines
from domapp.jit import bare_inline
from domapp.jit.instructions import population_count
from domapp.rows import Numbers

WORD = 63

Arcs = NDArray[np.int32]
"""Of shape (arcs, 3): a state of the left side, one of the right side, and the state that they make."""


class Side(NamedTuple):
    rows: Numbers
    """One per state. The chosen members and the met needs come first, and share a word."""
    member_bits: int
    need_bits: int


class Rules(NamedTuple):
    minimal: bool
    connected: bool
    served: Numbers
    """For each member's slot, its needs; of each of its quotas, the last slot."""
    rivals: Numbers
    neighbours: Numbers
    quotas: Numbers
    """A row for each: its slots, its members, its waiver (all masks), and the number that it asks for."""
    plain: int
    """The slots of the needs that are no quotas."""
    arriving: int
    """The members that only the right side has decided."""
    leaving: int
    """The member, if any, that nothing asks about after this join."""
    closing: int
    """The slots of the needs and quotas whose members have all been decided, and which are judged now."""


class Matches(NamedTuple):
    """Left state i agrees with the right ones ``order[low[i]:high[i]]``; with all, if these are empty."""

    order: Indices
    low: Indices
    high: Indices


@bare_inline
def join(
    left: Side,
    right: Side,
    matches: Matches,
    first: int,
    skipped: int,
    rules: Rules,
    made: Side,
    arcs: Arcs,
    suspects: Numbers,
) -> tuple[int, int, int, int]:
    """Join as many pairs as ``made`` has rows, which must be all 0.

    It begins at the left state ``first``, after ``skipped`` of its matches. The pairs that give a state go
    into ``arcs``. Returns their number, the most suspects outside the bag that any has, and where to go on.
    ``suspects`` is scratch, with a row of (claims, pieces) for each suspect that there can be.
    """
    count, most, pairs = 0, 0, len(made.rows)
    while pairs:
        left_chosen, left_met, left_settled, left_pieces, left_at = _head(left, first, rules)
        low, high = (matches.low[first], matches.high[first]) if len(matches.low) else (0, len(right.rows))
        stop = min(high, low + skipped + pairs)
        for place in range(low + skipped, stop):
            second = matches.order[place] if len(matches.low) else place
            right_chosen, right_met, right_settled, right_pieces, right_at = _head(right, second, rules)
            chosen, met = left_chosen | right_chosen, left_met | right_met
            once, twice, clash = _hits(rules, chosen)
            if clash or rules.closing & rules.plain & ~(met | once):
                continue
            counted, void, waivers = _tally(rules, chosen, left_met, right_met)
            if counted < 0:
                continue
            pieces = 0
            if rules.connected:
                pieces = _merged(rules, left_pieces, right_pieces, chosen)
                if pieces == BROKEN:
                    continue
            if not rules.minimal:
                _write_head(made, count, rules, chosen, (met | once) & rules.plain | counted, 0, pieces)
            else:
                # The suspects in the bag. Those that stay keep their pieces in the first rows of the scratch.
                private = ~((met | twice) & rules.plain | void)
                settled, staying, gone = left_settled | right_settled | waivers, 0, WORD
                met, rest, here, there = met | twice, chosen, left_at, right_at
                while rest:
                    member, served = rest & -rest, rules.served[lowest(rest)]
                    rest ^= member
                    without = 0
                    if rules.connected:
                        ours, theirs = left_pieces, right_pieces
                        if member & left_chosen & ~left_settled:
                            ours, here = _read(left.rows, first, here, 4 * left.member_bits)
                        if member & right_chosen & ~right_settled:
                            theirs, there = _read(right.rows, second, there, 4 * right.member_bits)
                        without = (
                            BROKEN if member & settled else _merged(rules, ours, theirs, chosen ^ member)
                        )
                    if member & settled or served & private & rules.closing or without == BROKEN:
                        settled, met = settled | member, met | served
                    elif member == rules.leaving:
                        suspects[gone, 0], suspects[gone, 1] = served & private, without
                        gone, met = gone + 1, met | served
                    else:
                        suspects[staying, 1] = without
                        staying += 1

                lost = (right_met | once) & rules.plain | void
                gone = _carry(left, first, here, rules, lost, right_pieces, chosen, suspects, gone)
                lost = (left_met | once) & rules.plain | void
                gone = _carry(right, second, there, rules, lost, left_pieces, chosen, suspects, gone)
                gone = _sifted(suspects, gone, pieces)
                if gone < 0:
                    continue
                at = _write_head(made, count, rules, chosen, met & rules.plain | counted, settled, pieces)
                piece_bits = 4 * made.member_bits * rules.connected
                for i in range(staying * rules.connected):
                    at = _write(made.rows, count, at, piece_bits, suspects[i, 1])
                for i in range(WORD, gone):
                    at = _write(made.rows, count, at, made.need_bits + 1, 2 * suspects[i, 0] + 1)
                    at = _write(made.rows, count, at, piece_bits, suspects[i, 1])
                most = max(most, gone - WORD)
            arcs[count, 0], arcs[count, 1] = first, second
            count += 1
        pairs -= stop - low - skipped
        first, skipped = (first + 1, 0) if stop == high else (first, stop - low)
    return count, most, first, skipped


@bare_inline
def words_needed(member_bits: int, need_bits: int, minimal: int, connected: int, gone: int) -> int:
    """The length of a row, with ``gone`` suspects outside the bag. A 0 follows the last of them."""
    piece_bits = 4 * member_bits * connected
    bits = member_bits + need_bits + piece_bits
    if minimal:
        bits += member_bits * (1 + piece_bits) + (gone + 1) * (1 + need_bits) + gone * piece_bits
    return bits // WORD + 1


@bare_inline
def _hits(rules: Rules, chosen: int) -> tuple[int, int, int]:
    """The needs that the chosen members of the bag meet, those met twice, and the rivals among them."""
    once = twice = rivals = 0
    rest = chosen
    while rest:
        slot = lowest(rest)
        twice |= once & rules.served[slot]
        once |= rules.served[slot]
        rivals |= rules.rivals[slot]
        rest &= rest - 1
    return once, twice, rivals & chosen


@bare_inline
def _tally(rules: Rules, chosen: int, left_met: int, right_met: int) -> tuple[int, int, int]:
    """The quotas' slots, or -1 if one is missed; those that nobody can claim; the waivers that are settled.

    A quota's slots count in unary its chosen members that have left the bag, and are all set once the count
    no longer matters. For minimal sets there is one slot more, to tell "enough" from "more than enough".
    """
    counted = void = waivers = 0
    for q in range(len(rules.quotas)):
        slots, least = rules.quotas[q, 0], rules.quotas[q, 3]
        members, waiver = rules.quotas[q, 1] & chosen, rules.quotas[q, 2] & chosen
        gone = _size(left_met & slots) + _size(right_met & slots) + _size(members & rules.leaving)
        total = gone + _size(members & ~rules.leaving)
        if slots & rules.closing and total < least:
            if not waiver:
                return -1, 0, 0
            waivers |= waiver
        if waiver or total > least:
            void |= slots
        if total >= least + rules.minimal or (waiver and not rules.minimal):
            gone = WORD
        while gone and slots:
            counted, slots, gone = counted | slots & -slots, slots & slots - 1, gone - 1
    return counted, void, waivers


@bare_inline
def _carry(
    side: Side,
    state: int,
    at: int,
    rules: Rules,
    lost: int,
    other_pieces: int,
    chosen: int,
    suspects: Numbers,
    end: int,
) -> int:
    """Append the side's suspects from outside the bag that are not settled now. Returns the new end."""
    while True:
        marked, at = _read(side.rows, state, at, side.need_bits + 1)
        if not marked:
            return end
        claims, without = marked >> 1 & ~lost, 0
        if rules.connected:
            own, at = _read(side.rows, state, at, 4 * side.member_bits)
            without = _merged(rules, own, other_pieces, chosen)
        if not claims & rules.closing and without != BROKEN:
            suspects[end, 0], suspects[end, 1] = claims, without
            end += 1


@bare_inline
def _sifted(suspects: Numbers, end: int, pieces: int) -> int:
    """Sort the suspects outside the bag, less any that is settled whenever another is.

    Returns the new end, or -1 if one of them has no claim left and separates nothing.
    """
    kept = WORD
    for i in range(WORD, end):
        claims, without = suspects[i, 0], suspects[i, 1] & ~FINISHED
        if not claims and without == pieces & ~FINISHED:
            return -1
        implied, place = False, WORD
        for j in range(WORD, kept):
            other, others_without = suspects[j, 0], suspects[j, 1]
            implied |= not other & ~claims and refines(without, others_without)
            if implied or claims & ~other or not refines(others_without, without):
                suspects[place, 0], suspects[place, 1] = other, others_without
                place += 1
        kept = place
        if not implied:
            while place > WORD and (suspects[place - 1, 0], suspects[place - 1, 1]) > (claims, without):
                suspects[place, 0], suspects[place, 1] = suspects[place - 1, 0], suspects[place - 1, 1]
                place -= 1
            suspects[place, 0], suspects[place, 1] = claims, without
            kept += 1
    return kept


@bare_inline
def _merged(rules: Rules, left: int, right: int, chosen: int) -> int:
    return merged(left, right, chosen, rules.arriving, rules.leaving, rules.neighbours)


@bare_inline
def _head(side: Side, state: int, rules: Rules) -> tuple[int, int, int, int, int]:
    """The chosen, met, settled and pieces of a state, and where its suspects begin."""
    word = side.rows[state, 0]
    chosen, met = word & (1 << side.member_bits) - 1, word >> side.member_bits & (1 << side.need_bits) - 1
    settled, at = _read(side.rows, state, side.member_bits + side.need_bits, side.member_bits * rules.minimal)
    pieces, at = _read(side.rows, state, at, 4 * side.member_bits * rules.connected)
    return chosen, met, settled, pieces, at


@bare_inline
def _write_head(
    made: Side, state: int, rules: Rules, chosen: int, met: int, settled: int, pieces: int
) -> int:
    made.rows[state, 0] = chosen & ~rules.leaving | (met & ~rules.closing) << made.member_bits
    at = made.member_bits + made.need_bits
    at = _write(made.rows, state, at, made.member_bits * rules.minimal, settled & ~rules.leaving)
    return _write(made.rows, state, at, 4 * made.member_bits * rules.connected, pieces)


@bare_inline
def _read(rows: Numbers, row: int, at: int, bits: int) -> tuple[int, int]:
    """The field that begins at bit ``at``, and where the next one does."""
    if not bits:
        return 0, at
    word, shift = divmod(at, WORD)
    value = rows[row, word] >> shift
    if shift + bits > WORD:
        value |= (rows[row, word + 1] & (1 << shift + bits - WORD) - 1) << WORD - shift
    return value & (1 << bits) - 1, at + bits


@bare_inline
def _write(rows: Numbers, row: int, at: int, bits: int, value: int) -> int:
    if bits:
        word, shift = divmod(at, WORD)
        if shift + bits > WORD:
            rows[row, word + 1] = value >> WORD - shift
            value &= (1 << WORD - shift) - 1
        rows[row, word] |= value << shift
    return at + bits


@bare_inline
def _size(mask: int) -> int:
    return int(np.int64(population_count(np.uint64(mask))))
