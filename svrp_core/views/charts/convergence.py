"""How each run improved while it searched."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import Objective
from svrp_core.views.charts.parts import axis, figure, short_label
from svrp_core.views.palette import route_colour
from svrp_core.views.words import shown_value


def convergence_chart(
    problem: Problem,
    runs: Mapping[str, Sequence[tuple[float, float]]],
    objective: Objective | None,
) -> go.Figure:
    """Each run has (seconds, value) points. Without an objective, the values are hypervolumes."""
    traces = [
        go.Scatter(
            x=[seconds for seconds, _ in points],
            y=[shown_value(objective, value) if objective else value for _, value in points],
            name=short_label(name),
            mode="lines+markers",
            line={"shape": "hv", "color": route_colour(number)},
            marker={"size": 4},
        )
        for number, (name, points) in enumerate(runs.items())
    ]
    up = axis(problem, objective) if objective else {"title": "Hypervolume", "tickformat": ".0%"}
    across = {"title": "Seconds of search", "rangemode": "tozero"}
    return figure(traces, 340, xaxis=across, yaxis=up, showlegend=True)
