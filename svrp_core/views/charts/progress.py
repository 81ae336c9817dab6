"""The front as it grows during a run."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import Objective
from svrp_core.views import palette
from svrp_core.views.charts.parts import BASELINE_MARK, RECOMMENDED_MARK, axis, figure
from svrp_core.views.words import shown_value

Figures = Mapping[Objective, float]


def progress_chart(
    problem: Problem,
    axes: tuple[Objective, Objective],
    front: Sequence[Figures],
    recommended: int | None = None,
    baseline: Figures | None = None,
) -> go.Figure:
    def points(name: str, plans: Sequence[Figures], **marker: object) -> go.Scatter:
        x, y = ([shown_value(o, plan[o]) for plan in plans] for o in axes)
        hover = f"{name}: %{{x:,.4~r}}, %{{y:,.4~r}}<extra></extra>"
        return go.Scatter(x=x, y=y, name=name, mode="markers", marker=marker, hovertemplate=hover)

    traces = [points("Plans", front, color=palette.PLAN, size=9)]
    if recommended is not None:
        traces.append(points("Recommended", [front[recommended]], **RECOMMENDED_MARK))
    if baseline:
        traces.append(points("Made on averages", [baseline], **BASELINE_MARK))
    across, up = (axis(problem, objective) for objective in axes)
    chart = figure(traces, 300, xaxis=across, yaxis=up)
    if not front:
        chart.update_xaxes(showticklabels=False).update_yaxes(showticklabels=False)
        chart.add_annotation(text="No plans yet", showarrow=False, xref="paper", yref="paper")
    return chart
