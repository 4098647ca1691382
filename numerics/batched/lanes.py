"""A numba type that holds one number for each of LANES wavelengths.

Every wavelength has the same sparse pattern, so a kernel written for one solves LANES at once, and LLVM
maps the arithmetic onto whatever vector registers the processor has. An array of them is a contiguous
array [row, LANES], read with `load` and written with `store`.

Numba's disk cache does not see changes made here: clear `__pycache__` after editing this file.
"""

import operator
from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("orthobuckle_lanes")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _instruction(typing: Callable[..., Any]) -> Callable[..., Any]:
    return cast(Callable[..., Any], intrinsic(typing))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [row])


def _vectors(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The operands, with plain numbers spread over all lanes."""
    vectors = []
    for value, kind in zip(arguments, signature.args, strict=True):
        if kind != _LANES:
            number = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
            value = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))
        vectors.append(value)
    return vectors


def _on_vectors(emit: Callable[..., Any], *operands: Any) -> tuple[Any, Callable[..., Any]]:
    return _LANES(*operands), lambda *call: emit(call[1], *_vectors(*call))


@_instruction
def load(_: Any, array: Any, row: Any) -> Any:
    return _LANES(array, row), lambda *call: call[1].load(_address(*call), align=8)


@_instruction
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)

    return types.void(array, row, _LANES), generate


@_instruction
def spread(_: Any, number: Any) -> Any:
    return _on_vectors(lambda _, vector: vector, number)


@_instruction
def sqrt(_: Any, value: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        name = f"llvm.sqrt.v{LANES}f64"
        kind = ir.FunctionType(_VECTOR, [_VECTOR])
        function = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
        return builder.call(function, [vector])

    return _on_vectors(emit, value)


@_instruction
def if_positive(_: Any, test: Any, then: Any, otherwise: Any) -> Any:
    def emit(builder: Any, value: Any, yes: Any, no: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", value, _VECTOR(None)), yes, no)

    return _on_vectors(emit, test, then, otherwise)


def _define(instruction: str, *operators: Any) -> None:
    def result_type(_: Any) -> Callable[..., Any]:
        return lambda left, right: _LANES if _LANES in (left, right) else None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(
            *_vectors(context, builder, signature, arguments), flags=("contract",)
        )

    for function in operators:
        type_callable(function)(result_type)
        for operands in ((_LANES, _LANES), (_LANES, types.Number), (types.Number, _LANES)):
            lower_builtin(function, *operands)(generate)


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul, operator.imul)
_define("fdiv", operator.truediv, operator.itruediv)
