"""Which routes and stops make a plan's bad days dearer than its average day."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from svrp_core.decision.risk import TAIL, estimate
from svrp_core.decision.trips import vehicle_kind
from svrp_core.model.result import Estimate
from svrp_core.simulation.kernel.arrays import Floats
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import RouteTrace


@dataclass(frozen=True)
class RouteRisk:
    vehicle: str
    extra: Estimate  # on bad days, over its average; these add up to CVaR minus the mean


@dataclass(frozen=True)
class StopRisk:
    """Pairs hold a figure over all days, then over the bad days."""

    id: str
    vehicle: str
    extra: Estimate  # its penalties and trips to refill on bad days, over their average
    missed: tuple[float, float]  # share of days outside its window
    short: tuple[float, float]
    order: tuple[float, float]


def risk_sources(
    simulator: Simulator, traces: Sequence[RouteTrace]
) -> tuple[list[RouteRisk], list[StopRisk]]:
    """Routes and stops, those that add most first. Stops that add nothing are left out."""
    if not traces:
        return [], []
    costs = np.sum([route.cost for route in traces], axis=0, dtype=float)
    bad = np.argsort(costs)[-math.ceil(TAIL * len(costs)) :]
    routes, stops = [], []
    for route in traces:
        vehicle = route.route.vehicle
        routes.append(RouteRisk(vehicle, _extra(route.cost, bad)))
        pairs = (_means(values, bad) for values in (route.missed, route.short, route.demand))
        rows = zip(route.route.stops, _own_costs(simulator, route), *pairs, strict=True)
        stops += [
            StopRisk(stop, vehicle, extra, missed, short, order)
            for stop, own, missed, short, order in rows
            if (extra := _extra(own, bad)).mean > 0
        ]
    routes.sort(key=lambda route: -route.extra.mean)
    stops.sort(key=lambda stop: -stop.extra.mean)
    return routes, stops


def main_routes(routes: Sequence[RouteRisk]) -> list[RouteRisk]:
    """The fewest of the sorted routes that make up more than half of the extra cost."""
    running = np.cumsum([route.extra.mean for route in routes])
    if not routes or running[-1] <= 0:
        return []
    return list(routes[: int((running > running[-1] / 2).argmax()) + 1])


def _extra(costs: Floats, bad: NDArray[np.intp]) -> Estimate:
    exact = costs.astype(float)
    return estimate(exact[bad] - estimate(exact).mean)


def _means(values: Floats | NDArray[np.bool_], bad: NDArray[np.intp]) -> list[tuple[float, float]]:
    overall, on_bad_days = (part.mean(axis=1, dtype=float) for part in (values, values[:, bad]))
    return list(zip(overall.tolist(), on_bad_days.tolist(), strict=True))


def _own_costs(simulator: Simulator, route: RouteTrace) -> Floats:
    """[stop, day]. Detours are priced at nominal times and plain pay, which is enough to rank."""
    net = simulator.network
    kind, rules = net.kinds[simulator.problem.kind_of(route.route.vehicle)], net.rules
    stops = np.array([simulator.packer.index_of[stop] for stop in route.route.stops])
    depot, before = kind["start"], np.append(kind["start"], stops[:-1])
    per_minute = rules["pace"] * (kind["pay_per_minute"] + kind["per_driving_minute"])

    def price(origins: NDArray[np.intp], targets: NDArray[np.intp]) -> Floats:
        distance, minutes = net.distance[origins, targets], net.duration[origins, targets]
        return np.asarray(kind["per_distance"] * distance + per_minute * minutes, np.float32)

    refill = price(depot, stops) + np.float32(kind["pay_per_minute"] * rules["refill_minutes"])
    trip, detour = price(stops, depot), price(before, depot) - price(before, stops)
    costs = route.penalty + route.trips * (trip + refill)[:, None]
    planned = np.array([stop in route.route.reloads for stop in route.route.stops])
    costs += (route.refilled & ~planned[:, None]) * (detour + refill)[:, None]
    if simulator.problem.rules.when_short == "leave_short" and route.short.any():
        costs += rules["short_rate"] * route.short * _undelivered(simulator, route)
    return np.asarray(costs, np.float32)


def _undelivered(simulator: Simulator, route: RouteTrace) -> Floats:
    """[stop, day], where vehicles leave short. Weight or volume may run out first."""
    kind = vehicle_kind(simulator.problem, route.route)
    full = np.array([[kind.capacity or math.inf], [kind.volume_capacity or math.inf]])
    room, missing = full, np.zeros_like(route.demand)
    for at, stop in enumerate(route.route.stops):
        bulk = float(simulator.network.places["bulk"][simulator.packer.index_of[stop]])
        room = full if stop in route.route.reloads else room
        given = np.minimum(
            route.demand[at], np.minimum(room[0], room[1] / bulk if bulk else np.inf)
        )
        room, missing[at] = room - [given, given * bulk], route.demand[at] - given
    return missing
