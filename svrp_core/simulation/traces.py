"""What happens at each stop on each day, for timelines, replays and finding where risk lies."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from svrp_core.model.plan import Plan, Route
from svrp_core.simulation.kernel import arrays
from svrp_core.simulation.kernel.arrays import Floats
from svrp_core.simulation.kernel.entry import new_scratch
from svrp_core.simulation.kernel.plans import trace_route
from svrp_core.simulation.sampling import DaySet, demand_by_place
from svrp_core.simulation.simulator import Simulator


@dataclass(frozen=True)
class RouteTrace:
    """Arrays are [stop, day] unless they say otherwise. Times mean nothing where not visited."""

    route: Route
    visited: NDArray[np.bool_]
    refilled: NDArray[np.bool_]  # came by the depot, as planned or to refill early
    arrival: Floats
    start: Floats  # of service, after any wait
    missed: NDArray[np.bool_]  # served outside the window
    penalty: Floats
    demand: Floats
    short: NDArray[np.bool_]
    trips: NDArray[np.uint16]  # return trips to the depot
    rested: NDArray[np.bool_]  # the driver's break follows this stop, or the reload after it
    load_left: Floats  # on leaving; meaningless without a capacity
    back: Floats  # [day]: when the route ends
    cost: Floats  # [day]


def trace(simulator: Simulator, plan: Plan, days: DaySet) -> list[RouteTrace]:
    """The same days as `Simulator.run` meets. Pass a plan of one route to trace only that."""
    plan = simulator.complete(plan)
    itineraries = simulator.pack(plan)
    work = new_scratch(max((len(route.stops) for route in itineraries), default=0), tracing=True)
    traces = [_empty_trace(route, days.count) for route in plan.routes]
    for span, chunk in days:
        for route, into in zip(itineraries, traces, strict=True):
            rows = np.zeros((len(route.stops) + 1, arrays.TRACE_ROWS, chunk.total), np.float32)
            trace_route(simulator.network, chunk, route, work, rows, into.cost[span])
            customers = route.stops >= simulator.network.rules["depots"]
            _unpack(rows, customers, into, span)
            into.demand[:, span] = demand_by_place(chunk, route.stops[customers]).clip(0)
    return traces


def _empty_trace(route: Route, days: int) -> RouteTrace:
    shape = (len(route.stops), days)
    visited, refilled, missed, short, rested = np.zeros((5, *shape), np.bool_)
    arrival, start, penalty, demand, load_left = np.zeros((5, *shape), np.float32)
    back, cost = np.zeros((2, days), np.float32)
    trips = np.zeros(shape, np.uint16)
    return RouteTrace(
        route,
        visited,
        refilled,
        arrival,
        start,
        missed,
        penalty,
        demand,
        short,
        trips,
        rested,
        load_left,
        back,
        cost,
    )


def _unpack(rows: Floats, customers: NDArray[np.bool_], into: RouteTrace, span: slice) -> None:
    into.back[span] = rows[-1, arrays.ARRIVAL]
    first = 0
    for reload in np.flatnonzero(~customers).tolist():
        # A vehicle that hasn't left the depot since it was last loaded makes no reload.
        rows[reload + 1, arrays.REFILLED] = rows[first:reload, arrays.VISITED].any(axis=0)
        first = reload + 1
        rows[reload - 1, arrays.RESTED] = rows[reload, arrays.RESTED]
    rows = rows[:-1][customers]
    for target, row in (
        (into.visited, arrays.VISITED),
        (into.refilled, arrays.REFILLED),
        (into.arrival, arrays.ARRIVAL),
        (into.start, arrays.START),
        (into.trips, arrays.TRIPS),
        (into.load_left, arrays.LOAD_LEFT),
    ):
        target[:, span] = rows[:, row]
    for target, row in (
        (into.missed, arrays.MISSED),
        (into.penalty, arrays.STOP_PENALTY),
        (into.short, arrays.SHORT),
        (into.rested, arrays.RESTED),
    ):
        target[:, span] = np.diff(rows[:, row], axis=0, prepend=np.float32(0))
