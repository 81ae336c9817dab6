"""For any amount, the share of days that cost more."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.views.charts.parts import budget_line, day_cost_axis, figure, short_label

_POINTS = 150
_FEWEST_DAYS = 5  # fewer days above an amount say too little about its chance


def exceedance_chart(
    problem: Problem, costs: Mapping[str, Doubles], colours: Sequence[str], budget: float
) -> go.Figure:
    """The scale of shares is logarithmic, as the rare days are the point."""
    traces = []
    for (name, days), colour in zip(costs.items(), colours, strict=True):
        shares = np.geomspace(1, min(_FEWEST_DAYS / len(days), 0.5), _POINTS)
        trace = go.Scatter(x=np.quantile(days, 1 - shares), y=shares, name=short_label(name))
        template = "%{y:.2~%} of days cost over %{x:,.4~r}"
        traces.append(trace.update(mode="lines", line_color=colour, hovertemplate=template))
    ticks = {"tickvals": [1, 0.5, 0.2, 0.05, 0.01, 0.001, 0.0001], "tickformat": ".2~%"}
    return figure(
        traces,
        max(280, 100 + 30 * len(costs)),
        xaxis=day_cost_axis(problem),
        yaxis={"title": "Days that cost more", "type": "log", **ticks},
        shapes=[budget_line(budget)],
        showlegend=True,
    )
