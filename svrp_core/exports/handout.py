"""What every export is made from: each route as a list of calls, from its depot on."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from svrp_core.decision.stops import Band, RouteFigures, route_figures, traced_days
from svrp_core.exports.breaks import usual_breaks
from svrp_core.model.assumptions import clock
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.places import Customer, Place
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import RouteTrace, trace


@dataclass(frozen=True)
class Call:
    """One row of a driver's sheet. What doesn't apply is None."""

    type: Literal["depot", "customer", "reload", "unserved"]
    place: Place
    number: float | None = None  # 0 is leaving the depot, and 2.5 a reload after stop 2
    arrival: Band | None = None
    departure: float | None = None  # only on leaving the depot
    wait: float | None = None
    refill_below: float | None = None
    rest: float | None = None  # minutes of the break, where it usually follows this stop
    late: float | None = None
    short: float | None = None
    reason: str = ""
    remedy: str = ""

    @property
    def demand(self) -> float | None:
        return self.place.demand if isinstance(self.place, Customer) else None

    @property
    def volume(self) -> float | None:
        return (self.place.volume or None) if isinstance(self.place, Customer) else None


@dataclass(frozen=True)
class Sheet:
    number: int  # from 1
    figures: RouteFigures
    calls: tuple[Call, ...]
    kind: VehicleKind
    volume: float  # of the day's orders, on the median day

    @property
    def vehicle(self) -> str:
        return self.figures.route.vehicle

    @property
    def stops(self) -> tuple[Call, ...]:
        return tuple(call for call in self.calls if call.type == "customer")

    @property
    def trips(self) -> int:
        return 1 + sum(call.type == "reload" for call in self.calls)

    @property
    def departure(self) -> float:
        return self.figures.route.departure or 0


class Handout:
    """Its figures come from the result's reporting days."""

    def __init__(self, result: Result, plan: ScoredPlan) -> None:
        self.result, self.plan, self.problem = result, plan, result.problem
        self.simulator = Simulator(self.problem)
        self._places = {place.id: place for place in self.problem.places}

    @property
    def title(self) -> str:
        return self.problem.name or "Route plan"

    @cached_property
    def sheets(self) -> list[Sheet]:
        simulator, problem = self.simulator, self.problem
        days = simulator.days(traced_days(problem, self.plan.days), self.result.seed)
        breaks = usual_breaks(problem, self.plan, simulator)
        traces = trace(simulator, self.plan, days)
        sheets: list[Sheet] = []
        for traced, figures in zip(traces, route_figures(simulator, traces), strict=True):
            kind = problem.fleet[problem.kind_of(figures.route.vehicle)]
            calls = tuple(self._calls(figures, kind, breaks))
            sheets.append(Sheet(len(sheets) + 1, figures, calls, kind, self._usual_volume(traced)))
        return sheets

    @cached_property
    def unserved(self) -> list[Call]:
        return [
            Call("unserved", self._places[left.id], reason=left.reason, remedy=left.remedy)
            for left in self.plan.unserved
            if left.id in self._places
        ]

    def time(self, minutes: float) -> str:
        """A benchmark file's times are plain numbers, not times of day."""
        return f"{minutes:.0f}" if self.problem.benchmark else clock(minutes)

    def times(self, band: Band) -> str:
        return "–".join(dict.fromkeys([self.time(band.low), self.time(band.high)]))

    def window(self, place: Place) -> str:
        start, end = place.window_start, place.window_end
        if end is None:
            return f"from {self.time(start)}" if start else ""
        return f"by {self.time(end)}" if start is None else self.times(Band(start, start, end))

    def _usual_volume(self, traced: RouteTrace) -> float:
        rows = [self.simulator.packer.index_of[stop] for stop in traced.route.stops]
        return float(np.median(self.simulator.network.places["bulk"][rows] @ traced.demand))

    def _calls(
        self, figures: RouteFigures, kind: VehicleKind, breaks: dict[str, float]
    ) -> Iterator[Call]:
        route, problem = figures.route, self.problem
        start, end = problem.depots_of(kind)
        leaves = route.departure or 0
        yield Call("depot", problem.depots[start], 0, Band(leaves, leaves, leaves), leaves)
        for at, stop in enumerate(figures.stops):
            if at and stop.id in route.reloads:
                yield Call("reload", problem.depots[start], at + 0.5)
            yield Call(
                "customer",
                self._places[stop.id],
                at + 1,
                stop.arrival,
                wait=route.waits[at] if route.waits else None,
                refill_below=route.refill_below[at] if route.refill_below else None,
                rest=breaks.get(stop.id),
                late=stop.late,
                short=stop.short,
            )
        if not kind.ends_at_last_stop:
            yield Call("depot", problem.depots[end], len(route.stops) + 1, figures.back)
