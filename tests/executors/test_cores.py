import os
import time
from contextlib import closing
from functools import partial
from itertools import count, islice

import pytest

from domapp.errors import DomappError, QuestionError
from domapp.executors.contract import Piece, in_order
from domapp.executors.local import Cores
from domapp.progress import no_progress


def echo(value, progress):
    if isinstance(value, Exception):
        raise value
    return value


def die_unless(witness, progress):
    if witness is None or not witness.exists():
        witness and witness.touch()
        os._exit(1)
    return "survived"


def hang(witness, progress):
    witness.touch()
    time.sleep(600)


@pytest.fixture
def cores():
    with closing(Cores(2)) as cores:
        yield cores


def test_results_come_in_order_from_an_endless_supply(cores):
    numbers = count()
    pieces = (Piece(partial(echo, number), compiled=True) for number in numbers)
    assert list(islice(in_order(cores, pieces, no_progress), 100)) == list(range(100))
    assert next(numbers) <= 100 + 32


def test_a_lost_process_costs_only_its_piece(cores, tmp_path):
    works = [partial(echo, 1), partial(die_unless, tmp_path / "died"), partial(echo, 3)]
    assert list(in_order(cores, map(Piece, works), no_progress)) == [1, "survived", 3]
    with pytest.raises(QuestionError, match="no good"):
        cores.submit(Piece(partial(echo, QuestionError("no good")))).result()
    with pytest.raises(DomappError, match="3 workers in turn died"):
        cores.submit(Piece(partial(die_unless, None))).result()


def test_closing_ends_work_that_never_looks_up(cores, tmp_path):
    future = cores.submit(Piece(partial(hang, tmp_path / "begun")))
    while not (tmp_path / "begun").exists():
        assert not future.done()
        time.sleep(0.01)
    cores.close()
    assert future.done()
