"""The compiled form of each function in ``instructions``, in LLVM's terms."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from domapp.jit.instructions import STRIDE


@intrinsic
def multiply_add(typing: Any, left: Any, right: Any, addend: Any, carry: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide, word = ir.IntType(128), ir.IntType(64)
        left, right, addend, carry = (builder.zext(argument, wide) for argument in arguments)
        total = builder.add(builder.add(builder.mul(left, right), addend), carry)
        halves = builder.trunc(total, word), builder.trunc(builder.lshr(total, wide(64)), word)
        return context.make_tuple(builder, signature.return_type, halves)

    return types.UniTuple(types.uint64, 2)(*[types.uint64] * 4), generate


@intrinsic
def trailing_zeros(typing: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.uint64(types.uint64), generate


@intrinsic
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        number, address = ir.IntType(32), ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [address, number, number, number])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address], kind)
        item = builder.bitcast(builder.gep(data, [arguments[1]]), address)
        builder.call(hint, [item, number(0), number(3), number(1)])  # to read, to keep, as data
        return context.get_dummy_value()

    return types.none(array, types.int64), generate


@intrinsic
def population_count(typing: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.uint64(types.uint64), generate


@intrinsic
def claim(typing: Any, counter: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cell = context.make_array(counter)(context, builder, arguments[0]).data
        return builder.atomic_rmw("add", cell, ir.Constant(ir.IntType(64), 1), "monotonic")

    return types.int64(counter), generate


@intrinsic
def copy_rows(typing: Any, rows: Any, target: Any, source: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(rows)(context, builder, arguments[0])
        width = builder.extract_value(array.shape, 1)
        to, start, words = (builder.mul(value, width) for value in arguments[1:])
        cgutils.raw_memcpy(builder, builder.gep(array.data, [to]), builder.gep(array.data, [start]), words, 8)

    return types.void(rows, types.intp, types.intp, types.intp), generate


@intrinsic
def copy_stride(typing: Any, target: Any, to: Any, source: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        destination, origin = [
            builder.gep(context.make_array(kind)(context, builder, array).data, [offset])
            for kind, array, offset in ((target, *arguments[:2]), (source, *arguments[2:]))
        ]
        cgutils.raw_memcpy(builder, destination, origin, context.get_constant(types.intp, STRIDE), 1)

    return types.void(target, types.int64, source, types.int64), generate


@intrinsic
def rows_in(typing: Any, array: Any, at: Any, rows: Any, length: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        flat = context.make_array(array)(context, builder, arguments[0])
        table, item = context.make_array(signature.return_type)(context, builder), flat.itemsize
        data, strides = builder.gep(flat.data, [arguments[1]]), [builder.mul(arguments[3], item), item]
        context.populate_array(
            table, data=data, shape=arguments[2:], strides=strides, itemsize=item, meminfo=None
        )
        return table._getvalue()

    if array.ndim != 1 or array.layout != "C":
        return None
    return array.copy(ndim=2)(array, types.intp, types.intp, types.intp), generate
