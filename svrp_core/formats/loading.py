"""From any input to a problem: the file first, then the settings, then the flags."""

from dataclasses import replace
from difflib import get_close_matches
from os.path import isfile
from typing import Any

from svrp_core.formats.assembling import Loaded, lacking_parts, matrix_sources, problem_from
from svrp_core.formats.customers.sheet import CustomerSheet, find_customers
from svrp_core.formats.inputs import is_table, read_file, with_corrections
from svrp_core.formats.matrices.files import read_matrices
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import Reading
from svrp_core.formats.samples import load_sample, sample_names
from svrp_core.formats.settings_file import read_settings
from svrp_core.formats.sources import Source, fetch
from svrp_core.formats.warnings import location_warnings, problem_warnings
from svrp_core.model.base import InputError
from svrp_core.model.places import Customer, Depot, Place
from svrp_core.model.problem import Problem

__all__ = ["LoadOptions", "Loaded", "check_input", "customer_sheet", "load_problem"]

_NO_OPTIONS = LoadOptions()


def load_problem(source: Source, options: LoadOptions = _NO_OPTIONS) -> Loaded:
    """Read a table, a workbook, a benchmark file, a saved problem or a sample by its name."""
    options = _settled(options)
    reading = _read(source, options)
    loaded = problem_from(reading, options)
    problem, road_notes = _on_roads(loaded.problem, options)
    problem, trip_notes = _with_trips(problem, options)
    warnings = [
        *loaded.warnings,
        *road_notes,
        *trip_notes,
        *problem_warnings(problem, reading.rows),
    ]
    return replace(loaded, problem=problem, warnings=warnings)


def check_input(source: Source, options: LoadOptions = _NO_OPTIONS) -> dict[str, Any]:
    """How the input was understood. It needs no depot, and asks no road server."""
    options = _settled(options)
    reading = _read(source, options)
    vehicles: dict[str, Any] = {}
    if lacking_parts(reading, options):
        places, warnings = _checked_in_part(reading, options)
    else:
        loaded = problem_from(reading, options)
        problem, trip_notes = _with_trips(loaded.problem, options)
        places, vehicles = problem.places, _fleet_and_locks(problem)
        warnings = [*loaded.warnings, *trip_notes, *problem_warnings(problem, reading.rows)]
    return {
        "depots": [_described(place) for place in places if isinstance(place, Depot)],
        "customers": [_described(place) for place in places if isinstance(place, Customer)],
        **vehicles,
        "warnings": warnings,
    }


def customer_sheet(source: Source, options: LoadOptions = _NO_OPTIONS) -> CustomerSheet | None:
    """The input's table with the meaning of its columns, or None if it isn't a table."""
    if _is_sample(source):
        return None
    file, options = fetch(source), _settled(options)
    return find_customers(file, options) if is_table(file, options) else None


def _read(source: Source, options: LoadOptions) -> Reading:
    if _is_sample(source):
        return with_corrections(Reading.of(str(source), load_sample(str(source))), options)
    return _geocoded(read_file(fetch(source), options), options)


def _is_sample(source: Source) -> bool:
    """A file of the same name wins."""
    if not isinstance(source, str) or isfile(source):
        return False
    close = get_close_matches(source, sample_names(), n=1, cutoff=0.75)
    if close and source != close[0]:
        raise InputError(f"There is no file or sample {source}. Did you mean {close[0]}?")
    return bool(close)


def _settled(options: LoadOptions) -> LoadOptions:
    return read_settings(options.settings).under(options)


def _checked_in_part(reading: Reading, options: LoadOptions) -> tuple[tuple[Place, ...], list[str]]:
    """Settings, matrices and history need a whole problem, so they meet a provisional one."""
    notes = lacking_parts(reading, options)
    if sources := matrix_sources(reading, options):
        notes += read_matrices(sources, reading.places, options)[1]
    notes += location_warnings(reading.places, reading.rows)
    if not reading.customers:
        return reading.places, [*reading.notes, *notes]
    depots = reading.depots or (Depot(id="(no depot)"),)
    provisional = replace(
        reading,
        places=tuple(place.replace(x=0, y=0) for place in depots + reading.customers),
        sheets={kind: file for kind, file in reading.sheets.items() if kind == "history"},
        fleet=(),
    )
    settings = read_settings(options.settings).values
    settings = {name: value for name, value in settings.items() if name not in ("input", "locks")}
    unmapped = options.replace(distances=None, durations=None, settings=settings)
    loaded = problem_from(provisional, unmapped)
    customers = (
        fitted.replace(x=read.x, y=read.y)
        for read, fitted in zip(reading.customers, loaded.problem.customers, strict=True)
    )
    return (*reading.depots, *customers), [*loaded.warnings, *notes]


def _geocoded(reading: Reading, options: LoadOptions) -> Reading:
    addresses = {place.id: place.address for place in reading.unlocated if place.address}
    if not (options.geocode and addresses):
        return reading
    from svrp_core.roads.geocoding import locate

    found, notes = locate(addresses)
    return replace(reading.with_locations(found), notes=(*reading.notes, *notes))


def _on_roads(problem: Problem, options: LoadOptions) -> tuple[Problem, list[str]]:
    if not options.osrm and (not problem.on_globe or problem.travel.matrices):
        return problem, []
    from svrp_core.roads.osrm import named_server, road_notes, with_road_matrices

    if url := options.osrm or named_server():
        problem = with_road_matrices(problem, url)
        return problem, road_notes(problem, url)
    return problem, []


def _with_trips(problem: Problem, options: LoadOptions) -> tuple[Problem, list[str]]:
    """After the roads, whose minutes are the planned ones where the file gives none."""
    if not options.trips:
        return problem, []
    from svrp_core.formats.history import load_trips

    return load_trips(problem, options.trips, options.history_options)


def _fleet_and_locks(problem: Problem) -> dict[str, Any]:
    """Only what was stated."""
    keys = {key.removeprefix("fleet.") for key in problem.stated if key.startswith("fleet.")}
    fleet = [kind.model_dump(include={"name", *keys}) for kind in problem.fleet] if keys else []
    locks = [lock.model_dump(mode="json") for lock in problem.locks]
    return {name: values for name, values in (("fleet", fleet), ("locks", locks)) if values}


def _described(place: Place) -> dict[str, Any]:
    fields = place.model_dump(exclude_defaults=True, exclude={"window_start", "window_end"})
    if isinstance(place, Customer):
        fields |= {"name": place.name, "demand": place.demand}
    if place.window_start is not None or place.window_end is not None:
        fields["window"] = [place.window_start or 0, place.window_end]
    return fields
