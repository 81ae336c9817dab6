"""A stress test in sentences."""

from collections.abc import Mapping, Sequence

from svrp_core.decision.risk import estimate
from svrp_core.decision.risk_sources import RouteRisk, StopRisk, main_routes
from svrp_core.decision.shocks import Shock
from svrp_core.decision.stress import (
    Difference,
    Promises,
    bad_day,
    chance_above,
    difference,
    is_clear,
)
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import Metric
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.views.words import chance_with_interval, joined, labels, money, signed, with_interval

_MOST_NAMED = 3


def headline(problem: Problem, name: str, costs: Doubles) -> str:
    average, bad = (
        with_interval(problem, "cost", one) for one in (estimate(costs), bad_day(costs))
    )
    if costs.min() == costs.max():
        return f"{name} costs {average} on every day, as nothing that varies changes its cost"
    return f"{name} costs {average} on average and {bad} on a bad day"


def budget_sentence(problem: Problem, costs: Doubles, budget: float) -> str:
    often = chance_with_interval(*chance_above(costs, budget), " of days")
    return (
        f"It goes over a budget of {money(problem, budget)} on {often}. "
        f"The worst of {len(costs):,} days costs {money(problem, float(costs.max()))}."
    )


def shock_sentence(problem: Problem, shock: Shock, costs: Doubles, planned: Doubles) -> str:
    parts = [
        f"{abs(factor - 1):.0%} {more if factor > 1 else less}"
        for factor, more, less in (
            (shock.demand, "more demand", "less demand"),
            (shock.spread, "more spread", "less spread"),
            (shock.traffic, "longer driving times", "shorter driving times"),
            (1 + shock.cancellations, "of orders cancelled", ""),
        )
        if factor != 1
    ]
    swaps = {"orders": shock.orders, "driving times": shock.legs}
    parts += [f"{name} {what}" for what, name in swaps.items() if name]
    gap = difference(costs, planned)
    return (
        f"That is with {joined(parts)}, which makes it {signed(problem, gap.mean)} on average "
        f"and {signed(problem, gap.bad_day)} on a bad day."
    )


def verdict(gap: Difference) -> str:
    average, bad = (
        ("dearer" if one.mean > 0 else "cheaper") if is_clear(one) else "no clear difference"
        for one in (gap.mean, gap.bad_day)
    )
    if not (is_clear(gap.mean) or is_clear(gap.bad_day)):
        return "Can't be told apart"
    if average == bad:
        return f"{average} on average and on a bad day".capitalize()
    return f"{average} on average, {bad} on a bad day".capitalize()


def sources_sentence(
    problem: Problem, routes: Sequence[RouteRisk], stops: Sequence[StopRisk]
) -> str:
    if not (main := main_routes(routes)):
        return "No day costs more than another, so there is no risk to trace."
    total, label = sum(route.extra.mean for route in routes), labels(problem)
    sentence = (
        f"A bad day costs {money(problem, total)} more than the average one, and "
        f"{min(sum(route.extra.mean for route in main) / total, 1):.0%} of that arises on "
        f"{joined([route.vehicle for route in main], _MOST_NAMED)}."
    )
    if not stops:
        return f"{sentence} No stop is late or short more often then: the hours just run longer."
    return f"{sentence} Look first at {joined([label[s.id] for s in stops[:_MOST_NAMED]])}."


def promises_sentence(
    problem: Problem, kept: Mapping[str, Mapping[Metric, Promises]], metrics: Sequence[Metric]
) -> str:
    if not metrics:
        return "There are no promised figures to test. Choose a run that has some."
    metric = metrics[0]
    parts = [
        f"{signed(problem, one[metric].mean_increase, metric)} for {name}"
        for name, one in kept.items()
        if metric in one
    ]
    return f"Against what was promised, a day's {metric} averages {joined(parts)}."
