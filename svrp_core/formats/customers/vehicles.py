"""A workbook's sheet of vehicles: a row for each kind."""

from typing import Any

from svrp_core.formats.options import LoadOptions
from svrp_core.formats.tables.cells import ANSWERS, CellReader
from svrp_core.formats.tables.column_names import VEHICLE_COLUMNS
from svrp_core.formats.tables.columns import known_headers, match_columns
from svrp_core.formats.tables.faults import Faults
from svrp_core.formats.tables.numbers import is_number
from svrp_core.formats.tables.rows import Table
from svrp_core.formats.tables.times import time_unit
from svrp_core.model.base import listed
from svrp_core.model.fleet import VehicleKind

_TEXTS, _TIMES = ("name", "depot", "end_depot"), ("shift", "route_limit", "break_after")


def read_vehicles(
    table: Table | None, options: LoadOptions, has_volume: bool
) -> tuple[tuple[dict[str, Any], ...], list[str]]:
    """What each row states about its kind, so that blank cells still show as assumed."""
    if table is None:
        return (), []
    header, body = table.split(lambda row: known_headers(row.cells, VEHICLE_COLUMNS))
    rows = [row for row in body if not row.is_total]
    columns = match_columns(header.cells, VEHICLE_COLUMNS, {}, table.name)
    faults = Faults(table.name)
    cells = CellReader(table, rows, columns, options.decimal, faults)
    values = {meaning: _column(cells, meaning) for meaning in columns.index}
    if "volume_capacity" in values and not (has_volume or values.get("capacity")):
        values["capacity"] = values.pop("volume_capacity")
        if values["capacity"]:
            cells.notes.append(
                f"Orders have one measure, so {columns.header('volume_capacity')!r} is capacity."
            )
    kinds = []
    for count, row in enumerate(rows, 1):
        kind = {name: column[row.number] for name, column in values.items() if row.number in column}
        if len(rows) > 1:
            kind.setdefault("name", f"kind{count}")
        with faults.at(row.number):
            VehicleKind.parse(kind)
        kinds.append(kind)
    faults.raise_any()
    if columns.unused:
        cells.notes.append(f"Not used: {listed(columns.unused)}.")
    if len(kinds) > 1 and "count" not in columns.index:
        cells.notes.append("There is no column count, so each kind has as many vehicles as needed.")
    return tuple(kinds), [f"{table.name}: {note}" for note in cells.notes]


def _answer(cell: str) -> bool:
    if cell.lower() not in ANSWERS:
        raise ValueError(f"{cell!r} is not an answer. Write yes or no.")
    return ANSWERS[cell.lower()]


def _column(cells: CellReader, meaning: str) -> dict[int, Any]:
    if meaning in _TEXTS:
        return {number: str(text) for number, text in cells.texts(meaning).items()}
    if meaning == "ends_at_last_stop":
        return {number: bool(value) for number, value in cells.read(meaning, _answer).items()}
    if meaning == "break_minutes":
        return cells.durations(meaning)
    if meaning not in _TIMES:
        return cells.amounts(meaning)
    minutes, texts = cells.durations(meaning), cells.texts(meaning)
    if not time_unit(cells.columns.header(meaning)):
        for number in [n for n, value in minutes.items() if value <= 24 and is_number(texts[n])]:
            cells.notes.append(
                f"The {meaning} of {texts[number]} in row {number} was read as hours."
            )
            minutes[number] *= 60
    return minutes
