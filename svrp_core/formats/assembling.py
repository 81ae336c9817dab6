"""From what a file says to a whole problem: matrices, settings, flags and history."""

from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from svrp_core.formats.matrices.files import read_matrices
from svrp_core.formats.matrices.layouts import Kind
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import Reading
from svrp_core.formats.settings_file import apply_settings, read_settings
from svrp_core.formats.sources import Source
from svrp_core.formats.tables.faults import Faults
from svrp_core.formats.warnings import named
from svrp_core.model.base import InputError
from svrp_core.model.places import Place
from svrp_core.model.problem import Problem
from svrp_core.model.settings import with_settings
from svrp_core.model.travel import Matrices


@dataclass(frozen=True)
class Loaded:
    problem: Problem
    warnings: list[str] = field(default_factory=list)
    search: dict[str, Any] = field(default_factory=dict)  # values for SearchSettings


def problem_from(reading: Reading, options: LoadOptions) -> Loaded:
    """Add matrices, settings, flags and history. The warnings are those of reading alone."""
    settings, notes = read_settings(options.settings), list(reading.notes)
    options = settings.under(options)
    if lacking := lacking_parts(reading, options):
        raise InputError("\n".join(lacking))
    values: dict[str, Any] = dict(reading.base or {"name": PurePath(reading.name).stem})
    values |= {"depots": reading.depots, "customers": reading.customers}
    if sources := matrix_sources(reading, options):
        matrices, matrix_notes = read_matrices(sources, reading.places, options)
        matrices = _with_earlier(matrices, reading)
        values["travel"] = dict(values.get("travel", {})) | {"matrices": matrices}
        notes += matrix_notes
    problem = Problem.parse(values, reading.name)
    if reading.fleet:
        problem = with_settings(problem, {"fleet": list(reading.fleet)}, reading.name)
    problem, setting_notes = apply_settings(problem, settings, options)
    problem, history_notes = _with_history(problem, reading, options)
    return Loaded(
        problem, [*notes, *settings.notes, *setting_notes, *history_notes], settings.search
    )


def matrix_sources(reading: Reading, options: LoadOptions) -> dict[Kind, Source]:
    sources: dict[Kind, Source | None] = {
        "distances": options.distances or reading.sheets.get("distances"),
        "durations": options.durations or reading.sheets.get("durations"),
    }
    return {kind: source for kind, source in sources.items() if source}


def to_look_up(reading: Reading, options: LoadOptions) -> tuple[Place, ...]:
    """The places that can't be planned for until they have coordinates."""
    has_matrices = matrix_sources(reading, options) or (
        reading.base and reading.base.travel.matrices
    )
    return () if has_matrices else reading.unlocated


def lacking_parts(reading: Reading, options: LoadOptions) -> list[str]:
    lacking = []
    if not reading.customers:
        lacking.append(f"{reading.name} has only depots. Add a row for each customer.")
    if not reading.depots:
        lacking.append(
            f"{reading.name} doesn't say which row is the depot. Give its id or its location "
            "(--depot ID, or --depot LAT,LON), or add a column type that says depot."
        )
    if unlocated := to_look_up(reading, options):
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


def _with_history(
    problem: Problem, reading: Reading, options: LoadOptions
) -> tuple[Problem, list[str]]:
    if history := options.history or reading.sheets.get("history"):
        from svrp_core.formats.history import load_history

        return load_history(problem, history, options.history_options)
    if options.hold_out or options.resample:
        raise InputError("--hold-out and --resample need past orders. Add --history FILE.")
    open_ids = set(reading.no_demand)
    blank = [customer for customer in problem.customers if customer.id in open_ids]
    if len(blank) == len(problem.customers):
        return problem, [
            "No demand is given, so every order is 0. Map its column, or add a history."
        ]
    if blank:
        return problem, [
            f"The demand of {named(blank, reading.rows)} is empty, and was taken as 0."
        ]
    return problem, []


def _with_earlier(matrices: Matrices, reading: Reading) -> Matrices:
    """New durations leave a saved problem's distances in place, and the other way round."""
    earlier = reading.base.travel.matrices if reading.base else None
    if earlier is None or earlier.source != "file" or not set(matrices.ids) <= set(earlier.ids):
        return matrices
    kept = zip(("distances", "durations"), earlier.between(reading.places), strict=True)
    return matrices.replace(**{kind: old for kind, old in kept if getattr(matrices, kind) is None})
