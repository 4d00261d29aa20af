"""Two machine operations that Numba does not offer."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic


@intrinsic
def _claim(typing: Any, counter: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cell = context.make_array(counter)(context, builder, arguments[0]).data
        return builder.atomic_rmw("add", cell, ir.Constant(ir.IntType(64), 1), "monotonic")

    return types.int64(counter), generate


@intrinsic
def _copy_rows(typing: Any, rows: Any, target: Any, source: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(rows)(context, builder, arguments[0])
        width = builder.extract_value(array.shape, 1)
        to, start, words = (builder.mul(value, width) for value in arguments[1:])
        cgutils.raw_memcpy(builder, builder.gep(array.data, [to]), builder.gep(array.data, [start]), words, 8)

    return types.void(rows, types.intp, types.intp, types.intp), generate


claim: Any = _claim
"""``claim(counter)`` adds 1 to ``counter[0]`` atomically, and returns what it held."""

copy_rows: Any = _copy_rows
"""``copy_rows(rows, target, source, count)`` copies rows within an array; the ranges must not overlap."""
