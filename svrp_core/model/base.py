"""The base of every validated type, and the error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

# The simulator counts in float32, whose squares overflow or vanish far beyond these.
SMALLEST, LARGEST = 1e-6, 1e12

Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Positive = Annotated[float, Field(ge=SMALLEST, le=LARGEST)]
Share = Annotated[float, Field(ge=0, le=1)]
Spread = Annotated[float, Field(ge=0, le=5)]  # standard deviation over mean


class InputError(ValueError):
    """Something that the user can mend. The message names the place and the remedy."""


def some(items: Iterable[object], most: int = 10, total: int | None = None) -> str:
    """A list for a message, cut short when it is long. With `total`, `items` are its first."""
    texts = list(map(str, items))
    rest = (total or len(texts)) - most
    return ", ".join(texts[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def listed(names: Iterable[str], most: int = 10) -> str:
    """As `some`, in quotes."""
    return some(map(repr, names), most)


class Frozen(BaseModel):
    """An immutable value that refuses unknown fields and numbers that aren't finite."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @classmethod
    def parse(cls, values: Any, where: str = "") -> Self:
        """Validate `values`, raising one InputError that lists every fault."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            prefix = f"{where}: " if where else ""
            faults = [prefix + _describe(cls, fault) for fault in _causes(error.errors())]
            raise InputError("\n".join(faults)) from None

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return self.parse(dict(self) | changes)


def _causes(faults: list[ErrorDetails]) -> list[ErrorDetails]:
    """A list is also reported as too short when all that is wrong is its items."""
    spoilt = {fault["loc"][:end] for fault in faults for end in range(len(fault["loc"]))}
    return [fault for fault in faults if fault["type"] != "too_short" or fault["loc"] not in spoilt]


def _describe(model: type[BaseModel], fault: ErrorDetails) -> str:
    place = ".".join(str(part + 1 if isinstance(part, int) else part) for part in fault["loc"])
    if fault["type"] == "extra_forbidden":
        close = get_close_matches(str(fault["loc"][-1]), _field_names(model), n=1)
        remedy = f"Did you mean {close[0]}?" if close else "Remove it."
        return f"{place} is not a known name. {remedy}"
    if fault["type"] == "missing":
        return f"{place} is missing. Add it."
    if fault["type"] == "too_short":
        return f"{place} needs at least {fault['ctx']['min_length']}. Add one."
    if fault["type"] == "too_long":
        return f"{place} can hold at most {fault['ctx']['max_length']:,}. Remove some."
    if fault["type"] == "greater_than_equal" and fault["ctx"]["ge"] == SMALLEST:
        return f"{place} should be greater than 0, not {fault['input']!r}."
    if fault["type"] == "value_error":
        message = fault["msg"].removeprefix("Value error, ")
        return f"{place}: {message}" if place else message
    given = fault["input"]
    shown = f", not {given!r}" if isinstance(given, str | int | float) else ""
    return f"{place or 'The content'} {fault['msg'].removeprefix('Input ')}{shown}."


def _field_names(model: type[BaseModel]) -> list[str]:
    schema = model.model_json_schema()
    parts = [schema, *schema.get("$defs", {}).values()]
    return [name for part in parts for name in part.get("properties", {})]
