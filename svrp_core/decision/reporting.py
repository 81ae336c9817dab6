"""Scoring a search's finalists on the reporting days."""

import time
from collections.abc import Sequence

from svrp_core.decision.finalists import Finalist
from svrp_core.decision.recommending import is_tie, recommend
from svrp_core.decision.scoring import scored
from svrp_core.model.plan import Plan
from svrp_core.model.result import ScoredPlan
from svrp_core.model.search_settings import SearchSettings
from svrp_core.simulation.packing import new_itinerary
from svrp_core.simulation.sampling import CHUNK, Purpose
from svrp_core.simulation.simulator import Simulator

_SECONDS_A_REPORTED_STOP = 3e-5  # to pack, check and write up a plan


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
    finalists: Sequence[Finalist],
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
