"""Cost and risk against fleet size: the chart, its table, and its answer in words."""

from collections.abc import Iterator, Sequence

import plotly.graph_objects as go

from svrp_core.decision.stress import is_clear
from svrp_core.model.problem import Problem
from svrp_core.model.result import Estimate
from svrp_core.replanning.fleet_size import FleetSize, FleetStudy
from svrp_core.views import palette
from svrp_core.views.charts import axis, figure, hover
from svrp_core.views.plan_tables import Row, figure_text
from svrp_core.views.text import escaped
from svrp_core.views.verdicts import has_faults
from svrp_core.views.words import LABELS, counted, money, number, unit_of, with_interval


def fleet_size_chart(problem: Problem, study: FleetStudy) -> go.Figure:
    sizes, best = study.sizes, study.sizes[study.best]
    means = [size.plan.metrics["cost"] for size in sizes]
    traces = [
        _line(problem, study, LABELS["cvar"], [size.bad_day for size in sizes], palette.PINK),
        _line(problem, study, LABELS["cost"], means, palette.PLAN),
        go.Scatter(
            x=[best.offered],
            y=[best.plan.risk.mean],
            name="Recommended",
            mode="markers",
            marker={"color": palette.RECOMMENDED, "size": 18, "symbol": "star"},
            hoverinfo="skip",
        ),
    ]
    unit = unit_of(problem, "cost")
    across = {
        "title": escaped(_noun(problem, study, "Vehicles") + " available"),
        "tickvals": [size.offered for size in sizes],
        "ticktext": ["<br>".join([str(size.offered), *_remarks(study, size)]) for size in sizes],
        "tickangle": 0,
    }
    up = axis(problem, "cost") | {"title": escaped("Cost of a day" + f" ({unit})" * bool(unit))}
    chart = figure(traces, 330, xaxis=across, yaxis=up)
    for size in sizes:
        if _left_out(study, size):
            shade = palette.translucent(palette.DANGER, 0.12)
            chart.add_vrect(size.offered - 0.5, size.offered + 0.5, fillcolor=shade, line_width=0)
    return chart


def size_rows(problem: Problem, study: FleetStudy) -> list[Row]:
    return [
        {
            "Available": size.offered,
            "Used": size.used,
            "Left out": len(size.plan.unserved),
            LABELS["cost"]: figure_text(problem, size.plan, "cost"),
            LABELS["cvar"]: with_interval(problem, "cost", size.bad_day),
            **{LABELS[o]: figure_text(problem, size.plan, o) for o in ("on_time", "stockouts")},
        }
        for size in study.sizes
    ]


def headline(problem: Problem, study: FleetStudy) -> str:
    best = study.sizes[study.best]
    vehicles = _noun(problem, study, counted(best.used, "vehicle"))
    return (
        f"Use {vehicles}: {figure_text(problem, best.plan, 'cost')} on average "
        f"and {money(problem, best.bad_day.mean)} on a bad day"
    )


def explanation(problem: Problem, study: FleetStudy) -> str:
    best, sizes = study.sizes[study.best], study.sizes
    fewer = [size for size in sizes if size.offered < best.used][-1:]
    more = [size for size in sizes if size.used > best.used][:1]
    parts = [f"That is the best balance at your caution (λ = {number(study.risk)})."]
    if best.plan.unserved:
        parts.append(f"It still leaves out {counted(len(best.plan.unserved), 'customer')}.")
    parts += [_instead(problem, study, size) for size in (*fewer, *more)]
    if not more:
        idle = sizes[-1].used < sizes[-1].offered
        parts.append("More would stay at the depot." if idle else "No larger fleet was tried.")
    if not fewer and best.used > 1:
        parts.append("No smaller fleet was tried.")
    return " ".join(parts)


def _instead(problem: Problem, study: FleetStudy, size: FleetSize) -> str:
    def gap(extra: Estimate) -> str:
        if not is_clear(extra):
            return "about the same"
        amount = with_interval(problem, "cost", extra.replace(mean=abs(extra.mean)))
        return f"{amount} {'more' if extra.mean > 0 else 'less'}"

    if left_out := _left_out(study, size):
        return f"With {size.used}, there is no room for {counted(left_out, 'customer')}."
    return (
        f"With {size.used}, a day costs {gap(size.extra)} on average and "
        f"{gap(size.extra_on_bad_day)} on a bad day"
        f"{', and a service target is missed' * has_faults(size.plan)}."
    )


def _line(
    problem: Problem, study: FleetStudy, name: str, costs: Sequence[Estimate], colour: str
) -> go.Scatter:
    """A plan that leaves customers out looks cheap, so its dot is hollow."""
    texts = [
        hover(
            counted(size.offered, "vehicle"),
            [f"{name}: {with_interval(problem, 'cost', cost)}", *_remarks(study, size)],
        )
        for size, cost in zip(study.sizes, costs, strict=True)
    ]
    symbols = ["circle-open" if _left_out(study, size) else "circle" for size in study.sizes]
    return go.Scatter(
        x=[size.offered for size in study.sizes],
        y=[cost.mean for cost in costs],
        error_y={"array": [cost.ci95[1] - cost.mean for cost in costs], "width": 0},
        name=name,
        mode="lines+markers",
        marker={"color": colour, "size": 10, "symbol": symbols},
        hovertext=texts,
        hoverinfo="text",
    )


def _remarks(study: FleetStudy, size: FleetSize) -> Iterator[str]:
    if _left_out(study, size):
        yield f"{len(size.plan.unserved)} left out"
    if size.used < size.offered:
        yield f"{size.offered - size.used} idle"
    if has_faults(size.plan):
        yield "misses a target"


def _left_out(study: FleetStudy, size: FleetSize) -> int:
    """Beyond those whom the best size leaves out too."""
    return max(len(size.plan.unserved) - len(study.sizes[study.best].plan.unserved), 0)


def _noun(problem: Problem, study: FleetStudy, vehicles: str) -> str:
    return vehicles if len(problem.fleet) == 1 else f"{vehicles} of the kind {study.kind}"
