"""A route as its trips, and the vehicle that drives them."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count, pairwise

from svrp_core.model.fleet import VehicleKind
from svrp_core.model.places import Customer
from svrp_core.model.plan import Route
from svrp_core.model.problem import Problem

Trip = tuple[str, ...]


def trips_of(route: Route) -> list[Trip]:
    """Each starts at the depot with a full vehicle."""
    starts = [at for at, stop in enumerate(route.stops) if at == 0 or stop in route.reloads]
    return [route.stops[first:end] for first, end in pairwise([*starts, len(route.stops)])]


def route_of(vehicle: str, trips: Sequence[Trip]) -> Route:
    """A trip without stops needs no reload."""
    driven = [trip for trip in trips if trip]
    stops = tuple(stop for trip in driven for stop in trip)
    return Route(vehicle=vehicle, stops=stops, reloads=tuple(trip[0] for trip in driven[1:]))


def vehicle_kind(problem: Problem, route: Route) -> VehicleKind:
    return problem.fleet[problem.kind_of(route.vehicle)]


def route_ends(problem: Problem, route: Route) -> tuple[str, str | None]:
    """The ids of its depots. A route that ends at its last stop has no second."""
    kind = vehicle_kind(problem, route)
    start, end = (problem.depots[at].id for at in problem.depots_of(kind))
    return start, None if kind.ends_at_last_stop else end


def volume_per_unit(customer: Customer) -> float:
    return customer.volume / (customer.demand or 1)


def with_stops(route: Route, stops: Sequence[str]) -> Route:
    """The vehicle with these stops. A reload outlasts the stop that began its trip."""
    if tuple(stops) == route.stops:
        return route
    trip_of, trip = {}, 0
    for stop in route.stops:
        trip_of[stop] = trip = trip + (stop in route.reloads)
    reloads, trip = [], trip_of.get(stops[0], 0) if stops else 0
    for stop in stops:
        if trip_of.get(stop, 0) > trip:
            reloads.append(stop)
            trip = trip_of[stop]
    return Route(vehicle=route.vehicle, stops=tuple(stops), reloads=tuple(reloads))


def free_names(kind: str, taken: Collection[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := f"{kind}-{number}") not in taken)
