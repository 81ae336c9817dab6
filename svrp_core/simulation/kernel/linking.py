"""Calling a compiled function by its address.

numba copies a callee into each caller, and optimises it again every time. For the simulator,
with its many callers, that was a third of the time to compile.
"""

from collections.abc import Callable, Sequence
from typing import Any, cast

import numba
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic


def address_of(function: Any, argument_types: Sequence[Any]) -> int:
    """Compile an `inner` function that returns nothing, or load it from the cache."""
    function.compile(tuple(argument_types))
    result = function.overloads[tuple(argument_types)]
    return int(result.library.get_pointer_to_function(result.fndesc.llvm_func_name))


def caller_by_address(argument_types: Sequence[Any]) -> Callable[[int, tuple[Any, ...]], None]:
    """For compiled code: `call(address, arguments)`. Other argument types fail to compile."""

    def type_call(_: Any, address: Any, arguments: Any) -> Any:
        if tuple(arguments) != tuple(argument_types):
            raise numba.TypingError(f"expected {argument_types}, got {arguments}")
        return types.none(address, arguments), emit_call

    def emit_call(context: Any, builder: Any, _: Any, values: Any) -> Any:
        kind = context.call_conv.get_function_type(types.none, argument_types)
        function = builder.inttoptr(values[0], kind.as_pointer())
        arguments = cgutils.unpack_tuple(builder, values[1])
        context.call_conv.call_function(builder, function, types.none, argument_types, arguments)
        return context.get_dummy_value()

    return cast(Callable[[int, tuple[Any, ...]], None], intrinsic(type_call))
