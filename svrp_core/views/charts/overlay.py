"""Several runs' fronts in one chart."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from svrp_core.decision.comparing import Front
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import Objective
from svrp_core.views.charts.parts import axis, figure, figures_hover, short_label
from svrp_core.views.palette import route_colour
from svrp_core.views.words import plan_name, shown_value

_SYMBOLS = ("circle", "square-open", "triangle-up", "x", "diamond-open", "cross")


def overlay_chart(
    problem: Problem, fronts: Mapping[str, Front], axes: Sequence[Objective]
) -> go.Figure:
    traces = []
    for number, (name, front) in enumerate(fronts.items()):
        x, y = ([shown_value(o, plan[o]) for plan in front] for o in axes)
        texts = [
            figures_hover(problem, f"{plan_name(index)}, {name}", {o: plan[o] for o in axes})
            for index, plan in enumerate(front)
        ]
        symbol = _SYMBOLS[number % len(_SYMBOLS)]
        marker = {"color": route_colour(number), "size": 10, "symbol": symbol}
        trace = go.Scatter(x=x, y=y, name=short_label(name), mode="markers", marker=marker)
        traces.append(trace.update(hovertext=texts, hoverinfo="text"))
    across, up = (axis(problem, objective) for objective in axes)
    return figure(traces, 340, xaxis=across, yaxis=up, showlegend=True)
