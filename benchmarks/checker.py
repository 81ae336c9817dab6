"""Checks a plan in plain floats. It shares no code with the search or the simulator."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from svrp_core.model.fleet import VehicleKind
from svrp_core.model.locks import Lock
from svrp_core.model.places import Customer, Place
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import RushHour

_MINUTES_SLACK = 1e-3  # plans carry times that were rounded to four decimals
_LOAD_SLACK = 2e-6


class Checker:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.customers = {customer.id: customer for customer in problem.customers}
        self._row = {place.id: row for row, place in enumerate(problem.places)}
        self._matrices = None
        if problem.travel.matrices or problem.on_globe:
            self._matrices = problem.travel.legs(problem.places, problem.on_globe)

    def faults(self, plan: Plan) -> list[str]:
        """Empty when the plan serves every customer once and keeps every hard rule."""
        visits = Counter(stop for route in plan.routes for stop in route.stops)
        if unknown := visits.keys() - self.customers.keys():
            return [f"{stop} is no customer" for stop in sorted(unknown)]
        faults = [
            f"{id_} is served {visits[id_]} times" for id_ in self.customers if visits[id_] != 1
        ]
        for kind, used in Counter(self.kind(route) for route in plan.routes).items():
            if kind.count and used > kind.count:
                faults.append(f"{used} vehicles of {kind.name} are used, of {kind.count}")
        drivers = Counter(route.vehicle for route in plan.routes if route.vehicle)
        faults += [f"{name} drives {times} routes" for name, times in drivers.items() if times > 1]
        for number, route in enumerate(plan.routes, 1):
            faults += [f"route {number} {fault}" for fault in self.route_faults(route)]
        return faults

    def route_faults(self, route: Route) -> list[str]:
        return [*self._load_faults(route), *self._time_faults(route), *self._lock_faults(route)]

    def length(self, plan: Plan) -> float:
        return sum(self.leg(*ends)[0] for r in plan.routes for ends in pairwise(self.path(r)))

    def nominal_cost(self, plan: Plan) -> float:
        """What vehicles and distance cost, which is all where nothing is paid by the hour."""
        return sum(
            self.kind(route).cost_per_vehicle
            + self.kind(route).cost_per_km * self.length(Plan(routes=(route,)))
            for route in plan.routes
        )

    def kind(self, route: Route) -> VehicleKind:
        return self.problem.fleet[self.problem.kind_of(route.vehicle)]

    def path(self, route: Route) -> list[Place]:
        """Every place that the vehicle drives to, with its start depot again for each reload."""
        kind = self.kind(route)
        start, end = (self.problem.depots[i] for i in self.problem.depots_of(kind))
        places = [place for trip in self.trips(route) for place in (start, *trip)]
        return places if kind.ends_at_last_stop else [*places, end]

    def trips(self, route: Route) -> list[list[Customer]]:
        trips: list[list[Customer]] = [[]]
        for stop in route.stops:
            if stop in route.reloads and trips[-1]:
                trips.append([])
            trips[-1].append(self.customers[stop])
        return trips

    def leg(self, origin: Place, target: Place) -> tuple[float, float]:
        """Its distance and nominal minutes."""
        if self._matrices:
            cell = self._row[origin.id], self._row[target.id]
            return float(self._matrices[0][cell]), float(self._matrices[1][cell])
        distance = math.dist((origin.x or 0, origin.y or 0), (target.x or 0, target.y or 0))
        if self.problem.travel.rounding == "nearest":
            distance = int(distance + 0.5)
        elif self.problem.travel.rounding == "dimacs":
            distance = int(10 * distance + 1e-9) / 10
        return distance, distance * 60 / self.problem.travel.speed_for(on_globe=False)

    def planned_load(self, customer: Customer) -> float:
        (size, chance), rules = self._order(customer), self.problem.rules
        load = size if rules.load_limit == "everyone" else size * chance
        if rules.when_short == "leave_short":
            return load
        return min(load, max(_full_load(kind, customer) for kind in self.problem.fleet))

    def service(self, customer: Customer) -> float:
        unloading = self.problem.uncertainty.service.minutes_per_unit * self._order(customer)[0]
        return self.problem.service_minutes(customer) + unloading

    def _order(self, customer: Customer) -> tuple[float, float]:
        """Its mean size on days with an order, and the chance of such a day."""
        demand = self.problem.uncertainty.demand
        if not (self.problem.in_sample and demand.history and customer.id in demand.history.ids):
            order = self.problem.order_of(customer)
            return order.mean, order.probability
        sizes = [day[demand.history.ids.index(customer.id)] for day in demand.history.orders]
        weights = demand.history.probabilities or [1 / len(sizes)] * len(sizes)
        chance = sum(weight for size, weight in zip(sizes, weights, strict=True) if size)
        mean = sum(size * weight for size, weight in zip(sizes, weights, strict=True))
        return (demand.level * mean / chance if chance else 0), chance

    def _load_faults(self, route: Route) -> Iterator[str]:
        kind, trips = self.kind(route), self.trips(route)
        if len(trips) - 1 > kind.reloads:
            yield f"reloads {len(trips) - 1} times, and may {kind.reloads} times"
        for trip in trips if self.problem.rules.load_limit != "none" else ():
            weight = sum(self.planned_load(customer) for customer in trip)
            volume = sum(volume_of(customer, self.planned_load(customer)) for customer in trip)
            for load, capacity in ((weight, kind.capacity), (volume, kind.volume_capacity)):
                if capacity and load > capacity * (1 + _LOAD_SLACK):
                    yield f"carries {load:g} of {capacity:g}"

    def _lock_faults(self, route: Route) -> Iterator[str]:
        for lock in self.problem.locks:
            locked = [stop for stop in lock.stops if stop in self.customers]
            if locked and not _keeps(route, lock, locked):
                yield f"breaks the {lock.keeps} lock of {lock.vehicle}"

    def _time_faults(self, route: Route) -> Iterator[str]:
        problem, rules, kind = self.problem, self.problem.rules, self.kind(route)
        opening = problem.opening(problem.depots[problem.depots_of(kind)[0]])
        clock = departure = opening if route.departure is None else route.departure
        latest = opening if rules.departure == "opening" else math.inf
        if not opening - _MINUTES_SLACK <= departure <= latest + _MINUTES_SLACK:
            yield f"leaves at {departure:g}, and the depot opens at {opening:g}"
        waits, path = dict(zip(route.stops, route.waits, strict=False)), self.path(route)
        break_due = departure + (kind.break_after or math.inf)
        for number, (here, place) in enumerate(pairwise(path), 2):
            clock = arrival(clock, self.leg(here, place)[1], problem.uncertainty.travel.rush_hours)
            clock += waits.get(place.id, 0)
            if (
                isinstance(place, Customer)
                and rules.windows != "ignore"
                and rules.when_early == "wait"
            ):
                clock = max(clock, place.window_start or 0)
            closes = math.inf if place.window_end is None else place.window_end
            if rules.windows == "hard" and clock > closes + _MINUTES_SLACK:
                yield f"misses the window of {place.id} by {clock - closes:.3f}"
            goes_on = number < len(path)
            if isinstance(place, Customer):
                clock += self.service(place)
            elif goes_on:
                clock += problem.uncertainty.service.refill_minutes
            if goes_on and clock >= break_due:
                clock, break_due = clock + kind.break_minutes, math.inf
        if clock - departure > (kind.route_limit or math.inf) + _MINUTES_SLACK:
            yield f"takes {clock - departure:.3f}, over the limit of {kind.route_limit:g}"


def volume_of(customer: Customer, load: float) -> float:
    """The room that so much of this customer's goods takes."""
    return load * customer.volume / customer.demand if customer.volume else 0


def _full_load(kind: VehicleKind, customer: Customer) -> float:
    """The most of this customer's goods that one vehicle holds."""
    by_weight = kind.capacity or math.inf
    if not (customer.volume and kind.volume_capacity):
        return by_weight
    return min(by_weight, kind.volume_capacity / volume_of(customer, 1))


def _keeps(route: Route, lock: Lock, locked: list[str]) -> bool:
    aboard = [stop for stop in route.stops if stop in locked]
    if route.vehicle != lock.vehicle:
        return not aboard
    return {
        "vehicle": True,
        "order": aboard == locked,
        "start": list(route.stops[: len(locked)]) == locked,
        "route": list(route.stops) == locked,
    }[lock.keeps]


def faults(problem: Problem, plans: Iterable[Plan]) -> list[str]:
    """One line for each plan that is invalid."""
    checker = Checker(problem)
    return [
        f"{problem.name}, plan {number}: {'; '.join(found[:3])}."
        for number, plan in enumerate(plans, 1)
        if (found := checker.faults(plan))
    ]


def arrival(clock: float, minutes: float, rush_hours: Sequence[RushHour]) -> float:
    """Drive `minutes` at the usual speed, stepping through each day's rush hours."""
    midnight = clock // 1440 * 1440
    while rush_hours:
        for period in sorted(rush_hours, key=lambda period: period.start):
            for until, speed in ((period.start, 1.0), (period.end, period.speed)):
                reach = max(midnight + until - clock, 0) * speed
                if minutes <= reach:
                    return clock + minutes / speed
                clock, minutes = clock + reach / speed, minutes - reach
        midnight += 1440
    return clock + minutes
