"""From a list of places, as tables and .sol files give a route, to its stops and reloads."""

from collections.abc import Sequence

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem

OWN_DEPOT = ""  # a depot that the file doesn't name; no place has this id


def start_depot(problem: Problem, vehicle: str) -> str:
    return problem.depots[problem.depots_of(problem.fleet[problem.kind_of(vehicle)])[0]].id


def stops_and_reloads(
    problem: Problem, vehicle: str, visits: Sequence[tuple[str, str]]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """`visits` are ids, each with its place in the file. A depot between two stops is a reload."""
    depots = {OWN_DEPOT, *(depot.id for depot in problem.depots)}
    stops: list[str] = []
    reloads, passed = [], []
    for place, where in visits:
        if place in depots:
            passed.append((place, where))
            continue
        if stops and passed:
            for depot, depot_where in passed:
                _check_own(problem, vehicle, depot, depot_where)
            reloads.append(place)
        stops.append(place)
        passed = []
    return tuple(stops), tuple(reloads)


def _check_own(problem: Problem, vehicle: str, depot: str, where: str) -> None:
    try:
        own = start_depot(problem, vehicle)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if depot not in (OWN_DEPOT, own):
        raise InputError(
            f"{where}: the route goes by the depot {depot!r}, but a vehicle reloads only where "
            f"it starts. Use {own!r}, or split the route there."
        )
