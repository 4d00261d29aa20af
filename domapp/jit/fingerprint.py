"""A digest of all that goes into a kernel: its code, and the helpers and constants that it reaches.

Paths, dates and line numbers play no part, so machine code outlives a move, a reinstallation, and an edit to
anything else.
"""

import hashlib
import inspect
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np


def fingerprint(kernel: Any) -> str:
    return hashlib.sha256("\n".join(_describe(kernel, set())).encode()).hexdigest()[:24]


def _describe(value: Any, seen: set[int]) -> Iterator[str]:
    if isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
    elif isinstance(value, tuple):
        yield f"{getattr(value, '_fields', len(value))}"
        for item in value:
            yield from _describe(item, seen)
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_names} {value.co_varnames}"
        yield from _describe(value.co_consts, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
    elif not callable(value):
        yield repr(value)
    else:
        module = getattr(value, "__module__", None) or ""
        yield f"{module} {getattr(value, '__name__', value)} {getattr(value, '_fields', '')}"
        if module == f"{__package__}.instructions":
            yield Path(__file__).with_name("intrinsics.py").read_text(encoding="utf-8")
            return
        function = inspect.unwrap(value)
        if isinstance(function, FunctionType) and not _is_library(module) and id(function) not in seen:
            seen.add(id(function))
            yield repr(getattr(value, "targetoptions", None))
            yield from _describe((function.__code__, function.__defaults__, *_reached(function)), seen)


def _reached(function: FunctionType) -> Iterator[Any]:
    """The values that a function may take from outside itself, also through a module's attributes."""
    yield from (cell.cell_contents for cell in function.__closure__ or ())
    names = sorted(set(_names_in(function.__code__)))
    for value in [function.__globals__[name] for name in names if name in function.__globals__]:
        yield value
        if isinstance(value, ModuleType) and not _is_library(value.__name__):
            yield from (vars(value)[name] for name in names if name in vars(value))


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _is_library(module: str) -> bool:
    """Whether a version number stands for this module's content."""
    return module.partition(".")[0] in ("numpy", "numba", "llvmlite", "math", "typing")
