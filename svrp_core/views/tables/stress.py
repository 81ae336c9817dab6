"""A stress test's tables."""

from collections.abc import Mapping, Sequence

from svrp_core.decision.risk import estimate
from svrp_core.decision.risk_sources import RouteRisk, StopRisk
from svrp_core.decision.stress import PROMISES, Promises, bad_day, chance_above, difference
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import Metric
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.simulator import Outcome
from svrp_core.views.sentences.stress import verdict
from svrp_core.views.tables import Row
from svrp_core.views.words import (
    LABELS,
    chance,
    chance_with_interval,
    labels,
    money,
    number,
    signed,
    with_interval,
    with_unit,
)

_SERVICE: tuple[Metric, ...] = ("on_time", "stockouts")

# Table II of Cheong, Tan, Liu and Xu, for the instance DT86 and test demand set 1.
_PAPER_COLUMNS = (
    "Plans",
    *("Promised distance", "Distance increase", "Actual distance"),
    *("Promised pay", "Pay increase", "Actual pay"),
    "Distance × pay (millions)",
)
_PAPER_TABLE = (
    ("GEG", 1086.59, 33.85, 1120.44, 985.95, 32.87, 1018.83, 1.14),
    ("GEM", 1120.52, 16.535, 1137.06, 990.33, 18.64, 1008.97, 1.15),
    ("AEM", 1002.08, 122.35, 1124.43, 947.04, 125.04, 1072.08, 1.21),
    ("DET", 970.17, 213.4, 1183.57, 909.59, 217.35, 1126.93, 1.33),
)


def cost_rows(problem: Problem, outcomes: Mapping[str, Outcome], budget: float) -> list[Row]:
    rows: list[Row] = []
    for name, outcome in outcomes.items():
        rows.append(
            {
                "Plan": name,
                "Average": with_interval(problem, "cost", estimate(outcome.cost)),
                "Bad day": with_interval(problem, "cost", bad_day(outcome.cost)),
                "Worst day": money(problem, float(outcome.cost.max())),
                "Days over budget": chance_with_interval(*chance_above(outcome.cost, budget)),
                **{
                    LABELS[m]: with_interval(problem, m, estimate(outcome.daily[m]))
                    for m in _SERVICE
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
            "On average": signed(problem, gap.mean),
            "On a bad day": signed(problem, gap.bad_day),
            "Days cheaper": chance(gap.cheaper),
        }
        for name, gap in gaps.items()
    ]


def route_risk_rows(problem: Problem, routes: Sequence[RouteRisk]) -> list[Row]:
    total = sum(route.extra.mean for route in routes)
    return [
        {
            "Route": r.vehicle,
            "Extra": with_interval(problem, "cost", r.extra),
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
            "Extra": with_interval(problem, "cost", stop.extra),
            "Misses window": " → ".join(map(chance, stop.missed)),
            "Runs short": " → ".join(map(chance, stop.short)),
            f"Order ({problem.units.load})": " → ".join(map(number, stop.order)),
        }
        for stop in stops
    ]


def promise_rows(problem: Problem, kept: Mapping[str, Mapping[Metric, Promises]]) -> list[Row]:
    """Rows like those of the paper's Table II: means over each run's plans and over the days."""
    rows: list[Row] = []
    for name, one in kept.items():
        if "distance" in one and "pay" in one:
            cells, product = [name], 1e-6
            for metric in PROMISES[:2]:
                actual = estimate(one[metric].actual.mean(axis=0))
                cells.append(with_unit(problem, metric, float(one[metric].promised.mean()), 1))
                cells.append(signed(problem, one[metric].mean_increase, metric))
                cells.append(with_interval(problem, metric, actual))
                product *= actual.mean
            rows.append(dict(zip(_PAPER_COLUMNS, [*cells, f"{product:.3g}"], strict=True)))
    return rows


def published_rows() -> list[Row]:
    return [dict(zip(_PAPER_COLUMNS, map(str, row), strict=True)) for row in _PAPER_TABLE]
