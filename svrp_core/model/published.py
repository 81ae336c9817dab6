"""The models of the literature, each as a set of values for the one cost model."""

import math
from dataclasses import dataclass, field

from svrp_core.model.base import InputError
from svrp_core.model.costs import Costs, Rules
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.problem import Benchmark, Problem
from svrp_core.model.search_settings import Objective
from svrp_core.model.travel import Rounding
from svrp_core.model.uncertainty import Demand, RushHour, ServiceTime, TravelTime, Uncertainty

PLANNER_OBJECTIVES: tuple[Objective, ...] = ("cost", "std")

_FIXED_DEMAND = Demand(distribution="fixed", spread=0, per_customer=False)
_FIXED_TRAVEL = TravelTime(distribution="fixed", spread=0)
_FILE_SERVICE = ServiceTime(minutes=0, refill_minutes=0)
_NO_PENALTIES = Costs(late_per_minute=0, early_per_minute=0, short_per_unit=0, late_return=False)
_LATENESS = _NO_PENALTIES.replace(late_per_minute=1)
_RULES = Rules(when_short="leave_short", windows="ignore", departure="opening")
_DISTANCE_ONLY = {
    "shift": None,
    "cost_per_vehicle": 0,
    "cost_per_km": 1,
    "cost_per_driving_hour": 0,
    "pay_per_hour": 0,
    "overtime_per_hour": 0,
}
_ONE_A_MINUTE = 60  # as a rate an hour


@dataclass(frozen=True)
class PublishedModel:
    summary: str
    objectives: tuple[Objective, ...]
    demand: Demand = _FIXED_DEMAND
    travel: TravelTime = _FIXED_TRAVEL
    service: ServiceTime = _FILE_SERVICE
    costs: Costs = _NO_PENALTIES
    rules: Rules = _RULES
    rates: dict[str, float] = field(default_factory=dict)  # departures from distance only
    keeps_route_limit: bool = False
    rounding: Rounding | None = "none"  # None: as the file's header says


def _oyola(scale: float, shift: float) -> PublishedModel:
    return PublishedModel(
        f"Oyola: a leg of length d takes {shift:g}·d plus a gamma time of shape d and scale "
        f"{scale:g}. Earliness and lateness are squared, and waits are planned.",
        ("distance", "window_penalty"),
        travel=TravelTime(distribution="shifted_gamma", gamma_scale=scale, gamma_shift=shift),
        costs=_LATENESS.replace(early_per_minute=1, window_shape="squared"),
        rules=_RULES.replace(windows="soft", when_early="serve"),
    )


def _scheffermann(shape: str) -> PublishedModel:
    return PublishedModel(
        "Scheffermann, Bender and Cardeneo: legs are delayed by up to 50%, windows hold without "
        f"delays, and the penalty for lateness is {shape}.",
        ("distance", "window_penalty"),
        travel=TravelTime(distribution="exponential", delay_rate=10, delay_limit=0.5),
        costs=_LATENESS.replace(window_shape=shape),
        rules=_RULES.replace(windows="hard"),
    )


MODELS: dict[str, PublishedModel] = {
    "deterministic": PublishedModel(
        "Nothing is random. The shortest plan within capacity, windows and the route limit.",
        ("cost",),
        rules=_RULES.replace(windows="hard"),
        keeps_route_limit=True,
        rounding=None,
    ),
    "poisson": PublishedModel(
        "Poisson demand. A vehicle that runs short makes a return trip. The cost is distance.",
        ("cost",),
        demand=Demand(distribution="poisson", per_customer=False),
        rules=_RULES.replace(when_short="return"),
        rounding="nearest",
    ),
    "cheong": PublishedModel(
        "Cheong, Tan, Liu and Xu: normal demand, return trips and refills when empty. "
        "The cost is distance plus pay with overtime.",
        ("distance", "pay", "vehicles"),
        demand=Demand(distribution="normal"),
        service=ServiceTime(minutes=10, refill_minutes=10, per_customer=False),
        rules=_RULES.replace(when_short="refill_when_empty", load_limit="none"),
    ),
    "sorensen-demand": PublishedModel(
        "Sörensen and Sevaux: demand varies by 25% and legs by 20% either way. A unit over "
        "capacity costs 500, and one over the route limit 100.",
        ("cost", "std"),
        demand=Demand(distribution="uniform", spread=0.25 / math.sqrt(3), per_customer=False),
        travel=TravelTime(distribution="uniform", spread=0.2 / math.sqrt(3)),
        costs=_NO_PENALTIES.replace(short_per_unit=500),
        rules=_RULES.replace(load_limit="none"),
        rates={
            "cost_per_km": 0,
            "cost_per_driving_hour": _ONE_A_MINUTE,
            "overtime_per_hour": 100 * _ONE_A_MINUTE,
        },
    ),
    "sorensen-customers": PublishedModel(
        "Sörensen and Sevaux: each customer orders on half of the days, and is skipped on the "
        "others. Routes must hold with everyone present.",
        ("cost", "std"),
        demand=_FIXED_DEMAND.replace(order_probability=0.5),
        rules=_RULES.replace(load_limit="everyone"),
        keeps_route_limit=True,
    ),
    "oyola-s1": _oyola(0.25, 0.75),
    "oyola-s2": _oyola(0.5, 0.5),
    "oyola-s3": _oyola(0.75, 0.25),
    "oyola-s4": _oyola(1, 1),
    "scheffermann": _scheffermann("linear"),
    "scheffermann-squared": _scheffermann("squared"),
    "nahum": PublishedModel(
        "Nahum, Hadas, Spiegel and Cohen, in our reading: lognormal legs with a spread of 20%, "
        "and two rush hours at 70% speed. The cost is travel time plus lateness.",
        ("travel_time", "vehicles", "window_penalty"),
        travel=TravelTime(distribution="lognormal", spread=0.2),
        costs=_LATENESS,
        rules=_RULES.replace(windows="soft"),
        rates={"cost_per_km": 0, "cost_per_driving_hour": _ONE_A_MINUTE},
    ),
}


def default_objectives(problem: Problem) -> tuple[Objective, ...]:
    return MODELS[problem.model].objectives if problem.model in MODELS else PLANNER_OBJECTIVES


def apply_model(problem: Problem, name: str, shift: float | None = None) -> Problem:
    """Give a problem a published model's values. Places and capacities stay as they are.

    `shift` is the working day under `cheong`, and replaces the file's route limit elsewhere.
    """
    if name not in MODELS:
        raise InputError(f"There is no model {name!r}. Choose from {', '.join(MODELS)}.")
    model, facts = MODELS[name], problem.benchmark or Benchmark()
    demand, travel, rules = model.demand, model.travel, model.rules
    limit = shift or facts.route_limit
    rates = _DISTANCE_ONLY | model.rates
    rates["route_limit"] = limit if model.keeps_route_limit else None
    if name == "poisson":
        demand = demand.replace(lot_size=_common_divisor(problem))
    elif name == "cheong":
        rates |= _cheong_pay(shift or 2 * _diagonal(problem))
    elif name == "sorensen-demand":
        rates["shift"] = limit
    elif name == "nahum":
        travel = travel.replace(rush_hours=_two_rush_hours(problem))
    fleet = [kind.replace(**rates) for kind in problem.fleet]
    if name == "deterministic" and facts.fleet:
        fleet = [kind.replace(route_limit=shift or kind.route_limit) for kind in facts.fleet]
        rules = rules.replace(departure="free")
    elif facts.fleet:
        fleet = [kind.replace(count=None) for kind in fleet]
    return problem.replace(
        model=name,
        fleet=fleet,
        uncertainty=Uncertainty(demand=demand, travel=travel, service=model.service),
        costs=model.costs,
        rules=rules,
        travel=problem.travel.replace(rounding=model.rounding or facts.rounding, speed=60),
        stated=[key for key in problem.stated if key in ("fleet.capacity", "fleet.count")],
    )


def without_model(problem: Problem) -> Problem:
    """Back from a published model to the planner's defaults."""
    facts = problem.benchmark or Benchmark()
    usual = {name: getattr(VehicleKind(), name) for name in _DISTANCE_ONLY}
    return problem.replace(
        model=None,
        fleet=[kind.replace(**usual, route_limit=facts.route_limit) for kind in problem.fleet],
        uncertainty=Uncertainty(),
        costs=Costs(),
        rules=Rules(),
        travel=problem.travel.replace(rounding=facts.rounding, speed=None),
    )


def _common_divisor(problem: Problem) -> int:
    sizes = [customer.demand for customer in problem.customers]
    sizes += [kind.capacity for kind in problem.fleet if kind.capacity]
    if any(size != int(size) for size in sizes):
        return 1
    return math.gcd(*map(int, sizes)) or 1


def _cheong_pay(shift: float) -> dict[str, float]:
    """The shift counts as 8 hours at 10; further hours pay 20."""
    paid_hours_an_hour = 8 * 60 / shift
    return {
        "shift": shift,
        "pay_per_hour": 10 * paid_hours_an_hour,
        "overtime_per_hour": 20 * paid_hours_an_hour,
    }


def _diagonal(problem: Problem) -> float:
    if problem.on_plane:
        across, up = ([getattr(place, axis) for place in problem.places] for axis in "xy")
        diagonal = math.hypot(max(across) - min(across), max(up) - min(up))
    else:
        diagonal = float(problem.travel.legs(problem.places, problem.on_globe)[0].max())
    return diagonal or 1


def _two_rush_hours(problem: Problem) -> list[RushHour]:
    """The second and fourth fifth of the depot's hours, or of a day's first 8 hours."""
    opens = problem.depots[0].window_start or 0
    fifth = (min(problem.depots[0].window_end or opens + 480, 1440) - opens) / 5
    return [
        RushHour(start=opens + part * fifth, end=opens + (part + 1) * fifth, speed=0.7)
        for part in (1, 3)
        if fifth > 0
    ]
