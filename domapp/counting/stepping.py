"""The bottom-up builder's kernel: a resumable machine that goes through the bags with a stack of tables.

On a narrow graph one call does hundreds of joins, and on a wide one a join takes hundreds of calls. It
allocates nothing: a phase that lacks room says so before it changes anything, and is then run again.
"""

import numpy as np

from domapp.counting.arc_kernels import DROPPED, UNREACHED, keep_lightest, number_rows
from domapp.counting.diagram import LAYER_BYTES
from domapp.counting.joining import WORD, Arcs, Rules, Side, join, words_needed
from domapp.counting.limbs import ONE, add, add_product, top_limbs
from domapp.counting.limbs import Numbers as Counts
from domapp.counting.pairing import match, matches_in
from domapp.counting.tape import HEADER, split_length, write_end, write_split
from domapp.counting.workspace import (
    ARCS,
    BATCH,
    DONE,
    GO_ON,
    LOOK,
    MATCHES,
    PAUSE,
    PRUNE,
    ROOM,
    SLOTS,
    STACK,
    STATES,
    SUSPECTS,
    TAPE,
    Program,
    Room,
    bit_length,
    clear,
    lacks,
    rows_of,
)
from domapp.jit import bare_inline, bare_kernel, inline
from domapp.jit.instructions import rows_in
from domapp.jit.records import Record, Records
from domapp.rows import Numbers

_START, _MATCH, _JOIN, _SIFT, _WRITE, _REPLACE = range(6)
"""The phases that each operand of a bag goes through. The first operand has only the first."""

_WORK_PER_PHASE = 8
_PRODUCTS_PER_PAIR = 16
"""Work is counted in pairs of states. This many products of two limbs take as long as one pair."""


@bare_kernel
def advance(program: Program, members: Records, tables: Records, room: Room, now: Record) -> int:
    """Go on until the caller is needed, and say why (see ``workspace``)."""
    stop = GO_ON
    while stop == GO_ON:
        if now.bag == len(program.bags):
            return DONE
        if now.work <= 0:
            return PAUSE
        now.work -= _WORK_PER_PHASE
        bag = program.bags[now.bag]
        if now.phase == _START:
            stop = _start(bag, program.details, members, tables, room, now)
            continue
        left, right, made = tables[now.depth - 2], tables[now.depth - 1], tables[now.depth]
        if now.phase == _MATCH:
            stop = _match(bag, left, right, made, room, now)
        elif now.phase == _JOIN and now.pairs:
            stop = _join_batch(_rules(bag, program.details, left, right, now), left, right, made, room, now)
        elif now.phase == _JOIN:
            now.phase = _SIFT if now.has_goal else _WRITE
            stop = PRUNE if made.states >= now.prunes_from else GO_ON
        elif now.phase == _SIFT:
            _sift(left, right, made, room, now)
        elif now.phase == _WRITE:
            stop = _write(made, room, now)
        else:
            stop = _replace(bag, left, made, room, now)
    return stop


@bare_inline
def _start(bag: Record, details: Numbers, members: Records, tables: Records, room: Room, now: Record) -> int:
    """Push the table of one new member, or of none if the bag has too few operands to join."""
    new = now.operand - bag.children
    if new >= 0:
        table, words = tables[now.depth], 3 if now.connected else 2
        table.at = _end_of(tables[now.depth - 1]) if now.depth else 0
        if lacks(now, STACK, len(room.stack), table.at + 2 * (words + 1), table.at):
            return ROOM
        if now.keeps and lacks(now, TAPE, len(room.tape) - now.written, HEADER, 0):
            return ROOM
        counted, slot, weight, table.states = -1, 0, 0, 1
        if new < bag.new:
            member = members[details[bag.at + new]]
            if not member.seen:
                counted, weight, member.seen = details[bag.at + new], member.weight, 1
            slot, table.states = member.slot, 2 - member.pinned
        table.words, table.limbs, table.bits, table.size = words, 1, 1, counted >= 0
        table.member_bits, table.need_bits, table.members, table.suspects = bit_length(slot), 0, slot, 0
        clear(room.stack[table.at :], 2 * (words + 1))
        rows = rows_of(table, room.stack)
        rows[0, words] = not now.has_goal
        rows[table.states - 1, 0], rows[table.states - 1, words] = slot, weight if now.has_goal else 1
        if now.keeps:
            write_end(room.tape[now.written :], counted, table.states)
            now.written += HEADER
        now.layer_bytes += LAYER_BYTES
        now.depth += 1
    now.phase = _MATCH if now.operand else _START
    now.operand = max(now.operand, 1)
    return GO_ON


@bare_inline
def _match(bag: Record, left: Record, right: Record, made: Record, room: Room, now: Record) -> int:
    """Find the pairs that the top two tables make, and the shape of their result."""
    shared, pairs = left.members & right.members, left.states * right.states
    if shared:
        slots, ends = _slots_for(right.states), 2 * left.states + right.states
        if lacks(now, MATCHES, len(room.matches), ends + right.states, 0):
            return ROOM
        if lacks(now, SLOTS, len(room.slots), slots, 0):
            return ROOM
        lefts, rights = rows_of(left, room.stack), rows_of(right, room.stack)
        matches = matches_in(room.matches, left.states, right.states, shared)
        pairs = match(lefts, rights, shared, room.slots[:slots], room.matches[ends:], matches)
        now.work -= (left.states + right.states) // 4
    is_last = _is_last(bag, now)
    # Without members, all that is left at the root becomes one state.
    made.member_bits, made.need_bits = 0 if is_last and bag.is_root else bag.member_bits, bag.need_bits
    made.members = (left.members | right.members) & ~(bag.leaving if is_last else 0)
    made.at, made.states, made.suspects, made.size = 0, 0, 0, left.size + right.size
    made.words = _words(made, left.suspects + right.suspects + 1, now)
    made.bits = min(left.bits + right.bits + bit_length(pairs), made.size + 1)
    made.limbs = 1 if now.has_goal else (made.bits + 63) // 64
    now.pairs, now.first, now.skipped, now.arcs, now.capacity = pairs, 0, 0, 0, 0
    now.spent += pairs
    now.phase = _JOIN
    return LOOK if pairs >= now.looks_from else GO_ON


@bare_inline
def _rules(bag: Record, details: Numbers, left: Record, right: Record, now: Record) -> Rules:
    at, bits, is_last = bag.at + bag.new, bag.member_bits, _is_last(bag, now)
    return Rules(
        now.minimal != 0,
        now.connected != 0,
        details[at : at + bits],
        details[at + bits : at + 2 * bits],
        details[at + 2 * bits : at + 3 * bits],
        rows_in(details, at + 3 * bits, bag.quotas, 4),
        bag.plain,
        right.members & ~left.members,
        bag.leaving if is_last else 0,
        bag.closing if is_last else 0,
    )


@bare_inline
def _join_batch(rules: Rules, left: Record, right: Record, made: Record, room: Room, now: Record) -> int:
    """Join so few pairs that their rows stay in the cache until they are looked up."""
    effort = 1 + left.limbs * right.limbs // _PRODUCTS_PER_PAIR
    pairs, suspects = min(now.pairs, now.batch // effort + 1), WORD + left.suspects + right.suspects + 1
    kept = now.arcs if now.keeps else 0
    if lacks(now, ARCS, len(room.arcs), 3 * (kept + pairs), 3 * kept):
        now.wanted = 3 * min(kept + now.pairs, 2 * (kept + pairs))
        return ROOM
    if lacks(now, BATCH, len(room.batch), pairs * made.words, 0):
        return ROOM
    if lacks(now, SUSPECTS, len(room.suspects), 2 * suspects, 0):
        return ROOM
    arcs = rows_in(room.arcs, 3 * kept, pairs, 3)
    if made.states + pairs > now.capacity:
        capacity = min(2 * max(made.states + pairs, left.states, right.states), made.states + now.pairs)
        if not _grow(made, capacity, arcs, room, now):
            return ROOM

    clear(room.batch, pairs * made.words)
    lefts, rights = rows_of(left, room.stack), rows_of(right, room.stack)
    count, most, now.first, now.skipped = join(
        Side(lefts, left.member_bits, left.need_bits),
        Side(rights, right.member_bits, right.need_bits),
        matches_in(room.matches, left.states, right.states, left.members & right.members),
        now.first,
        now.skipped,
        rules,
        Side(rows_in(room.batch, 0, pairs, made.words), made.member_bits, made.need_bits),
        arcs,
        rows_in(room.suspects, 0, suspects, 2),
    )
    batch, arcs, before = rows_in(room.batch, 0, count, made.words), arcs[:count], made.states
    rows = rows_in(room.states, 0, now.capacity, made.words + made.limbs)
    made.states = number_rows(batch, made.words, room.slots[: now.slots], rows, before, arcs)
    for state in range(before, made.states):
        for limb in range(made.limbs):
            rows[state, made.words + limb] = UNREACHED if now.has_goal else 0
    if now.has_goal:
        count = keep_lightest(arcs, lefts[:, left.words], rights[:, right.words], rows[:, made.words])
    else:
        _add_ways(arcs, _ways(left, room.stack), _ways(right, room.stack), _ways(made, room.states))
    made.suspects = max(made.suspects, most)
    now.arcs, now.pairs, now.work = now.arcs + count, now.pairs - pairs, now.work - pairs * effort
    return GO_ON


@bare_inline
def _grow(made: Record, capacity: int, scratch: Arcs, room: Room, now: Record) -> bool:
    """Put the states so far into a larger hash table, unless there is no room for it."""
    length, slots = made.words + made.limbs, _slots_for(capacity)
    if lacks(now, STATES, len(room.states), capacity * length, made.states * length):
        return False
    if lacks(now, SLOTS, len(room.slots), slots, 0):
        return False
    now.capacity, now.slots = capacity, slots
    clear(room.slots, slots)
    rows = rows_of(made, room.states)
    for start in range(0, made.states, len(scratch)):
        number_rows(rows[start : start + len(scratch)], made.words, room.slots[:slots], rows, start, scratch)
    return True


@bare_inline
def _add_ways(arcs: Arcs, left: Counts, right: Counts, made: Counts) -> None:
    for arc in range(len(arcs)):
        first, second, state = arcs[arc, 0], arcs[arc, 1], arcs[arc, 2]
        if right.shape[1] == 1 and right[second, 0] == ONE:  # as for every new member
            add(made, state, left, first)
        else:
            add_product(made, state, left, first, right, second)


@bare_inline
def _sift(left: Record, right: Record, made: Record, room: Room, now: Record) -> None:
    """Keep only the states that were not dropped, and only their lightest arcs."""
    lefts, rights, rows = rows_of(left, room.stack), rows_of(right, room.stack), rows_of(made, room.states)
    arcs = rows_in(room.arcs, 0, now.arcs, 3)
    now.arcs = keep_lightest(arcs, lefts[:, left.words], rights[:, right.words], rows[:, made.words])
    places, made.states = room.slots, 0
    for state in range(len(rows)):
        if rows[state, made.words] != DROPPED:
            for word in range(rows.shape[1]):
                rows[made.states, word] = rows[state, word]
            places[state] = made.states
            made.states += 1
    for arc in range(now.arcs):
        arcs[arc, 2] = places[arcs[arc, 2]]
    now.phase = _WRITE


@bare_inline
def _write(made: Record, room: Room, now: Record) -> int:
    states = max(made.states, 0 if made.member_bits else 1)  # the first layer has a state, even with no set
    length = split_length(states, now.arcs)
    if now.keeps:
        if lacks(now, TAPE, len(room.tape) - now.written, length, 0):
            return ROOM
        write_split(room.tape[now.written :], made.size, states, rows_in(room.arcs, 0, now.arcs, 3))
        now.written += length
    now.layer_bytes += LAYER_BYTES + 4 * length
    now.phase = _REPLACE
    return GO_ON


@bare_inline
def _replace(bag: Record, left: Record, made: Record, room: Room, now: Record) -> int:
    """Put the new table in place of its two operands, without the words and limbs that it has not used."""
    words, limbs, bits = _words(made, made.suspects, now), made.limbs, 0
    if not now.has_goal:
        ways = _ways(made, room.states)
        while limbs > 1 and not top_limbs(ways[:, :limbs], 0, len(ways)):
            limbs -= 1
        bits = 64 * (limbs - 1) + _length_of(top_limbs(ways[:, :limbs], 0, len(ways)))
    if lacks(now, STACK, len(room.stack), left.at + made.states * (words + limbs), left.at):
        return ROOM
    left.states, left.words, left.limbs, left.bits, left.size = made.states, words, limbs, bits, made.size
    left.member_bits, left.need_bits = made.member_bits, made.need_bits
    left.members, left.suspects = made.members, made.suspects
    source, target = rows_of(made, room.states), rows_of(left, room.stack)
    for state in range(len(source)):
        for word in range(words + limbs):
            target[state, word] = source[state, word if word < words else word - words + made.words]
    now.depth, now.joins, now.phase = now.depth - 1, now.joins + 1, _START
    now.bag, now.operand = (now.bag + 1, 0) if _is_last(bag, now) else (now.bag, now.operand + 1)
    return GO_ON


@bare_inline
def _is_last(bag: Record, now: Record) -> bool:
    return now.operand >= bag.children + bag.new - 1


@bare_inline
def _end_of(table: Record) -> int:
    return table.at + table.states * (table.words + table.limbs)


@bare_inline
def _words(table: Record, suspects: int, now: Record) -> int:
    return words_needed(table.member_bits, table.need_bits, now.minimal, now.connected, suspects)


@inline
def _ways(table: Record, array: Numbers) -> Counts:
    return rows_of(table, array.view(np.uint64))[:, table.words :]


@bare_inline
def _length_of(limb: np.uint64) -> int:
    return bit_length(int(np.int64(limb >> ONE))) + 1


@bare_inline
def _slots_for(states: int) -> int:
    return 1 << bit_length(states + states // 4)
