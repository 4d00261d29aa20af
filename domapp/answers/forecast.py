"""How large a list will be, found quickly enough to warn of it beforehand."""

import time
from contextlib import closing, suppress
from typing import NamedTuple

from domapp.answers.family import Family
from domapp.engines.contract import UNLIMITED, Enumerator
from domapp.errors import OutOfReachError
from domapp.formats.lists import estimate_bytes

_TRIAL_SECONDS = 0.2
_COUNTING_SECONDS = 1.5
_SLOW_BYTES = 1 << 20
"""A listing that yields less than this in its trial is too slow to fill a disk by surprise."""


class Forecast(NamedTuple):
    sets: int
    octets: int
    """Before compression."""
    complete: bool
    """If false, the figures are only those of a trial run, and the list is longer."""


def typical_bytes(enumerator: Enumerator, format: str) -> int:
    """About how long one row is."""
    problem = enumerator.problem
    size = min(max(problem.n / 2, problem.min_size), problem.max_size)
    header, with_row = (estimate_bytes(problem.names, format, sets, size) for sets in (0, 1))
    return max(with_row - header, 1)


def forecast_above(enumerator: Enumerator, row_bytes: int, enormous: int) -> Forecast | None:
    """The size of the whole list, if it can soon be shown to be over ``enormous`` bytes."""
    if row_bytes << enumerator.problem.n <= enormous:
        return None
    with closing(enumerator.fork()) as trial:
        deadline = time.monotonic() + _TRIAL_SECONDS
        while not trial.done and time.monotonic() < deadline and trial.found * row_bytes <= enormous:
            trial.advance(UNLIMITED)
    sets, complete = trial.found, trial.done
    if not complete and sets * row_bytes >= min(_SLOW_BYTES, enormous):
        with suppress(OutOfReachError, TimeoutError):
            sets, complete = _count_quickly(enumerator), True
    return Forecast(sets, sets * row_bytes, complete) if sets * row_bytes > enormous else None


def _count_quickly(enumerator: Enumerator) -> int:
    deadline = time.monotonic() + _COUNTING_SECONDS

    def give_up_in_time(done: int, total: int | None) -> None:
        if time.monotonic() > deadline:
            raise TimeoutError

    _, parts = enumerator.options.shard or (1, 1)
    return Family(enumerator.problem, enumerate_up_to=0).total(give_up_in_time) // parts
