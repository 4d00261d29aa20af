"""Kernels: functions that Numba compiles, though not before a job is large enough to repay it.

Importing a kernel does not import Numba. A kernel that is listed in ``portable`` runs as plain Python while
the job is small, and any other waits for its machine code. See docs/architecture.md.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from domapp.jit.functions import Helper, Kernel
from domapp.jit.modes import Mode, running

__all__ = ["Mode", "bare_inline", "bare_kernel", "inline", "kernel", "running", "stands_in_for"]

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """An entry point. Compiled, it releases the GIL."""
    return cast(Function, Kernel(function, nogil=True))


def inline(function: Function) -> Function:
    """A helper that is compiled into each kernel that calls it."""
    return cast(Function, Helper(function, inline="always"))


def bare_kernel(function: Function) -> Function:
    """A kernel that neither makes nor returns an array, and so is spared Numba's reference counting."""
    return cast(Function, Kernel(function, nogil=True, _nrt=False))


def bare_inline(function: Function) -> Function:
    """A helper of bare kernels. It is typed once and inlined by LLVM, however many places call it."""
    return cast(Function, Helper(function, _nrt=False, forceinline=True))


def stands_in_for(original: Callable[..., Any]) -> Callable[[Function], Function]:
    """Mark NumPy code that does the work of a kernel or helper whose own loops are too slow uncompiled."""

    def register(function: Function) -> Function:
        cast(Helper, original).stand_in = function
        return function

    return register
