"""From a search's candidates to the plans of a result."""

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
from svrp_core.simulation.sampling import DaySet, Purpose
from svrp_core.simulation.simulator import Simulator

MOST_PLANS = 40
_CHOOSING_STOP_DAYS = 2_000_000  # fewer days suffice to rank plans with many stops


def choosing_days(simulator: Simulator, seed: int) -> DaySet:
    days = _CHOOSING_STOP_DAYS // len(simulator.problem.customers)
    return simulator.days(min(max(days, 1024), 20_480), seed, Purpose.CHOOSE)


def choose(
    simulator: Simulator, candidates: Sequence[Candidate], settings: SearchSettings, days: DaySet
) -> list[tuple[Candidate, Risk]]:
    """At most 40 well-spread plans that nothing dominates on the choosing days."""
    outcomes = simulator.run([candidate.plan for candidate in candidates], days)
    figures = [{o: figure_of(outcome, o) for o in settings.objectives} for outcome in outcomes]
    losses = as_losses(figures, settings.objectives)
    front = nondominated(losses)
    risks = [risk_of(outcomes[index].cost) for index in front]
    favourite = int(np.argmin([risk_adjusted(risk, settings.risk) for risk in risks]))
    picked = well_spread(losses[front], MOST_PLANS, keep=[favourite])
    return [(candidates[front[index]], risks[index]) for index in picked]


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
