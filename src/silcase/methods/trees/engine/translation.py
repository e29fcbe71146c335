"""From a kernel in Python to LLVM's assembly language, by Numba.

An array becomes a bare address and length. The code then needs nothing of Numba's when it runs, and does not test
each index for being negative.
"""

import operator
from collections.abc import Callable, Sequence
from functools import cache
from types import FunctionType
from typing import Any

import numba
from numba import extending, types

# Only some releases of Numba give these types.
_numba: Any = numba
_types: Any = types
_extending: Any = extending

_ELEMENTS = {"i4": "int32", "i8": "int64", "f8": "float64", "b1": "uint8"}


class _Span(_types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.pointer = _types.CPointer(element)
        super().__init__(f"span of {element}")


def _model(manager: Any, span: _Span) -> Any:
    return _extending.models.StructModel(manager, span, [("start", span.pointer), ("length", _types.int64)])


def _length(span: Any) -> Any:
    return (lambda span: span.length) if isinstance(span, _Span) else None


def _item(span: Any, index: Any) -> Any:
    return (lambda span, index: span.start[int(index)]) if isinstance(span, _Span) else None


def _set_item(span: Any, index: Any, value: Any) -> Any:
    def store(span: Any, index: Any, value: Any) -> None:
        span.start[int(index)] = value

    return store if isinstance(span, _Span) else None


_extending.register_model(_Span)(_model)
for _field in ("start", "length"):
    _extending.make_attribute_wrapper(_Span, _field, _field)
for _function, _typed in ((len, _length), (operator.getitem, _item), (operator.setitem, _set_item)):
    _extending.overload(_function, jit_options={"forceinline": True}, strict=False)(_typed)


def _unpacking(kinds: Sequence[str]) -> Any:
    """Reads the arguments from a row of integers, in which an array has its address and its length."""
    wanted = _types.Tuple([_Span(getattr(_types, _ELEMENTS[kind])) if kind else _types.int64 for kind in kinds])

    def generate(context: Any, builder: Any, _: Any, given: Any) -> Any:
        places = (builder.gep(given[0], [context.get_constant(_types.int64, n)]) for n in range(2 * len(kinds)))
        row, arguments = map(builder.load, places), []
        for kind in wanted:
            if isinstance(kind, _Span):
                span = context.make_helper(builder, kind)
                span.start = builder.inttoptr(next(row), context.get_value_type(kind.pointer))
                span.length = next(row)
                arguments.append(span._getvalue())
            else:
                arguments.append(next(row))
        return context.make_tuple(builder, wanted, arguments)

    return _extending.intrinsic(lambda _, row: (wanted(row), generate))


@cache
def _allow_in_kernels(function: Callable[..., Any]) -> None:
    for name in function.__code__.co_names:
        if isinstance(called := function.__globals__.get(name), FunctionType):
            _allow_in_kernels(called)
    _extending.register_jitable(forceinline=True, error_model="numpy")(function)


def translate(kernel: Callable[..., None], kinds: Sequence[str]) -> tuple[str, str]:
    """The module's text, and the name in it of a C function that takes the address of the row of arguments.

    `kinds` has for each array the type of its elements, such as "i4", and for each integer an empty text.
    """
    _allow_in_kernels(kernel)
    unpack = _unpacking(kinds)
    entry = _numba.cfunc(_types.void(_types.CPointer(_types.int64)))(lambda row: kernel(*unpack(row)))
    return entry.inspect_llvm(), entry.native_name
