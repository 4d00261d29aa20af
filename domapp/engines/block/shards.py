"""Dealing the tree out to shards that never hear from each other.

Each node has a weight, a guess at its share of the sets. The nodes whose weight first falls to the *grain*
are *units*, and each goes whole to the part that its prefix hashes to. A block above every unit is cut into
a slice for each part. Only exactly rounded arithmetic is used, so every machine deals alike.
"""

from typing import NamedTuple

from domapp.engines.block.bits import hash_of
from domapp.engines.block.layout import Layout
from domapp.engines.block.path import DEPTH, FRUITFUL, SIZE, UNITS, Path
from domapp.jit import bare_inline
from domapp.rows import Row

NOBODY = -1
"""The part that is dealt nothing, and so walks only the top of the tree."""

_OWNED = -1.0


class Deal(NamedTuple):
    part: int
    parts: int
    grain: float


@bare_inline
def weigh_child(layout: Layout, path: Path, take: bool) -> None:
    depth, size = path.registers[DEPTH], path.registers[SIZE]
    left = len(layout.head) - depth + layout.tail_size
    likely_size = min(max(size + left / 2, layout.min_size), layout.max_size)
    share = (likely_size - size if take else left - likely_size + size) / left
    path.weights[depth + 1] = _OWNED if path.weights[depth] == _OWNED else path.weights[depth] * share


@bare_inline
def is_dealt_here(path: Path, deal: Deal) -> bool:
    """Whether the node may hold sets of this part."""
    depth = path.registers[DEPTH]
    ours = True
    if 0 <= path.weights[depth] <= deal.grain:
        path.weights[depth] = _OWNED
        path.registers[UNITS] += 1
        path.registers[FRUITFUL] = depth  # if it is another part's, its sets go unseen
        ours = deal.part != NOBODY and hash_of(path.prefix, 0) % deal.parts == deal.part
    return ours


@bare_inline
def slice_of(first: int, end: int, prefix: Row, deal: Deal) -> tuple[int, int]:
    """This part's slice of a block that lies above every unit."""
    turn = (hash_of(prefix, 0) % deal.parts + deal.part) % deal.parts
    length = 0 if deal.part == NOBODY else end - first
    return first + length * turn // deal.parts, first + length * (turn + 1) // deal.parts
