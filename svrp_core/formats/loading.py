"""From any input to a problem: the file first, then the settings, then the flags."""

from dataclasses import replace
from difflib import get_close_matches
from os.path import isfile
from typing import Any

from svrp_core.formats.assembling import Loaded, lacking_parts, problem_from
from svrp_core.formats.checking import checked_in_part, report
from svrp_core.formats.customers.sheet import CustomerSheet, find_customers
from svrp_core.formats.inputs import is_table, read_file, with_corrections
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import Reading
from svrp_core.formats.samples import load_sample, sample_names
from svrp_core.formats.settings_file import read_settings
from svrp_core.formats.sources import Source, fetch
from svrp_core.formats.warnings import problem_warnings
from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem

__all__ = ["LoadOptions", "Loaded", "check_input", "customer_sheet", "load_problem"]

_NO_OPTIONS = LoadOptions()


def load_problem(source: Source, options: LoadOptions = _NO_OPTIONS) -> Loaded:
    """Read a table, a workbook, a benchmark file, a saved problem or a sample by its name."""
    options = _settled(options)
    return _completed(_read(source, options), options, on_roads=True)


def check_input(source: Source, options: LoadOptions = _NO_OPTIONS) -> dict[str, Any]:
    """How the input was understood. It needs no depot, and asks no road server."""
    options = _settled(options)
    reading = _read(source, options)
    if lacking_parts(reading, options):
        return report(*checked_in_part(reading, options))
    loaded = _completed(reading, options, on_roads=False)
    return report(loaded.problem.places, loaded.warnings, loaded.problem)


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


def _completed(reading: Reading, options: LoadOptions, on_roads: bool) -> Loaded:
    loaded = problem_from(reading, options)
    problem, road_notes = _on_roads(loaded.problem, options) if on_roads else (loaded.problem, [])
    problem, trip_notes = _with_trips(problem, options)
    notes = [*loaded.warnings, *road_notes, *trip_notes, *problem_warnings(problem, reading.rows)]
    return replace(loaded, problem=problem, warnings=notes)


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
