"""Dealing the search tree out to shards that never talk to each other.

Every shard walks the top of the tree alike, and draws a ticket for each set in it and each subtree below it.
"""

from domapp.engines.contract import Options
from domapp.errors import QuestionError
from domapp.jit import bare_inline
from domapp.jit.records import Record, record

_PIECES_PER_SHARD = 4096
_WHEEL = 1 << 32
_GOLDEN_TURN = 0x9E3779B9
"""Turning by the golden ratio spreads tickets evenly, and falls into step with no pattern in the tree."""


def new_dealer(options: Options) -> Record:
    """``pieces`` is about how many subtrees to cut the tree into; 1 if it is not sharded."""
    part, parts = options.shard or (1, 1)
    if not 1 <= part <= parts:
        raise QuestionError(f"a shard K/N has 1 ≤ K ≤ N, unlike {part}/{parts}")
    pieces = 1 if parts == 1 else min(parts * _PIECES_PER_SHARD, _WHEEL)
    return record(pieces=pieces, ticket=0, start=(part - 1) * _WHEEL // parts, stop=part * _WHEEL // parts)


@bare_inline
def is_dealt_here(dealer: Record) -> bool:
    dealer.ticket = (dealer.ticket + _GOLDEN_TURN) & (_WHEEL - 1)
    return dealer.start <= dealer.ticket < dealer.stop
