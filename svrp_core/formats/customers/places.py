"""A customer table, read into depots and customers."""

from collections import defaultdict
from typing import Any

from svrp_core.formats.customers.coordinates import read_coordinates
from svrp_core.formats.customers.depots import find_depot_rows
from svrp_core.formats.customers.sheet import CustomerSheet
from svrp_core.formats.customers.vehicles import read_vehicles
from svrp_core.formats.customers.windows import WindowReader
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import Reading, too_many_customers
from svrp_core.formats.tables.cells import CellReader, Column
from svrp_core.formats.tables.column_names import CUSTOMER_COLUMNS
from svrp_core.formats.tables.columns import rank
from svrp_core.formats.tables.faults import Faults, rows_named
from svrp_core.formats.tables.numbers import is_blank
from svrp_core.model.base import InputError, listed
from svrp_core.model.places import Customer, Depot, Place
from svrp_core.model.problem import MOST_CUSTOMERS


def read_customers(sheet: CustomerSheet, options: LoadOptions) -> Reading:
    """Raises one InputError that lists every faulty row."""
    faults = Faults(sheet.table.name)
    cells = CellReader(sheet.table, sheet.rows, sheet.columns, options.decimal, faults)
    _check_columns(sheet, options)
    _check_widths(sheet, faults)
    ids = _ids(cells)
    names = {row.number: str(row.cell(sheet.columns.index.get("name"))) for row in sheet.rows}
    depot_rows = find_depot_rows(cells, ids, options.depot)
    coordinates = read_coordinates(cells)
    on_globe = "lat" in coordinates or "x" not in coordinates
    window_reader = WindowReader(
        sheet.columns,
        cells.numbers("window_start", "window_end"),
        faults,
        options.time_unit,
        on_globe,
        abstract=bool(options.model) and "lat" not in coordinates,
    )
    windows = window_reader.read(sheet.rows, depot_rows)
    shared: dict[str, dict[int, Any]] = {"id": ids, "name": names, "address": _addresses(cells)}
    shared |= coordinates
    for end, name in enumerate(("window_start", "window_end")):
        shared[name] = {number: window[end] for number, window in windows.items()}
    orders = _orders(cells, depot_rows)
    faults.raise_any()

    places: dict[int, Place] = {}
    for number in ids:
        kind, fields = (Depot, shared) if number in depot_rows else (Customer, shared | orders)
        with faults.at(number):
            places[number] = kind.parse({k: v[number] for k, v in fields.items() if number in v})
    faults.raise_any()
    if len(places) - len(depot_rows) > MOST_CUSTOMERS:
        raise too_many_customers(sheet.table.name)
    if loaded := [number for number in depot_rows if orders["demand"].get(number)]:
        cells.notes.append(f"The demand in {rows_named(loaded)} is a depot's, and is not used.")
    has_volume = "volume" in sheet.columns.index
    fleet, fleet_notes = read_vehicles(sheet.others.get("vehicles"), options, has_volume)
    with_demand = depot_rows | orders["demand"].keys()
    return Reading(
        name=sheet.table.name,
        places=tuple(places.values()),
        rows={place.id: number for number, place in places.items()},
        fleet=fleet,
        notes=(*sheet.notes, *cells.notes, *window_reader.notes, *fleet_notes),
        no_demand=tuple(ids[number] for number in places if number not in with_demand),
    )


def _check_columns(sheet: CustomerSheet, options: LoadOptions) -> None:
    found = sheet.columns.index.keys()
    has_matrix = (
        options.distances or options.durations or {"distances", "durations"} & {*sheet.others}
    )
    halves = [pair for pair in (("lat", "lon"), ("x", "y")) if len(found & set(pair)) == 1]
    whole = any(found >= need for need in ({"lat", "lon"}, {"x", "y"}, {"coordinates"}))
    if whole or (not halves and (found & {"address", "postcode", "city"} or has_matrix)):
        return
    lacking = "lat and lon, x and y, or address"
    if halves:
        lacking = (set(halves[0]) - found).pop()
    hints = [note for note in sheet.columns.notes if "Did you mean" in note]
    message = (
        f"{sheet.table.name} has no column for {lacking}. Its columns are "
        f"{listed(list(filter(None, sheet.columns.headers)), 20)}. Name them in a header row, "
        'map the columns (--columns "lat=HEADER"), or add a distance matrix (--distances).'
    )
    raise InputError("\n".join([message, *hints]))


def _check_widths(sheet: CustomerSheet, faults: Faults) -> None:
    """A stray separator shifts every cell after it, so a row that is too long can't be trusted."""
    separator, width = sheet.table.separator, len(sheet.columns.headers)
    for row in sheet.rows:
        if separator and separator != "\t" and len(row.cells) > width:
            faults.add(
                row.number,
                "",
                f"it has {len(row.cells)} cells, and the header {width}. Put quotation marks "
                f"around cells that hold {separator!r}, or name the extra column.",
            )


def _ids(cells: CellReader) -> dict[int, str]:
    """The id column, else the names if they tell the rows apart, else 1, 2, 3 and so on."""
    columns, rows = cells.columns, cells.rows
    meaning = "id" if "id" in columns.index else "name"
    ids = {row.number: str(row.cell(columns.index.get(meaning))) for row in rows}
    names_customer = rank(columns.header("name"), "id", CUSTOMER_COLUMNS) is not None
    if meaning == "name" and not names_customer and len(set(ids.values()) - {""}) < len(rows):
        cells.notes.append("No column tells the rows apart, so their ids are 1, 2, 3 and so on.")
        return {row.number: str(count) for count, row in enumerate(rows, 1)}
    rows_of = defaultdict(list)
    for number, place_id in ids.items():
        rows_of[place_id].append(number)
    for place_id, numbers in rows_of.items():
        for number in numbers[bool(place_id) :]:
            fault = f"{place_id!r} repeats the id of row {numbers[0]}" if place_id else "no id"
            cells.faults.add(number, columns.header(meaning), f"{fault}. Give each row its own.")
    return ids


def _addresses(cells: CellReader) -> dict[int, str]:
    parts = [cells.texts(meaning) for meaning in ("address", "postcode", "city")]
    return {
        row.number: ", ".join(" ".join(p[row.number].split()) for p in parts if row.number in p)
        for row in cells.rows
    }


def _check_demands(cells: CellReader, depot_rows: set[int]) -> None:
    """An `n/a` passes for empty elsewhere, but an order of unknown size is not one of 0."""
    for row in cells.rows:
        cell = row.cell(cells.columns.index.get("demand"))
        if len(cell) > 1 and is_blank(cell) and row.number not in depot_rows:
            fault = f"{cell!r} is not a number. Write the order's size, or 0."
            cells.faults.add(row.number, cells.columns.header("demand"), fault)


def _orders(cells: CellReader, depot_rows: set[int]) -> dict[str, Column]:
    _check_demands(cells, depot_rows)
    from_variance = {n: value**0.5 for n, value in cells.amounts("demand_variance").items()}
    spread = cells.amounts("demand_std")
    if clashes := [n for n in spread if abs(from_variance.get(n, spread[n]) - spread[n]) > 0.01]:
        cells.notes.append(f"In {rows_named(clashes)}, demand_std was taken over demand_variance.")
    service, spelt = cells.durations("service_minutes"), cells.texts("service_minutes")
    if long := [n for n, minutes in service.items() if minutes > 240 and spelt[n].count(":") == 1]:
        cells.notes.append(
            f"The service time in {rows_named(long)} was read as hours and minutes: "
            f"{spelt[long[0]]} is {service[long[0]]:g} minutes. If that is wrong, write minutes."
        )
    return {
        "demand": cells.amounts("demand"),
        "volume": cells.amounts("volume"),
        "demand_std": from_variance | spread,
        "order_probability": cells.shares("order_probability"),
        "service_minutes": service,
        "priority": cells.priorities("priority", depot_rows),
    }
