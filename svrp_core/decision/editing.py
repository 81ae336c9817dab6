"""Moving a stop by hand."""

from collections.abc import Iterator, Sequence

from svrp_core.decision.trips import Trip, free_names, route_of, trips_of, vehicle_kind
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel.nominal import check_route
from svrp_core.simulation.sampling import CHUNK, Purpose
from svrp_core.simulation.simulator import Simulator


class Move(Frozen):
    """A move that was made. It holds the routes that it changed, so repeating it needs no days."""

    stop: str
    vehicle: str
    position: int  # from 0
    routes: tuple[Route, ...]  # one without stops is no longer driven


def with_moves(plan: Plan, moves: Sequence[Move]) -> Plan:
    routes = {route.vehicle: route for route in plan.routes}
    routes |= {route.vehicle: route for move in moves for route in move.routes}
    moved = {move.stop for move in moves}
    return Plan(
        routes=tuple(route for route in routes.values() if route.stops),
        unserved=tuple(unserved for unserved in plan.unserved if unserved.id not in moved),
    )


def nearest_routes(simulator: Simulator, plan: Plan, stop: str) -> list[Route]:
    """The routes by how near their nearest stop is, and the stop's own route last."""
    index_of = simulator.packer.index_of
    distances = simulator.network.distance[index_of[stop]]

    def remoteness(route: Route) -> tuple[bool, float]:
        return stop in route.stops, min(distances[index_of[other]] for other in route.stops)

    return sorted(plan.routes, key=remoteness)


def spare_vehicles(problem: Problem, plan: Plan) -> list[str]:
    """A name for one more vehicle of each kind that has any left."""
    used = [route.vehicle for route in plan.routes]
    kinds = [problem.kind_of(vehicle) for vehicle in used]
    return [
        next(free_names(kind.name, used))
        for index, kind in enumerate(problem.fleet)
        if kind.count is None or kinds.count(index) < kind.count
    ]


def move_stop(
    simulator: Simulator, plan: Plan, stop: str, vehicle: str, position: int | None, seed: int
) -> Move:
    """Put `stop` on the route of `vehicle`: at `position`, or where it costs least on average.

    `plan` is a completed one. A changed route keeps its timetable unless a new one is cheaper.
    The stop may begin a new trip where the vehicle has a reload to spare, and a reload that is
    no longer needed is dropped. Of these choices, one that keeps the hard rules comes first.
    """
    target = next(
        (r for r in plan.routes if r.vehicle == vehicle), Route(vehicle=vehicle, stops=())
    )
    places = len(set(target.stops) | {stop})
    if position is not None and not 0 <= position < places:
        raise InputError(f"{vehicle} has places 1 to {places}. Choose one of them.")
    most_reloads = max(vehicle_kind(simulator.problem, target).reloads, len(target.reloads))
    options = [
        route
        for trips in _with_stop(_without(target, stop), stop)
        if len((route := route_of(vehicle, trips)).reloads) <= most_reloads
        and position in (None, route.stops.index(stop))
    ]
    changed = [_best(simulator, target, options, seed)]
    if trips_of(changed[0]) == trips_of(target):
        where = "in its best place on that route" if position is None else "there"
        raise InputError(f"The stop is already {where}. Choose another route or place.")
    for source in plan.routes:
        if stop in source.stops and source.vehicle != vehicle:
            left = [route_of(source.vehicle, t) for t in _or_merged(_without(source, stop))]
            changed.append(_best(simulator, source, left, seed) if left[0].stops else left[0])
    return Move(
        stop=stop, vehicle=vehicle, position=changed[0].stops.index(stop), routes=tuple(changed)
    )


def _without(route: Route, stop: str) -> list[Trip]:
    trips = (tuple(other for other in trip if other != stop) for trip in trips_of(route))
    return [trip for trip in trips if trip]


def _with_stop(trips: list[Trip], stop: str) -> Iterator[list[Trip]]:
    """At every place of every trip: as it is, or with a reload just before or after the stop."""
    for index, trip in enumerate(trips or [()]):
        for at in range(len(trip) + 1):
            head, tail = trip[:at], trip[at:]
            for parts in ([(*head, stop, *tail)], [head, (stop, *tail)], [(*head, stop), tail]):
                yield [*trips[:index], *parts, *trips[index + 1 :]]


def _or_merged(trips: list[Trip]) -> Iterator[list[Trip]]:
    """As they are, and without each reload in turn."""
    yield trips
    for at in range(1, len(trips)):
        yield [*trips[: at - 1], trips[at - 1] + trips[at], *trips[at + 1 :]]


def _best(simulator: Simulator, old: Route, routes: Sequence[Route], seed: int) -> Route:
    wait_at = dict(zip(old.stops, old.waits, strict=False))
    options = []
    for route in dict.fromkeys(routes):
        waits = tuple(wait_at.get(stop, 0) for stop in route.stops)
        options += [route.replace(departure=old.departure, waits=waits), route]
    packed = [simulator.pack(Plan(routes=(option,))) for option in options]
    outcomes = simulator.run_packed(packed, simulator.days(CHUNK, seed, Purpose.CHOOSE))
    ranks = [
        (int(check_route(simulator.network, itinerary)).bit_count(), float(outcome.cost.mean()))
        for [itinerary], outcome in zip(packed, outcomes, strict=True)
    ]
    [best] = simulator.packer.routes(packed[ranks.index(min(ranks))])
    return best.replace(vehicle=old.vehicle)
