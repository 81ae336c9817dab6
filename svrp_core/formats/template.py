"""A workbook to fill in, with a small example on each sheet. It loads as it is."""

import io
from collections.abc import Sequence
from datetime import date, time, timedelta
from typing import Any

_CUSTOMERS = {
    "id": "Any text that tells the rows apart.",
    "name": "Shown on maps and in exports.",
    "type": "depot or customer. Vehicles start from the first depot.",
    "lat": "Latitude in degrees. Only a place is required: lat and lon, or an address.",
    "lon": "Longitude in degrees.",
    "address": "Looked up only if you ask, and only where lat and lon are empty.",
    "demand": "The average order, in the unit of the vehicles' capacity.",
    "demand_std": "How much the order varies from day to day (standard deviation).",
    "order_probability": "The share of days with an order, from 0 to 1.",
    "service_minutes": "Minutes at the stop.",
    "window_start": "The earliest time to serve. For a depot, when it opens.",
    "window_end": "The latest time to arrive. For a depot, when it closes.",
    "priority": "Higher is served first when not all can be.",
    "volume": "Of the average order, where space can run out before weight does.",
}
_VEHICLES = {
    "name": "One row for each kind of vehicle.",
    "count": "Empty: as many as needed.",
    "capacity": "In the unit of the demand. Empty: any load.",
    "volume_capacity": "In the unit of the customers' volume. Empty: any volume.",
    "reloads": "How often a route may go back to its depot for another trip. Empty: never.",
    "depot": "The id of the depot where it starts. Empty: the first.",
    "end_depot": "Empty: where it started.",
    "ends_at_last_stop": "yes if the drive back doesn't count.",
    "shift_minutes": "Overtime begins after this.",
    "route_limit_minutes": "No route is planned longer than this. Empty: no limit.",
    "break_after_minutes": "Time at work before the driver's break. Empty: no break.",
    "break_minutes": "The length of the break.",
    "cost_per_vehicle": "For each day that it is used.",
    "cost_per_km": "Fuel and wear.",
    "pay_per_hour": "From departure to return.",
    "overtime_per_hour": "Replaces the pay after the shift.",
}
_HISTORY = {
    "date": "One row for each past order. Delete all the rows if you have no history.",
    "id": "The customer's id. A history replaces that customer's demand columns.",
    "demand": "The size of the order.",
}
_PLACES: list[tuple[Any, ...]] = [
    ("D", "Main depot", "depot", 40.372, -3.669, *[None] * 5, time(7), time(17)),
    ("001", "Amber Pantry", "customer", 40.434, -3.703, None, 12, 3, 1, 10, time(8), time(12)),
    ("002", "Birch Market", "customer", 40.431, -3.674, None, 20, 4, 1, 15, time(9), time(13)),
    ("003", "Cedar Deli", "customer", 40.404, -3.701, None, 8, 2, 0.8, 10, None, None, 2),
]
_PAST_ORDERS = {
    "001": (12, 9, 15, 11, 13, 8, 16, 12, 10, 14),
    "002": (20, 24, 17, 21, 15, 26, 19, 22, 16, 20),
    "003": (8, 0, 10, 6, 9, 7, 0, 11, 5, 8),
}
_FIRST_MONDAY = date(2026, 3, 2)
_FORMATS = {"id": "@", "depot": "@", "end_depot": "@", "date": "yyyy-mm-dd"}
_FORMATS |= {"window_start": "hh:mm", "window_end": "hh:mm"}


def template_workbook() -> bytes:
    import xlsxwriter

    sheets = {"Customers": _CUSTOMERS, "Vehicles": _VEHICLES, "History": _HISTORY}
    history = [
        (_FIRST_MONDAY + timedelta(weeks=day // 5, days=day % 5), place_id, size)
        for place_id, sizes in _PAST_ORDERS.items()
        for day, size in enumerate(sizes)
        if size
    ]
    vans = [("van", None, 30, None, None, "D", None, "no", 480, None, None, None, 40, 0.4, 24, 36)]
    meanings = [(sheet, *column) for sheet, columns in sheets.items() for column in columns.items()]
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        _add_sheet(workbook, "Customers", list(_CUSTOMERS), _PLACES)
        _add_sheet(workbook, "Vehicles", list(_VEHICLES), vans)
        _add_sheet(workbook, "History", list(_HISTORY), sorted(history))
        _add_sheet(workbook, "Help", ["sheet", "column", "meaning"], meanings).autofit()
    return output.getvalue()


def _add_sheet(
    workbook: Any, name: str, headers: list[str], rows: Sequence[tuple[Any, ...]]
) -> Any:
    sheet = workbook.add_worksheet(name)
    sheet.write_row(0, 0, headers, workbook.add_format({"bold": True, "bottom": 1}))
    sheet.freeze_panes(1, 0)
    for column, header in enumerate(headers):
        # The whole column is formatted, so that an id typed as 007 stays 007.
        style = workbook.add_format({"num_format": _FORMATS.get(header, "General")})
        sheet.set_column(column, column, 18, style)
        cells = [row[column] if column < len(row) else None for row in rows]
        sheet.write_column(1, column, cells, style)
    return sheet
