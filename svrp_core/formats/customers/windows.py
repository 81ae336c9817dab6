"""Time windows of a customer table. What a bare number means depends on the whole column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from svrp_core.formats.options import TimeUnit
from svrp_core.formats.tables.columns import Columns
from svrp_core.formats.tables.faults import Faults, rows_named
from svrp_core.formats.tables.numbers import Numbers, is_blank, is_number
from svrp_core.formats.tables.rows import Row
from svrp_core.formats.tables.times import DATE, read_clock, time_unit
from svrp_core.model.assumptions import clock
from svrp_core.model.uncertainty import MINUTES_A_DAY

Window = tuple[float | None, float | None]

_ANY_TIME = re.compile(r"any ?(time)?|all day|24 ?h|24/7", re.IGNORECASE)
_BETWEEN = re.compile(r"\s*(?:[-–—]|\bto\b|\bbis\b)\s*", re.IGNORECASE)
_RANGE = re.compile(r"\d[\d:.apmh ]*[-–][\d:.apmh ]+", re.IGNORECASE)
_EVENING, _MORNING, _NOON = 18 * 60, 8 * 60, 12 * 60
_OTHERWISE = "If that is wrong, write times such as 08:00, or choose the unit (--time-unit)."


@dataclass
class WindowReader:
    columns: Columns
    numbers: Numbers
    faults: Faults
    unit: TimeUnit | None  # as the user stated it
    on_globe: bool
    abstract: bool  # a published model on a plane, whose times are plain units
    notes: list[str] = field(default_factory=list)

    def read(self, rows: Sequence[Row], depot_rows: set[int]) -> dict[int, Window]:
        """Each row's window, by row number."""
        cells: dict[int, tuple[str, str]] = {}
        for row in rows:
            with self.faults.at(row.number, self.columns.header("window")):
                cells[row.number] = self._cells(row)
        units = self._units(cells)
        windows = {
            number: (
                self._time(number, "window_start", start, units[number]),
                self._time(number, "window_end", end, units[number]),
            )
            for number, (start, end) in cells.items()
        }
        self._note_guesses(cells, units, windows)
        return self._over_midnight(windows, cells, depot_rows)

    def _cells(self, row: Row) -> tuple[str, str]:
        start, end, both = (
            "" if is_blank(cell) or _ANY_TIME.fullmatch(cell) else cell
            for name in ("window_start", "window_end", "window")
            for cell in [row.cell(self.columns.index.get(name))]
        )
        if bool(start) != bool(end) and _RANGE.fullmatch(start + end):
            return _split(start + end)
        return _split(both) if both and not (start or end) else (start, end)

    def _units(self, cells: dict[int, tuple[str, str]]) -> dict[int, str]:
        """For each row, what its bare numbers count."""
        if stated := self._stated_unit():
            return dict.fromkeys(cells, stated)
        values = {number: self._bare_values(pair) for number, pair in cells.items()}
        everything = [value for pair in values.values() for value in pair]
        padded = any(re.fullmatch(r"0\d{3}", cell) for pair in cells.values() for cell in pair)
        usual = "minutes" if self.abstract else _guess_unit(everything, padded)
        if usual != "minutes" or not self.on_globe:
            return dict.fromkeys(cells, usual)
        # Nobody takes deliveries from 00:08 to 00:17, whatever the other rows say.
        return {
            n: "hours" if 0 < max(pair, default=0) <= 24 else usual for n, pair in values.items()
        }

    def _stated_unit(self) -> str | None:
        headers = {time_unit(self.columns.header(name)) for name in ("window_start", "window_end")}
        return self.unit or (
            "minutes" if "min" in headers else "seconds" if "s" in headers else None
        )

    def _bare_values(self, pair: tuple[str, str]) -> list[float]:
        try:
            return [self.numbers.read(cell) for cell in pair if is_number(cell)]
        except ValueError:
            return []  # reported when the cell is read as a time

    def _time(self, row: int, meaning: str, cell: str, unit: str) -> float | None:
        if not cell:
            return None
        with self.faults.at(row, self._header(meaning)):
            if not is_number(cell):
                return read_clock(cell)
            minutes = _in_minutes(self.numbers.read(cell), unit)
            if minutes < 0 or (self.on_globe and minutes > 7 * MINUTES_A_DAY):
                raise ValueError(f"{cell!r} is not a time of day. Write one such as 08:30.")
            return minutes
        return None

    def _header(self, meaning: str) -> str:
        return self.columns.header(meaning) or self.columns.header("window")

    def _note_guesses(
        self, cells: dict[int, tuple[str, str]], units: dict[int, str], windows: dict[int, Window]
    ) -> None:
        doubtful: dict[str, list[tuple[int, str]]] = {}
        values = [value for pair in cells.values() for value in self._bare_values(pair)]
        like_clocks = all(_like_a_clock(value) for value in values)
        for number, pair in cells.items():
            own = self._bare_values(pair)
            if any(own) and (units[number] != "minutes" or max(own) <= 24 or like_clocks):
                end = 1 if is_number(pair[1]) else 0
                example = f"{pair[end]} is {clock(windows[number][end] or 0)}"
                doubtful.setdefault(units[number], []).append((number, example))
        for unit, found in doubtful.items() if not self._stated_unit() else ():
            self.notes.append(
                f"The windows in {rows_named(number for number, _ in found)} were read as "
                f"{_UNIT_NAMES[unit]}: {found[0][1]}. {_OTHERWISE}"
            )
        dates = {date[1] for pair in cells.values() if (date := DATE.match(pair[0] or pair[1]))}
        if len(dates) > 1:
            self.notes.append(
                f"The windows fall on {len(dates)} dates, and all were planned as one day. "
                "Remove the rows of other days."
            )

    def _over_midnight(
        self, windows: dict[int, Window], cells: dict[int, tuple[str, str]], depot_rows: set[int]
    ) -> dict[int, Window]:
        overnight = []
        for number, (start, end) in windows.items():
            if start is not None and end == 0 and not self.abstract:
                windows[number] = start, MINUTES_A_DAY
            elif start is not None and end is not None and end < start:
                if not self.abstract and _is_night(start, end, cells[number]):
                    windows[number] = start, end + MINUTES_A_DAY
                    overnight.append(number)
                    continue
                windows[number] = None, None
                self.faults.add(
                    number,
                    self._header("window_end"),
                    f"the window ends ({cells[number][1]}) before it starts ({cells[number][0]}). "
                    f"Swap the times, or write {clock(end + MINUTES_A_DAY)} for the next day.",
                )
        if overnight:
            begins = _night_begins(windows, depot_rows)
            for number, (start, end) in windows.items():
                if end is not None and end < begins and number not in depot_rows:
                    later = None if start is None else start + MINUTES_A_DAY
                    windows[number] = later, end + MINUTES_A_DAY
                    overnight.append(number)
            self.notes.append(f"The windows in {rows_named(overnight)} end after midnight.")
        return windows


_UNIT_NAMES = {
    "minutes": "minutes after midnight",
    "hours": "hours",
    "h.mm": "hours and minutes",
    "hhmm": "hours and minutes",
    "days": "spreadsheet times",
}


def _split(cell: str) -> tuple[str, str]:
    if limit := re.fullmatch(r"(?i)(?:(after|from)|before|by|until) +([^-–]+)", cell):
        return (limit[2], "") if limit[1] else ("", limit[2])
    parts = _BETWEEN.split(cell)
    if len(parts) != 2:
        raise ValueError(f"{cell!r} is not one window. Write one such as 08:00-12:00.")
    start, end = parts
    half = re.search(r"(?i)[ap]\.?m\.?$", end)
    if half and re.fullmatch(r"(0?\d|1[0-2])([:.]\d\d)?", start):  # 1-3pm, but 9-5pm
        start += half[0] if read_clock(start + half[0]) <= read_clock(end) else "am"
    return start, end


def _guess_unit(values: list[float], padded: bool) -> str:
    largest = max(values, default=0)
    fractions = {round(value % 1 * 100, 6) for value in values}
    if largest < 1.5 and fractions != {0}:
        return "days"
    if largest <= 24:
        return "h.mm" if max(fractions, default=0) < 60 and fractions - {0, 25, 50} else "hours"
    if padded or (largest > MINUTES_A_DAY and all(map(_like_a_clock, values))):
        return "hhmm"
    return "minutes"


def _like_a_clock(value: float) -> bool:
    """Whether a number could be 8:30 written as 830."""
    return 500 <= value <= 2400 and value % 100 in (0, 15, 30, 45)


def _in_minutes(value: float, unit: str) -> float:
    if unit in ("hhmm", "h.mm"):
        hours, minutes = divmod(round(value * (100 if unit == "h.mm" else 1)), 100)
        if minutes >= 60:
            raise ValueError(f"{value:g} is not hours and minutes. Write a time such as 08:30.")
        return hours * 60 + minutes
    if unit == "days":
        return round(value * MINUTES_A_DAY)
    return value * {"hours": 60, "minutes": 1, "seconds": 1 / 60}[unit]


def _is_night(start: float, end: float, cells: tuple[str, str]) -> bool:
    """22:00 to 06:00 is a night, whereas 17:00 to 08:00 is more likely a day, swapped."""
    first, last = (DATE.match(cell) for cell in cells)
    if first and last:
        return first[1] != last[1]
    return _EVENING <= start < MINUTES_A_DAY and end <= _MORNING and start - end >= _NOON


def _night_begins(windows: dict[int, Window], depot_rows: set[int]) -> float:
    """On a night shift, windows that end before this time belong to the next morning."""
    openings = [windows[row][0] for row in depot_rows if row in windows]
    if stated := [opening for opening in openings if opening is not None]:
        return min(stated) if min(stated) >= _NOON else 0
    times = [time for window in windows.values() for time in window if time is not None]
    return 0 if any(_MORNING < time < _EVENING for time in times) else _NOON
