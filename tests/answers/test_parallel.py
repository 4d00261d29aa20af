"""One enumeration on several workers gives what it gives on one."""

from contextlib import closing

import numpy as np
import pytest

from domapp.answers import parallel
from domapp.answers.listing import start_listing
from domapp.answers.parallel import SharedCount, SharedSearch
from domapp.answers.streams import batches
from domapp.engines.contract import Options
from domapp.executors.local import Cores
from domapp.graphs.generators import generate
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.engines.driving import count

CASES = [
    (5, 7, {"minimal": True}),
    (5, 8, {"max_size": 12}),
    (3, 7, {"connected": True}),
    (6, 6, {"minimal": True, "up_to_symmetry": True}),
    (3, 23, {"minimum": True, "total": True, "exclude": ["1"]}),
]


class Watched(Cores):
    """Short slices, and a record of how many were under way at once."""

    slice_seconds = 0.002

    def __init__(self):
        super().__init__(3)
        self.futures, self.most = [], 0

    def submit(self, piece):
        self.futures = [future for future in self.futures if not future.done()] + [super().submit(piece)]
        self.most = max(self.most, len(self.futures))
        return self.futures[-1]


@pytest.fixture
def cores(monkeypatch):
    for name, value in {"_SLICE_BYTES": 20_000, "_AHEAD_BYTES": 30_000, "_BRIEF_SECONDS": 0.001}.items():
        monkeypatch.setattr(parallel, name, value)
    monkeypatch.setattr("domapp.engines.state._MOST_WORK", 20_000)
    with closing(Watched()) as cores:
        yield cores


def start(rows, columns, terms):
    problem = pose(generate("grid", rows=rows, columns=columns), Question(**terms))
    return start_listing(problem, "auto", Options(tally=True)).enumerator


@pytest.mark.parametrize("case", CASES)
def test_the_same_sets_in_the_same_order(cores, case):
    alone = start(*case)
    shared = SharedSearch(alone.fork(), cores)
    expected = np.concatenate(list(batches(alone)))
    count(shared, 7)
    assert (shared.current() == expected[6]).all()
    for enumerator in (shared.fork(), shared):
        assert np.array_equal(np.concatenate(list(batches(enumerator))), expected[7:])
    assert cores.most > 1


@pytest.mark.parametrize("case", [*CASES, (5, 5, {})])
def test_the_same_counts(cores, case):
    alone = start(*case)
    shared = SharedCount(alone.fork(), cores)
    while not shared.done:
        shared.advance()
    assert shared.found == count(alone)
    assert shared.sizes.tolist() == alone.sizes.tolist()
    assert 1 < cores.most <= 2 * cores.width


def test_a_count_in_many_slices_by_an_engine_that_cannot_be_split(cores, monkeypatch):
    monkeypatch.setattr(parallel, "_CACHED_SECONDS", 1e-9)
    problem = pose(generate("grid", rows=4, columns=4), Question())
    shared = SharedCount(start_listing(problem, "eds", Options(tally=True)).enumerator, cores)
    while not shared.done:
        shared.advance()
    assert shared.found == 28_661  # OEIS A133515
