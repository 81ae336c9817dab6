"""Figures for each stop and each route of a plan, over many days."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from svrp_core.decision.risk import estimate
from svrp_core.decision.trips import trips_of, vehicle_kind, volume_per_unit
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.result import Estimate
from svrp_core.simulation.kernel.arrays import Floats
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import RouteTrace, trace

_MOST_STOP_DAYS = 2_000_000  # keeps a trace near 50 MB
_LEAST_DAYS = 1024
_BAND = np.array([0.05, 0.5, 0.95])


class Band(NamedTuple):
    """The 5%, 50% and 95% points over the days."""

    low: float
    median: float
    high: float


@dataclass(frozen=True)
class StopFigures:
    """Times and chances count only the days on which the customer orders."""

    id: str
    arrival: Band | None  # None: never visited
    start: Band | None  # of service, after any wait
    late: float
    early: float  # served before the window, where the rules allow that
    short: float
    delivered: Band  # ordered on its trip up to and including this stop, over all days
    volume: Band  # of the same orders
    rest: float  # share of all days on which the driver's break follows this stop


@dataclass(frozen=True)
class RouteFigures:
    route: Route
    stops: tuple[StopFigures, ...]
    days: int
    cost: Estimate
    back: Band  # when the route ends
    load: Band  # all of the day's orders
    fullest: Band  # the orders of the day's fullest trip
    bulkiest: Band  # the volume of the day's bulkiest trip
    capacity: float | None
    late: float  # chance of a day with a late stop
    short: float  # chance of a day with a stock-out


def traced_days(problem: Problem, days: int) -> int:
    """How many of `days` to follow stop by stop: all, unless the problem is large."""
    return min(days, max(_MOST_STOP_DAYS // len(problem.customers), _LEAST_DAYS))


def plan_figures(simulator: Simulator, plan: Plan, days: int, seed: int) -> list[RouteFigures]:
    """With a result's own days and seed, these come from its reporting days."""
    day_set = simulator.days(traced_days(simulator.problem, days), seed)
    return route_figures(simulator, trace(simulator, plan, day_set))


def route_figures(simulator: Simulator, traces: Sequence[RouteTrace]) -> list[RouteFigures]:
    return [_route_figures(simulator, route) for route in traces]


def so_far(route: Route, amounts: Floats) -> Floats:
    """Running totals over the stops, which start again at each planned reload."""
    ends = np.cumsum([len(trip) for trip in trips_of(route)])
    return np.concatenate([trip.cumsum(axis=0) for trip in np.split(amounts, ends[:-1])])


def _route_figures(simulator: Simulator, route: RouteTrace) -> RouteFigures:
    late, visits = _late_days(simulator, route), route.visited.sum(axis=1)
    arrivals, starts = _bands(route.arrival, route.visited), _bands(route.start, route.visited)
    problem, rests = simulator.problem, route.rested.mean(axis=1).tolist()
    places, index_of = problem.customers, simulator.packer.index_of
    rows = [index_of[stop] - len(problem.depots) for stop in route.route.stops]
    bulk = np.array([[volume_per_unit(places[row])] for row in rows], np.float32)
    loads, volumes = (so_far(route.route, part) for part in (route.demand, route.demand * bulk))
    delivered = _bands(loads)
    volume = _bands(volumes) if bulk.any() else [Band(0, 0, 0)] * len(rows)
    chances = np.array([days.sum(axis=1) for days in (late, route.missed & ~late, route.short)])
    late_chance, early_chance, short_chance = (chances / np.maximum(visits, 1)).tolist()
    stops = tuple(
        StopFigures(
            id=stop,
            arrival=arrivals[at] if visits[at] else None,
            start=starts[at] if visits[at] else None,
            late=late_chance[at],
            early=early_chance[at],
            short=short_chance[at],
            delivered=delivered[at],
            volume=volume[at],
            rest=rests[at],
        )
        for at, stop in enumerate(route.route.stops)
    )
    days = [route.back, route.demand.sum(axis=0), loads.max(axis=0), volumes.max(axis=0)]
    back, load, fullest, bulkiest = _bands(np.array(days))
    return RouteFigures(
        route=route.route,
        stops=stops,
        days=len(route.cost),
        cost=estimate(route.cost.astype(float)),
        back=back,
        load=load,
        fullest=fullest,
        bulkiest=bulkiest,
        capacity=vehicle_kind(problem, route.route).capacity,
        late=float(late.any(axis=0).mean()),
        short=float(route.short.any(axis=0).mean()),
    )


def _bands(values: Floats, counted: NDArray[np.bool_] | None = None) -> list[Band]:
    """A band for each row. One sort is many times faster than `np.nanquantile`."""
    if counted is None:
        counted = np.ones(values.shape, np.bool_)
    ordered = np.sort(np.where(counted, values, np.float32(np.inf)))
    ranks = np.rint(np.maximum(counted.sum(axis=1) - 1, 0)[:, None] * _BAND).astype(int)
    return [Band(*row) for row in np.take_along_axis(ordered, ranks, axis=1).tolist()]


def _late_days(simulator: Simulator, route: RouteTrace) -> NDArray[np.bool_]:
    """[stop, day]: served after the window's end."""
    rows = [simulator.packer.index_of[stop] for stop in route.route.stops]
    return np.asarray(route.missed & (route.start > simulator.network.places["closes"][rows, None]))
