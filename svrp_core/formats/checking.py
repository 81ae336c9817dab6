"""What `svrp check` reports of an input, which may still lack a depot or locations."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from svrp_core.formats.assembling import lacking_parts, matrix_sources, problem_from
from svrp_core.formats.matrices.files import read_matrices
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import Reading
from svrp_core.formats.settings_file import read_settings
from svrp_core.formats.warnings import location_warnings
from svrp_core.model.places import Customer, Depot, Place
from svrp_core.model.problem import Problem


def report(
    places: Sequence[Place], warnings: list[str], problem: Problem | None = None
) -> dict[str, Any]:
    return {
        "depots": [_described(place) for place in places if isinstance(place, Depot)],
        "customers": [_described(place) for place in places if isinstance(place, Customer)],
        **(_fleet_and_locks(problem) if problem else {}),
        "warnings": warnings,
    }


def checked_in_part(reading: Reading, options: LoadOptions) -> tuple[tuple[Place, ...], list[str]]:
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
