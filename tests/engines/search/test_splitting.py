import pickle
import random

import numpy as np
import pytest

from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.graphs.generators import generate
from domapp.questions.problem import pose
from domapp.questions.question import Question


def listed(enumerator, chance=None):
    """The rows in order, and how many pieces they came from. With ``chance`` it is split at random."""
    waiting, found, pieces = [enumerator], [], 0
    rows = np.empty((200, enumerator.problem.words), dtype=np.uint64)
    while waiting:
        piece, pieces = waiting.pop(), pieces + 1
        while not piece.done:
            found.append(rows[: piece.advance(len(rows), rows)].tobytes())
            if chance and (branchings := piece.branchings()):
                piece = pickle.loads(pickle.dumps(piece))  # as from another machine
                waiting.append(piece.split(chance.choice(branchings)))
    return b"".join(found), pieces


@pytest.mark.parametrize("shard", [None, (2, 3)])
@pytest.mark.parametrize(
    ("rows", "columns", "terms"),
    [
        (5, 6, {"minimal": True}),
        (5, 7, {"max_size": 11}),
        (4, 6, {"connected": True}),
        (5, 6, {"connected": True, "max_size": 15}),
        (5, 7, {"minimal": True, "max_size": 11, "include": ["9"]}),
    ],
)
def test_the_pieces_of_a_split_search_give_the_same_list(rows, columns, terms, shard, monkeypatch):
    monkeypatch.setattr("domapp.engines.search.shards._PIECES_PER_SHARD", 2)
    problem = pose(generate("grid", rows=rows, columns=columns), Question(**terms))
    start = ENGINES["search"].create(problem, Options(shard=shard))
    whole, _ = listed(start.fork())
    joined, pieces = listed(start, random.Random(1))
    assert pieces > 1
    assert joined == whole
