"""The figures that users see. They come from days that neither shaped nor chose the plan."""

from collections.abc import Iterator

import numpy as np

from svrp_core.decision.risk import estimate, risk_of, share_interval
from svrp_core.model.plan import Plan
from svrp_core.model.result import ScoredPlan, TargetCheck
from svrp_core.model.search_settings import Targets
from svrp_core.simulation.exact import exact_cost
from svrp_core.simulation.hard_rules import broken_rules
from svrp_core.simulation.simulator import Outcome, Simulator

_NO_TARGETS = Targets()


def score(
    simulator: Simulator, plan: Plan, days: int, seed: int, targets: Targets = _NO_TARGETS
) -> ScoredPlan:
    """With a result's own days and seed, this gives the figures that the result reports."""
    plan = simulator.complete(plan)
    [outcome] = simulator.run([plan], simulator.days(days, seed))
    return scored(simulator, plan, outcome, targets)


def scored(
    simulator: Simulator, plan: Plan, outcome: Outcome, targets: Targets = _NO_TARGETS
) -> ScoredPlan:
    """A completed plan with the figures of its outcome."""
    return ScoredPlan(
        routes=plan.routes,
        unserved=plan.unserved,
        metrics={metric: estimate(values) for metric, values in outcome.daily.items()},
        risk=risk_of(outcome.cost),
        days=len(outcome.cost),
        exact_cost=exact_cost(simulator.problem, simulator.network, simulator.pack(plan)),
        broken_rules=broken_rules(simulator, plan),
        targets=tuple(check_targets(simulator, plan, outcome, targets)),
    )


def check_targets(
    simulator: Simulator, plan: Plan, outcome: Outcome, targets: Targets
) -> Iterator[TargetCheck]:
    days = len(outcome.cost)
    if targets.on_time and plan.routes:
        stops = [stop for route in plan.routes for stop in route.stops]
        visits = np.maximum(outcome.visits, 1)
        worst = int(outcome.missed_shares.argmax())
        on_time = max(visits[worst] - outcome.misses[worst], 0)
        interval = share_interval(on_time, visits[worst])
        yield TargetCheck(
            target="on_time",
            wanted=targets.on_time,
            where=stops[worst],
            share=on_time / visits[worst],
            ci95=interval,
            met=interval[1] >= targets.on_time,
        )
    if targets.stockout and plan.routes:
        worst = int(outcome.short_days.argmax())
        interval = share_interval(outcome.short_days[worst], days)
        yield TargetCheck(
            target="stockout",
            wanted=targets.stockout,
            where=plan.routes[worst].vehicle,
            share=outcome.short_shares[worst],
            ci95=interval,
            met=interval[0] <= targets.stockout,
        )
