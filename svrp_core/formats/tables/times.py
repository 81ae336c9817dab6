"""Clock times and lengths of time as people write them, in minutes."""

import re

from svrp_core.formats.tables.columns import unit_in
from svrp_core.formats.tables.numbers import Numbers, is_number
from svrp_core.model.uncertainty import MINUTES_A_DAY

MINUTES_IN = {"s": 1 / 60, "min": 1.0, "h": 60.0}
DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?([-/.])\d\d?\2\d{4}|\d\d?/\d\d?/\d\d)(?:[ T]+|$)"
)

_UNIT_WORDS = {"s": "s|secs?|seconds?", "min": "m|mins?|minutes?", "h": "h|hrs?|hours?"}
_CLOCK = re.compile(
    r"(?P<hours>\d\d?)(?:[:.h](?P<minutes>\d\d)(?::(?P<seconds>\d\d(?:\.\d+)?))?)?\s*"
    r"(?:(?P<half>[ap])\.?(?:m\.?)?|h|hrs|uhr)?\s*(?:\+(?P<days>\d))?"
)
_NAMED_TIMES = {"noon": "12:00", "midday": "12:00", "midnight": "00:00"}
# Spreadsheets keep 24:00 and later as a time on the first day of their calendar.
_FIRST_DAYS = ("1899-12-31", "1900-01-01")


def read_clock(cell: str) -> float:
    """Minutes after midnight from `8:00`, `8am`, `8h30` or `01:30+1`. A date before it is dropped.

    Raises ValueError with the cause and the remedy.
    """
    text = cell.lower().removeprefix("'")
    days = int(text.startswith(_FIRST_DAYS))
    if date := DATE.match(cell):
        text = text[date.end() :] or ("0:00" if days else "")
    parts = _CLOCK.fullmatch(_NAMED_TIMES.get(text, text))
    if parts:
        hours, minutes = int(parts["hours"]), int(parts["minutes"] or 0)
        if minutes < 60 and hours <= (12 if parts["half"] else 48):
            if parts["half"]:
                hours = hours % 12 + (12 if parts["half"] == "p" else 0)
            days += int(parts["days"] or 0)
            seconds = round(float(parts["seconds"] or 0))
            return days * MINUTES_A_DAY + hours * 60 + minutes + seconds / 60
    raise ValueError(f"{cell!r} is not a time. Write one such as 08:30 or 2pm.")


def read_duration(cell: str, numbers: Numbers, unit: str = "min") -> float:
    """Minutes from `15` (in `unit`), `15 min`, `1h 30m` or `0:15`. Raises ValueError."""
    if is_number(cell):
        return numbers.read(cell) * MINUTES_IN[unit]
    text = cell.lower()
    if parts := re.fullmatch(r"(\d+)[:h]([0-5]\d)(?::([0-5]\d))?", text):
        return int(parts[1]) * 60 + int(parts[2]) + int(parts[3] or 0) / 60
    term = r"([\d.,]+)\s*([a-z]+)\.?\s*"
    if re.fullmatch(f"(?:{term}){{1,3}}", text):
        terms = [(amount, time_unit(word)) for amount, word in re.findall(term, text)]
        if all(name for _, name in terms):
            return sum(numbers.read(amount) * MINUTES_IN[name or unit] for amount, name in terms)
    raise ValueError(f"{cell!r} is not a length of time. Write minutes, such as 15.")


def time_unit(header: str) -> str | None:
    """The unit that a header such as `Service (sec)` ends with: s, min or h."""
    return unit_in(header, _UNIT_WORDS)
