"""Past trips: a row for each leg driven, with its planned and its actual time."""

import numpy as np

from svrp_core.fitting.options import HistoryOptions
from svrp_core.fitting.trips import WILDEST_RATIO, Trips, with_trips
from svrp_core.formats.history.sheets import header_and_rows, numbers_of, sheet_named
from svrp_core.formats.sources import Source
from svrp_core.formats.tables.column_names import TRIP_COLUMNS
from svrp_core.formats.tables.columns import Columns, known_headers, match_columns
from svrp_core.formats.tables.dates import day_key
from svrp_core.formats.tables.faults import Faults, rows_named
from svrp_core.formats.tables.labels import Directory
from svrp_core.formats.tables.numbers import Numbers, is_blank
from svrp_core.formats.tables.rows import Row
from svrp_core.formats.tables.times import read_duration, time_unit
from svrp_core.model.base import InputError, listed
from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel.arrays import Doubles


def load_trips(
    problem: Problem, source: Source, options: HistoryOptions
) -> tuple[Problem, list[str]]:
    table = sheet_named(source, ("trip",), options)
    header, rows = header_and_rows(table, lambda row: known_headers(row.cells, TRIP_COLUMNS))
    columns = match_columns(header.cells, TRIP_COLUMNS, {}, table.name)
    has = columns.index.keys()
    if "actual" not in has or not ("planned" in has or {"from", "to"} <= has):
        raise InputError(
            f"{table.name} needs the columns planned and actual, with each leg's minutes, or from, "
            f"to and actual. It has {listed(list(header.cells))}."
        )
    faults, numbers = Faults(table.name), numbers_of(table, options)
    actual = _minutes(rows, columns, "actual", numbers, faults)
    if "planned" in has:
        planned = _minutes(rows, columns, "planned", numbers, faults)
    else:
        planned = _nominal_minutes(problem, rows, columns, faults)
    faults.raise_any()
    usable, notes = _usable(rows, planned, actual, table.name)
    keys = [day_key(row.cell(columns.index.get("date"))) for row in rows]
    days = np.unique(keys, return_inverse=True)[1]
    trips = Trips(table.name, planned[usable], actual[usable], days[usable])
    fitted, fit_notes = with_trips(problem, trips)
    return fitted, [*fit_notes, *notes, *table.notes]


def _minutes(
    rows: list[Row], columns: Columns, meaning: str, numbers: Numbers, faults: Faults
) -> Doubles:
    """0 for an empty cell."""
    header, minutes = columns.header(meaning), np.zeros(len(rows))
    # A unit that only one of the two headers names holds for both.
    units = (time_unit(columns.header(name)) for name in (meaning, "planned", "actual"))
    unit = next(filter(None, units), "min")
    for index, row in enumerate(rows):
        if not is_blank(cell := row.cell(columns.index[meaning])):
            with faults.at(row.number, header):
                minutes[index] = read_duration(cell, numbers, unit)
                if minutes[index] < 0:
                    raise ValueError(f"{cell!r} is negative. Write the minutes that the leg took.")
    return minutes


def _nominal_minutes(
    problem: Problem, rows: list[Row], columns: Columns, faults: Faults
) -> Doubles:
    directory, ends = Directory(problem.places), []
    for row in rows:
        for meaning in ("from", "to"):
            label = row.cell(columns.index[meaning])
            ends.append(directory.id_of(label))
            if ends[-1] is None:
                fault = (
                    f"{directory.describe([label])} is no depot or customer. Use an id or a name."
                )
                faults.add(row.number, columns.header(meaning), fault)
    faults.raise_any()
    visited = set(ends)
    places = [place for place in problem.places if place.id in visited]
    index_of: dict[str | None, int] = {place.id: index for index, place in enumerate(places)}
    indices = np.array([index_of[id_] for id_ in ends])
    _, minutes = problem.travel.legs(places, problem.on_globe)
    return np.asarray(minutes[indices[::2], indices[1::2]], float)


def _usable(
    rows: list[Row], planned: Doubles, actual: Doubles, name: str
) -> tuple[np.ndarray, list[str]]:
    timed = (planned > 0) & (actual > 0)
    wild = timed & ((actual > WILDEST_RATIO * planned) | (planned > WILDEST_RATIO * actual))
    if wild.sum() > timed.sum() / 2:
        raise InputError(
            f"{name}: most actual times are over {WILDEST_RATIO:g} times longer or shorter than "
            "planned. Give both in minutes, or end the headers with their units, as in actual_s."
        )
    reasons = {
        "with a time that is empty or 0": ~timed,
        f"as over {WILDEST_RATIO:g} times longer or shorter than planned": wild,
    }
    notes = [
        f"Left out of {name} {reason}: {rows_named(rows[i].number for i in np.flatnonzero(flags))}."
        for reason, flags in reasons.items()
        if flags.any()
    ]
    return timed & ~wild, notes
