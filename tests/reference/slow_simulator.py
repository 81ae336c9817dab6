"""The cost model, one vehicle and one day at a time, in plain floats.

It takes only the random draws from the product, so that both meet the same days.
"""

import math
from dataclasses import dataclass, field

from scipy.special import gammaincinv, ndtr

from benchmarks.checker import Checker, arrival, volume_of

LOAD_TOLERANCE = 2e-6  # share of the capacity that is too little to count
LATE_TOLERANCE = 5e-3  # minutes outside a window that still count as on time


@dataclass
class Visit:
    refilled: bool
    arrival: float = 0
    start: float = 0
    outside: float = 0  # minutes; negative inside the window
    penalty: float = 0
    demand: float = 0
    short: bool = False
    trips: int = 0
    load_left: float = 0

    @property
    def missed(self):
        return self.outside > LATE_TOLERANCE


@dataclass
class RouteDay:
    visits: dict[str, Visit] = field(default_factory=dict)  # of the customers who ordered
    legs: list[tuple[str, str]] = field(default_factory=list)
    reloads: list[str] = field(default_factory=list)  # the stops that a planned one came before
    break_after: str | None = None  # the stop that the break follows
    distance: float = 0
    travel_time: float = 0
    window_penalty: float = 0
    shortfall: float = 0
    back: float = 0
    duration: float = 0
    overtime: float = 0
    pay: float = 0
    cost: float = 0


def drive_plan(problem, plan, days, day):
    """A RouteDay for each route of a plan whose departures are filled in."""
    roads = Checker(problem)
    return [_Driver(problem, roads, route, days, day).drive() for route in plan.routes]


def metrics(route_days):
    summed = ("cost", "distance", "travel_time", "pay", "window_penalty", "overtime")
    visits = [visit for route in route_days for visit in route.visits.values()]
    return {name: sum(getattr(route, name) for route in route_days) for name in summed} | {
        "vehicles": len(route_days),
        "on_time": sum(not visit.missed for visit in visits) / len(visits) if visits else 1,
        "stockouts": sum(visit.short for visit in visits),
        "longest_route": max((route.duration for route in route_days), default=0),
    }


class _Driver:
    def __init__(self, problem, roads, route, days, day):
        self.problem, self.roads, self.route, self.days, self.day = problem, roads, route, days, day
        self.kind = roads.kind(route)
        self.depot, self.end = (problem.depots[i] for i in problem.depots_of(self.kind))
        self.capacity = self.kind.capacity or math.inf
        self.crumb = LOAD_TOLERANCE * (self.kind.capacity or 0)
        self.here, self.clock, self.load = self.depot, route.departure, self.capacity
        self.volume = self.kind.volume_capacity or math.inf
        self.log = RouteDay()

    def drive(self):
        previous = self.depot
        for position, stop in enumerate(self.route.stops):
            customer = self.roads.customers[stop]
            if stop in self.route.reloads and self.here != self.depot:
                self.refill(self.draw("home", previous))
                self.log.reloads.append(stop)
                self.rest_if_due(previous)
            demand = self.draw("demand", customer)
            if demand >= 0:  # a negative draw marks a day without an order
                visit = Visit(refilled=self.wants_refill(position), demand=demand)
                if visit.refilled:
                    self.refill(self.draw("home", previous))
                self.go(customer, self.draw("arrive", customer))
                self.meet_window(customer, visit, self.route.waits[position])
                self.deliver(customer, visit)
                self.log.visits[customer.id] = visit
                if not (self.kind.ends_at_last_stop and stop == self.route.stops[-1]):
                    self.rest_if_due(customer)
            previous = customer
        if self.log.visits and not self.kind.ends_at_last_stop:
            self.go(self.end, self.draw("home", previous))
            if self.problem.costs.late_return:
                late = max(self.clock - self.window(self.end)[1], 0)
                self.log.window_penalty += self.charge(late, self.problem.costs.late_per_minute)
        return self.settle()

    def rest_if_due(self, place):
        at_work = self.clock - self.route.departure
        if self.log.break_after is None and at_work >= (self.kind.break_after or math.inf):
            self.clock += self.kind.break_minutes
            self.log.break_after = place.id

    def draw(self, channel, place):
        draws = getattr(self.days, channel)
        block, day = divmod(self.day, 128)
        row = self.problem.places.index(place) if draws.shape[1] > 1 else 0
        return float(draws[block if len(draws) > 1 else 0, row, day])

    def go(self, place, draw):
        travel = self.problem.uncertainty.travel
        distance, minutes = self.roads.leg(self.here, place)
        if travel.distribution != "shifted_gamma":
            minutes *= draw
        elif minutes > 0:
            share = ndtr(draw / 128 * 10 - 5)  # draws from 0 to 128 are normal scores within ±5
            minutes = travel.gamma_shift * minutes + travel.gamma_scale * gammaincinv(
                minutes, share
            )
            minutes *= self.draw("traffic", place)
        arrived = arrival(self.clock, minutes, travel.rush_hours)
        self.log.legs.append((self.here.id, place.id))
        self.log.distance += distance
        self.log.travel_time += arrived - self.clock
        self.here, self.clock = place, arrived

    def wants_refill(self, position):
        if self.load >= self.capacity - self.crumb:
            return False
        if self.problem.rules.when_short == "refill_when_empty":
            return self.load < self.crumb
        if self.problem.rules.when_short == "refill_early":
            return self.load < self.route.refill_below[position]
        return False

    def refill(self, draw):
        self.go(self.depot, draw)
        self.clock += self.problem.uncertainty.service.refill_minutes
        self.load, self.volume = self.capacity, self.kind.volume_capacity or math.inf

    def window(self, place):
        if self.problem.rules.windows == "ignore":
            return 0, math.inf
        return place.window_start or 0, math.inf if place.window_end is None else place.window_end

    def meet_window(self, customer, visit, wait):
        costs, (opens, closes) = self.problem.costs, self.window(customer)
        visit.arrival = self.clock
        self.clock += wait
        if self.clock < opens and self.problem.rules.when_early == "wait":
            self.clock = opens
        if self.clock < opens:
            visit.penalty = self.charge(opens - self.clock, costs.early_per_minute)
        if self.clock > closes:
            visit.penalty = self.charge(self.clock - closes, costs.late_per_minute)
        visit.start, visit.outside = self.clock, max(opens - self.clock, self.clock - closes)
        self.log.window_penalty += visit.penalty

    def charge(self, minutes, rate):
        return rate * (minutes**2 if self.problem.costs.window_shape == "squared" else minutes)

    def deliver(self, customer, visit):
        leaves_short = self.problem.rules.when_short == "leave_short"
        pace, fixed = self.draw("service", customer), self.problem.service_minutes(customer)
        full = self.goods_for(customer, self.capacity, self.kind.volume_capacity or math.inf)
        crumb = LOAD_TOLERANCE * full if full < math.inf else 0
        owed = self.unload(customer, visit.demand)
        unloaded = visit.demand - owed if leaves_short else visit.demand
        self.clock += pace * (fixed + self.problem.uncertainty.service.minutes_per_unit * unloaded)
        visit.short = owed > crumb
        if visit.short and leaves_short:
            self.log.shortfall += owed
        while owed > crumb and not leaves_short:
            self.refill(self.draw("out", customer))
            self.go(customer, self.draw("back", customer))
            self.clock += pace * fixed
            visit.trips += 1
            owed = self.unload(customer, owed)
        visit.load_left = self.load

    @staticmethod
    def goods_for(customer, weight, volume):
        """How much of an order can be met from so much weight and volume."""
        return min(weight, volume / volume_of(customer, 1)) if customer.volume else weight

    def unload(self, customer, wanted):
        """Returns what is still owed."""
        given = min(wanted, self.goods_for(customer, self.load, self.volume))
        self.load -= given
        self.volume = max(self.volume - volume_of(customer, given), 0)
        return wanted - given

    def settle(self):
        log, kind = self.log, self.kind
        log.back, log.duration = self.clock, self.clock - self.route.departure
        if kind.shift and log.duration > kind.shift:
            log.overtime = log.duration - kind.shift
        log.pay = kind.pay_per_hour * (log.duration - log.overtime) / 60
        log.pay += kind.overtime_per_hour * log.overtime / 60
        log.cost = (
            kind.cost_per_vehicle
            + kind.cost_per_km * log.distance
            + kind.cost_per_driving_hour * log.travel_time / 60
            + log.pay
            + log.window_penalty
            + self.problem.costs.short_per_unit * log.shortfall
        )
        return log
