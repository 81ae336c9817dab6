"""Figures for each stop and each route of a plan, over many days."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from svrp_core.decision.risk import estimate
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
    visits: int  # days with an order
    arrival: Band | None  # None: never visited
    start: Band | None  # of service, after any wait
    late: float
    early: float  # served before the window, where the rules allow that
    short: float
    delivered: Band  # ordered on the route up to and including this stop, over all days


@dataclass(frozen=True)
class RouteFigures:
    route: Route
    stops: tuple[StopFigures, ...]
    days: int
    cost: Estimate
    back: Band  # when the route ends
    load: Band  # all of the day's orders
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


def late_days(simulator: Simulator, route: RouteTrace) -> NDArray[np.bool_]:
    """[stop, day]: served after the window's end."""
    rows = [simulator.packer.index_of[stop] for stop in route.route.stops]
    return np.asarray(route.missed & (route.start > simulator.network.places["closes"][rows, None]))


def _route_figures(simulator: Simulator, route: RouteTrace) -> RouteFigures:
    late, visits = late_days(simulator, route), route.visited.sum(axis=1)
    arrivals, starts = _bands(route.arrival, route.visited), _bands(route.start, route.visited)
    delivered = _bands(route.demand.cumsum(axis=0))
    chances = np.array([days.sum(axis=1) for days in (late, route.missed & ~late, route.short)])
    late_chance, early_chance, short_chance = (chances / np.maximum(visits, 1)).tolist()
    stops = tuple(
        StopFigures(
            id=stop,
            visits=int(visits[at]),
            arrival=arrivals[at] if visits[at] else None,
            start=starts[at] if visits[at] else None,
            late=late_chance[at],
            early=early_chance[at],
            short=short_chance[at],
            delivered=delivered[at],
        )
        for at, stop in enumerate(route.route.stops)
    )
    problem = simulator.problem
    return RouteFigures(
        route=route.route,
        stops=stops,
        days=len(route.cost),
        cost=estimate(route.cost.astype(float)),
        back=_bands(route.back[None])[0],
        load=delivered[-1],
        capacity=problem.fleet[problem.kind_of(route.route.vehicle)].capacity,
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
