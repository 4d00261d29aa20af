"""Layers as a kernel writes them, end to end in one array. A total is found without ever unpacking them.

Each has a header: its member or -1, its size, its states, and its arcs or IS_END. A split goes on with its
starts and its edges.
"""

from collections.abc import Iterator

from domapp.counting.arc_kernels import group_arcs
from domapp.counting.diagram import END, Indices, Kind, Layer, either_way
from domapp.counting.joining import Arcs
from domapp.counting.workspace import clear
from domapp.jit import bare_inline
from domapp.jit.instructions import rows_in

HEADER = 4
_IS_END = -1


@bare_inline
def split_length(states: int, arcs: int) -> int:
    return HEADER + states + 1 + 2 * arcs


@bare_inline
def write_end(tape: Indices, member: int, states: int) -> None:
    tape[0], tape[1], tape[2], tape[3] = member, member >= 0, states, _IS_END


@bare_inline
def write_split(tape: Indices, size: int, states: int, arcs: Arcs) -> None:
    tape[0], tape[1], tape[2], tape[3] = -1, size, states, len(arcs)
    starts = tape[HEADER : HEADER + states + 1]
    clear(starts, states + 1)
    group_arcs(arcs, starts, rows_in(tape, HEADER + states + 1, 2, len(arcs)))


def layers_on(tape: Indices) -> Iterator[Layer]:
    """A layer that is only a small part of the tape is copied, so that it does not keep the rest alive."""
    at = 0
    while at < len(tape):
        member, size, states, arcs = tape[at : at + HEADER].tolist()
        if arcs == _IS_END:
            end = either_way(member if member >= 0 else None)
            yield end if states == 2 else end._replace(edges=END.edges)
            at += HEADER
        else:
            body = tape[at + HEADER : at + split_length(states, arcs)]
            at += HEADER + len(body)
            body = body if 2 * len(body) > len(tape) else body.copy()
            yield Layer(Kind.SPLIT, body[states + 1 :].reshape(2, arcs), size, None, body[: states + 1])
