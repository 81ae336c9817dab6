"""What every export is made from: each route as a list of calls, from depot to depot."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from svrp_core.decision.stops import Band, RouteFigures, plan_figures
from svrp_core.model.assumptions import clock
from svrp_core.model.places import Customer, Place
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.simulation.simulator import Simulator


@dataclass(frozen=True)
class Call:
    """One row of a driver's sheet. What doesn't apply is None."""

    type: Literal["depot", "customer", "unserved"]
    place: Place
    number: int | None = None  # 0 is leaving the depot
    arrival: Band | None = None
    departure: float | None = None  # only on leaving the depot
    wait: float | None = None
    refill_below: float | None = None
    late: float | None = None
    short: float | None = None
    reason: str = ""
    remedy: str = ""

    @property
    def demand(self) -> float | None:
        return self.place.demand if isinstance(self.place, Customer) else None


@dataclass(frozen=True)
class Sheet:
    number: int  # from 1
    figures: RouteFigures
    calls: tuple[Call, ...]

    @property
    def vehicle(self) -> str:
        return self.figures.route.vehicle

    @property
    def stops(self) -> tuple[Call, ...]:
        return self.calls[1:-1]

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
        routes = plan_figures(self.simulator, self.plan, self.plan.days, self.result.seed)
        return [
            Sheet(number, route, tuple(self._calls(route)))
            for number, route in enumerate(routes, 1)
        ]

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

    def _calls(self, figures: RouteFigures) -> Iterator[Call]:
        route, problem = figures.route, self.problem
        start, end = problem.depots_of(problem.fleet[problem.kind_of(route.vehicle)])
        leaves = route.departure or 0
        yield Call("depot", problem.depots[start], 0, Band(leaves, leaves, leaves), leaves)
        for at, stop in enumerate(figures.stops):
            yield Call(
                "customer",
                self._places[stop.id],
                at + 1,
                stop.arrival,
                wait=route.waits[at] if route.waits else None,
                refill_below=route.refill_below[at] if route.refill_below else None,
                late=stop.late,
                short=stop.short,
            )
        yield Call("depot", problem.depots[end], len(route.stops) + 1, figures.back)
