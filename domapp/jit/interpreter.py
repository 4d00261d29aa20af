"""Runs a kernel as Python, with the arithmetic of compiled code, and takes back a call that lasts too long.

Numba widens each integer that it reads, where NumPy would go on in 8 or 32 bits. So a kernel gets views of
its arrays whose items are Python's integers. Only 64-bit words stay NumPy's, since they must wrap around.
"""

from __future__ import annotations

import functools
import itertools
import math
import threading
import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from domapp.jit.modes import this_thread

if TYPE_CHECKING:
    from domapp.jit.functions import Helper

_MOST_BYTES = 1 << 24
"""Arguments that are larger belong to a large job."""

_is_time_to_look = itertools.cycle([False] * 999 + [True]).__next__
_get: Callable[[Any, Any], Any] = np.ndarray.__getitem__
_set: Callable[[Any, Any, Any], None] = np.ndarray.__setitem__


class GaveUp(Exception):
    """The call needs machine code. Its arguments are as they were."""


class _Limit(threading.local):
    deadline = math.inf


_limit = _Limit()


def attempt(kernel: Helper, arguments: tuple[Any, ...], deadline: float) -> Any:
    """Run a kernel, unless it fails or the thread's processor time passes ``deadline``."""
    if time.thread_time() >= deadline:
        raise GaveUp
    if kernel.stand_in is not None:  # it ends soon, and other threads may share its arrays
        return run(kernel, arguments)
    arrays = list(_arrays_in(arguments))
    if sum(array.nbytes for array in arrays) > _MOST_BYTES:
        raise GaveUp
    saved = [(array, array.copy()) for array in arrays if array.flags.writeable]
    _limit.deadline = deadline
    try:
        return run(kernel, arguments)
    except Exception as error:
        for array, before in saved:
            array[...] = before
        raise GaveUp from error
    finally:
        _limit.deadline = math.inf


def run(kernel: Helper, arguments: tuple[Any, ...]) -> Any:
    if kernel.stand_in is not None:
        return _map(_as_result, kernel.stand_in(*arguments))
    this_thread.interpreting = True
    try:
        with np.errstate(all="ignore"):
            return _map(_as_result, kernel.py_func(*_map(_as_argument, arguments)))
    finally:
        this_thread.interpreting = False


def plain(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """With ordinary arrays again."""
    return _map(lambda value: np.asarray(value) if isinstance(value, np.ndarray) else value, arguments)


def _map(convert: Callable[[Any], Any], value: Any) -> Any:
    if not isinstance(value, tuple):
        return convert(value)
    return tuple.__new__(type(value), [_map(convert, item) for item in value])


def _arrays_in(value: Any) -> Iterator[np.ndarray]:
    if isinstance(value, tuple):
        for item in value:
            yield from _arrays_in(item)
    elif isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, np.void):
        yield _as_array(value)


def _as_array(record: np.void) -> np.ndarray:
    """A view of a record's own memory."""
    return np.asarray(record)


def _as_argument(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.view(_Records if value.dtype.names else _Array)
    if isinstance(value, np.void):
        return _record_class(value.dtype)(value)
    return int(value) if type(value) in _WIDENED else value


def _as_result(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return np.asarray(value)
    return value.item() if isinstance(value, np.generic) else value


_WIDENED = {np.dtype(code).type for code in np.typecodes["AllInteger"] if np.dtype(code) != np.uint64}


class _Array(np.ndarray):
    """Every long loop reads arrays, so this is also where the clock is watched."""

    def __getitem__(self, key: Any) -> Any:
        if _is_time_to_look() and time.thread_time() > _limit.deadline:
            raise GaveUp
        item = _get(self, key)
        return int(item) if type(item) in _WIDENED else item

    def __setitem__(self, key: Any, value: Any) -> None:
        try:
            _set(self, key, value)
        except OverflowError:  # compiled code keeps the low bits
            _set(self, key, np.uint64(int(value) % 2**64).astype(self.dtype))

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))


class _Records(_Array):
    def __getitem__(self, key: Any) -> Any:
        return _as_argument(super().__getitem__(key))


@functools.cache
def _record_class(layout: np.dtype[Any]) -> type:
    """Records whose fields are attributes, even those that NumPy has a use for, such as ``size``."""

    def field(name: str) -> property:
        def read(self: Any) -> Any:
            item = self._record[name]
            return int(item) if type(item) in _WIDENED else item

        return property(read, lambda self, value: self._record.__setitem__(name, value))

    def start(self: Any, record: np.void) -> None:
        self._record = _as_array(record).view((np.void, layout))[()]

    fields = {name: field(name) for name in layout.names or ()}
    return type(
        "Record", (), {"__init__": start, "__getitem__": lambda self, name: getattr(self, name), **fields}
    )
