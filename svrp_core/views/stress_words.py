"""A stress test in sentences and tables. They hold users' text, so escape the sentences."""

from collections.abc import Mapping, Sequence

from svrp_core.decision.risk import estimate
from svrp_core.decision.risk_sources import RouteRisk, StopRisk, main_routes
from svrp_core.decision.shocks import Shock
from svrp_core.decision.stress import (
    PROMISES,
    Difference,
    Promises,
    bad_day,
    chance_above,
    difference,
    is_clear,
)
from svrp_core.model.problem import Problem
from svrp_core.model.result import Estimate
from svrp_core.model.search_settings import Metric
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.simulator import Outcome
from svrp_core.views.plan_tables import Row
from svrp_core.views.robustness_chart import PAPER_COLUMNS
from svrp_core.views.verdicts import chance, joined, labels
from svrp_core.views.words import LABELS, money, number, with_interval, with_unit

_MOST_NAMED = 3


def headline(problem: Problem, name: str, costs: Doubles) -> str:
    average, bad = (_cost(problem, one) for one in (estimate(costs), bad_day(costs)))
    if costs.min() == costs.max():
        return f"{name} costs {average} on every day, as nothing that varies changes its cost"
    return f"{name} costs {average} on average and {bad} on a bad day"


def budget_sentence(problem: Problem, costs: Doubles, budget: float) -> str:
    share, (low, high) = chance_above(costs, budget)
    return (
        f"It goes over a budget of {money(problem, budget)} on {chance(share)} of days "
        f"({chance(low)} to {chance(high)}). "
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
        f"That is with {joined(parts)}, which makes it {_signed(problem, gap.mean)} on average "
        f"and {_signed(problem, gap.bad_day)} on a bad day."
    )


def cost_rows(problem: Problem, outcomes: Mapping[str, Outcome], budget: float) -> list[Row]:
    rows: list[Row] = []
    for name, outcome in outcomes.items():
        share, (low, high) = chance_above(outcome.cost, budget)
        service: tuple[Metric, ...] = ("on_time", "stockouts")
        rows.append(
            {
                "Plan": name,
                "Average": _cost(problem, estimate(outcome.cost)),
                "Bad day": _cost(problem, bad_day(outcome.cost)),
                "Worst day": money(problem, float(outcome.cost.max())),
                "Days over budget": f"{chance(share)} ({chance(low)} to {chance(high)})",
                **{
                    LABELS[m]: with_interval(problem, m, estimate(outcome.daily[m]))
                    for m in service
                },
            }
        )
    return rows


def difference_rows(problem: Problem, costs: Mapping[str, Doubles]) -> list[Row]:
    """Each plan against the first."""
    (_, first), *others = costs.items()
    gaps = {name: difference(days, first) for name, days in others}
    return [
        {
            "Plan": name,
            "Verdict": verdict(gap),
            "On average": _signed(problem, gap.mean),
            "On a bad day": _signed(problem, gap.bad_day),
            "Days cheaper": chance(gap.cheaper),
        }
        for name, gap in gaps.items()
    ]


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


def route_risk_rows(problem: Problem, routes: Sequence[RouteRisk]) -> list[Row]:
    total = sum(route.extra.mean for route in routes)
    return [
        {
            "Route": r.vehicle,
            "Extra": _cost(problem, r.extra),
            "Share": round(r.extra.mean / total, 2),
        }
        for r in routes
        if total > 0
    ]


def stop_risk_rows(problem: Problem, stops: Sequence[StopRisk]) -> list[Row]:
    label = labels(problem)
    return [
        {
            "Stop": label[stop.id],
            "Route": stop.vehicle,
            "Extra": _cost(problem, stop.extra),
            "Misses window": " → ".join(map(chance, stop.missed)),
            "Runs short": " → ".join(map(chance, stop.short)),
            f"Order ({problem.units.load})": " → ".join(map(number, stop.order)),
        }
        for stop in stops
    ]


def promises_sentence(
    problem: Problem, kept: Mapping[str, Mapping[Metric, Promises]], metrics: Sequence[Metric]
) -> str:
    if not metrics:
        return "There are no promised figures to test. Choose a run that has some."
    metric = metrics[0]
    parts = [
        f"{_signed(problem, one[metric].mean_increase, metric)} for {name}"
        for name, one in kept.items()
        if metric in one
    ]
    return f"Against what was promised, a day's {metric} averages {joined(parts)}."


def promise_rows(problem: Problem, kept: Mapping[str, Mapping[Metric, Promises]]) -> list[Row]:
    """Rows like those of the paper's Table II: means over each run's plans and over the days."""
    rows: list[Row] = []
    for name, one in kept.items():
        if "distance" in one and "pay" in one:
            cells, product = [name], 1e-6
            for metric in PROMISES[:2]:
                actual = estimate(one[metric].actual.mean(axis=0))
                cells.append(with_unit(problem, metric, float(one[metric].promised.mean()), 1))
                cells.append(_signed(problem, one[metric].mean_increase, metric))
                cells.append(with_interval(problem, metric, actual))
                product *= actual.mean
            rows.append(dict(zip(PAPER_COLUMNS, [*cells, f"{product:.3g}"], strict=True)))
    return rows


def _cost(problem: Problem, cost: Estimate) -> str:
    return with_interval(problem, "cost", cost)


def _signed(problem: Problem, gap: Estimate, metric: Metric = "cost") -> str:
    return "+" * (gap.mean > 0) + with_interval(problem, metric, gap)
