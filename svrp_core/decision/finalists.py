"""From a search's candidates to the plans of a result."""

import time
from collections.abc import Sequence

import numpy as np

from svrp_core.decision.pareto import as_losses, nondominated, well_spread
from svrp_core.decision.recommending import is_tie, recommend, risk_adjusted
from svrp_core.decision.risk import figure_of, risk_of
from svrp_core.decision.scoring import scored
from svrp_core.model.plan import Plan
from svrp_core.model.progress import Candidate
from svrp_core.model.result import Risk, ScoredPlan
from svrp_core.model.search_settings import SearchSettings
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.packing import new_itinerary
from svrp_core.simulation.sampling import CHUNK, DaySet, Purpose
from svrp_core.simulation.simulator import Simulator

MOST_PLANS = 40
_ENOUGH_PLANS = 8
_TWIN_DISTANCE = 0.01  # as a share of the front's extent
_SECONDS_A_REPORTED_STOP = 3e-5  # to pack, check and write up a plan
_CHOOSING_STOP_DAYS = 2_000_000  # fewer days suffice to rank plans with many stops


def choosing_days(simulator: Simulator, seed: int) -> DaySet:
    days = _CHOOSING_STOP_DAYS // len(simulator.problem.customers)
    return simulator.days(min(max(days, 1024), 10_240), seed, Purpose.CHOOSE)


def choose(
    simulator: Simulator, candidates: Sequence[Candidate], settings: SearchSettings, days: DaySet
) -> list[tuple[Candidate, Risk]]:
    """At most 40 well-spread plans that nothing dominates on the choosing days."""
    outcomes = simulator.run([candidate.plan for candidate in candidates], days)
    figures = [{o: figure_of(outcome, o) for o in settings.objectives} for outcome in outcomes]
    losses = as_losses(figures, settings.objectives)
    front = nondominated(losses)
    risks = [risk_of(outcomes[index].cost) for index in front]
    picked = pick_finalists(losses[front], risks, settings.risk)
    return [(candidates[front[index]], risks[index]) for index in picked]


def pick_finalists(losses: Doubles, risks: Sequence[Risk], weight: float) -> list[int]:
    """The plan to recommend, the front's ends, and no near twins while there are enough."""
    favourite = [int(np.argmin([risk_adjusted(risk, weight) for risk in risks]))]
    picked = well_spread(losses, MOST_PLANS, favourite, apart=_TWIN_DISTANCE)
    return picked if len(picked) >= _ENOUGH_PLANS else well_spread(losses, _ENOUGH_PLANS, favourite)


def scoring_seconds(simulator: Simulator, settings: SearchSettings) -> tuple[float, float]:
    """What reporting takes in any case, and for each plan, by a trial on one chunk of days."""
    customers = range(len(simulator.problem.depots), len(simulator.problem.places))
    routes = [
        new_itinerary(0, customers[first : first + 5]) for first in range(0, len(customers), 5)
    ]
    days, seconds = simulator.days(CHUNK, settings.seed, Purpose.SEARCH), []
    for _ in range(2):  # the first run draws the days too
        began = time.monotonic()
        simulator.run_packed([routes], days)
        seconds.append((time.monotonic() - began) * settings.days / CHUNK)
    writing_up = _SECONDS_A_REPORTED_STOP * (len(customers) + 100)
    return seconds[0] + 2 * writing_up, min(seconds) + writing_up


def report(
    simulator: Simulator,
    finalists: Sequence[tuple[Candidate, Risk]],
    baseline: Plan | None,
    settings: SearchSettings,
) -> tuple[list[ScoredPlan], int, ScoredPlan | None]:
    """The plans in order of mean cost, the index of the recommended one, and the baseline."""
    plans = [candidate.plan for candidate, _ in finalists] + ([baseline] if baseline else [])
    plans = [simulator.complete(plan) for plan in plans]
    outcomes = simulator.run(plans, simulator.days(settings.days, settings.seed))
    reports = [
        scored(simulator, plan, outcome, settings.targets)
        for plan, outcome in zip(plans, outcomes, strict=True)
    ]
    order = sorted(range(len(finalists)), key=lambda index: reports[index].risk.mean)
    front = [
        reports[index].replace(promised=finalists[index][0].promised, choosing=finalists[index][1])
        for index in order
    ]
    best = recommend(front, settings.risk)
    costs = [outcomes[index].cost for index in order]
    front = [
        plan.replace(tie=index != best and is_tie(costs[index], costs[best], settings.risk))
        for index, plan in enumerate(front)
    ]
    if baseline is None:
        return front, best, None
    return front, best, reports[-1].replace(promised=simulator.on_average_day(plans[-1]))
