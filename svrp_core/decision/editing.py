"""Moving a stop by hand."""

from collections.abc import Sequence
from itertools import count

import numpy as np

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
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
        next(name for number in count(1) if (name := f"{kind.name}-{number}") not in used)
        for index, kind in enumerate(problem.fleet)
        if kind.count is None or kinds.count(index) < kind.count
    ]


def move_stop(
    simulator: Simulator, plan: Plan, stop: str, vehicle: str, position: int | None, seed: int
) -> Move:
    """Put `stop` on the route of `vehicle`: at `position`, or where it costs least on average.

    `plan` is a completed one. A changed route keeps its timetable unless a new one is cheaper.
    """
    target = next(
        (r for r in plan.routes if r.vehicle == vehicle), Route(vehicle=vehicle, stops=())
    )
    others = [other for other in target.stops if other != stop]
    if position is not None and not 0 <= position <= len(others):
        raise InputError(f"{vehicle} has places 1 to {len(others) + 1}. Choose one of them.")
    positions = range(len(others) + 1) if position is None else [position]
    orders = [(*others[:at], stop, *others[at:]) for at in positions]
    changed = [_cheapest(simulator, target, orders, seed)]
    if changed[0].stops == target.stops:
        where = "in its best place on that route" if position is None else "there"
        raise InputError(f"The stop is already {where}. Choose another route or place.")
    for source in plan.routes:
        if stop in source.stops and source.vehicle != vehicle:
            left = tuple(other for other in source.stops if other != stop)
            empty = Route(vehicle=source.vehicle, stops=())
            changed.append(_cheapest(simulator, source, [left], seed) if left else empty)
    return Move(
        stop=stop, vehicle=vehicle, position=changed[0].stops.index(stop), routes=tuple(changed)
    )


def _cheapest(
    simulator: Simulator, route: Route, orders: Sequence[tuple[str, ...]], seed: int
) -> Route:
    wait_at = dict(zip(route.stops, route.waits, strict=False))
    options = []
    for stops in orders:
        waits = tuple(wait_at.get(stop, 0) for stop in stops)
        anew = Route(vehicle=route.vehicle, stops=stops)
        options += [anew.replace(departure=route.departure, waits=waits), anew]
    packed = [simulator.pack(Plan(routes=(option,))) for option in options]
    outcomes = simulator.run_packed(packed, simulator.days(CHUNK, seed, Purpose.CHOOSE))
    [best] = simulator.packer.routes(packed[int(np.argmin([o.cost.mean() for o in outcomes]))])
    return best.replace(vehicle=route.vehicle)
