"""The columns of an exported table, and the plan as CSV."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from svrp_core.exports.handout import Call, Handout
from svrp_core.formats.tables.labels import guarded

Value = str | float | None


@dataclass(frozen=True)
class Column:
    name: str  # in CSV and GeoJSON
    heading: str  # in a workbook
    style: Literal["text", "number", "time", "share"]
    value: Callable[[Call], Value]
    width: int = 11  # characters


def _arrival(point: int) -> Callable[[Call], Value]:
    return lambda call: call.arrival[point] if call.arrival else None


_ALWAYS = ("stop", "type", "id", "name")
_COLUMNS = (
    Column("stop", "Stop", "number", lambda call: call.number, 6),
    Column("type", "Type", "text", lambda call: call.type, 10),
    Column("id", "Id", "text", lambda call: call.place.id, 9),
    Column("name", "Name", "text", lambda call: call.place.name, 28),
    Column("address", "Address", "text", lambda call: call.place.address, 32),
    Column("demand", "Usual order", "number", lambda call: call.demand, 8),
    Column("volume", "Usual volume", "number", lambda call: call.volume, 8),
    Column("window_start", "Window opens", "time", lambda call: call.place.window_start, 9),
    Column("window_end", "Window closes", "time", lambda call: call.place.window_end, 9),
    Column("arrival_p5", "Early arrival (5%)", "time", _arrival(0)),
    Column("arrival_p50", "Usual arrival", "time", _arrival(1), 9),
    Column("arrival_p95", "Late arrival (95%)", "time", _arrival(2), 12),
    Column("chance_late", "Chance late", "share", lambda call: call.late, 9),
    Column("chance_short", "Chance short", "share", lambda call: call.short, 9),
    Column("departure_minutes", "Departure (minutes)", "number", lambda call: call.departure),
    Column("wait_minutes", "Wait (minutes)", "number", lambda call: call.wait),
    Column("refill_below", "Refill below", "number", lambda call: call.refill_below, 9),
    Column("break_minutes", "Break after (minutes)", "number", lambda call: call.rest, 12),
    Column("lat", "Lat", "number", lambda call: call.place.lat),
    Column("lon", "Lon", "number", lambda call: call.place.lon),
    Column("x", "X", "number", lambda call: call.place.x, 9),
    Column("y", "Y", "number", lambda call: call.place.y, 9),
    Column("reason", "Reason", "text", lambda call: call.reason, 40),
    Column("remedy", "Remedy", "text", lambda call: call.remedy, 40),
)


def filled_columns(calls: list[Call]) -> list[Column]:
    return [
        column
        for column in _COLUMNS
        if column.name in _ALWAYS or any(column.value(call) not in (None, "") for call in calls)
    ]


def plain_value(handout: Handout, column: Column, call: Call) -> Value:
    """With times of day as text, and chances to a hundredth of a percent."""
    value = column.value(call)
    if value is None or isinstance(value, str):
        return value
    if column.style == "time":
        return round(value, 2) if handout.problem.benchmark else handout.time(value)
    return round(value, 4) if column.style == "share" else value


def csv_bytes(handout: Handout) -> bytes:
    """Every plan of a problem has the same columns, so that a program can rely on them."""
    unused = {"x", "y"} if handout.problem.on_globe else {"lat", "lon"}
    columns = [column for column in _COLUMNS if column.name not in unused]
    rows: list[tuple[Value, Value, Call]] = [
        (sheet.number, sheet.vehicle, call) for sheet in handout.sheets for call in sheet.calls
    ]
    rows += [(None, None, call) for call in handout.unserved]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["route", "vehicle", *(column.name for column in columns)])
    for route, vehicle, call in rows:
        values = [route, vehicle, *(plain_value(handout, column, call) for column in columns)]
        writer.writerow(map(_cell, values))
    # Without the mark, Excel garbles accents; with it, some programs misread the first heading.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _cell(value: Value) -> str:
    if isinstance(value, str):
        return guarded(value)
    return "" if value is None else f"{value:.15g}"
