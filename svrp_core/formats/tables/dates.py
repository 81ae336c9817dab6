"""Dates as people spell them. `03/04/2026` is read only where the file settles what it means."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from svrp_core.fitting.options import DateOrder
from svrp_core.formats.tables.faults import Faults
from svrp_core.formats.tables.times import DATE

_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {name[:3]: number for number, name in enumerate(_MONTH_NAMES.split(), 1)}
_MONTH = rf"(?P<month>(?:{'|'.join(_MONTHS)})[a-z]*)\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_WEEKDAY = r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?"
_ZONE = r"(?: ?(?:z|utc|gmt|[-+][\d:]+))?"
_TIME = rf"(?:t|,? (?:at )?)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?{_ZONE}"
_SPELLINGS = [
    re.compile(rf"'?(?:{_WEEKDAY},? )?{core}(?:{_TIME})?(?:,? \(?{_WEEKDAY}\)?)?")
    for core in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)(?P<mark>[-/.]) ?(?P<month>\d\d?)(?P=mark) ?{_YEAR}",
        rf"{_DAY}[-/ ]?{_MONTH},?[-/ ]?{_YEAR}",
        rf"{_MONTH}[-/ ]{_DAY},?[-/ ]{_YEAR}",
        rf"(?P<year>\d{{4}})[-/ ]{_MONTH}[-/ ]{_DAY}",
    )
]
_EXCEL_EPOCH = date(1899, 12, 30)
_SERIAL = re.compile(r"([345]\d{4})([.,]\d+)?")  # Excel's day numbers from 1982 to 2064
# With a month's name in any language.
_BARE_DAY = re.compile(rf"{DATE.pattern}|(?=.*[a-z]{{3}})[^:]*\b20\d\d", re.IGNORECASE)
_NO_YEARS = ("1899", "1900")  # a spreadsheet's 24:00
_YEARS = range(1970, 2100)


class _Readings(NamedTuple):
    """A cell's date if days come first, and if months do. They are equal where order is clear."""

    dmy: date | None
    mdy: date | None


def is_date(cell: str, serials: bool = False) -> bool:
    """Whether a cell is spelled as a date, even one that doesn't exist."""
    return _match(cell) is not None or (serials and bool(_SERIAL.fullmatch(cell)))


def is_bare_day(cell: str, serials: bool) -> bool:
    """Whether a cell names a day and no time."""
    is_serial = serials and cell.isdecimal() and _SERIAL.fullmatch(cell)
    return bool(is_serial or _BARE_DAY.fullmatch(cell)) and cell[:4] not in _NO_YEARS


def day_key(cell: str) -> str:
    """Equal for the cells of one day, whichever way round it is written and whatever the hour."""
    readings = _readings(cell)
    return str(readings.dmy or readings.mdy or cell)


def read_dates(
    places: Mapping[str, tuple[int, str]], order: DateOrder | None, faults: Faults
) -> dict[str, date]:
    """The date of each cell that has one. `places` gives each cell's row and column."""
    readings = {cell: _readings(cell) for cell in places}
    order = order or _settled_order(readings, places, faults)
    dates = {}
    for cell, both in readings.items():
        if day := getattr(both, order or "dmy") or (not order and both.mdy):
            dates[cell] = day
        elif any(both):
            first = "day" if order == "dmy" else "month"
            fault = f"{cell!r} is no date with the {first} first. Correct it, or --date-order."
            faults.add(*places[cell], fault)
        else:
            faults.add(*places[cell], f"{cell!r} is not a date. Write one such as 2026-04-03.")
    return dates


def _settled_order(
    readings: Mapping[str, _Readings], places: Mapping[str, tuple[int, str]], faults: Faults
) -> DateOrder | None:
    day_first = next((cell for cell, r in readings.items() if r.dmy and not r.mdy), None)
    month_first = next((cell for cell, r in readings.items() if r.mdy and not r.dmy), None)
    if day_first and month_first:
        faults.add(
            *places[month_first],
            f"{month_first!r} has the month first, but {day_first!r} in row "
            f"{places[day_first][0]} has the day first. Write all dates as 2026-04-03.",
        )
        return None
    if day_first or month_first:
        return "dmy" if day_first else "mdy"
    for cell, (dmy, mdy) in readings.items():
        if dmy and mdy and dmy != mdy:
            faults.add(
                *places[cell],
                f"{cell!r} is ambiguous: it may be {dmy.day} {dmy:%B} or {mdy.day} {mdy:%B}, and "
                "no other date settles it. Choose the order of dates (--date-order dmy or mdy), "
                "or write them as 2026-04-03.",
            )
            break
    return None


def _match(cell: str) -> re.Match[str] | None:
    text = " ".join(cell.lower().split())
    return next(filter(None, (spelling.fullmatch(text) for spelling in _SPELLINGS)), None)


def _readings(cell: str) -> _Readings:
    if serial := _SERIAL.fullmatch(cell):
        return _Readings(*[_EXCEL_EPOCH + timedelta(int(serial[1]))] * 2)
    if not (match := _match(cell)):
        return _Readings(None, None)
    year, day = int(match["year"]), int(match["day"])
    month = _MONTHS.get(match["month"][:3]) or int(match["month"])
    year += 2000 if len(match["year"]) == 2 else 0
    as_written = _date(year, month, day)
    # Nobody writes the month first with points between.
    may_swap = match.groupdict().get("mark") in ("/", "-")
    return _Readings(as_written, _date(year, day, month) if may_swap else as_written)


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if year in _YEARS else None
    except ValueError:
        return None
