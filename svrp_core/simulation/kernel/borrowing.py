"""Passing a NamedTuple of arrays by reference.

numba passes a tuple as one argument for each word in it, which here is hundreds. That slows every
call, and triples the time to compile. A borrowed tuple is one pointer, and reads like the tuple.

Reading a field is a load from memory, so take arrays out before a loop that should vectorise.
"""

from typing import TYPE_CHECKING, Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

Tuple = TypeVar("Tuple")


class Borrowed(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"borrowed_{target.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.target

    def field_type(self, name: str) -> Any:
        field = self.target.types[self.target.fields.index(name)]
        return Borrowed(field) if isinstance(field, types.BaseNamedTuple) else field


@register_model(Borrowed)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, borrowed: Borrowed) -> None:
        pointer = manager.lookup(borrowed.target).get_value_type().as_pointer()
        super().__init__(manager, borrowed, pointer)


@infer_getattr
class _Fields(AttributeTemplate):
    key = Borrowed

    def generic_resolve(self, borrowed: Borrowed, name: str) -> Any:  # type: ignore[override]
        return borrowed.field_type(name) if name in borrowed.target.fields else None


@lower_getattr_generic(Borrowed)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, borrowed: Borrowed, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, borrowed.target.fields.index(name))
    field = borrowed.field_type(name)
    if isinstance(field, Borrowed):
        return address
    return impl_ret_borrowed(context, builder, field, builder.load(address))


if TYPE_CHECKING:

    def borrow(value: Tuple) -> Tuple: ...

else:

    @intrinsic
    def borrow(_, value):
        """Valid until the calling function returns. Borrow only that function's arguments."""
        if isinstance(value, Borrowed):
            return value(value), lambda _context, _builder, _signature, arguments: arguments[0]

        def copy_to_stack(_context, builder, _signature, arguments):
            return cgutils.alloca_once_value(builder, arguments[0])

        return Borrowed(value)(value), copy_to_stack
