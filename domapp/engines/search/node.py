"""A node of the search: each member is free, taken or barred, and every decision can be undone."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.engines.state import Index, Indices, Packed
from domapp.jit import bare_inline
from domapp.jit.records import Record
from domapp.rows import Row

FREE, TAKEN, BARRED = 0, 1, 2

NOT_YET = 1 << 40
"""The value of ``solved_at`` while the taken members are no solution."""


class Ledger(NamedTuple):
    """How the quotas stand."""

    members: Packed
    """Of each quota."""
    waiver: NDArray[np.int64]
    quotas_of: Packed
    shares: NDArray[np.int64]
    """Beside ``quotas_of``: what the member adds to that quota."""
    lack: NDArray[np.int64]
    """What the taken members still leave to add. It falls below 0 as they exceed the quota."""
    slack: NDArray[np.int64]
    """By how much the members that are not barred could exceed it."""


class Node(NamedTuple):
    members: Packed
    """Of each need."""
    meets: Packed
    """The needs of each member."""
    neighbours: Packed
    rivals: Packed
    values: NDArray[np.int64]
    costs: NDArray[np.int64]
    ledger: Ledger
    twins: NDArray[np.int64]
    """Each member's previous twin and its next, if a set must hold the first few of each class."""
    status: NDArray[np.int8]
    backward: Indices
    """With ``forward``, two rings: the unmet needs, then the free members. See the two heads below."""
    forward: Indices
    cover: Indices
    """How many members of each need are taken."""
    sole: Indices
    """Their XOR: when there is one, the need is private to it."""
    options: Indices
    """How many members of each need are not barred."""
    private: Indices
    """How many private needs each taken member has."""
    private_xor: Indices
    taken: Indices
    """The taken members, in order."""
    trail: Indices
    """All the decided members, in order."""
    row: Row
    now: Record
    """The problem's bounds, and running totals. ``stuck`` marks a dead end.

    ``count``, ``size`` and ``cost`` are those of the taken members. ``free`` counts members, ``unmet``
    counts needs, and ``lacking`` sums what the quotas lack. ``guarded`` says that every
    member must keep a private need.

    ``solved_at`` is the height of the trail at which the taken members became a solution. They stay one, so
    later decisions leave the counters of the needs alone. ``work`` is what is left of this call's budget.
    """


@bare_inline
def unmet_head(node: Node) -> Index:
    return np.uint32(len(node.cover))


@bare_inline
def free_head(node: Node) -> Index:
    """Member v is at ``free_head + 1 + v``."""
    return np.uint32(len(node.cover) + 1)


@bare_inline
def entries(node: Node, lists: Packed, owner: Index) -> range:
    """Where one list lies. Visiting it is charged as work."""
    start, stop = lists.starts[owner], lists.starts[np.uint32(owner + 1)]
    node.now.work -= np.int64(stop - start) + 1
    return range(np.uint64(start), np.uint64(stop))


@bare_inline
def _hide(node: Node, link: Index) -> None:
    before, after = node.backward[link], node.forward[link]
    node.forward[before], node.backward[after] = after, before


@bare_inline
def _show(node: Node, link: Index) -> None:
    node.forward[node.backward[link]] = node.backward[node.forward[link]] = link


@bare_inline
def _decide(node: Node, v: Index, status: int) -> None:
    now = node.now
    node.status[v], node.trail[np.uint32(now.height)] = status, v
    now.height += 1
    now.free -= 1
    _hide(node, np.uint32(free_head(node) + 1 + v))


@bare_inline
def _flip(node: Node, v: Index) -> None:
    node.row[v >> np.uint32(6)] ^= np.uint64(1) << np.uint64(v & 63)


@bare_inline
def _book(node: Node, v: Index, taken: int, available: int) -> None:
    """Count v in or out, by 1 or -1, among the taken members of its quotas and among those not barred."""
    ledger = node.ledger
    if len(ledger.lack):
        for entry in entries(node, ledger.quotas_of, v):
            quota, before = ledger.quotas_of.items[entry], ledger.lack[ledger.quotas_of.items[entry]]
            ledger.lack[quota] -= taken * ledger.shares[entry]
            ledger.slack[quota] += available * ledger.shares[entry]
            node.now.lacking += max(ledger.lack[quota], 0) - max(before, 0)
            if ledger.slack[quota] < 0:
                node.now.stuck = True


@bare_inline
def upholds_quota(node: Node, v: Index) -> bool:
    """Whether a quota would fall short without this taken member. Once none would, none ever will."""
    ledger = node.ledger
    for entry in entries(node, ledger.quotas_of, v):
        if ledger.lack[ledger.quotas_of.items[entry]] + ledger.shares[entry] > 0:
            return True
    return False


@bare_inline
def fits(node: Node, v: Index) -> bool:
    now = node.now
    return now.size + node.values[v] <= now.max_size and now.cost + node.costs[v] <= now.max_cost


@bare_inline
def bar(node: Node, v: Index) -> None:
    """Bar v if it is free, and the twins after it."""
    while node.status[v] == FREE:
        _bar_one(node, v)
        if not node.twins.shape[1] or node.twins[1, v] < 0:
            break
        v = np.uint32(node.twins[1, v])


@bare_inline
def first_free_twin(node: Node, v: Index) -> Index:
    while node.twins.shape[1] and node.twins[0, v] >= 0 and node.status[node.twins[0, v]] == FREE:
        v = np.uint32(node.twins[0, v])
    return v


@bare_inline
def _bar_one(node: Node, v: Index) -> None:
    _decide(node, v, BARRED)
    if node.now.solved_at == NOT_YET:
        node.now.may_be_split = True
        for entry in entries(node, node.meets, v):
            need = node.meets.items[entry]
            node.options[need] -= 1
            if node.options[need] == 0:
                node.now.stuck = True
        _book(node, v, 0, -1)


@bare_inline
def _bar_all(node: Node, lists: Packed, owner: Index) -> None:
    for entry in entries(node, lists, owner):
        bar(node, lists.items[entry])


@bare_inline
def take(node: Node, v: Index) -> None:
    """Take v, and bar what that rules out."""
    now = node.now
    if not fits(node, v):
        now.stuck = True
    _decide(node, v, TAKEN)
    _flip(node, v)
    node.taken[np.uint32(now.count)] = v
    now.count += 1
    now.size += node.values[v]
    now.cost += node.costs[v]
    if now.solved_at == NOT_YET:
        _meet_needs(node, v)
        _book(node, v, 1, 0)
        if now.guarded and not now.stuck:
            _guard_private_needs(node, v)
    if len(node.rivals.items):
        _bar_all(node, node.rivals, v)


@bare_inline
def _meet_needs(node: Node, v: Index) -> None:
    for entry in entries(node, node.meets, v):
        need = node.meets.items[entry]
        if node.cover[need] == 0:
            _hide(node, need)
            node.now.unmet -= 1
            node.private[v] += 1
            node.private_xor[v] ^= need
        elif node.cover[need] == 1:
            node.private[node.sole[need]] -= 1
            node.private_xor[node.sole[need]] ^= need
        node.cover[need] += 1
        node.sole[need] ^= v


@bare_inline
def _guard_private_needs(node: Node, v: Index) -> None:
    """In a minimal set every member keeps a private need. Only v and those who lost one to it matter."""
    if node.private[v] == 0:
        node.now.stuck = True
    for entry in entries(node, node.meets, v):
        need = node.meets.items[entry]
        if node.cover[need] <= 2:
            owner = v if node.cover[need] == 1 else np.uint32(node.sole[need] ^ v)
            if node.private[owner] == 0:
                node.now.stuck = True
                return
            if node.private[owner] == 1:
                _bar_all(node, node.members, node.private_xor[owner])


@bare_inline
def _unmeet_needs(node: Node, v: Index) -> None:
    places = entries(node, node.meets, v)
    for step in range(np.int64(places.stop - places.start)):
        need = node.meets.items[np.uint32(np.int64(places.stop) - 1 - step)]
        node.cover[need] -= 1
        node.sole[need] ^= v
        if node.cover[need] == 0:
            _show(node, need)
            node.now.unmet += 1
        elif node.cover[need] == 1:
            node.private[node.sole[need]] += 1
            node.private_xor[node.sole[need]] ^= need
    node.private[v] = node.private_xor[v] = 0


@bare_inline
def undo_to(node: Node, height: int) -> None:
    now = node.now
    while now.height > height:
        now.height -= 1
        now.free += 1
        v = node.trail[np.uint32(now.height)]
        _show(node, np.uint32(free_head(node) + 1 + v))
        if now.height < now.solved_at:
            now.solved_at = NOT_YET
        if node.status[v] == TAKEN:
            now.count -= 1
            now.size -= node.values[v]
            now.cost -= node.costs[v]
            _flip(node, v)
            if now.solved_at == NOT_YET:
                _unmeet_needs(node, v)
                _book(node, v, -1, 0)
        elif now.solved_at == NOT_YET:
            for entry in entries(node, node.meets, v):
                node.options[node.meets.items[entry]] += 1
            _book(node, v, 0, 1)
        node.status[v] = FREE
    now.stuck = False
