"""A goal weighs the objectives into the one number that a single annealing run makes small."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from svrp_core.decision.risk import TAIL
from svrp_core.model.search_settings import METRICS, Objective, Targets
from svrp_core.model.travel import NO_ROAD
from svrp_core.search.drafts import Draft
from svrp_core.search.kernel.state import GOAL, RATES
from svrp_core.simulation.kernel import arrays
from svrp_core.simulation.kernel.arrays import Network, Record, Records, new_record

Figures = Mapping[Objective, float]

_WORST_SHARE = 0.01  # a search's few days can't show the worst one; their worst 1% stands in
_TARGET_MARGIN = 1.5  # standard errors of the search's own days
_TARGET_WEIGHT = 20  # times a plan's worth, for missing a target on all days
_UNSERVED_WEIGHT = 1e4


@dataclass(frozen=True)
class Goal:
    weights: Mapping[Objective, float]
    worth: float = 1.0  # the rough value of a good plan, which sizes the penalties
    longest_minutes: float = 1.0
    most_vehicles: int | None = None

    def value(self, figures: Figures) -> float:
        return sum(
            weight * (1 - figures[name] if name == "on_time" else figures[name])
            for name, weight in self.weights.items()
        )

    def allows(self, figures: Figures) -> bool:
        return self.most_vehicles is None or figures["vehicles"] <= self.most_vehicles


@dataclass(frozen=True)
class Trade:
    """From one plan, gain all that can be gained on one goal for at most so much on another."""

    start: Draft
    gain: Goal
    pay: Goal
    allowance: float


def rough_worth(net: Network) -> float:
    """A generous guess at a plan's cost, before there is a plan: a trip for each customer."""
    customers, kinds = slice(net.rules["depots"], None), net.kinds
    distance, minutes = (
        2 * matrix[0, customers][matrix[0, customers] < NO_ROAD].sum(dtype=float)
        for matrix in (net.distance, net.duration)
    )
    per_minute = (kinds["per_driving_minute"] + kinds["overtime_per_minute"]).max()
    fixed = kinds["per_vehicle"].max() * len(net.places)
    return float(1 + fixed + (1 + kinds["per_distance"].max()) * distance + per_minute * minutes)


def goal_record(goal: Goal, net: Network, targets: Targets, days: int) -> Record:
    def weight(name: Objective) -> float:
        return goal.weights.get(name, 0.0)

    customers = net.places[net.rules["depots"] :]
    weights = np.array([*map(weight, METRICS), 0.0])
    weights[arrays.COST] += weight("cvar") + weight("worst")
    weights[arrays.MISSES] /= max(customers["presence"].sum(), 1)
    weights[arrays.DURATION] = 0
    tail_share = _WORST_SHARE if weight("worst") > weight("cvar") else TAIL
    one_trip = weights[arrays.COST] * rough_worth(net) / len(customers)
    unserved_penalty = _UNSERVED_WEIGHT * max(goal.worth, one_trip)
    return new_record(
        GOAL,
        weights=weights,
        std_weight=weight("std"),
        tail_weight=weight("cvar") + weight("worst"),
        tail_share=tail_share,
        tail_score=NormalDist().inv_cdf(1 - tail_share),
        longest_weight=weight("longest_route"),
        longest_minutes=max(goal.longest_minutes, 1e-6),
        target_weight=_TARGET_WEIGHT * goal.worth if targets.on_time or targets.stockout else 0,
        most_missed=_with_margin(1 - targets.on_time, days) if targets.on_time else 10,
        most_short=_with_margin(targets.stockout, days) if targets.stockout else 10,
        unserved_weight=unserved_penalty / customers["priority"].min(),
        least_unserved_penalty=unserved_penalty,
        most_tours=goal.most_vehicles or len(customers),
    )


def _with_margin(share: float, days: int) -> float:
    return float(max(share - _TARGET_MARGIN * (share * (1 - share) / days) ** 0.5, share / 2))


def rates_of(goal: Record, net: Network, minutes_per_distance: float) -> Records:
    """`minutes_per_distance` is 0 unless driving times are in proportion to distances."""
    weights, kinds, rules = goal["weights"], net.kinds, net.rules
    cost = weights[arrays.COST]
    pay = cost + weights[arrays.PAY]
    rates = np.zeros(len(kinds), RATES)
    rates["vehicle"] = cost * kinds["per_vehicle"] + weights[arrays.VEHICLES]
    rates["distance"] = cost * kinds["per_distance"] + weights[arrays.DISTANCE]
    rates["driving"] = cost * kinds["per_driving_minute"] + weights[arrays.DRIVING]
    rates["duration"] = pay * kinds["pay_per_minute"]
    extra_pay = kinds["overtime_per_minute"] - kinds["pay_per_minute"]
    rates["overtime"] = (pay * extra_pay + weights[arrays.OVERTIME]) * (
        kinds["shift"] < arrays.NEVER
    )
    rates["detour"] = rates["distance"] + rates["driving"] * minutes_per_distance
    rates["paid_detour"] = rates["detour"] + rates["duration"] * minutes_per_distance
    # Serving early lets neighbours share a squeeze, which halves its square.
    shared = 0.5 if rules["serves_early"] and rules["squared"] else 1
    rates["late"] = (cost + weights[arrays.PENALTY]) * rules["late_rate"] * shared
    rates["miss"] = weights[arrays.MISSES] + goal["target_weight"] * (goal["most_missed"] < 1)
    rates["shortfall"] = cost * rules["short_rate"]
    rates["stockout"] = weights[arrays.STOCKOUTS]
    return rates
