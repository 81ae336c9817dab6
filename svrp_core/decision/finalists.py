"""Comparing plans on the choosing days, and picking those that a result holds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from svrp_core.decision.pareto import as_losses, nondominated, well_spread
from svrp_core.decision.recommending import risk_adjusted
from svrp_core.decision.risk import figure_of, risk_of
from svrp_core.model.progress import Candidate
from svrp_core.model.result import Risk
from svrp_core.model.search_settings import OBJECTIVES, Objective, SearchSettings
from svrp_core.simulation.exact import exact_cost
from svrp_core.simulation.kernel.arrays import Itinerary
from svrp_core.simulation.packing import join
from svrp_core.simulation.sampling import DaySet, Purpose
from svrp_core.simulation.simulator import Outcome, Simulator

MOST_PLANS = 40
_ENOUGH_PLANS = 8
_TWIN_DISTANCE = 0.01  # as a share of the front's extent
_CHOOSING_STOP_DAYS = 2_000_000  # fewer days suffice to rank plans with many stops

Finalist = tuple[Candidate, Risk]  # with its cost on the choosing days


@dataclass(frozen=True)
class Appraisal:
    """A plan on the choosing days."""

    figures: dict[Objective, float]
    risk: Risk
    failings: tuple[float, float]  # priority left unserved, then by how much targets are missed


def choosing_days(simulator: Simulator, seed: int) -> DaySet:
    days = _CHOOSING_STOP_DAYS // len(simulator.problem.customers)
    return simulator.days(min(max(days, 1024), 10_240), seed, Purpose.CHOOSE)


class Appraiser:
    def __init__(self, simulator: Simulator, settings: SearchSettings) -> None:
        self._simulator, self._settings = simulator, settings
        self._days = choosing_days(simulator, settings.seed)

    def appraise(self, plans: Sequence[Sequence[Itinerary]]) -> list[Appraisal]:
        outcomes = self._simulator.run_packed(plans, self._days) if plans else []
        return list(map(self._appraisal, plans, outcomes))

    def _appraisal(self, routes: Sequence[Itinerary], outcome: Outcome) -> Appraisal:
        net, targets = self._simulator.network, self._settings.targets
        figures = {objective: figure_of(outcome, objective) for objective in OBJECTIVES}
        if self._settings.objectives == ("cost",):
            exact = exact_cost(self._simulator.problem, net, routes)
            figures["cost"] = figures["cost"] if exact is None else exact
        excess = 0.0
        if targets.on_time:
            excess += np.maximum(outcome.missed_shares - (1 - targets.on_time), 0).sum()
        if targets.stockout:
            excess += np.maximum(outcome.short_shares - targets.stockout, 0).sum()
        unserved = np.delete(net.places["priority"], join(routes).stops).sum()
        return Appraisal(figures, risk_of(outcome.cost), (round(unserved, 9), excess))


def front_of(appraisals: Sequence[Appraisal], objectives: Sequence[Objective]) -> list[int]:
    """Those that nothing dominates, among those with the least failings, cheapest first."""
    least = min(appraisal.failings for appraisal in appraisals)
    fit = [index for index, one in enumerate(appraisals) if one.failings == least]
    fit.sort(key=lambda index: appraisals[index].risk.mean)  # of equals, the cheapest stays
    losses = as_losses([appraisals[index].figures for index in fit], objectives)
    return [fit[index] for index in nondominated(losses)]


def thinned(
    front: Sequence[Appraisal], settings: SearchSettings, most: int, apart: float = 0
) -> list[int]:
    """The plan to recommend, the front's ends, and others spread between them."""
    favourite = np.argmin([risk_adjusted(one.risk, settings.risk) for one in front])
    losses = as_losses([one.figures for one in front], settings.objectives)
    return well_spread(losses, most, [int(favourite)], apart)


def pick_finalists(front: Sequence[Appraisal], settings: SearchSettings) -> list[int]:
    """No near twins while there are enough plans."""
    picked = thinned(front, settings, MOST_PLANS, _TWIN_DISTANCE)
    return picked if len(picked) >= _ENOUGH_PLANS else thinned(front, settings, _ENOUGH_PLANS)


def choose(
    simulator: Simulator, candidates: Sequence[Candidate], settings: SearchSettings
) -> list[Finalist]:
    """The finalists among a method's candidates."""
    plans = [simulator.pack(candidate.plan) for candidate in candidates]
    appraisals = Appraiser(simulator, settings).appraise(plans)
    front = front_of(appraisals, settings.objectives)
    picked = pick_finalists([appraisals[index] for index in front], settings)
    return [(candidates[front[index]], appraisals[front[index]].risk) for index in picked]
