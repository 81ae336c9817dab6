"""Plans in, each day's figures out. Every method, page and command scores plans here."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from svrp_core.model.plan import Plan, Route, Unserved
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import METRICS, Metric
from svrp_core.simulation.kernel import arrays
from svrp_core.simulation.kernel.arrays import Days, Doubles, Itinerary, Network
from svrp_core.simulation.kernel.entry import new_scratch
from svrp_core.simulation.kernel.plans import simulate_plan
from svrp_core.simulation.kernel.timetable import usual_departure
from svrp_core.simulation.network import build_network, on_averages
from svrp_core.simulation.packing import Packer, join, new_itinerary
from svrp_core.simulation.refills import refill_levels
from svrp_core.simulation.sampling import DaySet, Purpose, Sampler, demand_by_place

_REFILL_DAYS = 8192


@dataclass(frozen=True)
class Outcome:
    """One plan over many days."""

    daily: dict[Metric, Doubles]
    misses: Doubles  # days outside the window, for the stops of all routes end to end
    visits: Doubles  # days with an order, for the same stops
    short_days: Doubles  # days with a stock-out, for each route

    @property
    def cost(self) -> Doubles:
        return self.daily["cost"]

    @property
    def missed_shares(self) -> Doubles:
        return self.misses / np.maximum(self.visits, 1)

    @property
    def short_shares(self) -> Doubles:
        return self.short_days / len(self.cost)


class Simulator:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.network = build_network(problem)
        self.sampler = Sampler(problem)
        self.packer = Packer(problem)

    def days(self, count: int, seed: int, purpose: Purpose = Purpose.REPORT) -> DaySet:
        return DaySet(self.sampler, count, seed, purpose)

    def run(self, plans: Sequence[Plan], days: DaySet | Days) -> list[Outcome]:
        """All plans meet the same days, so their differences can be compared day by day."""
        return self.run_packed([self.pack(plan) for plan in plans], days)

    def run_packed(
        self, plans: Sequence[Sequence[Itinerary]], days: DaySet | Days
    ) -> list[Outcome]:
        if isinstance(days, Days):
            return simulate(self.network, plans, [(slice(0, days.total), days)], days.total)
        if self.sampler.is_random:
            return simulate(self.network, plans, days, days.count)
        return [_repeated(one, days.count) for one in self.run_packed(plans, self._average_day)]

    def on_average_day(self, plan: Plan) -> dict[Metric, float]:
        chunks = [(slice(0, 1), self._average_day)]
        [outcome] = simulate(on_averages(self.network), [self.pack(plan)], chunks, 1)
        return {metric: float(values[0]) for metric, values in outcome.daily.items()}

    def pack(self, plan: Plan) -> list[Itinerary]:
        """The routes that have stops, with whatever the plan leaves open filled in."""
        plan.check_stops(self.problem)
        return [self._itinerary(route) for route in plan.routes if route.stops]

    def complete(self, plan: Plan) -> Plan:
        """The plan as it is simulated: vehicles, departures, waits, and who is left out."""
        given = [route for route in plan.routes if route.stops]
        routes = self.packer.routes(self.pack(plan))
        names = [route.vehicle for route in given]
        if all(names) and len(set(names)) == len(names):
            routes = tuple(r.replace(vehicle=name) for r, name in zip(routes, names, strict=True))
        served = {stop for route in routes for stop in route.stops}
        reasons = {unserved.id: unserved for unserved in plan.unserved}
        unserved = tuple(
            reasons.get(c.id)
            or Unserved(id=c.id, reason="not in the plan", remedy="Add it to a route.")
            for c in self.problem.customers
            if c.id not in served
        )
        return Plan(routes=routes, unserved=unserved)

    def with_best_refills(self, route: Itinerary) -> Itinerary:
        """With the levels from dynamic programming, unless plain return trips cost less.

        They can: the programme knows nothing of windows, overtime or busy days.
        """
        levels = refill_levels(self.network, self._refill_days, route)
        options = [route._replace(refill_below=levels * np.float32(share)) for share in (0, 1)]
        outcomes = self.run_packed([[option] for option in options], self._refill_days)
        return options[int(np.argmin([outcome.cost.mean() for outcome in outcomes]))]

    def _itinerary(self, route: Route) -> Itinerary:
        packed, rules = self.packer.itinerary(route), self.problem.rules
        if route.departure is None:
            depot = self.network.kinds[packed.kind]["start"]
            departure = self.network.places[depot]["opens"]
            if rules.departure == "free" and not any(route.waits):
                spare = new_itinerary(packed.kind, packed.stops)
                departure = usual_departure(self.network, spare, new_scratch(len(spare.stops)))
            packed = packed._replace(departure=float(departure))
        if rules.when_short == "refill_early" and not route.refill_below:
            packed = self.with_best_refills(packed)
        return packed

    @cached_property
    def _average_day(self) -> Days:
        return self.sampler.average_day()

    @cached_property
    def _refill_days(self) -> Days:
        count = _REFILL_DAYS if len(self.problem.customers) <= 1000 else _REFILL_DAYS // 8
        return self.sampler.draw(count, (0, Purpose.SEARCH), stratified=True)


def simulate(
    net: Network,
    plans: Sequence[Sequence[Itinerary]],
    chunks: Iterable[tuple[slice, Days]],
    count: int,
) -> list[Outcome]:
    packed = [join(plan) for plan in plans]
    work = new_scratch(2 * len(net.places))
    figures = [np.empty((arrays.FIGURES, count)) for _ in plans]
    misses = [np.zeros(len(routes.stops)) for routes in packed]
    short_days = [np.zeros(len(routes.kind)) for routes in packed]
    visits = np.full(len(net.places), float(count))
    for span, days in chunks:
        if net.rules["skips"]:
            visits -= (demand_by_place(days) < 0).sum(axis=1)
        for index, routes in enumerate(packed):
            part = np.zeros((arrays.FIGURES, days.total))
            simulate_plan(net, days, routes, work, part, misses[index], short_days[index])
            figures[index][:, span] = part
    for rows in figures:
        rows[arrays.MISSES] = 1 - rows[arrays.MISSES] / np.maximum(rows[arrays.VISITS], 1)
    outcomes = []
    for rows, missed, routes, short in zip(figures, misses, packed, short_days, strict=True):
        daily, customers = (
            dict(zip(METRICS, rows, strict=False)),
            routes.stops >= net.rules["depots"],
        )
        outcomes.append(Outcome(daily, missed[customers], visits[routes.stops[customers]], short))
    return outcomes


def _repeated(outcome: Outcome, count: int) -> Outcome:
    daily = {metric: np.repeat(values, count) for metric, values in outcome.daily.items()}
    return Outcome(
        daily, outcome.misses * count, outcome.visits * count, outcome.short_days * count
    )
