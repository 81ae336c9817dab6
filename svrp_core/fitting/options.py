"""What the user says about a history: which days count, and how to use them."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from svrp_core.model.base import Frozen

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DateOrder = Literal["dmy", "mdy"]
_GROUPS = {"weekdays": "mon-fri", "weekend": "sat-sun", "weekends": "sat-sun", "all": ""}


def _read_weekdays(value: Any) -> Any:
    """Numbers from text such as `mon-fri` or `tue,thu`. A range may wrap: `sun-thu`."""
    if not isinstance(value, str):
        return value
    text = _GROUPS.get(value.strip().lower(), value.lower())
    days: set[int] = set()
    for part in re.sub(r"\s*[-–]\s*", "-", text).replace(",", " ").split():
        ends = [_weekday(name) for name in part.split("-", 1)]
        days |= {(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)}
    return tuple(sorted(days))


def _weekday(name: str) -> int:
    for number, weekday in enumerate(WEEKDAYS):
        if len(name) > 1 and weekday.lower().startswith(name):
            return number
    raise ValueError(f"{name!r} is not a weekday. Write, for example, mon-fri or tue,thu.")


class HistoryOptions(Frozen):
    # 0 is Monday; empty keeps every day.
    weekdays: Annotated[
        tuple[Annotated[int, Field(ge=0, le=6)], ...], BeforeValidator(_read_weekdays)
    ] = ()
    hold_out: Annotated[int, Field(ge=0)] = 0  # the latest days, kept back for a back-test
    resample: bool = False  # draw whole past days instead of fitting distributions
    date_order: DateOrder | None = None  # needed only where the file doesn't settle it
    decimal: Literal[".", ","] | None = None  # likewise
    encoding: str | None = None  # likewise
