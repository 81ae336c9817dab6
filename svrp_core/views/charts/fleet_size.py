"""Cost and risk against fleet size."""

from collections.abc import Iterator, Sequence

import plotly.graph_objects as go

from svrp_core.model.problem import Problem
from svrp_core.model.result import Estimate
from svrp_core.replanning.fleet_size import FleetSize, FleetStudy
from svrp_core.views import palette
from svrp_core.views.charts.parts import RECOMMENDED_MARK, day_cost_axis, figure, hover
from svrp_core.views.sentences.fleet_size import of_the_kind
from svrp_core.views.sentences.verdicts import has_faults
from svrp_core.views.text import escaped
from svrp_core.views.words import LABELS, counted, with_interval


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
            marker=RECOMMENDED_MARK,
            hoverinfo="skip",
        ),
    ]
    across = {
        "title": escaped(of_the_kind(problem, study, "Vehicles") + " available"),
        "tickvals": [size.offered for size in sizes],
        "ticktext": ["<br>".join([str(size.offered), *_remarks(study, size)]) for size in sizes],
        "tickangle": 0,
    }
    chart = figure(traces, 330, xaxis=across, yaxis=day_cost_axis(problem))
    for size in sizes:
        if study.left_out(size):
            shade = palette.translucent(palette.DANGER, 0.12)
            chart.add_vrect(size.offered - 0.5, size.offered + 0.5, fillcolor=shade, line_width=0)
    return chart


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
    symbols = ["circle-open" if study.left_out(size) else "circle" for size in study.sizes]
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
    if study.left_out(size):
        yield f"{len(size.plan.unserved)} left out"
    if size.used < size.offered:
        yield f"{size.offered - size.used} idle"
    if has_faults(size.plan):
        yield "misses a target"
