"""The front: a dot for each plan. A dot's custom data is its plan's index."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from svrp_core.decision.exploration import BASELINE
from svrp_core.model.problem import Problem
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.model.search_settings import Objective
from svrp_core.views import palette
from svrp_core.views.charts.parts import (
    BASELINE_MARK,
    RECOMMENDED_MARK,
    axis,
    figure,
    figures_hover,
    short_label,
)
from svrp_core.views.highlights import Highlights, indexed_plans
from svrp_core.views.sentences.verdicts import has_faults
from svrp_core.views.text import escaped
from svrp_core.views.words import plan_name, shown_value, with_unit

_EDGE = 0.2  # of the front's extent
_STYLES: dict[str, dict[str, Any]] = {
    "Outside your limits": {"color": palette.translucent(palette.GREY, 0.4), "size": 8},
    "Misses a rule or target": {"color": palette.DANGER, "size": 9, "symbol": "x"},
    "Plans": {"color": palette.PLAN, "size": 10},
    "Just as good": {"color": palette.RECOMMENDED, "size": 10},
}


def front_chart(result: Result, axes: Sequence[Objective], marks: Highlights) -> go.Figure:
    plans = {**indexed_plans(result), **marks.today}

    def dots(name: str, indices: Sequence[int], **marker: Any) -> go.Scatter:
        return _dots(result, axes, name, {plan_name(i): plans[i] for i in indices}, marker).update(
            customdata=[[index] for index in indices]
        )

    groups: dict[str, list[int]] = {}
    for index, plan in enumerate(result.plans):
        if index != marks.recommended:
            groups.setdefault(_group(index, plan, marks), []).append(index)
    traces = [dots(name, groups[name], **_STYLES[name]) for name in _STYLES if name in groups]
    others = [*result.plans, marks.chosen]
    if result.baseline:
        baseline = dots("Made on averages", [BASELINE], **BASELINE_MARK)
        traces.append(_kept_near(baseline, result.problem, result.baseline, others, axes))
    for index, plan in marks.today.items():
        dot = dots("In use today", [index], color=palette.PINK, size=13, symbol="square")
        traces.append(_kept_near(dot, result.problem, plan, others, axes, 2 * _EDGE))
    traces.append(dots("Recommended", [marks.recommended], **RECOMMENDED_MARK))
    if marks.chosen is not plans[marks.recommended]:
        ring = {"color": palette.GREEN, "size": 24, "symbol": "circle-open", "line": {"width": 3}}
        traces.append(_dots(result, axes, "Your pick", {marks.chosen_name: marks.chosen}, ring))
    x, y = (axis(result.problem, objective) for objective in axes)
    return figure(traces, 330, xaxis=x | {"showgrid": True}, yaxis=y)


def _kept_near(
    dot: go.Scatter,
    problem: Problem,
    outlier: ScoredPlan,
    others: Sequence[ScoredPlan],
    axes: Sequence[Objective],
    edge: float = _EDGE,
) -> go.Scatter:
    """A far plan would squeeze the front into a corner, so it stands at the edge, labelled."""
    near, is_far = [], False
    for objective in axes:
        values, value = [plan.figure(objective) for plan in others], outlier.figure(objective)
        low, high = min(values), max(values)
        if span := high - low:
            is_far |= not low - span <= value <= high + span
            value = min(max(value, low - edge * span), high + edge * span)
        near.append([shown_value(objective, value)])
    if not is_far:
        return dot
    truth = ", ".join(with_unit(problem, o, outlier.figure(o)) for o in axes)
    across = [shown_value(axes[0], plan.figure(axes[0])) for plan in others]
    side = "left" if near[0][0] > (min(across) + max(across)) / 2 else "right"
    label = {"text": escaped(f"Off the scale, at {truth}"), "textposition": f"middle {side}"}
    symbol = f"{dot.marker.symbol}-open"
    return dot.update(x=near[0], y=near[1], mode="markers+text", marker_symbol=symbol, **label)


def _group(index: int, plan: ScoredPlan, marks: Highlights) -> str:
    if index not in marks.allowed:
        return "Outside your limits"
    if has_faults(plan):
        return "Misses a rule or target"
    return "Just as good" if index in marks.ties else "Plans"


def _dots(
    result: Result,
    axes: Sequence[Objective],
    name: str,
    plans: dict[str, ScoredPlan],
    marker: dict[str, Any],
) -> go.Scatter:
    x, y = ([shown_value(o, plan.figure(o)) for plan in plans.values()] for o in axes)
    told: list[Objective] = [*axes, "cost", "cvar", "vehicles"]
    texts = [
        figures_hover(result.problem, title, {o: plan.figure(o) for o in told})
        for title, plan in plans.items()
    ]
    return go.Scatter(
        x=x,
        y=y,
        name=short_label(name),
        mode="markers",
        marker=marker,
        hovertext=texts,
        hoverinfo="text",
        unselected={"marker": {"opacity": 1}},
    )
