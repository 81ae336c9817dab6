"""What a manager wants of a plan, and which plan of a result that makes the best."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from svrp_core.decision.pareto import as_losses, normalised
from svrp_core.decision.recommending import is_tie, recommend
from svrp_core.decision.risk import tail_shares
from svrp_core.decision.topsis import topsis
from svrp_core.model.base import Frozen
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.model.search_settings import OBJECTIVES, Objective, RiskMeasure, SearchSettings
from svrp_core.simulation.kernel.arrays import Doubles

_USUAL_TOP_WEIGHT = 5
_STEPS = 100
_ROUNDING = 1e-9


class Preferences(Frozen):
    weight: Annotated[float, Field(ge=0, le=1000)] | None = None  # λ; None: the run's own
    measure: RiskMeasure = "std"
    limits: dict[Objective, float] = Field(default_factory=dict)  # most; for on_time, least

    def weight_for(self, result: Result) -> float:
        return result.settings.risk if self.weight is None else self.weight


class Reign(NamedTuple):
    """The range of λ over which a plan is the recommended one."""

    plan: int
    first: float
    last: float


def within_limits(plans: Sequence[ScoredPlan], preferences: Preferences) -> list[int]:
    objectives = list(preferences.limits)
    losses = as_losses([{o: plan.figure(o) for o in objectives} for plan in plans], objectives)
    allowed = as_losses([preferences.limits], objectives) + _ROUNDING
    return [int(index) for index in np.flatnonzero((losses <= allowed).all(axis=1))]


def contenders(plans: Sequence[ScoredPlan], preferences: Preferences) -> list[int]:
    """The plans within the limits, or all when none is."""
    return within_limits(plans, preferences) or list(range(len(plans)))


def recommended(result: Result, preferences: Preferences) -> int:
    [only] = reigns(result, preferences, [preferences.weight_for(result)])
    return only.plan


def weight_steps(result: Result, preferences: Preferences) -> list[float]:
    """The values of λ on offer: from 0 to 5, or to the largest that is in use."""
    top = math.ceil(max(_USUAL_TOP_WEIGHT, result.settings.risk, preferences.weight or 0))
    return [top * step / _STEPS for step in range(_STEPS + 1)]


def reigns(result: Result, preferences: Preferences, weights: Sequence[float]) -> list[Reign]:
    indices = contenders(result.plans, preferences)
    plans = [result.plans[index] for index in indices]
    winners = groupby(weights, lambda weight: recommend(plans, weight, preferences.measure))
    spans = [(indices[winner], list(span)) for winner, span in winners]
    return [Reign(plan, span[0], span[-1]) for plan, span in spans]


def ties(costs: Sequence[Doubles], best: int, weight: float, measure: RiskMeasure) -> list[int]:
    """The plans that these days can't tell from the best. One worst day has no interval."""
    if measure == "worst" and weight:
        return []
    if measure == "cvar":
        costs, weight = [(1 - weight) * days + weight * tail_shares(days) for days in costs], 0
    others = (index for index in range(len(costs)) if index != best)
    return [index for index in others if is_tie(costs[index], costs[best], weight)]


def closeness(
    figures: Sequence[dict[Objective, float]], weights: dict[Objective, float]
) -> Doubles:
    """TOPSIS on each goal's range over the plans, so that units and fixed costs weigh nothing."""
    return topsis(normalised(as_losses(figures, list(weights))), list(weights.values()))


def closer_search(result: Result, preferences: Preferences) -> SearchSettings:
    """The settings of a run around one plan. Only the default search can aim at one."""
    settings = result.settings
    if settings.algorithm != "auto":  # its iterations and parameters mean nothing to that search
        settings = settings.replace(algorithm="auto", parameters={}, iterations=None)
    return settings.replace(seed=(result.seed + 1) % 2**63, risk=preferences.weight_for(result))


def telling_objectives(result: Result) -> list[Objective]:
    """The run's objectives, then cost and its risks, then other figures that differ by plan."""
    plans = [*result.plans, *filter(None, [result.baseline])]
    differing = [o for o in OBJECTIVES if len({round(plan.figure(o), 6) for plan in plans}) > 1]
    usual: list[Objective] = ["cost", "std", "cvar", "vehicles"]
    return list(dict.fromkeys([*result.settings.objectives, *usual, *differing]))
