"""The front as it grows during a run."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import Objective
from svrp_core.views import palette
from svrp_core.views.text import escaped
from svrp_core.views.words import axis_title, shown_value

Figures = Mapping[Objective, float]


def progress_chart(
    problem: Problem,
    axes: tuple[Objective, Objective],
    front: Sequence[Figures],
    recommended: int | None = None,
    baseline: Figures | None = None,
) -> go.Figure:
    def points(name: str, plans: Sequence[Figures], **marker: object) -> go.Scatter:
        x, y = ([shown_value(axis, plan[axis]) for plan in plans] for axis in axes)
        hover = f"{name}: %{{x:,.4~r}}, %{{y:,.4~r}}<extra></extra>"
        return go.Scatter(x=x, y=y, name=name, mode="markers", marker=marker, hovertemplate=hover)

    traces = [points("Plans", front, color=palette.PLAN, size=9)]
    if recommended is not None:
        best = [front[recommended]]
        traces.append(
            points("Recommended", best, color=palette.RECOMMENDED, size=17, symbol="star")
        )
    if baseline:
        name = "Made on averages"
        traces.append(points(name, [baseline], color=palette.BASELINE, size=11, symbol="diamond"))
    layout = {
        "height": 300,
        "margin": {"l": 0, "r": 10, "t": 10, "b": 0},
        "xaxis": {"title": escaped(axis_title(problem, axes[0]))},
        "yaxis": {"title": escaped(axis_title(problem, axes[1]))},
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom"},
    }
    figure = go.Figure(traces, layout)
    if not front:
        figure.update_xaxes(showticklabels=False).update_yaxes(showticklabels=False)
        figure.add_annotation(text="No plans yet", showarrow=False, xref="paper", yref="paper")
    return figure
