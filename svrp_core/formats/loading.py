"""From any input to a problem: the file first, then the settings, then the flags."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path, PurePath
from typing import Any

from svrp_core.formats.benchmark_text import is_solomon, is_vrplib
from svrp_core.formats.benchmarks import read_solomon, read_vrplib
from svrp_core.formats.coordinates import with_fixed_coordinates
from svrp_core.formats.customer_sheet import CustomerSheet, find_customers
from svrp_core.formats.customers import find_place, read_customers
from svrp_core.formats.faults import Faults
from svrp_core.formats.matrices import read_matrices
from svrp_core.formats.matrix_tables import Kind
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import Reading
from svrp_core.formats.samples import load_sample, sample_names
from svrp_core.formats.saved import read_saved_problem
from svrp_core.formats.settings_file import apply_settings, read_settings
from svrp_core.formats.sources import Source, Upload, decode, fetch
from svrp_core.formats.warnings import location_warnings, named, problem_warnings
from svrp_core.formats.workbooks import is_workbook
from svrp_core.model.base import InputError
from svrp_core.model.places import Customer, Depot, Place
from svrp_core.model.problem import Problem
from svrp_core.model.settings import with_settings

__all__ = ["LoadOptions", "Loaded", "check_input", "load_problem"]

_NO_OPTIONS = LoadOptions()


@dataclass(frozen=True)
class Loaded:
    problem: Problem
    warnings: list[str] = field(default_factory=list)
    search: dict[str, Any] = field(default_factory=dict)  # values for SearchSettings


def load_problem(source: Source, options: LoadOptions = _NO_OPTIONS) -> Loaded:
    """Read a table, a workbook, a benchmark file, a saved problem or a sample by its name."""
    source, options = _fetched(source), _settled(options)
    reading = _geocoded(read_input(source, options), options)
    loaded = problem_from(reading, source, options)
    problem, road_notes = _on_roads(loaded.problem, options)
    warnings = [*loaded.warnings, *road_notes, *problem_warnings(problem, reading.rows)]
    return replace(loaded, problem=problem, warnings=warnings)


def check_input(source: Source, options: LoadOptions = _NO_OPTIONS) -> dict[str, Any]:
    """How the input was understood. It needs no depot, and asks no road server."""
    source, options = _fetched(source), _settled(options)
    reading = _geocoded(read_input(source, options), options)
    if reading.depots and reading.customers and not _to_look_up(reading, source, options):
        loaded = problem_from(reading, source, options)
        places = loaded.problem.places
        warnings = [*loaded.warnings, *problem_warnings(loaded.problem, reading.rows)]
    else:
        places, warnings = _checked_in_part(reading, source, options)
    return {
        "depots": [_described(place) for place in places if isinstance(place, Depot)],
        "customers": [_described(place) for place in places if isinstance(place, Customer)],
        "warnings": warnings,
    }


def customer_sheet(source: Source, options: LoadOptions = _NO_OPTIONS) -> CustomerSheet | None:
    """The input's table with the meaning of its columns, or None if it isn't a table."""
    source, options = _fetched(source), _settled(options)
    if isinstance(source, Upload) and _whole_problem_text(source, options) is None:
        return find_customers(source, options)
    return None


def read_input(source: Source, options: LoadOptions) -> Reading:
    """What the input alone says."""
    source = _fetched(source)
    if not isinstance(source, Upload):
        reading = Reading.of(str(source), load_sample(str(source)))
    elif (text := _whole_problem_text(source, options)) is None:
        reading = read_customers(find_customers(source, options), options)
    elif text.lstrip().startswith(("{", "[")):
        reading = Reading.of(source.name, read_saved_problem(source.name, text))
    else:
        reading = (read_solomon if is_solomon(text) else read_vrplib)(source.name, text)
    if options.depot:
        reading = _with_depot_first(reading, options.depot)
    if options.fix_coordinates:
        reading = with_fixed_coordinates(reading, options.geocode)
    return reading


def with_locations(reading: Reading, found: Mapping[str, tuple[float, float]]) -> Reading:
    places = tuple(
        place.replace(lat=found[place.id][0], lon=found[place.id][1])
        if place.id in found
        else place
        for place in reading.places
    )
    return replace(reading, places=places)


def problem_from(reading: Reading, source: Source, options: LoadOptions) -> Loaded:
    """Add matrices, settings, flags and history. The warnings are those of reading alone."""
    options, notes = _settled(options), list(reading.notes)
    settings = read_settings(options.settings)
    if lacking := _lacking(reading, source, options):
        raise InputError("\n".join(lacking))
    values = dict(reading.base) if reading.base else {"name": PurePath(reading.name).stem}
    values |= {"depots": reading.depots, "customers": reading.customers}
    if sources := _matrix_sources(reading, source, options):
        matrices, matrix_notes = read_matrices(sources, reading.places, options)
        values["travel"] = dict(values.get("travel", {})) | {"matrices": matrices}
        notes += matrix_notes
    problem = Problem.parse(values, reading.name)
    if reading.fleet:
        problem = with_settings(problem, {"fleet": list(reading.fleet)}, reading.name)
    problem, setting_notes = apply_settings(problem, settings, options)
    problem, history_notes = _with_history(problem, reading, source, options)
    return Loaded(problem, [*notes, *setting_notes, *history_notes], settings.search)


def _fetched(source: Source) -> Source:
    """A sample's name as it is, and anything else as its content."""
    if isinstance(source, str) and not Path(source).is_file():
        if source in sample_names():
            return source
        if close := get_close_matches(source, sample_names(), n=1, cutoff=0.75):
            raise InputError(f"There is no file or sample {source}. Did you mean {close[0]}?")
    return fetch(source)


def _settled(options: LoadOptions) -> LoadOptions:
    return read_settings(options.settings).under(options)


def _whole_problem_text(file: Upload, options: LoadOptions) -> str | None:
    if is_workbook(file):
        return None
    text, _ = decode(file, options.encoding)
    is_json = text[:100].lstrip().startswith("{") or file.name.lower().endswith(".json")
    return text if is_json or is_solomon(text) or is_vrplib(text) else None


def _with_depot_first(reading: Reading, wanted: str) -> Reading:
    """Vehicles start from the first depot unless they name another."""
    labels = [(place.id, place.name) for place in reading.places]
    chosen = reading.places[find_place(labels, wanted, reading.name)]
    if not isinstance(chosen, Depot):
        raise InputError(f"{reading.name} names its own depot. Leave out --depot.")
    first = reading.depots[0]
    swap = {first.id: chosen, chosen.id: first}
    return replace(reading, places=tuple(swap.get(place.id, place) for place in reading.places))


def _matrix_sources(reading: Reading, source: Source, options: LoadOptions) -> dict[Kind, Source]:
    given: dict[Kind, Source | None] = {
        "distances": options.distances,
        "durations": options.durations,
    }
    return {kind: file or source for kind, file in given.items() if file or kind in reading.sheets}


def _to_look_up(reading: Reading, source: Source, options: LoadOptions) -> tuple[Place, ...]:
    """The places that can't be planned for until they have coordinates."""
    has_matrices = _matrix_sources(reading, source, options) or (
        reading.base and reading.base.travel.matrices
    )
    return () if has_matrices else reading.unlocated


def _lacking(reading: Reading, source: Source, options: LoadOptions) -> list[str]:
    lacking = []
    if not reading.customers:
        lacking.append(f"{reading.name} has only depots. Add a row for each customer.")
    if not reading.depots:
        lacking.append(
            f"{reading.name} doesn't say which row is the depot. Name its id (--depot ID), "
            "or add a column type that says depot."
        )
    if unlocated := _to_look_up(reading, source, options):
        faults = Faults(reading.name)
        for place in unlocated:
            if not place.address:
                row = reading.rows.get(place.id, 0)
                faults.add(
                    row, "", f"{place.id!r} has no location. Give coordinates or an address."
                )
        faults.raise_any()
        lacking.append(
            f"{reading.name} has only an address for {named(unlocated, reading.rows)}. "
            "Add lat and lon, or add --geocode to send the addresses to a geocoding service."
        )
    return lacking


def _checked_in_part(
    reading: Reading, source: Source, options: LoadOptions
) -> tuple[tuple[Place, ...], list[str]]:
    """Settings, matrices and history need a whole problem, so they meet a provisional one."""
    notes = _lacking(reading, source, options)
    if sources := _matrix_sources(reading, source, options):
        notes += read_matrices(sources, reading.places, options)[1]
    notes += location_warnings(reading.places, reading.rows)
    if not reading.customers:
        return reading.places, notes
    depots = reading.depots or (Depot(id="(no depot)"),)
    provisional = replace(
        reading,
        places=tuple(place.replace(x=0, y=0) for place in depots + reading.customers),
        sheets=reading.sheets & {"history"},
        fleet=(),
    )
    loaded = problem_from(provisional, source, options.replace(distances=None, durations=None))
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
    return replace(with_locations(reading, found), notes=(*reading.notes, *notes))


def _with_history(
    problem: Problem, reading: Reading, source: Source, options: LoadOptions
) -> tuple[Problem, list[str]]:
    notes: list[str] = []
    if options.history or "history" in reading.sheets:
        from svrp_core.formats.history import load_history

        problem, notes = load_history(problem, options.history or source, options.history_options)
    elif len(reading.no_demand) == len(problem.customers):
        notes = ["No column gives the demand, so every order is 0. Map one, or add a history."]
    elif open_ids := set(reading.no_demand):
        blank = [customer for customer in problem.customers if customer.id in open_ids]
        notes = [f"The demand of {named(blank, reading.rows)} is empty, and was taken as 0."]
    if options.trips:
        from svrp_core.formats.trips import load_trips

        problem, trip_notes = load_trips(problem, options.trips, options.history_options)
        notes = [*notes, *trip_notes]
    return problem, notes


def _on_roads(problem: Problem, options: LoadOptions) -> tuple[Problem, list[str]]:
    if not options.osrm and (not problem.on_globe or problem.travel.matrices):
        return problem, []
    from svrp_core.roads.osrm import named_server, road_notes, with_road_matrices

    if url := options.osrm or named_server():
        problem = with_road_matrices(problem, url)
        return problem, road_notes(problem, url)
    return problem, []


def _described(place: Place) -> dict[str, Any]:
    fields = place.model_dump(exclude_defaults=True, exclude={"window_start", "window_end"})
    if isinstance(place, Customer):
        fields |= {"name": place.name, "demand": place.demand}
    if place.window_start is not None or place.window_end is not None:
        fields["window"] = [place.window_start or 0, place.window_end]
    return fields
