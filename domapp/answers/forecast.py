"""How large a list will be, found quickly enough to warn of it beforehand."""

import time
from contextlib import closing, suppress
from typing import NamedTuple

from domapp.answers.family import Family
from domapp.engines.contract import Enumerator
from domapp.errors import OutOfReachError
from domapp.formats.lists import estimate_bytes

_TRIAL_SECONDS = 0.2
_COUNTING_SECONDS = 3.0
_SLOW_BYTES = 1 << 20
"""A listing that yields less than this in its trial is too slow to fill a disk by surprise."""


class Forecast(NamedTuple):
    sets: int | None
    """None if they cannot be counted quickly."""
    octets: int
    """Before compression; without ``sets``, only the bytes of the sets that a trial produced."""


def forecast_above(enumerator: Enumerator, format: str, enormous: int) -> Forecast | None:
    """The size of the whole list, or None unless it may be over ``enormous`` bytes."""
    problem = enumerator.problem

    def octets(sets: int) -> int:
        typical_size = min(max(problem.n / 2, problem.min_size), problem.max_size)
        return estimate_bytes(problem.names, format, sets, typical_size)

    if octets(1 << problem.n) <= enormous:
        return None
    with closing(enumerator.fork()) as trial:
        deadline = time.monotonic() + _TRIAL_SECONDS
        while not trial.done and time.monotonic() < deadline and octets(trial.found) <= enormous:
            trial.advance(1 << 60)
    if not trial.done and octets(trial.found) < min(_SLOW_BYTES, enormous):
        return None
    sets = trial.found if trial.done else _count_quickly(enumerator)
    forecast = Forecast(sets, octets(sets or trial.found))
    return forecast if sets is None or forecast.octets > enormous else None


def _count_quickly(enumerator: Enumerator) -> int | None:
    deadline = time.monotonic() + _COUNTING_SECONDS

    def give_up_in_time(done: int, total: int | None) -> None:
        if time.monotonic() > deadline:
            raise TimeoutError

    _, parts = enumerator.options.shard or (1, 1)
    with suppress(OutOfReachError, TimeoutError):
        return Family(enumerator.problem, enumerate_up_to=0).total(give_up_in_time) // parts
    return None
