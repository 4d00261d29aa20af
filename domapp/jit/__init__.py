"""The decorators for compiled code."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from domapp.jit.cache import CodeCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile an entry point: it releases the GIL, and is cached wherever a cache can be written."""
    return _entry_point(function)


def inline(function: Function) -> Function:
    """Compile a helper into each kernel that calls it."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def bare_kernel(function: Function) -> Function:
    """A kernel that neither makes nor returns an array, and so is spared Numba's reference counting."""
    return _entry_point(function, _nrt=False)


def bare_inline(function: Function) -> Function:
    """A helper of bare kernels. It is typed once and inlined by LLVM, however many places call it."""
    options: Any = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def _entry_point(function: Function, **options: Any) -> Function:
    compiled: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
    compiled._cache = CodeCache(compiled)
    return cast(Function, compiled)
