"""Machine instructions that Numba has no public name for. Only kernels can call them."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

_instruction: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


@_instruction
def multiply_add(typing: Any, left: Any, right: Any, addend: Any, carry: Any) -> Any:
    """The low and high word of ``left * right + addend + carry``, which cannot overflow the two."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide, word = ir.IntType(128), ir.IntType(64)
        left, right, addend, carry = (builder.zext(argument, wide) for argument in arguments)
        total = builder.add(builder.add(builder.mul(left, right), addend), carry)
        halves = builder.trunc(total, word), builder.trunc(builder.lshr(total, wide(64)), word)
        return context.make_tuple(builder, signature.return_type, halves)

    return types.UniTuple(types.uint64, 2)(*[types.uint64] * 4), generate


@_instruction
def trailing_zeros(typing: Any, word: Any) -> Any:
    """The position of the lowest set bit of a word that is not 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.uint64(types.uint64), generate


@_instruction
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Start loading ``array[index]`` into the cache. It is a hint, so any index is harmless."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        number, address = ir.IntType(32), ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [address, number, number, number])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address], kind)
        item = builder.bitcast(builder.gep(data, [arguments[1]]), address)
        builder.call(hint, [item, number(0), number(3), number(1)])  # to read, to keep, as data
        return context.get_dummy_value()

    return types.none(array, types.int64), generate
