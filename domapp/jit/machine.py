"""All that touches Numba, some of it private to Numba; that is why its version has an upper bound."""

from __future__ import annotations

import hashlib
import pickle
import sys
from contextlib import suppress
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from domapp.jit import cache, intrinsics
from domapp.jit.functions import Helper, Kernel
from domapp.jit.modes import NoCode, this_thread

_TUPLES: Any = numba.types.BaseTuple

_helpers: list[Any] = []
"""Numba's types refer to their functions only weakly."""


def load_numba() -> None:
    """Do the half of Numba's start that it puts off until its first use."""
    if not Kernel.numba_is_loaded:
        with global_compiler_lock:
            cpu_target.target_context.refresh()
        Kernel.numba_is_loaded = True


def dispatcher(kernel: Kernel) -> Any:
    """The compiled form of a kernel. It raises NoCode instead of compiling unasked."""
    compiled = _njit(kernel)
    compiled._cache = _CodeCache(kernel)
    return compiled


def helper_type(helper: Helper) -> Any:
    _helpers.append(compiled := _njit(helper, no_cpython_wrapper=True))
    return compiled._numba_type_


def instruction_type(name: str) -> Any:
    return cpu_target.typing_context.resolve_value_type(getattr(intrinsics, name))


def _njit(function: Helper, **more: Any) -> Any:
    options = {"error_model": "numpy", "no_cfunc_wrapper": True, **function.targetoptions, **more}
    return numba.njit(**options)(function.py_func)


class _CodeCache(NullCache):
    """What a dispatcher asks before it compiles, and tells afterwards."""

    def __init__(self, kernel: Kernel) -> None:
        self._kernel = kernel

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        load_numba()
        content = cache.read(self._name(sig, target_context.codegen()))
        if content is not None:
            with suppress(Exception):  # unpickling can raise anything
                return CompileResult._rebuild(target_context, *pickle.loads(content))
        if not this_thread.compiling:
            raise NoCode
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if not cres.library.has_dynamic_globals:  # those are addresses in this process
            cache.write(self._name(sig, cres.codegen), serialize.dumps(cres._reduce()))

    def _name(self, signature: Any, codegen: Any) -> str:
        versions = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
        processor = codegen.magic_tuple()
        settings = numba.config.BOUNDSCHECK, numba.config.OPT  # type: ignore[attr-defined]
        key = repr(([*map(_spell, signature)], processor, versions, settings))
        return f"{self._kernel.shelf}/{hashlib.sha256(key.encode()).hexdigest()[:24]}"


def _spell(kind: Any) -> Any:
    """A type in full: Numba's name for a named tuple leaves out its module and its fields."""
    if not isinstance(kind, _TUPLES):
        return str(kind)
    return str(getattr(kind, "instance_class", "")), getattr(kind, "fields", ()), [*map(_spell, kind)]
