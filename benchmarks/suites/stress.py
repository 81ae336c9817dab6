"""The simulator's speed, against the same sums in plain NumPy."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.assembly import inspect_day_loops, inspect_rush_loops
from benchmarks.running import Options
from benchmarks.tables import Report, Row, Target
from svrp_core.decision.risk import estimate, risk_of
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.places import Customer, Depot
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel.arrays import Days, Floats, Itinerary
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator

PLANS, CUSTOMERS, DAYS = 20, 100, 10_000
_REPEATS = 5


def run(options: Options) -> Report:
    options.select(["random-100"], quick=["random-100"])
    problem, plans = _workload(np.random.default_rng(options.seed))
    simulator = Simulator(problem)
    packed = [simulator.pack(plan) for plan in plans]
    days = simulator.sampler.draw(DAYS, (options.seed, Purpose.STRESS))
    twin = _NumpyTwin(simulator, days)
    ours = np.array([outcome.cost for outcome in simulator.run_packed(packed, days)])
    agreeing = float(np.isclose(ours, twin.costs(packed), rtol=1e-4).mean())
    seconds = {
        "whole test: set-up, drawing, simulating, figures": _fastest(
            partial(_stress_test, problem, plans, options.seed)
        ),
        "simulating, ten metrics": _fastest(partial(simulator.run_packed, packed, days)),
        "simulating in plain NumPy, cost only": _fastest(partial(twin.costs, packed)),
    }
    whole, kernel, plain = seconds.values()
    stop_days = PLANS * CUSTOMERS * DAYS
    rows: list[Row] = [
        {"work": work, "ms": 1e3 * spent, "ns a stop and day": 1e9 * spent / stop_days}
        for work, spent in seconds.items()
    ]
    loops = inspect_day_loops(simulator.network, days, packed[0][0])
    rush = inspect_rush_loops(simulator.network)
    return Report(
        "A stress test",
        f"{PLANS} plans, {CUSTOMERS} customers and {DAYS:,} days on one core, with gamma orders, "
        f"lognormal legs, windows and return trips; the fastest of {_REPEATS} runs.",
        [rows],
        [
            Target("under 0.5 s", f"{whole:.3f} s", whole < 0.5),
            Target(
                "the same costs as plain NumPy, sooner",
                f"{plain / kernel:.1f} times as fast; {agreeing:.3%} of the days agree",
                agreeing > 0.999 and kernel < plain,  # the rest fill a vehicle to the last digit
            ),
            Target("the day loop is vectorised", str(loops), loops.vectorised),
            Target("so are rush hours", str(rush), rush.vectorised),
        ],
    )


def _workload(rng: np.random.Generator) -> tuple[Problem, list[Plan]]:
    """Routes that sweep around the depot and fill their vehicles to 92% on average."""
    points = sorted(rng.uniform(-25, 25, (CUSTOMERS, 2)).tolist(), key=lambda p: np.arctan2(*p))
    starts, demands = rng.uniform(480, 780, CUSTOMERS), rng.uniform(5, 15, CUSTOMERS)
    customers = tuple(
        Customer(id=str(n), x=x, y=y, demand=demand, window_start=start, window_end=start + 120)
        for n, ((x, y), start, demand) in enumerate(zip(points, starts, demands, strict=True))
    )
    problem = Problem(
        depots=(Depot(id="depot", x=0, y=0),),
        customers=customers,
        fleet=(VehicleKind(capacity=109),),
    )
    plans = []
    for turn in range(PLANS):
        sectors = np.roll(np.arange(CUSTOMERS), turn).reshape(-1, 10)
        stops = [tuple(map(str, sector[starts[sector].argsort()])) for sector in sectors]
        plans.append(Plan(routes=tuple(Route(stops=ids) for ids in stops)))
    return problem, plans


def _stress_test(problem: Problem, plans: list[Plan], seed: int) -> object:
    simulator = Simulator(problem)
    outcomes = simulator.run(plans, simulator.days(DAYS, seed, Purpose.STRESS))
    return [(risk_of(one.cost), [*map(estimate, one.daily.values())]) for one in outcomes]


def _fastest(work: Callable[[], object]) -> float:
    spent = []
    for _ in range(_REPEATS):
        began = time.perf_counter()
        work()
        spent.append(time.perf_counter() - began)
    return min(spent)


class _NumpyTwin:
    """The workload's cost, stop by stop, with all days in one float32 array."""

    def __init__(self, simulator: Simulator, days: Days) -> None:
        self.problem, self.net = simulator.problem, simulator.network
        self.demand, self.arrive, self.home, self.out, self.back = (
            np.concatenate(draws, axis=1)[:, : days.total] for draws in days[:5]
        )

    def costs(self, plans: list[list[Itinerary]]) -> Floats:
        return np.array([sum(map(self._route_cost, plan)) for plan in plans])

    def _route_cost(self, route: Itinerary) -> Floats:
        [kind], service = self.problem.fleet, self.problem.uncertainty.service
        capacity, distance, minutes = kind.capacity or 0, self.net.distance, self.net.duration
        clock, load = (
            np.full(DAYS, route.departure, np.float32),
            np.full(DAYS, capacity, np.float32),
        )
        driven, late = np.zeros((2, DAYS), np.float32)
        here = 0
        for stop in route.stops:
            customer = self.problem.customers[stop - 1]
            clock += minutes[here, stop] * self.arrive[stop]
            clock = np.maximum(clock, customer.window_start or 0)
            late += np.maximum(clock - (customer.window_end or 0), 0)
            load -= self.demand[stop]
            trips = np.ceil(np.maximum(-load, 0) / capacity)
            load += trips * capacity
            trip = minutes[stop, 0] * self.out[stop] + minutes[0, stop] * self.back[stop]
            clock += service.minutes + trips * (trip + service.refill_minutes + service.minutes)
            driven += distance[here, stop] + trips * (distance[stop, 0] + distance[0, stop])
            here = stop
        duration = clock + minutes[here, 0] * self.home[here] - route.departure
        overtime = np.maximum(duration - (kind.shift or 0), 0)
        pay = (kind.pay_per_hour * (duration - overtime) + kind.overtime_per_hour * overtime) / 60
        driving = kind.cost_per_km * (driven + distance[here, 0])
        penalty = self.problem.costs.late_per_minute * late
        return np.asarray(kind.cost_per_vehicle + driving + pay + penalty)
