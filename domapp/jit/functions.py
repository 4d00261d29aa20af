"""What the decorators make, and the choice between Python and machine code at each call."""

from __future__ import annotations

import functools
import importlib
import inspect
import time
from collections.abc import Callable
from contextlib import suppress
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from domapp.caching import cached_property
from domapp.jit import cache, child, interpreter
from domapp.jit.fingerprint import fingerprint
from domapp.jit.modes import Mode, NoCode, this_thread
from domapp.jit.portable import PORTABLE
from domapp.progress import off_the_clock

_SECONDS_BEFORE_LOADING = 0.25
_SECONDS_BEFORE_COMPILING = 2.0
"""A thread runs kernels as Python for a fraction of what it would cost to load, or to compile, their code."""


def _machine() -> ModuleType:
    return importlib.import_module("domapp.jit.machine")


class Helper:
    """A function that kernels call. Called from Python, it is Python."""

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        functools.update_wrapper(self, function)
        self.stand_in: Callable[..., Any] | None = None
        # Numba takes anything with these two names and _numba_type_ for one of its own functions.
        self.py_func, self.targetoptions = function, options

    @cached_property
    def _numba_type_(self) -> Any:
        return _machine().helper_type(self)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if self.stand_in is not None:
            return self.stand_in(*interpreter.plain(arguments), **keywords)
        return self.py_func(*arguments, **keywords)


class Instruction(Helper):
    """A helper whose compiled form is the one of the same name in ``intrinsics``."""

    @cached_property
    def _numba_type_(self) -> Any:
        return _machine().instruction_type(self.py_func.__name__)


class Kernel(Helper):
    numba_is_loaded = False

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        super().__init__(function, **options)
        self.name = f"{function.__module__}:{function.__qualname__}"
        self._is_portable = self.name.removeprefix("domapp.") in PORTABLE
        self._is_loaded = False

    @cached_property
    def shelf(self) -> str:
        """The cache's folder for this kernel, which has a file for each processor and argument types."""
        return f"{self.py_func.__name__}-{fingerprint(self)}"

    @cached_property
    def _dispatcher(self) -> Any:
        return _machine().dispatcher(self)

    def __reduce__(self) -> Any:
        return _find_kernel, (self.name, self.targetoptions)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if keywords:
            call = inspect.signature(self.py_func).bind(*arguments, **keywords)
            call.apply_defaults()
            arguments = call.args
        if this_thread.interpreting:
            return super().__call__(*arguments)
        if self._is_loaded and this_thread.mode is not Mode.PYTHON:
            try:
                return self._dispatcher(*arguments)
            except NoCode:
                pass
        return self._call_unprepared(arguments)

    def _call_unprepared(self, arguments: tuple[Any, ...]) -> Any:
        if self._is_portable and this_thread.mode is Mode.PYTHON:
            return interpreter.run(self, arguments)
        if this_thread.mode is Mode.CACHED and not cache.has_shelf(self.shelf):
            raise NoCode  # without loading Numba
        may_interpret = self._is_portable and this_thread.mode is Mode.AUTO
        if may_interpret:
            with suppress(interpreter.GaveUp):
                return self._interpret(arguments, self._patience())
        with off_the_clock():
            _machine().load_numba()
            signature = tuple(map(self._dispatcher.typeof_pyval, arguments))
            is_cached = self._load(signature)
        if not is_cached:
            if this_thread.mode is Mode.CACHED:
                raise NoCode
            if may_interpret:
                with suppress(interpreter.GaveUp):
                    return self._interpret(arguments, _SECONDS_BEFORE_COMPILING)
            with off_the_clock():
                child.compile_elsewhere(self, signature)
                self.compile(signature)
        return self._dispatcher(*arguments)

    def _patience(self) -> float:
        if not cache.has_shelf(self.shelf):
            return _SECONDS_BEFORE_COMPILING
        return 0.0 if Kernel.numba_is_loaded else _SECONDS_BEFORE_LOADING

    def _interpret(self, arguments: tuple[Any, ...], patience: float) -> Any:
        began = time.thread_time()
        try:
            with off_the_clock():
                return interpreter.attempt(self, arguments, began + patience - this_thread.python_seconds)
        finally:
            this_thread.python_seconds += time.thread_time() - began

    def _load(self, signature: tuple[Any, ...]) -> bool:
        try:
            self._dispatcher.compile(signature)
        except NoCode:
            return False
        self._is_loaded = True
        return True

    def compile(self, signature: tuple[Any, ...]) -> None:
        """Load the code for these argument types, or else compile it in this thread."""
        this_thread.compiling = True
        try:
            self._load(signature)
        finally:
            this_thread.compiling = False


def _find_kernel(name: str, options: dict[str, Any]) -> Kernel:
    found = resolve_name(name)
    return found if isinstance(found, Kernel) else Kernel(found, **options)
