"""One day of a plan, stop by stop and leg by leg."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from svrp_core.model.plan import Route
from svrp_core.model.problem import Problem
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import RouteTrace

_MOST_TRIPS_DRAWN = 20


@dataclass(frozen=True)
class Visit:
    id: str
    arrival: float
    start: float
    order: float
    late_minutes: float
    short: bool
    trips: int  # back to the depot for more
    refilled: bool  # came by the depot


@dataclass(frozen=True)
class Leg:
    """Times at stops are simulated. Those within a detour are shared out by nominal times."""

    origin: str
    target: str
    extra: bool = False  # to or from a refill
    leaves: float = 0
    arrives: float = 0


@dataclass(frozen=True)
class RouteDay:
    route: Route
    visits: tuple[Visit, ...]  # without the customers who didn't order
    legs: tuple[Leg, ...]
    back: float
    cost: float


def planned_legs(problem: Problem, route: Route) -> list[Leg]:
    start, end = _depots(problem, route)
    return [Leg(*pair) for pair in pairwise([start, *route.stops, end])] if route.stops else []


def day_at_rank(traces: Sequence[RouteTrace], share: float) -> int:
    """The day whose cost is above that of `share` of the days: 0.5 is typical, 1 the worst."""
    costs = np.sum([route.cost for route in traces], axis=0, dtype=float)
    return int(np.argsort(costs, kind="stable")[round(share * (len(costs) - 1))])


def replay(simulator: Simulator, traces: Sequence[RouteTrace], day: int) -> list[RouteDay]:
    days = []
    for route in traces:
        visits, back = tuple(_visits(simulator, route, day)), float(route.back[day])
        legs = tuple(_legs(simulator, route.route, visits, back))
        days.append(RouteDay(route.route, visits, legs, back, float(route.cost[day])))
    return days


def _visits(simulator: Simulator, route: RouteTrace, day: int) -> Iterator[Visit]:
    for at in np.flatnonzero(route.visited[:, day]):
        stop, start = route.route.stops[at], float(route.start[at, day])
        closes = simulator.network.places["closes"][simulator.packer.index_of[stop]]
        yield Visit(
            id=stop,
            arrival=float(route.arrival[at, day]),
            start=start,
            order=float(route.demand[at, day]),
            late_minutes=max(start - float(closes), 0.0) if route.missed[at, day] else 0.0,
            short=bool(route.short[at, day]),
            trips=int(route.trips[at, day]),
            refilled=bool(route.refilled[at, day]),
        )


def _legs(
    simulator: Simulator, route: Route, visits: Sequence[Visit], back: float
) -> Iterator[Leg]:
    if not visits:
        return
    depot, end = _depots(simulator.problem, route)
    here, leaves = depot, route.departure or 0.0
    trips: list[Leg] = []
    for visit in visits:
        onward = [Leg(here, visit.id)]
        if visit.refilled:
            onward = [Leg(here, depot, extra=True), Leg(depot, visit.id, extra=True)]
        yield from _timed(simulator, trips + onward, leaves, visit.arrival)
        here = visit.id
        place = simulator.network.places[simulator.packer.index_of[here]]
        leaves = visit.start + float(place["service"])
        trips = [Leg(here, depot, extra=True), Leg(depot, here, extra=True)]
        trips *= min(visit.trips, _MOST_TRIPS_DRAWN)
    yield from _timed(simulator, [*trips, Leg(here, end)], leaves, back)


def _timed(simulator: Simulator, legs: list[Leg], leaves: float, arrives: float) -> Iterator[Leg]:
    index, duration = simulator.packer.index_of, simulator.network.duration
    minutes = np.array([duration[index[leg.origin], index[leg.target]] for leg in legs], float)
    shares = np.cumsum([0, *(minutes + 1e-9)]) / (minutes + 1e-9).sum()
    times = arrives - max(arrives - leaves, 0) * (1 - shares)
    for leg, (start, end) in zip(legs, pairwise(times.tolist()), strict=True):
        yield Leg(leg.origin, leg.target, leg.extra, start, end)


def _depots(problem: Problem, route: Route) -> tuple[str, str]:
    start, end = problem.depots_of(problem.fleet[problem.kind_of(route.vehicle)])
    return problem.depots[start].id, problem.depots[end].id
