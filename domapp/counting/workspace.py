"""The flat arrays that the bottom-up builder's kernel (``stepping``) works on."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from domapp.counting.diagram import Indices
from domapp.jit import bare_inline, inline
from domapp.jit.instructions import rows_in
from domapp.jit.records import Record, Records, layout
from domapp.rows import Numbers

MEMBER = layout(
    "slot",
    "weight",
    "pinned",
    "seen",  # A member may be decided in several subtrees. Only the first of them counts it.
)

BAG = layout(
    "children",
    "new",  # how many members no child has decided
    "quotas",
    "at",  # where in Program.details those members are, then the masks and the quotas of the bag's Rules
    "plain",
    "leaving",
    "closing",
    "member_bits",
    "need_bits",
    "is_root",
)

TABLE = layout(
    "at",  # in Room.stack
    "states",
    "words",  # A row has this many words for the state,
    "limbs",  # and then this many for its tally: its number of ways or, with a goal, its least weight.
    "bits",  # No number of ways is longer.
    "member_bits",
    "need_bits",
    "members",  # the slots of the members that it has decided and that have not left
    "suspects",  # the most that any state has outside the bag
    "size",
)

REGISTERS = layout(
    "minimal",
    "connected",
    "has_goal",
    "keeps",  # whether the layers are written to the tape
    "batch",  # pairs
    "prunes_from",  # A table of this many states or more is shown to the caller: see PRUNE.
    "looks_from",  # A join of this many pairs or more is announced to the caller: see LOOK.
    "work",  # what is left of this call's
    "bag",
    "operand",  # The children of the bag come first, then its new members.
    "phase",
    "depth",  # how many tables are finished; the next is the one being made
    "joins",  # how many are finished
    "spent",  # the pairs of the joins begun
    "layer_bytes",  # of the layers so far, kept or not
    "written",  # on the tape
    "pairs",  # those of this join that are still to do,
    "first",  # from this left state on,
    "skipped",  # less this many of its matches
    "arcs",  # that this join has made
    "capacity",  # the states that the hash table has room for
    "slots",
    "short",  # see ROOM
    "wanted",
    "live",
)


class Program(NamedTuple):
    """Some consecutive bags of a schedule."""

    bags: Records
    details: Numbers


class Room(NamedTuple):
    """All that grows with the number of states."""

    stack: Numbers
    """The rows of the finished tables."""
    states: Numbers
    """The rows of the table being made."""
    batch: Numbers
    """The states that a batch of pairs makes, with repeats."""
    suspects: Numbers
    matches: Indices
    slots: Indices
    arcs: Indices
    tape: Indices


STACK, STATES, BATCH, SUSPECTS, MATCHES, SLOTS, ARCS, TAPE = range(len(Room._fields))

GO_ON, DONE, PAUSE, ROOM, LOOK, PRUNE = range(6)
"""Why the kernel stops. After any of these it can be called again.

DONE: the program has ended. PAUSE: the work of one call is spent.
ROOM: array number ``short`` of the room must have ``wanted`` items, and keep its first ``live``.
LOOK: a join of ``pairs`` pairs is about to begin.
PRUNE: the states of a join are known, and those that cannot be best may be marked DROPPED.
"""


@inline
def rows_of(table: Record, array: NDArray[Any]) -> NDArray[Any]:
    return rows_in(array, table.at, table.states, table.words + table.limbs)


@bare_inline
def lacks(now: Record, which: int, length: int, wanted: int, live: int) -> bool:
    """Whether an array of this length is too short. The registers then say what to do about it."""
    now.short, now.wanted, now.live = which, wanted, live
    return length < wanted


@bare_inline
def bit_length(value: int) -> int:
    bits = 0
    while value:
        bits, value = bits + 1, value >> 1
    return bits


@bare_inline
def clear(array: NDArray[Any], length: int) -> None:
    for i in range(length):
        array[i] = 0
