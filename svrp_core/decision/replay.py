"""One day of a plan, stop by stop and leg by leg."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from svrp_core.decision.trips import route_ends, trips_of, vehicle_kind
from svrp_core.model.plan import Route
from svrp_core.model.problem import Problem

if TYPE_CHECKING:  # every map imports this module, and most need no numba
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
    refilled: bool  # came by the depot to refill early, which a planned reload is not


@dataclass(frozen=True)
class Leg:
    """Times at stops are simulated. Those within a detour are shared out by nominal times."""

    origin: str
    target: str
    extra: bool = False  # to or from a refill that was not planned
    leaves: float = 0
    arrives: float = 0


@dataclass(frozen=True)
class RouteDay:
    route: Route
    visits: tuple[Visit, ...]  # without the customers who didn't order
    legs: tuple[Leg, ...]
    back: float
    cost: float
    rest: str | None = None  # the stop that the driver's break follows


def planned_legs(problem: Problem, route: Route) -> list[Leg]:
    start, end = route_ends(problem, route)
    path = [place for trip in trips_of(route) for place in (start, *trip)]
    return [Leg(*pair) for pair in pairwise([*path, end] if path and end else path)]


def day_at_rank(traces: Sequence[RouteTrace], share: float) -> int:
    """The day whose cost is above that of `share` of the days: 0.5 is typical, 1 the worst."""
    costs = np.sum([route.cost for route in traces], axis=0, dtype=float)
    return int(np.argsort(costs, kind="stable")[round(share * (len(costs) - 1))])


def replay(simulator: Simulator, traces: Sequence[RouteTrace], day: int) -> list[RouteDay]:
    days = []
    for route in traces:
        visits, back = tuple(_visits(simulator, route, day)), float(route.back[day])
        rest = next((route.route.stops[at] for at in np.flatnonzero(route.rested[:, day])), None)
        legs = tuple(_legs(simulator, route.route, visits, back, rest))
        days.append(RouteDay(route.route, visits, legs, back, float(route.cost[day]), rest))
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
            refilled=bool(route.refilled[at, day]) and stop not in route.route.reloads,
        )


def _legs(
    simulator: Simulator, route: Route, visits: Sequence[Visit], back: float, rest: str | None
) -> Iterator[Leg]:
    if not visits:
        return
    depot, end = route_ends(simulator.problem, route)
    pause = vehicle_kind(simulator.problem, route).break_minutes
    visit_at = {visit.id: visit for visit in visits}
    here, leaves = depot, route.departure or 0.0
    ahead: list[Leg] = []  # driven since the last stop, and not yet timed
    for stop in route.stops:
        if stop in route.reloads and here != depot:  # even if this customer has no order
            ahead.append(Leg(here, depot))
            here = depot
        if (visit := visit_at.get(stop)) is None:
            continue
        if visit.refilled:
            ahead += [Leg(here, depot, extra=True), Leg(depot, stop, extra=True)]
        else:
            ahead.append(Leg(here, stop))
        yield from _timed(simulator, ahead, leaves, visit.arrival)
        place = simulator.network.places[simulator.packer.index_of[stop]]
        here, leaves = stop, visit.start + float(place["service"]) + pause * (stop == rest)
        ahead = [Leg(stop, depot, extra=True), Leg(depot, stop, extra=True)]
        ahead *= min(visit.trips, _MOST_TRIPS_DRAWN)
    if end and here != end:
        ahead.append(Leg(here, end))
    if ahead:
        yield from _timed(simulator, ahead, leaves, back)


def _timed(simulator: Simulator, legs: list[Leg], leaves: float, arrives: float) -> Iterator[Leg]:
    index, duration = simulator.packer.index_of, simulator.network.duration
    minutes = np.array([duration[index[leg.origin], index[leg.target]] for leg in legs], float)
    shares = np.cumsum([0, *(minutes + 1e-9)]) / (minutes + 1e-9).sum()
    times = arrives - max(arrives - leaves, 0) * (1 - shares)
    for leg, (start, end) in zip(legs, pairwise(times.tolist()), strict=True):
        yield Leg(leg.origin, leg.target, leg.extra, start, end)
