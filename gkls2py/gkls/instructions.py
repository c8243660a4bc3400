"""These are operations of the processor that numba has no name for."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from gkls2py.gkls.compile import JIT_IS_DISABLED


def _instruction(in_python: Callable[..., Any]) -> Callable[[Callable[..., Any]], Any]:
    """Declare an operation by its LLVM code. `in_python` does the same where a kernel runs uncompiled."""

    def declare(typing: Callable[..., Any]) -> Any:
        if JIT_IS_DISABLED:
            return in_python
        operation = intrinsic(typing)
        operation.py_func = in_python
        return operation

    return declare


def _multiply_add(builder: Any, a: Any, b: Any, c: Any) -> Any:
    fmuladd = builder.module.declare_intrinsic("llvm.fmuladd", [a.type], ir.FunctionType(a.type, [a.type] * 3))
    return builder.call(fmuladd, [a, b, c])


@_instruction(lambda total, d: total + d * d)
def add_square(context: Any, total: Any, d: Any) -> Any:
    """Return total + d * d, fused where the processor can. Only the test for a basin uses it, and never a result."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _multiply_add(builder, arguments[1], arguments[1], arguments[0])

    return types.float64(types.float64, types.float64), emit


@_instruction(lambda total, a, b: total + a * b)
def add_product(context: Any, total: Any, a: Any, b: Any) -> Any:
    """Return total + a * b in single precision, fused where the processor can."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _multiply_add(builder, arguments[1], arguments[2], arguments[0])

    return types.float32(types.float32, types.float32, types.float32), emit


@_instruction(lambda bits: (int(bits) & -int(bits)).bit_length() - 1)
def trailing_zeros(context: Any, bits: Any) -> Any:
    """Return the position of the lowest set bit of a nonzero word."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        zero_is_undefined = ir.IntType(1)(0)
        return builder.cttz(arguments[0], zero_is_undefined)

    return types.uint64(types.uint64), emit


@_instruction(lambda buffer: np.frombuffer(buffer))
def as_floats(context: Any, buffer: Any) -> Any:
    """Return bytes as an array of floats. numba's own np.frombuffer needs reference counting, which is off."""
    floats = types.Array(types.float64, 1, "C", readonly=True)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        source = context.make_array(buffer)(context, builder, arguments[0])
        result = context.make_array(floats)(context, builder)
        size = context.get_constant(types.intp, 8)
        data = builder.bitcast(source.data, ir.DoubleType().as_pointer())
        shape = [builder.sdiv(source.nitems, size)]
        context.populate_array(result, data=data, shape=shape, strides=[size], itemsize=size, meminfo=None)
        return result._getvalue()

    return floats(buffer), emit


@_instruction(lambda array: None)
def prefetch(context: Any, array: Any) -> Any:
    """Start to load the array's first entry into the cache."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = ir.IntType(8).as_pointer()
        word = ir.IntType(32)
        address = builder.bitcast(context.make_array(array)(context, builder, arguments[0]).data, pointer)
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        for_reading = word(0)
        keep = word(3)
        as_data = word(1)
        hint = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        builder.call(hint, [address, for_reading, keep, as_data])
        return context.get_dummy_value()

    return types.none(array), emit
